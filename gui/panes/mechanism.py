"""The mechanism's canvas: what it shows, and how that is fitted."""

import cmath

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from graphics.canvas.board import Board, notice_height
from graphics.canvas.figure import Bounds
from graphics.figures.layout import Envelope, Layout
from gui.panes.figure_view import FigureView
from gui.panes.scene import draw_scene
from gui.state.document import Document
from gui.state.playback import PLAY
from gui.state.viewing import Viewing
from solver.model.errors import AssemblyError
from solver.model.units import METRES


class MechanismView(FigureView):
    def __init__(self, document: Document, viewing: Viewing) -> None:
        super().__init__("Mechanism", document, viewing)
        self._envelope = Envelope()
        self._arrows = {1: 0.0, 2: 0.0}
        self._zoomed_by_user = False
        document.opened.connect(self._opened)
        document.changed.connect(self._changed)

    @property
    def _reshaped(self) -> str | None:
        """The joint that is being moved by itself."""
        return None

    def layout_now(self) -> Layout:
        now = self.document.now
        if now.assembly is None:
            return Layout.sketched(now.mechanism if self._reshaped else now.seen)
        return Layout.posed(now.assembly.motion, self._envelope.travels)

    def _opened(self) -> None:
        self._measure()
        self.fit()

    def _measure(self) -> None:
        """Work out what holds still during a gesture."""
        assembly, cached = self.document.assembly, self.document.cached_cycle
        self._envelope = cached.envelope if cached else Envelope()
        for order in self._arrows:
            sizes = [abs(p[order]) for p in assembly.motion.points.values()] if assembly else []
            self._arrows[order] = max(filter(cmath.isfinite, sizes), default=0.0) / (
                24 * self.figure_style.weight
            )

    def _changed(self) -> None:
        if self.document.gesture is None:
            self._measure()
            if self._needs_fit():
                self.fit()
        self.redraw()

    def _header(self) -> float:
        """The height that a failure's message takes at the top, in millimetres."""
        fault = self.document.now.fault
        return (
            notice_height(str(fault), self.frame, self.figure_style)
            if isinstance(fault, AssemblyError)
            else 0.0
        )

    def _needs_fit(self) -> bool:
        corners, frame = self.layout_now().corners(), self.frame
        top = self._header() and self._header() + 5
        if len(corners) < 2 or self.view.backdrop or self._zoomed_by_user:
            return False
        inside = all(
            0 < (p := frame.paper(c)).real < frame.size.real and top < p.imag < frame.size.imag
            for c in corners
        )
        small = Bounds.of([*corners, *self._swept()]).per_mm(frame.size) < 0.4 * self.per_mm
        return not inside or (
            small and self.view.tool == "drag" and self.document.assembly is not None
        )

    def _swept(self) -> tuple[complex, ...]:
        """With several inputs, the first one's cycle matters only while it is played."""
        alone = len(self.document.mechanism.inputs) == 1
        return self._envelope.corners if alone or self.document.gesture == PLAY else ()

    def fit_cycle(self) -> None:
        if not self._zoomed_by_user:
            self.fit()

    def zoom(self, inward: bool, about: complex | None = None) -> None:
        self._zoomed_by_user = True
        super().zoom(inward, about)

    def fit(self) -> None:
        self._zoomed_by_user = False
        corners = [*self.layout_now().corners(), *self._swept()]
        if backdrop := self.view.backdrop:
            size = complex(backdrop.image.width(), -backdrop.image.height()) * backdrop.pixel
            corners = [backdrop.corner, backdrop.corner + size]
        room = (
            self.frame.size
            - (21 + 24j) * self.figure_style.weight * (backdrop is None)
            - 1j * self._header()
        )
        bounds = Bounds.of(corners or [0j])
        if per_mm := bounds.per_mm(complex(max(room.real, 15), max(room.imag, 12))):
            self.look_at(
                bounds.centre + (self._header() / 2 - 1.5 * (backdrop is None)) * 1j * per_mm,
                per_mm,
            )
        else:
            # An empty sheet is about a forearm across, with the origin toward its lower left.
            per_mm = 0.3 / METRES[self.document.mechanism.unit] / self.frame.size.real
            self.look_at(
                bounds.centre
                + (0.25 * self.frame.size.real + 0.15j * self.frame.size.imag) * per_mm,
                per_mm,
            )

    def paint_under(self, painter: QPainter) -> None:
        if backdrop := self.view.backdrop:
            size = complex(backdrop.image.width(), -backdrop.image.height()) * backdrop.pixel
            painter.setOpacity(0.45)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(
                QRectF(self.pixel(backdrop.corner), self.pixel(backdrop.corner + size)),
                backdrop.image,
            )
            painter.setOpacity(1.0)

    def draw(self, board: Board) -> None:
        view = self.view
        draw_scene(
            board, self.layout_now(), self.document, view, self.lit(), self._arrows, self._reshaped
        )
