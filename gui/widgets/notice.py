"""A bar that tells the user something without getting in the way."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QPushButton, QWidget

from gui.widgets.controls import button, row, words


class Notice(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._label = words(wrap=True)
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._choices: list[QPushButton] = []
        self._waiting = False
        self._row = row(self._label, button("Dismiss", "Hide this message", self.hide), margin=5)
        self._row.setStretch(0, 1)
        self.setLayout(self._row)
        self.setAccessibleName("Message")
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.Window, QColor("#ffe9a8"))
        palette.setColor(QPalette.ColorRole.WindowText, QColor("#1a1c20"))
        self.setPalette(palette)
        self.setAutoFillBackground(True)
        self.hide()

    @property
    def text(self) -> str:
        return "" if self.isHidden() else self._label.text()

    def say(
        self,
        text: str,
        choices: Mapping[str, Callable[[], object]] | None = None,
        waits: bool = True,
    ) -> None:
        """Unless it `waits` for one of its choices, it goes at the next edit."""
        self._waiting = waits and bool(choices)
        for old in self._choices:
            old.hide()
            old.deleteLater()
        self._choices = []
        for title, run in (choices or {}).items():
            made = button(title, title, self.hide)
            made.clicked.connect(lambda _=False, run=run: run())
            self._choices.append(made)
            self._row.insertWidget(len(self._choices), made)
        self._label.setText(text if len(text) < 600 else text[:600] + "…")
        self.show()

    def clear(self) -> None:
        """Hide the message, unless it is waiting for a choice."""
        if not self._waiting:
            self.hide()
