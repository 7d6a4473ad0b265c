"""The mouse on the mechanism: dragging, reshaping and building."""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent

from graphics.canvas.board import Board, notice_height
from graphics.canvas.picking import pick
from graphics.figures.dimensions import draw_grid, grid_step
from gui.panes.dimension_editor import DimensionEditor
from gui.panes.grip import Grip, grippable
from gui.panes.mechanism import MechanismView
from gui.panes.scene import is_building
from gui.panes.tools import TOOLS, Click, snapped
from gui.state.document import Document
from gui.state.edits import flip, value_text
from gui.state.viewing import Viewing
from solver.editing.sketch import rounded
from solver.model.mechanism import Part
from solver.model.units import Dimension

_LEFT = Qt.MouseButton.LeftButton
#: The tool that sets a backdrop's size, and what it asks for.
MEASURE = "measure"
_MEASURE_PROMPTS = ("Click one end of a length that you know in the picture", "Click its other end")


class Sketcher(MechanismView):
    #: What the tool wants next.
    prompted = Signal(str)

    def __init__(self, document: Document, viewing: Viewing) -> None:
        super().__init__(document, viewing)
        self._clicks: list[Click] = []
        self._cursor: Click | None = None
        self._grip: Grip | None = None
        self._pressed = QPointF()
        self.editor = DimensionEditor(self, document, viewing)

    @property
    def _reshaped(self) -> str | None:
        return self._grip.point if self._grip and self._grip.base else None

    def _opened(self) -> None:
        self._grip = None
        self.drop_clicks()
        super()._opened()

    def _changed(self) -> None:
        if self.document.gesture is None:
            self._grip, m = None, self.document.mechanism
            points, links = (None, *m.points), (None, *m.links)
            if any(click.point not in points or click.link not in links for click in self._clicks):
                self.drop_clicks()
        super()._changed()

    def resizeEvent(self, event: QResizeEvent) -> None:
        # A notice that appears in the middle of drawing must not rescale the sheet.
        if self._prompts and event.size().width() == event.oldSize().width():
            self.redraw()
        else:
            super().resizeEvent(event)

    def draw(self, board: Board) -> None:
        view = self.view
        if is_building(view) and view.snap and view.backdrop is None and not view.lecturing:
            draw_grid(board)
        super().draw(board)
        if self._prompts and not self.editor.isVisible():
            prompt = self._prompts[len(self._clicks)]
            top = board.frame.size.imag - 6 - notice_height(prompt, board.frame, self.figure_style)
            board.notice(prompt, top, self.figure_style.grey)
        if self._cursor is not None and self._prompts:
            self._draw_tool(board, self._cursor)

    def _draw_tool(self, board: Board, cursor: Click) -> None:
        style, display = self.figure_style, self.document.display
        board.disc(cursor.place, 1.6, style.pen(style.alarm, 0.35), None, 0.0)
        if self._clicks and self.view.tool != "point":
            start = self._clicks[0].place
            end = self._clicks[1].place if len(self._clicks) > 1 else cursor.place
            board.guide_line(start, end, style.alarm)
            if self.view.tool in ("wheel", "arc"):
                board.circle(
                    start if self.view.tool == "wheel" else end,
                    abs(end - start),
                    style.pen(style.alarm, 0.25),
                )
            if self.view.tool != MEASURE:
                board.label(
                    display.vector(end - start, Dimension.LENGTH),
                    start,
                    end,
                    style.alarm,
                    size=0.85,
                )

    @property
    def _prompts(self) -> tuple[str, ...]:
        return _MEASURE_PROMPTS if self.view.tool == MEASURE else TOOLS[self.view.tool].prompts

    def _view_changed(self, fields: set[str]) -> None:
        super()._view_changed(fields)
        if "tool" in fields:
            self.drop_clicks()

    def drop_clicks(self) -> None:
        self._clicks = []
        self._prompt()

    def _prompt(self) -> None:
        prompts = self._prompts
        self.prompted.emit(
            f"{prompts[len(self._clicks)]}. Esc leaves the tool."
            if prompts
            else f"{TOOLS[self.view.tool].tip}."
        )
        self.setCursor(Qt.CursorShape.CrossCursor if prompts else Qt.CursorShape.ArrowCursor)
        self.redraw()

    def _place(self, place: complex, event: QMouseEvent, start: complex | None) -> complex:
        free = event.modifiers() & Qt.KeyboardModifier.AltModifier
        if self.view.snap and self.view.backdrop is None and not free and is_building(self.view):
            return snapped(place, grid_step(self.per_mm), start)
        return complex(*(rounded(v, 2, self.per_mm) for v in (place.real, place.imag)))

    def _click_at(self, event: QMouseEvent) -> Click:
        at, m = self.on_paper(event.position()), self.document.mechanism
        point = pick(self.figure, at, 2.8, lambda key: key[0] == "point")
        body = pick(self.figure, at, 2.8, lambda key: key[0] in ("link", "slider"))
        link = None
        if isinstance(body, Part):
            link = body.name if body.kind == "link" else m.sliders[body.name].link
        if isinstance(point, Part) and self.view.tool != MEASURE:
            return Click(self.layout_now().points[point.name], point.name, link)
        start = self._clicks[0].place if self._clicks else None
        if self.view.tool == "point" and self._clicks and (carrier := self._clicks[0].link):
            # The first click only chose the link, whose angles are read from its first point.
            start = self.layout_now().points[m.links[carrier].points[0]]
        return Click(self._place(self.in_world(event.position()), event, start), None, link)

    def _take(self, click: Click, pixel: QPointF) -> None:
        if self.view.tool == "point" and not self._clicks and click.link is None:
            self.document.refused.emit(
                "No link is there. Click the link first, then the place for its point."
            )
            return
        self._clicks.append(click)
        if len(self._clicks) < len(self._prompts):
            self._prompt()
            return
        clicks = self._clicks
        self.drop_clicks()
        if self.view.tool == MEASURE:
            self.editor.open((clicks[0].place, clicks[1].place), "", pixel)
            self.prompted.emit("Type that length, such as 80 mm, and press Enter.")
        elif (tool := TOOLS[self.view.tool]).make is not None:
            make = tool.make
            if (
                self.document.attempt(f"Add {tool.title.lower()}", lambda now: make(now, clicks))
                and tool is TOOLS["input"]
            ):
                self.viewing.set(tool="drag" if self.document.assembly else "input")
                self._changed()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == _LEFT and self._prompts:
            self._take(self._click_at(event), event.position())
        elif event.button() != _LEFT or not self._take_hold(event):
            super().mousePressEvent(event)

    def _take_hold(self, event: QMouseEvent) -> bool:
        document = self.document
        document.end()
        part = pick(self.figure, self.on_paper(event.position()), 2.8 * self.figure_style.weight)
        shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        reshaping = shifted or self.view.tool == "reshape" or document.assembly is None
        if not isinstance(part, Part) or (reshaping and part.kind == "link"):
            return False
        points, at = dict(self.layout_now().points), self.in_world(event.position())
        if (point := grippable(document.mechanism, part, points, at)) is None:
            return False
        self._grip = Grip(document, part, point, points, at, reshaping)
        self._pressed = event.position()
        if point in document.mechanism.ground_points and not reshaping:
            self.prompted.emit(f"{point} is fixed. Shift-drag moves it and changes the mechanism.")
        return True

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if (grip := self._grip) is not None:
            if grip.moved or (event.position() - self._pressed).manhattanLength() > 2:
                wanted = grip.wanted(self.in_world(event.position()))
                grip.pull(wanted, self._place(wanted, event, None), 2.8 * self.per_mm)
                self.viewing.set(
                    hinting=False, hovered=Part("point", grip.onto) if grip.onto else None
                )
        elif not self.panning:
            part = self.part_at(event)
            self.viewing.set(hovered=part)
            if self._prompts:
                self._cursor = self._click_at(event)
                self.redraw()
            else:
                self.setCursor(
                    Qt.CursorShape.OpenHandCursor if part else Qt.CursorShape.ArrowCursor
                )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked = self.panning and not self.panned and event.button() == _LEFT
        self._zoomed_by_user |= self.panning and self.panned
        super().mouseReleaseEvent(event)
        if event.button() != _LEFT:
            return
        if (grip := self._grip) is not None:
            grip.release()
            if not grip.moved:
                self.viewing.set(selected=grip.part)
        elif len(self._clicks) == 1 and self.view.tool == "link":
            # A link can be drawn in one stroke as well as with two clicks.
            if abs(self.in_world(event.position()) - self._clicks[0].place) > 6 * self.per_mm:
                self._take(self._click_at(event), event.position())
        elif clicked:
            self._choose(event)

    def _choose(self, event: QMouseEvent) -> None:
        key = pick(self.figure, self.on_paper(event.position()))
        kind, _, rest = key.partition("\n") if isinstance(key, str) else ("", "", "")
        if kind == "ghost":
            flip(self.document, int(rest))
        elif kind == "centre":
            self.viewing.set(centre=None if self.view.centre == key else key)
        elif kind != "field":
            self.viewing.set(selected=key)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._prompts or event.button() != _LEFT:
            self.mousePressEvent(event)
            return
        key = pick(
            self.figure,
            self.on_paper(event.position()),
            2.5,
            lambda k: isinstance(k, Part) or k.startswith("field"),
        )
        name = (
            key.partition("\n")[2]
            if isinstance(key, str)
            else f"links.{key.name}.length"
            if key and key.kind == "link"
            else ""
        )
        if (text := value_text(self.document.now, name)) is not None:
            self.editor.open(name, text, event.position())
        elif key is None:
            self.fit()
        else:
            self.mousePressEvent(event)
