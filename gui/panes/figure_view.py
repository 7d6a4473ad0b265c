"""What the mechanism's and the polygons' canvases share: selection, hovering and the step."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QMouseEvent

from graphics.canvas.picking import pick
from graphics.figures.mechanism import related
from gui.state.document import Document
from gui.state.viewing import View, Viewing
from gui.widgets.canvas import Canvas
from solver.model.mechanism import GROUND, Mechanism, Part
from solver.polygons.construction import Construction


def selected_link(m: Mechanism, view: View) -> str | None:
    part = view.selected
    return (
        part.name
        if part and part.kind == "link" and part.name in m.links and part.name != GROUND
        else None
    )


class FigureView(Canvas):
    def __init__(self, name: str, document: Document, viewing: Viewing) -> None:
        super().__init__(name)
        self.document, self.viewing = document, viewing
        viewing.changed.connect(self._view_changed)

    @property
    def view(self) -> View:
        return self.viewing.now

    @property
    def construction(self) -> Construction | None:
        return self.document.now.construction(self.view.images)

    def lit(self) -> set[Part]:
        m = self.document.mechanism
        return related(m, self.view.hovered) | related(m, self.view.selected)

    def fit_cycle(self) -> None:
        """Choose one view for a whole playback."""
        raise NotImplementedError

    def _view_changed(self, fields: set[str]) -> None:
        self.figure_style = self.view.style
        if fields & {"lecture", "practice", "backdrop", "images"}:
            self.fit()
        self.redraw()

    def part_at(self, event: QMouseEvent) -> Part | None:
        found = pick(
            self.figure,
            self.on_paper(event.position()),
            2.8 * self.figure_style.weight,
            lambda key: isinstance(key, Part),
        )
        return found if isinstance(found, Part) else None

    def leaveEvent(self, event: QEvent) -> None:
        self.viewing.set(hovered=None)
