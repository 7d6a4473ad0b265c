"""What stands at the foot of a figure: its scale bar, and the key to its line styles."""

from collections.abc import Collection

from graphics.board import Board
from graphics.figure import Arrow, Stroke
from graphics.look import VECTORS
from graphics.typeset import typeset
from solver.units import Dimension
from solver.words.display import Display, short
from solver.words.scales import round_down

_SMALL = 0.72


def draw_footer(
    board: Board, dimension: Dimension, display: Display, kinds: Collection[str] = ()
) -> None:
    look, size = board.look, board.frame.size
    board.layer = "notes"
    per_mm = display.convert(board.frame.per_mm, dimension)
    value = round_down(per_mm * 16 * look.weight, (1.0, 2.0, 5.0))
    left, tick = complex(2.5, size.imag - 2.2), -1.3j * look.weight
    right = left + value / per_mm
    board.figure.shapes.append(
        Stroke((left + tick, left, right, right + tick), look.pen(look.ink, 0.3), layer="notes")
    )
    board.reserve((left + right) / 2, (right - left) / 2 + 1.5j)
    used = (
        right.real
        + 1.5
        + board.note(f"{short(value)} {display.unit(dimension)}", right + 1.5, look.ink, _SMALL)
    )
    x, sample = size.real - 2.0, 5.0 * look.weight
    y = left.imag
    for kind in reversed([kind for kind in VECTORS if kind in kinds]):
        words = {"coriolis": "Coriolis", "normal": display.notation.normal}.get(kind, kind)
        width = typeset(words).width * look.text * _SMALL
        if x - width - sample < used + 2:
            x, y, used = size.real - 2.0, y - 1.25 * look.text * _SMALL, 0.0
        board.note(words, complex(x, y), look.grey, _SMALL, 1.0)
        head = complex(x - width - 0.8, y - 0.32 * look.text * _SMALL)
        style = VECTORS[kind]
        pen = look.pen(look.grey, style.width * 0.55, tuple(0.5 * d for d in style.dash))
        board.figure.shapes.append(Arrow(head - sample, head, pen, style.tip, "notes"))
        board.reserve(head - sample / 2, complex(sample / 2, 1.2))
        x = head.real - sample - 1.6
