"""The Edit menu."""

from collections.abc import Callable, Iterator

from PySide6.QtWidgets import QApplication

from gui.actions.action import Action, Key
from gui.export import slides
from gui.state.checking import Checking
from gui.state.document import Document
from gui.storage import pictures
from gui.tabs.side import Tabs
from gui.widgets.context import Context
from gui.workspace import Workspace
from solver.editing.parts import delete


def edit_actions(
    context: Context,
    workspace: Workspace,
    tabs: Tabs,
    checking: Checking,
    escape: Callable[[], None],
) -> Iterator[Action]:
    document, viewing = context.document, context.viewing

    def remove() -> None:
        if part := viewing.now.selected:
            document.attempt(f"Delete {part.name}", lambda now: delete(now.seen, part))

    def rename() -> None:
        viewing.set(tab="Edit")
        if part := viewing.now.selected:
            tabs.inspector.rename(part)

    def paste() -> None:
        image = pictures.picture_in(QApplication.clipboard().mimeData())
        tabs.show_check(1).open_photo().load(lambda: image)

    def history() -> Checking | Document:
        return checking if viewing.now.practice else document

    def selected() -> bool:
        return viewing.now.selected is not None

    yield Action(
        "&Edit/&Undo",
        lambda: history().undo(),
        "Undo the last edit; in practice, the last stroke",
        Key.Undo,
        "undo",
        enabled=lambda: history().can_undo(),
    )
    yield Action(
        "&Edit/&Redo",
        lambda: history().redo(),
        "Redo what was undone",
        ("Ctrl+Shift+Z", "Ctrl+Y"),
        "redo",
        enabled=lambda: history().can_redo(),
    )
    yield Action(
        "&Edit/&Copy this pane",
        lambda: slides.copy_pane(context, workspace.active_pane),
        "Copy the pane under the pointer or last clicked as a picture",
        "Ctrl+Shift+C",
        starts_group=True,
    )
    yield Action(
        "&Edit/Copy the plots",
        lambda: slides.copy_plots(context, workspace.shown_plots()),
        "Copy the plots as a picture",
    )
    yield Action("&Edit/&Paste a photo", paste, "Check the picture on the clipboard", Key.Paste)
    yield Action(
        "&Edit/Re&name",
        rename,
        "Rename the selected part",
        "F2",
        enabled=selected,
        starts_group=True,
    )
    yield Action(
        "&Edit/&Delete", remove, "Delete the selected part", ("Del", "Backspace"), enabled=selected
    )
    yield Action("Leave", escape, "Leave the tool, the selection or lecture mode", "Esc")
