"""Copies or saves one pane, for slides."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QFileDialog

from solver.analysis.sheet import series_rows
from solver.errors import KinegonError
from solver.files.output import write_atomically, write_csv

if TYPE_CHECKING:
    from gui.window import Window


def copy_pane(window: "Window") -> None:
    pane = window.active_pane
    QApplication.clipboard().setImage(pane.canvas.picture())
    window.tell(f"Copied the {pane.title.lower()} as a picture.")


def _ask(window: "Window", title: str, name: str, kinds: dict[str, str]) -> Path | None:
    """A path with one of the suffixes in `kinds`; none, if it is cancelled."""
    filters = {f"{words} (*{suffix})": suffix for suffix, words in kinds.items()}
    text, chosen = QFileDialog.getSaveFileName(window, title, name, ";;".join(filters))
    if not text:
        return None
    path = Path(text)
    if not path.suffix and not path.with_suffix(filters.get(chosen, ".png")).exists():
        path = path.with_suffix(filters.get(chosen, ".png"))
    if path.suffix.lower() not in kinds:
        raise KinegonError(
            f"{path.name} is no kind of file that this writes. End it in {' or '.join(kinds)}."
        )
    return path


def _write_png(image: QImage, path: Path) -> None:
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    write_atomically(path, bytes(buffer.data().data()))


def save_pane(window: "Window") -> None:
    pane = window.active_pane
    if path := _ask(
        window,
        f"Save the {pane.title.lower()}",
        pane.title.lower().replace(" ", "-"),
        {".png": "PNG picture"},
    ):
        _write_png(pane.canvas.picture(), path)
        window.tell(f"Saved {path.name}.")


def export_plots(window: "Window") -> None:
    window.viewing.set(plots=True)
    plots = window.workspace.plots
    sweep = plots.sweep()
    if path := _ask(window, "Export the plots", "plots", {".png": "Picture", ".csv": "Data"}):
        if path.suffix.lower() == ".csv":
            write_csv(path, series_rows(sweep, plots.series, window.document.display))
        else:
            _write_png(plots.picture(), path)
        window.tell(f"Saved {path.name}.")


def copy_plots(window: "Window") -> None:
    window.viewing.set(plots=True)
    QApplication.clipboard().setImage(window.workspace.plots.picture())
    window.tell("Copied the plots as a picture.")
