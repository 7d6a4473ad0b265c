"""The symbol of each type of joint."""

from collections.abc import Callable

from graphics.canvas.board import Board
from graphics.figures.joints import cam, cord, rolling, slider
from graphics.figures.layout import Layout
from graphics.figures.symbols import Inks
from solver.model.mechanism import Part
from solver.model.motion import Motion

Draw = Callable[[Board, Layout, Part, Inks], None]
#: What is drawn under the links and what over them, each in this order.
UNDER: dict[str, Draw] = {
    "rolling": rolling.under,
    "cord": cord.under,
    "slider": slider.under,
    "cam": cam.under,
}
OVER: dict[str, Draw] = {"slider": slider.over}
#: What is drawn only of a solved pose.
POSED: dict[str, Callable[[Board, Motion, Part], None]] = {"cam": cam.posed}
