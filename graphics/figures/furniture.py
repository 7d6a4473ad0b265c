"""What stands at the foot of a figure: its scale bar, and the key to its line styles."""

from collections.abc import Collection

from graphics.canvas.board import Board
from graphics.canvas.figure import Arrow, Stroke
from graphics.canvas.style import VECTORS
from graphics.canvas.typeset import typeset
from graphics.text.display import Display
from solver.model.digits import short
from solver.model.scales import round_down
from solver.model.units import Dimension

_SMALL = 0.72


def draw_footer(
    board: Board, dimension: Dimension, display: Display, kinds: Collection[str] = ()
) -> None:
    style, size = board.style, board.frame.size
    board.layer = "notes"
    per_mm = display.convert(board.frame.per_mm, dimension)
    value = round_down(per_mm * 16 * style.weight, (1.0, 2.0, 5.0))
    left, tick = complex(2.5, size.imag - 2.2), -1.3j * style.weight
    right = left + value / per_mm
    board.figure.shapes.append(
        Stroke((left + tick, left, right, right + tick), style.pen(style.ink, 0.3), layer="notes")
    )
    board.reserve((left + right) / 2, (right - left) / 2 + 1.5j)
    used = (
        right.real
        + 1.5
        + board.note(f"{short(value)} {display.unit(dimension)}", right + 1.5, style.ink, _SMALL)
    )
    x, sample = size.real - 2.0, 5.0 * style.weight
    y = left.imag
    for kind in reversed([kind for kind in VECTORS if kind in kinds]):
        words = {"coriolis": "Coriolis", "normal": display.notation.normal}.get(kind, kind)
        width = typeset(words).width * style.text * _SMALL
        if x - width - sample < used + 2:
            x, y, used = size.real - 2.0, y - 1.25 * style.text * _SMALL, 0.0
        board.note(words, complex(x, y), style.grey, _SMALL, 1.0)
        head = complex(x - width - 0.8, y - 0.32 * style.text * _SMALL)
        line = VECTORS[kind]
        pen = style.pen(style.grey, line.width * 0.55, tuple(0.5 * d for d in line.dash))
        board.figure.shapes.append(Arrow(head - sample, head, pen, line.tip, "notes"))
        board.reserve(head - sample / 2, complex(sample / 2, 1.2))
        x = head.real - sample - 1.6
