"""What sketching lays over a mechanism: its dimensions, its faults and the grid."""

import cmath
import math
from collections.abc import Collection, Iterable

from graphics.canvas.board import Board, arc
from graphics.canvas.labels import Need
from graphics.canvas.style import THIN
from graphics.figures.layout import Layout
from graphics.text.display import Display, degrees
from graphics.text.rich import italic
from solver.editing.fields import Field
from solver.editing.sketch import Attempt
from solver.model.mechanism import GROUND, Line
from solver.model.scales import round_up
from solver.model.units import Dimension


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
        elif pair := m.pairs.get(field.part):
            at, base, guide = layout.points[pair.point], layout.points[pair.guide.base], pair.guide
            what = field.key.rpartition(".")[2]
            if what == "offset" and field.value and isinstance(guide, Line) and not pair.radius:
                if not only or pair.point in only:
                    origin = layout.line(guide, pair.on)[0]
                    board.guide_line(base, origin)
                    board.guide_line(origin, at)
                    label(text, base, origin, field.key)
            elif what in ("radius", "track") and not only:
                letter, centre = ("r", at) if what == "radius" else ("R", base)
                label(f"{italic(letter)} = {text}", centre, layout.contact(pair), field.key)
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
