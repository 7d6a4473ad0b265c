"""The Check tab: the three ways in, and a whole class."""

from functools import partial

from PySide6.QtWidgets import QTabWidget

from gui.check.classes import Classes
from gui.check.photo import PhotoDialog
from gui.check.practice import Practice
from gui.check.typed import Typed
from gui.state.checking import Checking
from gui.state.document import Document
from gui.state.viewing import Viewing
from gui.storage.saving import Files
from gui.widgets.controls import SPRING, boxed, button, column, words

_PHOTO = (
    "Open a photo or scan of a polygon and click its pole and vertices. The exact polygon is laid "
    "over it, each miss is drawn, and the mistake is named."
)


class CheckTab(QTabWidget):
    def __init__(
        self, document: Document, viewing: Viewing, checking: Checking, files: Files
    ) -> None:
        super().__init__()
        self._make_dialog = partial(PhotoDialog, self, document, viewing, checking)
        self.dialog: PhotoDialog | None = None
        self.typed = Typed(document, viewing, checking, files.open_example)
        self.practice = Practice(document, viewing, checking)
        self.classes = Classes(document, viewing, checking, files)
        self.photo_button = button(
            "Check a photo…", "Open the window for a photo or scan", self.open_photo
        )
        self.setDocumentMode(True)
        self.setAccessibleName("Ways to check")
        self.addTab(self.typed, "Type values")
        self.addTab(
            boxed(column(words(_PHOTO, wrap=True), self.photo_button, SPRING, margin=10)), "Photo"
        )
        self.addTab(self.practice, "Draw here")
        self.addTab(self.classes, "File or class")

    def open_photo(self) -> PhotoDialog:
        self.setCurrentIndex(1)
        self.dialog = self.dialog or self._make_dialog()
        self.dialog.refresh()
        self.dialog.show()
        self.dialog.raise_()
        return self.dialog
