"""The textbook symbols for ground, guides, blocks and wheels."""

import cmath
import math
from functools import lru_cache

import shapely

from graphics.canvas.board import FAINT, STRONG, Board, arc
from graphics.canvas.style import THIN, blend
from graphics.figures.layout import Layout
from solver.model.mechanism import GROUND, Circle, Line, Mechanism, Part
from solver.model.vectors import cross, dot, unit

_BLOCK = 4.6 + 2.9j
OUTLINE = 0.35


def outline(board: Board, points: list[complex], width: float, hull: bool) -> list[complex]:
    """The rounded edge `width` millimetres out from a line of points, or from their hull."""
    # In the shape's own frame and in millimetres, a link has one outline all through a drag.
    arm = next((p - points[0] for p in points if p != points[0]), 1.0)
    frame = arm / abs(arm) * board.mm
    local = [(point - points[0]) / frame for point in points]
    shape = tuple((round(p.real, 3), round(p.imag, 3)) for p in local)
    return [points[0] + corner * frame for corner in _buffered(shape, width, hull)]


@lru_cache(maxsize=256)
def _buffered(shape: tuple[tuple[float, float], ...], width: float, hull: bool) -> list[complex]:
    core = shapely.LineString(shape) if len(shape) > 1 else shapely.Point(shape[0])
    edge = shapely.buffer(core.convex_hull if hull else core, width, quad_segs=4)
    return [complex(x, y) for x, y in shapely.get_coordinates(edge.exterior)[:-1].tolist()]


def hatch(board: Board, a: complex, b: complex, side: complex) -> None:
    """A fixed surface from a to b, hatched toward `side`."""
    board.line(a, b, board.style.pen(board.style.ink, OUTLINE))
    ends = board.clipped(board.frame.paper(a), board.frame.paper(b))
    if ends is None or a == b:
        return
    a, b = map(board.frame.world, ends)
    count = max(2, round(abs(b - a) / (1.9 * board.mm)))
    slant = side / abs(side) * (1 - 0.8j) * 1.7 * board.mm
    board.ticks([(a + (b - a) * i / count, slant) for i in range(count + 1)])
    board.avoid(a + slant, b + slant)


def hatch_arc(
    board: Board, centre: complex, radius: float, start: float, sweep: float, outward: bool
) -> None:
    board.path(arc(centre, radius, start, sweep), board.style.pen(board.style.ink, OUTLINE))
    count = min(max(2, round(radius * abs(sweep) / (1.9 * board.mm))), 400)
    slant = (1 - 0.8j) * 1.7 * board.mm * (1 if outward else -1)
    rays = [unit(start + sweep * i / count) for i in range(count + 1)]
    board.ticks([(centre + ray * radius, ray * slant) for ray in rays])


def pivot(board: Board, at: complex) -> None:
    foot, half = at - 5.2j * board.mm, 3.0 * board.mm
    style = board.style
    board.path(
        [at, foot - half, foot + half], style.pen(style.ink, OUTLINE), style.rule, True, STRONG
    )
    hatch(board, foot - 1.5 * half, foot + 1.5 * half, -1j)


def _bracket(board: Board, layout: Layout, link: str, guide: list[complex], colour: str) -> None:
    """Tie a guide to the link that carries it, if they do not touch."""
    points = [layout.points[p] for p in layout.mechanism.links[link].points]
    a, b = min(((p, q) for p in points for q in guide), key=lambda pair: abs(pair[0] - pair[1]))
    if abs(a - b) > 2 * board.mm:
        board.line(a, b, board.style.pen(colour, 1.1))


def _behind(m: Mechanism, point: str, along: complex) -> complex:
    """The solid side of a fixed guide: beneath it; or for a wall, away from the block's links."""
    side = -1j * along if along.real >= -1e-9 else 1j * along
    arms = [m.points[p] - m.points[point] for k in m.links_at(point) for p in m.links[k].points]
    return -side if abs(along.real) < 0.3 and dot(sum(arms), side) > 0 else side


def guide(board: Board, layout: Layout, name: str, colour: str) -> None:
    """A slider's guide: a hatched surface, a rod or a slot."""
    slider, style, mm = layout.mechanism.sliders[name], board.style, board.mm
    at, shape = layout.points[slider.point], slider.guide
    if isinstance(shape, Line):
        origin, along = layout.line(shape, slider.on)
        low, high = layout.stretch(("slider", name), shape, slider.on, slider.point)
        low, high = low - 6.5 * mm, high + 6.5 * mm
        if slider.on != GROUND:
            # A rod or slot runs on to the link's own point on its line.
            own = [layout.points[p] - origin for p in layout.mechanism.links[slider.on].points]
            feet = [dot(p, along) for p in own if abs(cross(along, p)) < mm] or [0.0]
            foot = min(feet, key=lambda s: max(low - s, s - high))
            low, high = min(low, foot), max(high, foot)
        centre_line = [origin + along * low, origin + along * high]
    else:
        centre = layout.points[shape.centre]
        low, high = layout.bend(name, shape)
        spare = min(3 * mm / shape.radius, 0.3)
        low, high = low - spare, high + spare
        centre_line = arc(centre, shape.radius, low, high - low)
        board.guide_line(centre, at)
    board.target(
        Part("slider", name) if slider.on == GROUND else Part("link", slider.on), centre_line
    )
    half = (_BLOCK.imag + 0.15 if slider.link else 1.7) * mm
    if slider.on == GROUND and isinstance(shape, Line):
        down = _behind(layout.mechanism, slider.point, along)
        for side in (down,) if slider.link else (down, -down):
            hatch(board, centre_line[0] + side * half, centre_line[1] + side * half, side)
    elif slider.on == GROUND and isinstance(shape, Circle):
        for sign in (1, -1):
            hatch_arc(board, centre, shape.radius + sign * half, low, high - low, sign > 0)
    else:
        _bracket(
            board,
            layout,
            slider.on,
            [*centre_line, (centre_line[0] + centre_line[-1]) / 2]
            if len(centre_line) > 2
            else [origin, *centre_line],
            colour,
        )
        if (
            len(centre_line) == 2
            and not low <= 0 <= high
            and abs(shape.offset if isinstance(shape, Line) else 0) > mm
        ):
            board.line(origin, centre_line[0], style.pen(colour, 1.1))
        pen = style.pen(colour, OUTLINE)
        board.path(
            outline(board, centre_line, 1.1 if slider.link else 2.9, False),
            pen,
            blend(colour, style.paper, 0.72),
            True,
        )
        if slider.link is None:
            board.path(outline(board, centre_line, 1.6, False), pen, style.paper, True)
        for a, b in zip(centre_line[::3], [*centre_line[3::3], centre_line[-1]], strict=False):
            board.avoid(a, b)


def block(board: Board, layout: Layout, name: str, colour: str, lit: bool) -> None:
    slider = layout.mechanism.sliders[name]
    at, shape = layout.points[slider.point], slider.guide
    if isinstance(shape, Line):
        along = layout.line(shape, slider.on)[1]
    else:
        along = 1j * unit(cmath.phase(at - layout.points[shape.centre]))
    corners = [
        at + along * board.mm * c
        for c in (_BLOCK, -_BLOCK.conjugate(), -_BLOCK, _BLOCK.conjugate())
    ]
    if lit:
        board.glow(corners, 3.0)
    board.path(
        corners,
        board.style.pen(colour, OUTLINE),
        blend(colour, board.style.paper, 0.6),
        True,
        STRONG,
    )
    board.target(Part("slider", name), corners, True)


def wheel(
    board: Board, centre: complex, radius: float, angle: float, link: str, colour: str, lit: bool
) -> None:
    """A disc with spokes that show it turn."""
    style = board.style
    if lit:
        board.circle(centre, radius, style.pen(style.glow, 3.0))
    board.circle(centre, radius, style.pen(colour, 0.5), "#22" + colour[1:])
    for i in range(4):
        ray = radius * unit(angle + i * math.pi / 2)
        board.line(centre + ray * (0.85 if i else 0), centre + ray, style.pen(colour, THIN), FAINT)
    rim = arc(centre, radius, 0, math.tau)
    board.target(Part("link", link), rim, True)
    for a, b in zip(rim[::5], rim[5::5], strict=False):
        board.avoid(a, b, 1.0)


def track(board: Board, layout: Layout, name: str, colour: str, lit: bool) -> None:
    """What a wheel rolls on."""
    rolling = layout.mechanism.rolling[name]
    shape, contact = rolling.track, layout.contact(rolling)
    board.target(Part("rolling", name), [contact])
    if isinstance(shape, Circle):
        centre = layout.points[shape.centre]
        if rolling.on == GROUND:
            hatch_arc(board, centre, shape.radius, 0, math.tau, shape.inside)
        else:
            wheel(board, centre, shape.radius, layout.angles[rolling.on], rolling.on, colour, lit)
        return
    origin, (a, b) = layout.line(shape, rolling.on)[0], layout.rail(name, shape)
    under = (contact - layout.points[rolling.centre]) / rolling.radius
    if rolling.on == GROUND:
        hatch(board, a, b, under)
        return
    _bracket(board, layout, rolling.on, [a, origin, b], colour)
    corners = [a, b, b + under * 2.5 * board.mm, a + under * 2.5 * board.mm]
    board.path(
        corners,
        board.style.pen(colour, OUTLINE),
        blend(colour, board.style.paper, 0.72),
        True,
        STRONG,
    )
    board.target(Part("link", rolling.on), corners, True)
