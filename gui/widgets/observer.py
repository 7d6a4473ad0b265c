"""A view that redraws itself from the document, but only while it can be seen."""

from PySide6.QtCore import QTimer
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
        self._stale = False
        self._pace = QTimer(self, interval=READING_PACE, singleShot=True)
        self._pace.timeout.connect(self._catch_up)
        document.changed.connect(self._document_changed)
        viewing.changed.connect(self._view_changed)

    def refresh(self) -> None:
        raise NotImplementedError

    def follow(self) -> None:
        """Show what must move with every frame of a gesture. The rest is refreshed less often."""

    def _document_changed(self) -> None:
        self._stale = True
        if self.document.gesture is None:
            self._pace.stop()
        if not self._pace.isActive():
            self._catch_up()
        elif self.isVisible():
            self.follow()

    def _catch_up(self) -> None:
        if self._stale:
            self._stale = False
            self.refresh_if_seen()
            if self.document.gesture is not None:
                self._pace.start()

    def refresh_if_seen(self) -> None:
        if self.isVisible():
            self.refresh()

    def _view_changed(self, fields: set[str]) -> None:
        if fields & (self.WATCHES | {"dark"}):
            self.refresh_if_seen()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()
