"""The pane of one polygon."""

import math
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from graphics.canvas.board import Board, notice_height
from graphics.canvas.figure import Bounds
from graphics.figures.furniture import draw_footer
from graphics.figures.marks import draw_draft, draw_marks, draw_misses, wrong_vectors
from graphics.figures.polygon import Emphasis, PolygonDrawing
from graphics.figures.turning import step_corners
from graphics.text.display import TITLES
from graphics.text.rich import plain
from graphics.text.summary import polygon_remark
from graphics.text.verdicts import landmark_name
from gui.panes.figure_view import FigureView, selected_link
from gui.panes.pane import Pane
from gui.state.checking import Checking
from gui.state.document import Document
from gui.state.stepper import current_step
from gui.state.viewing import Viewing
from gui.widgets.entry import Entry
from solver.editing.parts import traced
from solver.marking.landmarks import landmarks
from solver.model.scales import FINE, RULER, Scale, parse_scale, round_scale, view_key, view_scales
from solver.model.units import Dimension
from solver.polygons.construction import Construction


class PolygonView(FigureView):
    """The scale holds still during a gesture, and refits afterwards unless one was typed."""

    scaled = Signal()

    def __init__(
        self, order: int, document: Document, viewing: Viewing, checking: Checking
    ) -> None:
        super().__init__(TITLES[order], document, viewing)
        self.order, self.checking = order, checking
        self.dimension = Dimension.of(False, order)
        self._fitted, self._mode = Scale(1.0, self.dimension), (False, False)
        self._pointer: complex | None = None
        #: The centre that a gesture slides the view away from, and back to.
        self._home = 0j
        #: Whether the stated scale was typed here. One from a file may be meant for paper.
        self._insisted = False
        document.opened.connect(self._opened)
        document.changed.connect(self._changed)
        checking.marked.connect(self.fit)
        checking.changed.connect(self.redraw)

    @property
    def scale(self) -> Scale:
        return (
            self._fitted
            if self._fitted.per_mm == self.per_mm
            else Scale(self.per_mm, self.dimension)
        )

    def typed_scale(self) -> Scale | None:
        return view_scales(self.document.mechanism).get(self.order)

    def type_scale(self, text: str) -> None:
        """An empty text goes back to fitting."""
        display = self.document.display
        scale = parse_scale(text, self.dimension, display).typed(display) if text.strip() else None
        self._insisted = True
        self.document.set_view("Set the scale", view_key(self.order), scale)

    def _opened(self) -> None:
        self._insisted = False

    def look_at(self, centre: complex, per_mm: float) -> None:
        before = self.per_mm
        super().look_at(centre, per_mm)
        self._home, self.viewing.scales[self.order] = centre, self.scale
        self.scaled.emit()
        if self.per_mm != before:
            self.viewing.rescaled.emit()

    def zoomed(self, inward: bool) -> float:
        return round_scale(
            self.per_mm * (0.87 if inward else 1.15),
            self.dimension,
            self.document.display,
            FINE,
            inward,
        ).per_mm

    def _margins(self) -> tuple[complex, complex]:
        """The room that the polygon may fill, and how far above the middle that is centred."""
        text = self.figure_style.text
        footer = 1.2 * text * (1 + (self.order == 2 and self.frame.size.real < 34 * text))
        construction, header = self.construction, 0.0
        if (
            construction
            and not self.view.practice
            and (words := polygon_remark(construction, self.order))
        ):
            header = notice_height(words, self.frame, self.figure_style)
        elif self.order == 2 and selected_link(self.document.mechanism, self.view):
            header = 1.3 * text
        room = self.frame.size - complex(6.0 * text, 3.0 * text + footer + header)
        return complex(max(room.real, 10), max(room.imag, 10)), 0.5j * (footer - header)

    def _corners(self, construction: Construction) -> list[complex]:
        corners = construction.polygon(self.order).corners
        if self.view.practice:
            return corners
        if (marks := self.checking.shown(self.view)) is not None:
            corners += [head for _, _, head in wrong_vectors(marks, construction, self.order)]
        if self.view.step is not None:
            corners += step_corners(construction, self.order)
        return corners + self._hodographs_corners()

    def _hodographs(self) -> list[tuple[str, np.typing.NDArray[np.complex128]]]:
        cached, names = self.document.cached_cycle, traced(self.document.mechanism)
        sweep = (
            cached.sweep
            if cached and names and self.view.step is None and "hodographs" in self.view.layers
            else None
        )
        return [(name, sweep.points[name][self.order]) for name in names] if sweep else []

    def _hodographs_corners(self) -> list[complex]:
        """A hodograph is fitted too, unless that would leave the polygon tiny."""
        construction = self.construction
        reach = 1.6 * max(map(abs, construction.polygon(self.order).corners)) if construction else 0
        return [
            c
            for _, curve in self._hodographs()
            if abs(curve).max() < reach
            for c in Bounds.of(curve.tolist())
        ]

    def _fit_to(self, corners: list[complex]) -> None:
        bounds, (room, lift) = Bounds.of(corners), self._margins()
        scale, needed = self.typed_scale(), bounds.per_mm(room)
        if scale is None or (needed > 1.15 * scale.per_mm and not self._insisted):
            series = RULER if self.view.practice else FINE
            scale = round_scale(
                needed if needed > 1e-30 else self.per_mm,
                self.dimension,
                self.document.display,
                series,
            )
        self._fitted = scale
        self.look_at(bounds.centre - lift * scale.per_mm, scale.per_mm)

    def fit(self) -> None:
        construction = self.construction
        if construction is None:
            self.look_at(0j, self.per_mm)
        elif construction.pose.condition == "toggle":
            # Leave room to see that the lines are parallel.
            self._fit_to([1.5 * corner for corner in self._corners(construction)])
        else:
            self._fit_to(self._corners(construction))

    def fit_cycle(self) -> None:
        cached = self.document.cached_cycle
        if cached is None or self.scale == self.typed_scale():
            return
        room = self._margins()[0]
        spans = [
            Bounds.of(c.polygon(self.order).corners).per_mm(room) for c in cached.constructions
        ]
        # Most poses fit; the spikes near toggles would shrink all the rest to nothing.
        half = room / 2 * float(min(np.quantile(spans, 0.95), 2.5 * np.median(spans)))
        self._fit_to([self.centre - half, self.centre + half])

    def _view_changed(self, fields: set[str]) -> None:
        super()._view_changed(fields)
        mode = self.view.step is not None, bool(selected_link(self.document.mechanism, self.view))
        if (mode != self._mode or fields & {"tab", "layers"}) and not self.document.gesture:
            self._mode = mode
            self.fit()

    def _changed(self) -> None:
        construction = self.construction
        if self.document.gesture is None:
            self.fit()
        elif construction is not None and not self.view.practice:
            self._keep_in_view(Bounds.of(construction.polygon(self.order).corners))
        self.redraw()

    def _keep_in_view(self, bounds: Bounds) -> None:
        """Slide no further than is needed, with the pole in view if the polygon cannot all be."""
        room, lift = self._margins()
        half, middle = room / 2 * self.per_mm, self._home + lift * self.per_mm

        def slid(at: float, low: float, high: float, reach: float) -> float:
            first, last = sorted((high - reach, low + reach))
            return min(max(at, first, -reach), last, reach)

        x = slid(middle.real, bounds.low.real, bounds.high.real, half.real)
        y = slid(middle.imag, bounds.low.imag, bounds.high.imag, half.imag)
        self.centre = complex(x, y) - lift * self.per_mm

    def draw(self, board: Board) -> None:
        construction, view, display = self.construction, self.view, self.document.display
        middle = board.frame.size.imag / 2
        if construction is None:
            board.notice(
                "The polygon appears when the mechanism assembles and has its inputs.",
                middle - 4,
                self.figure_style.grey,
            )
            return
        kinds: list[str] = []
        if view.practice:
            self._draw_practice(board, construction)
        elif (shown := current_step(construction, view)) and shown[0] < self.order:
            board.notice(
                "The accelerations come next: they need the velocities first.",
                middle - 4,
                self.figure_style.grey,
            )
            return
        else:
            kinds = self._draw_polygon(board, construction)
        draw_footer(
            board, self.dimension, display, kinds if not view.lecturing or self.order == 2 else ()
        )

    def _draw_polygon(self, board: Board, construction: Construction) -> list[str]:
        view, m, notation = self.view, self.document.mechanism, self.document.display.notation
        shown, link = current_step(construction, view), selected_link(m, view)
        for name, curve in self._hodographs():
            board.curve(
                curve,
                self.figure_style.pen(
                    self.figure_style.faded(
                        self.figure_style.colour(m, next(iter(m.links_at(name)), None))
                    ),
                    0.45,
                ),
            )
        if words := polygon_remark(construction, self.order):
            board.notice(
                words,
                0.5,
                self.figure_style.alarm
                if construction.pose.condition == "toggle"
                else self.figure_style.grey,
            )
        emphasis = Emphasis(
            self.lit(),
            link if view.fading and not shown else None,
            None if view.hidden or words else link,
        )
        upto = shown[1] if shown and shown[0] == self.order else None
        drawing = PolygonDrawing(
            board, construction, self.order, notation, view.layers, emphasis, upto, view.progress
        )
        drawing.draw()
        if (marks := self.checking.shown(view)) is not None:
            draw_marks(board, marks, construction, self.order, notation)
        return drawing.kinds()

    def _draw_practice(self, board: Board, construction: Construction) -> None:
        notation, draft = self.document.display.notation, self.checking.drafts[self.order][-1]
        marks = landmarks(construction, self.order)
        if self._pointer is not None and (ruled := self._pointer - draft.pen):
            board.guide_line(draft.pen, self._pointer, self.figure_style.alarm)
            reading = self.document.display.vector(ruled, self.dimension)
            board.notice(
                f"Ruler: {self.scale.on_paper(abs(ruled))} = {reading}",
                0.5,
                self.figure_style.alarm,
            )
        if self.checking.revealed:
            PolygonDrawing(
                board,
                construction,
                self.order,
                notation,
                ("absolute", "relative", "parts", "images"),
            ).draw()
            draw_misses(board, draft.named, {mark.key: mark.exact for mark in marks})
        names = (
            {}
            if self.checking.revealed
            else {mark.key: landmark_name(mark, self.order, notation) for mark in marks}
        )
        draw_draft(
            board,
            draft,
            names,
            None if self.checking.revealed else notation.poles[self.order - 1],
            self.checking.order == self.order,
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self.view.practice:
            draft = self.checking.drafts[self.order][-1]
            self._pointer = draft.snapped(self.in_world(event.position()), 3 * self.per_mm)
            self.redraw()
        elif not self.panning:
            self.viewing.set(hovered=self.part_at(event))

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._pointer = None
        self.redraw()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked = self.panning and not self.panned and event.button() == Qt.MouseButton.LeftButton
        super().mouseReleaseEvent(event)
        if clicked and self.view.practice:
            self.checking.put_pen(self.order, self.in_world(event.position()), 3 * self.per_mm)
        elif clicked:
            self.viewing.set(selected=self.part_at(event))


class PolygonPane(Pane):
    def __init__(self, view: PolygonView, refused: Callable[[str], None], *extras: QWidget) -> None:
        self.polygon = view
        self.scale_entry = Entry(f"Scale of the {TITLES[view.order].lower()}", view.type_scale)
        self.scale_entry.setToolTip(
            "Type a scale, such as 1 cm = 2 m/s, to keep it. Fit lets it follow again."
        )
        self.scale_entry.setFrame(False)
        self.scale_entry.refused.connect(refused)
        self.scale_entry.done.connect(self._leave_entry)
        super().__init__(TITLES[view.order], view, view.viewing, self.scale_entry, *extras)
        self.fit_button.clicked.connect(lambda: view.type_scale(""))
        view.scaled.connect(self._show_scale)

    def _leave_entry(self) -> None:
        if self.scale_entry.hasFocus():
            self.canvas.setFocus()

    def _show_scale(self) -> None:
        view, entry = self.polygon, self.scale_entry
        text = (
            plain(view.document.display.scale(view.scale)).replace("_v", "ᵥ").replace("_a", "ₐ")
            if view.construction and math.isfinite(view.per_mm)
            else ""
        )
        entry.show_value(text)
        entry.setFixedWidth(max(entry.fontMetrics().horizontalAdvance(text) + 22, 110))
