"""What can be laid over a mechanism: arrows, centres, paths, loops, dimensions and faults."""

import cmath
import math
from collections.abc import Collection, Iterable, Sequence

from graphics.canvas.board import Board, arc
from graphics.canvas.labels import Need
from graphics.canvas.style import THIN
from graphics.figures.layout import Layout
from graphics.text.display import Display, degrees
from graphics.text.notation import Notation, link_indices, point_name
from graphics.text.rich import italic, styled, sub, sup
from solver.analysis.centres import Centre, path_motion
from solver.analysis.loops import LoopVector
from solver.editing.fields import Field
from solver.editing.sketch import Attempt
from solver.model.mechanism import GROUND, Circle, Line, Mechanism, Part, Slider
from solver.model.motion import Motion
from solver.model.quantities import LinkPoint, total
from solver.model.scales import round_up
from solver.model.units import Dimension
from solver.polygons import plan
from solver.polygons.construction import Construction
from solver.polygons.polygon import Step

#: What can be switched on, with its name in a menu.
OVERLAYS = {
    "dimensions": "Dimensions",
    "velocities": "Velocity arrows",
    "accelerations": "Acceleration arrows",
    "centres": "Instant centres of velocity",
    "acceleration centres": "Instant centres of acceleration",
    "path": "Tangent, normal and curvature at the selected point",
    "loops": "Vector loops",
    "ghosts": "Other assemblies, as ghosts",
}


def draw_point_vectors(
    board: Board, motion: Motion, order: int, per_mm: float, notation: Notation
) -> None:
    """Each point's velocity or acceleration, with `per_mm` of it to a millimetre."""
    colour = board.style.ink if order == 1 else board.style.alarm
    for name, point in motion.points.items():
        if cmath.isfinite(point[order]) and abs(point[order]) > per_mm:
            head = point.position + point[order] / per_mm * board.frame.per_mm
            board.arrow(point.position, head, colour, "absolute" if order == 1 else "normal", 0.8)
            board.label(
                notation.symbol(total(order, LinkPoint(name))),
                head,
                None,
                colour,
                size=0.9,
                clear=0.5,
            )


def draw_construction_points(board: Board, construction: Construction) -> None:
    """Rolling contacts, and a triad's auxiliary point with the lines that find it."""
    graph, style = construction.graph, board.style
    for step in construction.velocity.steps:
        if step.action == "auxiliary" and isinstance(move := step.move, plan.Auxiliary):
            at = graph.positions[move.link_point.point]
            for foot in move.feet:
                board.guide_line(graph.positions[foot.point], at)
            _marker(board, at, point_name(move.link_point), style.ink)
    for point in graph.mechanism.contacts.values():
        board.disc(graph.positions[point], 0.8, None, style.ink)
        board.label(point_name(point), graph.positions[point], need=Need.ESSENTIAL, clear=1.3)


def step_parts(step: Step, mechanism: Mechanism) -> set[Part]:
    """What a step is about."""
    parts = {Part("point", link_point.point) for link_point in step.link_points} | (
        {step.rate} if step.rate else set()
    )
    if relation := step.relation:
        if relation.kind == "roll":
            wheel = mechanism.rolling[relation.owner]
            return parts | {Part("link", wheel.link), Part("link", wheel.on)}
        if relation.kind == "slip":
            return parts | {
                Part("slider", relation.owner),
                Part("link", mechanism.sliders[relation.owner].on),
            }
        parts.add(Part("link", relation.owner))
    return parts | (
        {Part("link", step.move.link)} if isinstance(step.move, plan.Auxiliary) else set()
    )


def draw_step(board: Board, construction: Construction, step: Step, notation: Notation) -> None:
    """A step's direction line or vector, at the point of the mechanism that it belongs to."""
    if step.relation is None:
        return
    relation, graph, style = step.relation, construction.graph, board.style
    at = graph.positions[relation.head.point]
    for link_point in (relation.head, relation.tail):
        if link_point.link and (link_point.link != GROUND or relation.kind == "roll"):
            board.label(
                f"{point_name(link_point)}",
                graph.positions[link_point.point],
                None,
                style.readable(style.colour(graph.mechanism, link_point.link)),
                Need.ESSENTIAL,
                clear=2.5,
            )
    if relation.kind == "rigid":
        board.guide_line(graph.positions[relation.tail.point], at, style.ink)
    if step.line is not None:
        reach = step.line.direction * 24 * board.mm
        board.glow([at - reach, at + reach], 1.6)
        board.guide_line(at - reach, at + reach, style.ink)
        if relation.kind == "rigid":
            board.right_angle(at, reach, -2 * graph.arm(relation), style.ink)
    for vector in step.vectors[:1]:
        largest = max(map(abs, construction.polygon(vector.quantity.order).corners))
        if abs(vector.value) > 1e-9 * largest:
            head = at + vector.value / abs(vector.value) * 15 * board.mm
            board.arrow(at, head, style.ink, vector.kind)
            board.label(notation.symbol(vector.quantity), head, need=Need.ESSENTIAL)


def _marker(
    board: Board,
    at: complex,
    text: str,
    colour: str,
    need: Need = Need.ESSENTIAL,
    key: str | None = None,
    square: bool = False,
) -> None:
    """A marked point; or, if it is off the view, an arrow at the edge that points to it."""
    style = board.style
    if board.shows(at, 3.0):
        if square:
            board.path(
                [at + 1.3 * board.mm * 1j**k for k in range(4)],
                style.pen(colour, 0.35),
                style.paper,
                True,
                1.0,
            )
        else:
            board.disc(at, 0.9, style.pen(style.paper, 0.25), colour)
    else:
        middle = board.frame.size / 2
        ends = board.clipped(middle, board.frame.paper(at), 7.0)
        if ends is None:
            return
        heading = (at - board.frame.centre) / abs(at - board.frame.centre)
        tip = board.frame.world(ends[1])
        at = tip - heading * 6 * board.mm
        board.arrow(at, tip, colour, weight=0.8)
    board.label(text, at, None, colour, need, 0.88, clear=1.4, key=key)
    if key is not None:
        board.target(key, [at])


def centre_key(links: Iterable[str]) -> str:
    return "centre\n" + "\n".join(sorted(links))


def draw_centres(board: Board, m: Mechanism, centres: list[Centre], selected: str | None) -> None:
    """All centres of velocity, and the three-centre lines through the selected one."""
    style, far = board.style, 1e4 * abs(board.frame.size) * board.frame.per_mm
    by_links = {frozenset(centre.links): centre for centre in centres}
    for centre in centres:
        key, text = centre_key(centre.links), italic("I") + link_indices(m, centre.links)
        if key == selected:
            for third in set(m.links) - set(centre.links):
                three = [centre, *(by_links[frozenset((link, third))] for link in centre.links)]
                places = [c.position for c in three if c.position is not None]
                ways = [p - places[0] for p in places] + [
                    c.direction * far for c in three if c.direction
                ]
                if places and abs(way := max(ways, key=abs)) > 1e-6 * board.mm:
                    way *= (far + abs(places[0] - board.frame.centre)) / abs(way)
                    board.guide_line(places[0] - way, places[0] + way, style.alarm)
        colour = style.alarm if key == selected else style.ink
        need = Need.ESSENTIAL if key == selected else Need.WANTED
        if centre.position is not None:
            _marker(board, centre.position, text, colour, need, key)
        elif centre.direction is not None:
            _marker(
                board,
                board.frame.centre + centre.direction * far,
                f"{text} at ∞",
                colour,
                need,
                key,
            )


def draw_acceleration_centre(board: Board, m: Mechanism, links: Sequence[str], at: complex) -> None:
    colour = board.style.readable(board.style.colour(m, links[0] if len(links) == 1 else None))
    _marker(board, at, italic("Γ") + link_indices(m, links), colour, Need.WANTED, square=True)


def draw_path(board: Board, motion: Motion, name: str, display: Display) -> None:
    """A point's tangent and normal, its acceleration along each, and its osculating circle."""
    point, style, mm = motion.points[name], board.style, board.mm
    path, at = path_motion(point), point.position
    if not math.isfinite(path.tangential):
        board.label(
            "no tangent: at rest or at a toggle",
            at,
            None,
            style.grey,
            Need.ESSENTIAL,
            0.85,
            clear=3,
        )
        return
    for direction, text in ((path.tangent, "τ"), (path.inward, "n")):
        board.guide_line(at - direction * 12 * mm, at + direction * 30 * mm)
        board.label(italic(text), at + direction * 30 * mm, None, style.grey)
    if path.radius < 3000 * mm:
        centre = at + path.inward * path.radius
        sweep = min(math.tau, 500 * mm / path.radius)
        board.path(
            arc(centre, path.radius, cmath.phase(-path.inward) - sweep / 2, sweep),
            style.pen(style.grey, 0.3),
        )
        _marker(
            board,
            centre,
            f"{italic('ρ')} = {display.text(path.radius, Dimension.LENGTH)}",
            style.grey,
        )
    scale = 22 * mm / (abs(point.acceleration) or 1.0)
    letter = italic(display.notation.letters[1])
    for part, kind, mark in (
        (path.tangent * path.tangential, "tangential", display.notation.tangential_mark),
        (path.inward * path.normal, "normal", display.notation.normal[0]),
    ):
        if abs(part) * scale > mm:
            board.arrow(at, at + part * scale, style.alarm, kind)
            board.guide_line(at + part * scale, at + point.acceleration * scale)
            board.label(letter + sup(mark), at + part * scale, None, style.alarm)
    board.arrow(at, at + point.acceleration * scale, style.alarm, weight=0.8)


def draw_loops(board: Board, vectors: Iterable[LoopVector]) -> None:
    for vector in {v.index: v for v in vectors}.values():
        board.arrow(vector.tail, vector.head, board.style.ink, weight=0.9)
        board.label(styled("bold", "r") + sub(vector.index), vector.tail, vector.head, clear=1.8)


def draw_dimensions(
    board: Board,
    layout: Layout,
    fields: Iterable[Field],
    display: Display,
    only: Collection[str] = (),
) -> None:
    """Lengths beside their links, and the input's angle; or `only` those at some points."""
    m, style = layout.mechanism, board.style

    def label(text: str, a: complex, b: complex | None, key: str) -> None:
        board.label(
            text,
            a,
            b,
            style.grey,
            Need.WANTED,
            0.84,
            clear=1.9 if b is not None else 0.6,
            key=f"field\n{key}",
        )

    for field in fields:
        text = display.text(field.value, field.dimension, exact=True)
        if (
            field.between
            and set(field.between) <= layout.points.keys()
            and (not only or set(only) & set(field.between))
        ):
            a, b = (layout.points[point] for point in field.between)
            if field.part.kind == "point":
                board.guide_line(a, b)
            label(text, a, b, field.key)
        elif (
            field.key.endswith(".offset")
            and field.value
            and field.part.kind == "slider"
            and field.part.name in m.sliders
        ):
            slider = m.sliders[field.part.name]
            if isinstance(slider.guide, Line) and (not only or slider.point in only):
                origin, start = (
                    layout.line(slider.guide, slider.on)[0],
                    layout.points[slider.guide.through],
                )
                board.guide_line(start, origin)
                board.guide_line(origin, layout.points[slider.point])
                label(text, start, origin, field.key)
        elif field.key.endswith(".radius") and field.part.name in m.rolling and not only:
            wheel = m.rolling[field.part.name]
            label(
                f"{italic('r')} = {text}",
                layout.points[wheel.centre],
                layout.contact(wheel),
                field.key,
            )
        elif field.key.endswith(".track") and not only:
            joint = (
                m.sliders[field.part.name]
                if field.part.kind == "slider"
                else m.rolling[field.part.name]
            )
            circle = joint.guide if isinstance(joint, Slider) else joint.track
            rim = layout.points[joint.point] if isinstance(joint, Slider) else layout.contact(joint)
            if isinstance(circle, Circle):
                label(f"{italic('R')} = {text}", layout.points[circle.centre], rim, field.key)
    for number, drive in enumerate(m.inputs):
        points = m.links[drive.target].points if drive.kind == "link" else ()
        if len(points) > 1 and not only:
            centre, start = layout.points[points[0]], layout.angles[drive.relative_to or GROUND]
            sweep, radius = drive.position.real % math.tau, 4.6 * board.mm
            board.guide_line(centre, centre + cmath.rect(11 * board.mm, start))
            board.path(arc(centre, radius, start, sweep), style.pen(style.grey, THIN))
            label(
                degrees(sweep).replace(".0°", "°"),
                centre + cmath.rect(radius, start + min(sweep / 2, 0.6)),
                None,
                f"input.{number}.position",
            )


def draw_failure(board: Board, attempt: Attempt, links: Collection[str], display: Display) -> None:
    """The links at fault at their typed lengths, as near as they come, and the gap left."""
    style = board.style
    for link, a, b in attempt.bars:
        if link in links:
            board.line(a, b, style.pen(style.alarm, 0.9))
            for end in (a, b):
                board.disc(end, 1.0, style.pen(style.alarm, 0.4), style.paper)
        else:
            board.guide_line(a, b)
    for a, b in attempt.gaps:
        board.line(a, b, style.pen(style.alarm, 0.35, (0.7, 0.7)))
        board.label(
            f"gap {display.text(abs(b - a), Dimension.LENGTH)}",
            (a + b) / 2,
            None,
            style.alarm,
            Need.ESSENTIAL,
            bold=True,
            clear=2.5,
        )


def grid_step(per_mm: float) -> float:
    return round_up(4 * per_mm, (1.0, 2.0, 5.0))


def draw_grid(board: Board) -> None:
    step, frame = grid_step(board.frame.per_mm), board.frame
    low, high = frame.world(1j * frame.size.imag), frame.world(complex(frame.size.real))
    pen = board.style.pen(board.style.rule, 0.12)
    for i in range(math.ceil(low.real / step), math.floor(high.real / step) + 1):
        board.line(complex(i * step, low.imag), complex(i * step, high.imag), pen, 0.0)
    for i in range(math.ceil(low.imag / step), math.floor(high.imag / step) + 1):
        board.line(complex(low.real, i * step), complex(high.real, i * step), pen, 0.0)
