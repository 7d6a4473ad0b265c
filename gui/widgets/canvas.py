"""A surface that paints one figure, with zoom and pan. Its axes are always 1:1."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QSizePolicy, QWidget

from graphics.canvas.board import Board
from graphics.canvas.figure import Figure, Frame
from graphics.canvas.paint import SCREEN_DOTS_PER_MM, paint, picture
from graphics.canvas.style import Style


class Canvas(QWidget):
    """A subclass draws on a board and says how to fit. The figure is made when it is needed."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.figure_style = Style()
        self.centre, self.per_mm = 0j, 1.0
        self._figure: Figure | None = None
        self._labels: dict[str, int] = {}
        self._grabbed: complex | None = None
        self._wheel = 0
        self.panned = False
        self.setAccessibleName(name)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(160, 110)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def draw(self, board: Board) -> None:
        raise NotImplementedError

    def fit(self) -> None:
        raise NotImplementedError

    def paint_under(self, painter: QPainter) -> None:
        """Paint a picture beneath the figure."""

    def zoomed(self, inward: bool) -> float:
        """The scale one notch in or out."""
        return self.per_mm * (0.8 if inward else 1.25)

    @property
    def frame(self) -> Frame:
        return Frame(
            complex(self.width(), self.height()) / SCREEN_DOTS_PER_MM, self.centre, self.per_mm
        )

    @property
    def figure(self) -> Figure:
        if self._figure is None:
            if len(self._labels) > 500:
                self._labels.clear()
            board = Board(self.frame, self.figure_style, self._labels)
            self.draw(board)
            self._figure = board.finish()
        return self._figure

    def redraw(self) -> None:
        self._figure = None
        self.update()

    def look_at(self, centre: complex, per_mm: float) -> None:
        self.centre, self.per_mm = centre, min(max(per_mm, 1e-30), 1e60)
        self.redraw()

    def picture(self, magnification: float = 3.0) -> QImage:
        return picture(self.figure, SCREEN_DOTS_PER_MM * magnification, self.figure_style.paper)

    def on_paper(self, pixel: QPointF) -> complex:
        return complex(pixel.x(), pixel.y()) / SCREEN_DOTS_PER_MM

    def in_world(self, pixel: QPointF) -> complex:
        return self.frame.world(self.on_paper(pixel))

    def pixel(self, point: complex) -> QPointF:
        at = self.frame.paper(point) * SCREEN_DOTS_PER_MM
        return QPointF(at.real, at.imag)

    def zoom(self, inward: bool, about: complex | None = None) -> None:
        about, per_mm = self.centre if about is None else about, self.zoomed(inward)
        self.look_at(about + (self.centre - about) * per_mm / self.per_mm, per_mm)

    def paintEvent(self, event: QPaintEvent) -> None:
        figure = self.figure
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(self.figure_style.paper))
            self.paint_under(painter)
            paint(painter, figure, SCREEN_DOTS_PER_MM, raster=True)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        # A touchpad sends many small turns.
        self._wheel += event.angleDelta().y()
        while abs(self._wheel) >= 120:
            self.zoom(self._wheel > 0, self.in_world(event.position()))
            self._wheel -= 120 if self._wheel > 0 else -120

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text() in ("+", "=", "-"):
            self.zoom(event.text() != "-")
        else:
            super().keyPressEvent(event)

    @property
    def panning(self) -> bool:
        return self._grabbed is not None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            self._grabbed, self.panned = self.in_world(event.position()), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grabbed is not None:
            shift = self._grabbed - self.in_world(event.position())
            # A click with an unsteady hand is still a click.
            self.panned = self.panned or abs(shift) > self.per_mm
            if self.panned:
                self.look_at(self.centre + shift, self.per_mm)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grabbed = None
