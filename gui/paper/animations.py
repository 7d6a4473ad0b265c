"""Saves a GIF from the window."""

from typing import TYPE_CHECKING

from graphics.paper.animation import construction_shots, cycle_shots, gif
from gui.paper.asking import ask_for_file, remember, subject_of, suggested
from gui.paper.waiting import Cancelled, waiting
from solver.files.output import write_atomically

if TYPE_CHECKING:
    from gui.window import Window


def export_animation(window: "Window", construction: bool) -> None:
    shots = (construction_shots if construction else cycle_shots)(subject_of(window))
    start = suggested(window, "-construction.gif" if construction else "-cycle.gif")
    if (path := ask_for_file(window, "Export a GIF", start, {".gif": "Animation"})) is None:
        return
    try:
        with waiting(window, "Drawing the frames") as progress:
            write_atomically(path, gif(shots, progress))
    except Cancelled:
        window.tell("Cancelled. Nothing was written.")
        return
    remember(window, path)
    window.tell(f"Saved {path.name}.")
