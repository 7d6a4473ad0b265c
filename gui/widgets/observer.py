"""A view that redraws itself from the document, but only while it can be seen."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from gui.state.document import Document
from gui.state.viewing import Viewing

#: Milliseconds between the changes of a number that is in motion. Faster could not be read.
READING_PACE = 125


class Observer(QWidget):
    #: The fields of the view that it depends on.
    WATCHES: frozenset[str] = frozenset()

    def __init__(self, document: Document, viewing: Viewing) -> None:
        super().__init__()
        self.document, self.viewing = document, viewing
        document.changed.connect(self.refresh_if_seen)
        viewing.changed.connect(self._view_changed)

    def refresh(self) -> None:
        raise NotImplementedError

    def refresh_if_seen(self) -> None:
        if self.isVisible():
            self.refresh()

    def _view_changed(self, fields: set[str]) -> None:
        if fields & (self.WATCHES | {"dark"}):
            self.refresh_if_seen()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
