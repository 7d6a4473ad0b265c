"""The symbol of each type of joint."""

from collections.abc import Callable

from graphics.canvas.board import Board
from graphics.figures.joints import rolling, slider
from graphics.figures.layout import Layout
from graphics.figures.symbols import Inks
from solver.model.mechanism import Part

Draw = Callable[[Board, Layout, Part, Inks], None]
#: What is drawn under the links and what over them, each in this order.
UNDER: dict[str, Draw] = {"rolling": rolling.under, "slider": slider.under}
OVER: dict[str, Draw] = {"slider": slider.over}
