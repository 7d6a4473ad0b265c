"""The field that opens on the drawing, to type a dimension or a picture's known length."""

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QWidget

from gui.state.document import Document
from gui.state.edits import set_value
from gui.state.viewing import Viewing
from gui.widgets.entry import Entry
from solver.model.errors import KinegonError
from solver.model.units import Dimension

_WIDTH, _HEIGHT = 130, 26


class DimensionEditor(Entry):
    def __init__(self, canvas: QWidget, document: Document, viewing: Viewing) -> None:
        super().__init__("Dimension", self._typed, canvas)
        self._canvas, self._document, self._viewing = canvas, document, viewing
        #: A field's key, or the two ends of a length in the backdrop.
        self._subject: str | tuple[complex, complex] = ""
        self.hide()
        self.refused.connect(document.refused)
        self.done.connect(self.dismiss)
        document.opened.connect(self.dismiss)

    def open(self, subject: str | tuple[complex, complex], text: str, pixel: QPointF) -> None:
        self._subject = subject
        self.revert()
        self.show_value(text)
        x = min(max(pixel.x() - _WIDTH / 2, 0), self._canvas.width() - _WIDTH)
        y = min(max(pixel.y() - _HEIGHT / 2, 0), self._canvas.height() - _HEIGHT)
        self.setGeometry(round(x), round(y), _WIDTH, _HEIGHT)
        self.show()
        self.setFocus()
        self.selectAll()

    def dismiss(self) -> None:
        self.revert()
        if self.hasFocus():
            self._canvas.setFocus()
        self.hide()

    def _typed(self, text: str) -> None:
        backdrop = self._viewing.now.backdrop
        if isinstance(self._subject, str):
            set_value(self._document, self._subject, text)
        elif backdrop is not None:
            (a, b), length = self._subject, self._document.display.read(text, Dimension.LENGTH)
            if length <= 0 or a == b:
                raise KinegonError("The length must be greater than zero, between two places.")
            ratio = length / abs(b - a)
            # On an empty sheet the first end becomes the origin.
            corner = (backdrop.corner - a) * ratio + (a if self._document.mechanism.points else 0)
            scaled = backdrop._replace(corner=corner, pixel=backdrop.pixel * ratio)
            self._viewing.set(tool="pivot", backdrop=scaled)
