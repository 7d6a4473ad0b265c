"""The Edit and Build menus."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtWidgets import QApplication

from gui.actions.action import Action, Key, is_set, switch
from gui.export import slides
from gui.panes.figure_view import selected_link
from gui.panes.mechanism import MEASURE, MechanismView
from gui.panes.tools import TOOLS
from gui.state.edits import flip
from gui.state.viewing import Backdrop
from gui.storage import pictures
from gui.tabs.side import Tabs
from gui.widgets.context import Context
from gui.workspace import Workspace
from solver.editing.parts import delete


def edit_actions(
    context: Context, workspace: Workspace, tabs: Tabs, escape: Callable[[], None]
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

    def selected() -> bool:
        return viewing.now.selected is not None

    yield Action(
        "&Edit/&Undo",
        document.undo,
        "Undo the last edit",
        Key.Undo,
        "undo",
        enabled=document.history.canUndo,
    )
    yield Action(
        "&Edit/&Redo",
        document.redo,
        "Redo what was undone",
        ("Ctrl+Shift+Z", "Ctrl+Y"),
        "redo",
        enabled=document.history.canRedo,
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
    yield Action("&Edit/&Leave", escape, "Leave the tool, the selection or lecture mode", "Esc")


def build_actions(context: Context, mechanism: MechanismView) -> Iterator[Action]:
    document, viewing = context.document, context.viewing

    def flip_selected() -> None:
        link, assembly = (
            selected_link(document.mechanism, viewing.now),
            document.assembly,
        )
        groups = [links for links, _ in assembly.others()] if assembly else []
        flip(document, next((i for i, links in enumerate(groups) if link in links), 0))

    def choose_backdrop() -> None:
        if image := pictures.ask_for_picture(context.parent, "Trace a picture"):
            frame = mechanism.frame
            pixel = frame.per_mm * min(
                frame.size.real / image.width(), frame.size.imag / image.height()
            )
            viewing.set(backdrop=Backdrop(image, frame.world(0j), pixel), tool=MEASURE)

    for name, tool in TOOLS.items():
        yield Action(
            f"&Build/{tool.title}",
            partial(viewing.set, tool=name),
            tool.tip,
            tool.key,
            name,
            checked=partial(is_set, viewing, "tool", name),
            starts_group=name == "pivot",
        )
    yield Action(
        "&Build/&Flip the assembly",
        flip_selected,
        "Put the selected link's group together the other way",
        "X",
        "flip",
        "Flip",
        starts_group=True,
    )
    yield switch(
        viewing, "&Build/&Snap to the grid and to 15°", "snap", "Alt sets this aside for one click"
    )
    yield Action(
        "&Build/&Trace a picture…",
        choose_backdrop,
        "Lay a textbook's figure behind the mechanism, and scale it",
        starts_group=True,
    )
    yield Action(
        "&Build/Remove the picture",
        partial(viewing.set, backdrop=None, tool="drag"),
        "Take the traced picture away",
        enabled=lambda: viewing.now.backdrop is not None,
    )
