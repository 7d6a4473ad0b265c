"""Asks for the name of a file to write."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from solver.files.output import format_of


def ask_for_file(parent: QWidget, title: str, start: Path, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` names each suffix on offer. A name without one takes that of the chosen kind."""
    filters = {f"{words} (*{suffix})": suffix for suffix, words in kinds.items()}
    text, kind = QFileDialog.getSaveFileName(parent, title, str(start), ";;".join(filters))
    if not text:
        return None
    path = Path(text)
    if not path.suffix:
        path = path.with_suffix(filters.get(kind) or next(iter(kinds)))
        # The dialog could not ask about a name that it never saw.
        if path.exists() and not _may_replace(parent, title, path):
            return None
    format_of(path, kinds)
    return path


def _may_replace(parent: QWidget, title: str, path: Path) -> bool:
    answer = QMessageBox.question(
        parent, title, f"There is already a file {path.name}. Replace it?"
    )
    return answer == QMessageBox.StandardButton.Yes
