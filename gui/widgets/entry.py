"""A field for a typed value."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QPalette
from PySide6.QtWidgets import QLineEdit, QWidget

from graphics.canvas.style import blend
from solver.model.errors import KinegonError


class Entry(QLineEdit):
    """Calls `accept` with what was typed. Text that is refused stays, marked, to be mended."""

    refused = Signal(str)
    done = Signal()

    def __init__(
        self, name: str, accept: Callable[[str], object], parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self._accept, self._value, self._typing, self._faulty = accept, "", False, False
        self.setAccessibleName(name)
        self.setToolTip(name)
        self.textEdited.connect(self._edited)
        self.editingFinished.connect(self.commit)

    def show_value(self, text: str) -> None:
        """Show the model's value, unless the user has unfinished text here."""
        self._value = text.replace("\u00a0", " ")
        if not self._typing and self.text() != self._value:
            self.setText(self._value)
            self.setCursorPosition(0)

    def type_in(self, text: str) -> None:
        self.setText(text)
        self._edited()

    def revert(self) -> None:
        self._typing = False
        self._mark(False)
        self.show_value(self._value)

    def _edited(self) -> None:
        self._typing = True
        self._mark(False)

    def _mark(self, faulty: bool) -> None:
        if faulty != self._faulty:
            self._faulty, palette = faulty, QPalette()
            if faulty:
                base = self.palette().color(QPalette.ColorRole.Base).name()
                palette.setColor(QPalette.ColorRole.Base, QColor(blend(base, "#e02040", 0.25)))
            self.setPalette(palette)

    def commit(self) -> None:
        if self._faulty:
            return
        if self._typing:
            text, self._typing = self.text(), False
            try:
                self._accept(text)
            except KinegonError as error:
                self._typing = True
                self._mark(True)
                self.refused.emit(f"{self.accessibleName()}: {error}")
                return
            self.show_value(self._value)
        self.done.emit()

    def event(self, event: QEvent) -> bool:
        # Esc is the window's shortcut too, and would never arrive.
        is_escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if is_escape and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.revert()
            self.done.emit()
            self.clearFocus()
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason and not self._typing:
            # After the click has placed the caret, so that typing replaces the value.
            QTimer.singleShot(0, self, self._select_untouched)

    def _select_untouched(self) -> None:
        if not self._typing and not self.hasSelectedText():
            self.selectAll()
