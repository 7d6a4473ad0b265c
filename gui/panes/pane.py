"""A titled pane round a canvas."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy, QToolButton, QWidget

from gui.state.viewing import Viewing
from gui.widgets.canvas import Canvas
from gui.widgets.controls import SPRING, boxed, column, row, words
from gui.widgets.theme import icon


def small_button(text: str, tip: str) -> QToolButton:
    made = QToolButton()
    made.setText(text)
    made.setToolTip(tip)
    made.setAccessibleName(tip)
    made.setAutoRaise(True)
    made.setIconSize(QSize(15, 15))
    return made


class Pane(QWidget):
    def __init__(self, title: str, canvas: Canvas, viewing: Viewing, *extras: QWidget) -> None:
        super().__init__()
        self.title, self.canvas, self._viewing = title, canvas, viewing
        self._label = words(title)
        self.fit_button = small_button("Fit", f"Fit the {title.lower()} to its pane")
        self.fit_button.clicked.connect(canvas.fit)
        self._grow = small_button("Maximise", f"Maximise or restore the {title.lower()}")
        self._grow.clicked.connect(self.toggle_maximised)
        heading = self._heading = row(self._label, *extras, SPRING, self.fit_button, self._grow)
        heading.setContentsMargins(8, 1, 2, 1)
        self._header = boxed(heading)
        # A long heading must not make the window wider than a small screen.
        self._header.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        layout = column(self._header, canvas)
        layout.setSpacing(0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        viewing.changed.connect(self._view_changed)
        self._view_changed({"dark"})

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._shorten()

    def _spare_buttons(self) -> list[QAbstractButton]:
        """Those that a narrow pane does without, in turn. The menus have them too."""
        return []

    def _always(self) -> list[QAbstractButton]:
        """Those that a lecture keeps."""
        return [self._grow]

    def _shorten(self) -> None:
        view, spare = self._viewing.now, self._spare_buttons()
        self._label.setText(self.title)
        for button in self._header.findChildren(QAbstractButton):
            # In a lecture only a switch that is on stays, to say why the view is still.
            button.setVisible(not view.lecturing or button in self._always() or button.isChecked())
        if self._heading.sizeHint().width() > self.width():
            self._label.setText(self.title.split()[0])
        for button in spare:
            if self._heading.sizeHint().width() > self.width() and not button.isChecked():
                button.hide()
        self._heading.activate()

    def toggle_maximised(self) -> None:
        self._viewing.set(
            maximised=None if self._viewing.now.maximised == self.title else self.title
        )

    def _view_changed(self, fields: set[str]) -> None:
        if not fields & {"dark", "lecture"}:
            return
        view, font = self._viewing.now, self.font()
        self._grow.setIcon(icon("maximise", view.dark))
        font.setPointSizeF(font.pointSizeF() * view.lecture * (1.1 if view.lecturing else 1))
        self._header.setFont(font)
        font.setBold(True)
        self._label.setFont(font)
        self._shorten()
