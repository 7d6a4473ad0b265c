"""Everything that the window can be asked to do."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from gui.commands.actions import Action
from gui.commands.view_menu import is_set, switch, view_actions
from gui.panes.tools import TOOLS
from gui.paper.actions import paper_actions
from gui.state.playback import PACES
from gui.storage import slides
from solver.editing.names import delete

if TYPE_CHECKING:
    from gui.window import Window

_Key = QKeySequence.StandardKey
#: The actions on the tool bar, in groups.
TOOL_BAR = (
    ("New", "Open", "Examples", "Save"),
    ("Undo", "Redo"),
    ("Drag", "Reshape"),
    (*(tool.title for tool in TOOLS.values() if tool.prompts), "Flip the assembly"),
    ("Lecture mode", "Help"),
)


def all_actions(window: "Window") -> list[Action]:
    return [
        action
        for menu in (_file, _edit, _build, view_actions, _motion, _check, _help)
        for action in menu(window)
    ]


def _file(w: "Window") -> Iterator[Action]:
    yield Action(
        "&File/&New…", w.show_templates, "Start from a template, or from nothing", _Key.New, "new"
    )
    yield Action("&File/&Open…", w.files.ask_to_open, "Open a mechanism file", _Key.Open, "open")
    yield Action(
        "&File/&Examples…",
        w.show_gallery,
        "Choose from the gallery of examples",
        "Ctrl+G",
        "examples",
    )
    yield Action(
        "&File/Open &recent/Forget these",
        lambda: w.settings.put("recent", ""),
        "Clear the list of recent files",
    )
    yield Action(
        "&File/&Save", w.files.save, "Save the mechanism", _Key.Save, "save", starts_group=True
    )
    yield Action(
        "&File/Save &as…", w.files.save_as, "Save the mechanism under a new name", "Ctrl+Shift+S"
    )
    yield from paper_actions(w)
    yield Action(
        "&File/Save this pane…",
        partial(slides.save_pane, w),
        "Save the pane under the pointer or last clicked as a picture",
        starts_group=True,
    )
    yield Action(
        "&File/Export the plots…",
        partial(slides.export_plots, w),
        "Save the plots as a picture, or their data as CSV",
    )
    yield Action("&File/&Quit", w.close, "Close Kinegon", "Ctrl+Q", starts_group=True)


def _edit(w: "Window") -> Iterator[Action]:
    document, viewing = w.document, w.viewing

    def remove() -> None:
        if part := viewing.now.selected:
            document.attempt(f"Delete {part.name}", lambda now: delete(now.seen, part))

    def rename() -> None:
        viewing.set(tab="Edit")
        if part := viewing.now.selected:
            w.tabs.inspector.rename(part)

    def selected() -> bool:
        return viewing.now.selected is not None

    yield Action(
        "&Edit/&Undo",
        document.undo,
        "Undo the last edit",
        _Key.Undo,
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
        partial(slides.copy_pane, w),
        "Copy the pane under the pointer or last clicked as a picture",
        "Ctrl+Shift+C",
        starts_group=True,
    )
    yield Action(
        "&Edit/Copy the plots", partial(slides.copy_plots, w), "Copy the plots as a picture"
    )
    yield Action(
        "&Edit/&Paste a photo", w.paste_photo, "Check the picture on the clipboard", _Key.Paste
    )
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
    yield Action("&Edit/&Leave", w.escape, "Leave the tool, the selection or lecture mode", "Esc")


def _build(w: "Window") -> Iterator[Action]:
    viewing = w.viewing
    for name, tool in TOOLS.items():
        yield Action(
            f"&Build/{tool.title}",
            partial(viewing.set, tool=name),
            tool.tip,
            tool.key,
            name,
            checked=partial(is_set, w, "tool", name),
            starts_group=name == "pivot",
        )
    yield Action(
        "&Build/&Flip the assembly",
        w.flip_selected,
        "Put the selected link's group together the other way",
        "X",
        "flip",
        "Flip",
        starts_group=True,
    )
    yield switch(
        w, "&Build/&Snap to the grid and to 15°", "snap", "Alt sets this aside for one click"
    )
    yield Action(
        "&Build/&Trace a picture…",
        w.choose_backdrop,
        "Lay a textbook's figure behind the mechanism, and scale it",
        starts_group=True,
    )
    yield Action(
        "&Build/Remove the picture",
        partial(viewing.set, backdrop=None, tool="drag"),
        "Take the traced picture away",
        enabled=lambda: viewing.now.backdrop is not None,
    )


def _motion(w: "Window") -> Iterator[Action]:
    playback, stepper = w.playback, w.stepper

    def stepping() -> bool:
        return (
            w.viewing.now.step is not None
            or w.viewing.now.lecturing
            or w.viewing.now.tab == "Steps"
        )

    yield Action(
        "&Motion/&Play",
        playback.toggle,
        "Play or pause the motion",
        "Space",
        "play",
        checked=lambda: playback.playing,
        enabled=lambda: playback.possible,
    )
    for name, seconds in PACES.items():
        yield Action(
            f"&Motion/Pace/{name}",
            partial(setattr, playback, "pace", seconds),
            f"One cycle in {seconds:g} seconds",
            checked=partial(lambda s: playback.pace == s, seconds),
        )
    yield Action(
        "&Motion/&Next step",
        stepper.next,
        "Draw the next stroke of the construction",
        "PgDown",
        starts_group=True,
    )
    yield Action("&Motion/Step &back", stepper.back, "Take the last stroke away", "PgUp")
    yield Action(
        "&Motion/Play the &steps",
        stepper.toggle,
        "Go through the construction by itself",
        "Shift+Space",
        checked=lambda: stepper.playing,
    )
    yield Action(
        "&Motion/&Whole polygons",
        partial(w.viewing.set, step=None),
        "Leave the steps",
        "End",
        enabled=stepping,
    )
    # The arrows step only while there are steps on show, so that they stay free for controls.
    yield Action(
        "&Motion/With the arrow keys/Forward",
        stepper.next,
        "The next step",
        "Right",
        enabled=stepping,
    )
    yield Action(
        "&Motion/With the arrow keys/Backward",
        stepper.back,
        "The step before",
        "Left",
        enabled=stepping,
    )


def _check(w: "Window") -> Iterator[Action]:
    yield Action("&Check/&Type values", partial(w.show_check, 0), "Check values read off a drawing")
    yield Action(
        "&Check/Check a &photo…",
        lambda: w.show_check(1).open_photo(),
        "Check a photo or scan of a drawing",
    )
    yield Action(
        "&Check/Practise &drawing",
        partial(w.show_check, 2),
        "Hide the answer and draw the polygons here",
    )
    yield Action(
        "&Check/Mark a &file or class…",
        lambda: w.show_check(3).classes.ask(),
        "Mark a CSV or .xlsx file of answers",
    )


def _help(w: "Window") -> Iterator[Action]:
    from gui.dialogs.help import show_about, show_help

    yield Action("&Help/&Help", partial(show_help, w), "How to use Kinegon", "F1", "help")
    yield Action(
        "&Help/&About Kinegon", partial(show_about, w), "The version, and what it is made with"
    )
