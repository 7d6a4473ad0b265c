"""Long work done a slice at a time, so that the window paints and listens in between."""

from collections.abc import Iterator

from PySide6.QtCore import QObject, QTimer


class Slices(QTimer):
    """The work is a generator, which yields after each slice. New work drops what is left."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, interval=2, singleShot=True)
        self._work: Iterator[None] = iter(())
        self._due = False
        self.timeout.connect(self._tick)

    def begin(self, work: Iterator[None]) -> None:
        self._work, self._due = work, False
        self.start()

    def drop(self) -> None:
        self.stop()
        self._work = iter(())

    def finish(self) -> None:
        """Do all the rest at once."""
        self.stop()
        for _ in self._work:
            pass

    def _tick(self) -> None:
        # The first tick comes straight after the painting of the last change, so it is let pass.
        if not self._due:
            self._due = True
            self.start()
        elif next(self._work, self) is not self:
            self.begin(self._work)
