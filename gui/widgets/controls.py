"""Buttons, lists and rows, made the same way everywhere."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

#: In a row or column: space that stretches.
SPRING = None
Item = QWidget | QLayout | str | None


def button(text: str, tip: str, run: Callable[[], object]) -> QPushButton:
    made = QPushButton(text)
    made.setToolTip(tip)
    made.setAccessibleName(text.replace("&", "").strip("◀▶ …"))
    made.setAutoDefault(False)
    # A click leaves the keys with the figure.
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.clicked.connect(lambda: run())
    return made


def words(text: str = "", wrap: bool = False) -> QLabel:
    """A label whose text is never taken for markup."""
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wrap)
    return made


class Picker(QComboBox):
    """Calls `chosen` only for the user's own choice."""

    def __init__(
        self, name: str, chosen: Callable[[str], object] | None = None, options: Sequence[str] = ()
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setToolTip(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(min(max(map(len, options), default=6), 18))
        self._options: list[str] = []
        self.offer(options)
        if chosen is not None:
            self.textActivated.connect(chosen)

    def offer(self, options: Sequence[str], current: str | None = None, default: int = 0) -> None:
        """Set the options. The choice is `current`, or else kept if it still can be."""
        if list(options) != self._options:
            kept = self.currentText() if self._options else None
            self._options = list(options)
            self.clear()
            self.addItems(self._options)
            if options:
                self.setCurrentIndex(
                    self._options.index(kept) if kept in self._options else default % len(options)
                )
        if current in self._options:
            self.setCurrentIndex(self._options.index(current))

    def wheelEvent(self, event: QWheelEvent) -> None:
        # A form that scrolls must not change what passes under the cursor.
        event.ignore()


def _filled(layout: QBoxLayout, items: Sequence[Item], margin: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(5)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(words(item) if isinstance(item, str) else item)
    return layout


def row(*items: Item, margin: int = 0) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margin)


def column(*items: Item, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin)


def boxed(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget
