"""Copies or saves one pane, for slides."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QFileDialog

from graphics.text.spreadsheet import series_rows
from gui.panes.pane import Pane
from gui.widgets.context import Context
from solver.files.output import write_atomically, write_csv
from solver.model.errors import KinegonError

if TYPE_CHECKING:
    from gui.panes.plots import Plots


def copy_pane(context: Context, pane: Pane) -> None:
    QApplication.clipboard().setImage(pane.canvas.picture())
    context.tell(f"Copied the {pane.title.lower()} as a picture.")


def _ask(context: Context, title: str, name: str, kinds: dict[str, str]) -> Path | None:
    """A path with one of the suffixes in `kinds`; none, if it is cancelled."""
    filters = {f"{words} (*{suffix})": suffix for suffix, words in kinds.items()}
    text, chosen = QFileDialog.getSaveFileName(context.parent, title, name, ";;".join(filters))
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


def save_pane(context: Context, pane: Pane) -> None:
    if path := _ask(
        context,
        f"Save the {pane.title.lower()}",
        pane.title.lower().replace(" ", "-"),
        {".png": "PNG picture"},
    ):
        _write_png(pane.canvas.picture(), path)
        context.tell(f"Saved {path.name}.")


def export_plots(context: Context, plots: "Plots") -> None:
    sweep = plots.sweep()
    if path := _ask(context, "Export the plots", "plots", {".png": "Picture", ".csv": "Data"}):
        if path.suffix.lower() == ".csv":
            write_csv(path, series_rows(sweep, plots.series, context.document.display))
        else:
            _write_png(plots.picture(), path)
        context.tell(f"Saved {path.name}.")


def copy_plots(context: Context, plots: "Plots") -> None:
    QApplication.clipboard().setImage(plots.picture())
    context.tell("Copied the plots as a picture.")
