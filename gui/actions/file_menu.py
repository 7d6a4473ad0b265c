"""The File menu. What an action needs is loaded only when it runs."""

from collections.abc import Iterator
from functools import partial

from gui.actions.action import Action, Key
from gui.export import slides
from gui.storage.saving import Files
from gui.widgets.context import Context
from gui.workspace import Workspace
from solver.editing.parts import with_view
from solver.model.mechanism import Mechanism

_PICTURES = "&File/P&ictures and GIFs"


def file_actions(context: Context, files: Files, workspace: Workspace) -> Iterator[Action]:
    yield Action(
        "&File/&New…",
        partial(_new, context, files),
        "Start from a template, or from nothing",
        Key.New,
        "new",
    )
    yield Action("&File/&Open…", files.ask_to_open, "Open a mechanism file", Key.Open, "open")
    yield Action(
        "&File/&Examples…",
        partial(_gallery, context, files),
        "Choose from the gallery of examples",
        "Ctrl+G",
        "examples",
    )
    yield Action(
        "&File/Open &recent/Forget these",
        lambda: context.settings.put("recent", ""),
        "Clear the list of recent files",
    )
    yield Action(
        "&File/&Save", files.save, "Save the mechanism", Key.Save, "save", starts_group=True
    )
    yield Action(
        "&File/Save &as…", files.save_as, "Save the mechanism under a new name", "Ctrl+Shift+S"
    )
    yield from _paper(context)
    yield Action(
        f"{_PICTURES}/Save this &pane…",
        lambda: slides.save_pane(context, workspace.active_pane),
        "Save the pane under the pointer or last clicked as a picture",
    )
    yield Action(
        f"{_PICTURES}/Export the p&lots…",
        lambda: slides.export_plots(context, workspace.shown_plots()),
        "Save the plots as a picture, or their data as CSV",
    )
    yield Action("&File/&Quit", context.parent.close, "Close Kinegon", "Ctrl+Q", starts_group=True)


def _gallery(context: Context, files: Files) -> None:
    from gui.dialogs.gallery import Gallery

    Gallery(context.parent, context.viewing.now.dark, files.open_example).open()


def _new(context: Context, files: Files) -> None:
    from gui.dialogs.templates import NewDialog

    def start(mechanism: Mechanism) -> None:
        if mechanism.unit == "mm":
            # Problems set in millimetres are answered in metres per second.
            mechanism = with_view(mechanism, "velocity_unit", "m/s")
        files.start(mechanism, unsaved=bool(mechanism.points))

    NewDialog(context.parent, context.viewing.now.dark, start).open()


def _paper(context: Context) -> list[Action]:
    def sheet(worked: bool = False, printing: bool = False, course: bool = False) -> None:
        from gui.export.sheet_dialog import SheetDialog

        SheetDialog(context, worked, printing, course).open()

    def worksheets() -> None:
        from gui.export.worksheets_dialog import WorksheetsDialog

        WorksheetsDialog(context).open()

    def animate(construction: bool) -> None:
        from gui.export.animations import export_animation

        export_animation(context, construction)

    return [
        Action(
            "&File/Export shee&t…",
            sheet,
            "Save the mechanism, both polygons and the results at true scale: PDF, SVG, PNG or DXF",
            "Ctrl+E",
            starts_group=True,
        ),
        Action(
            "&File/&Print…",
            partial(sheet, printing=True),
            "Print the sheet at true scale",
            "Ctrl+P",
        ),
        Action(
            "&File/Worked so&lution…",
            partial(sheet, worked=True),
            "Save or print the steps beside their figures, the table and the analytic check",
        ),
        Action(
            "&File/Co&urse sheet…",
            partial(sheet, course=True),
            "Save or print a cycle in numbered positions, with polygons, tables and curves",
        ),
        Action(
            "&File/&Worksheets…",
            worksheets,
            "Make variants of this problem for a class, with their answer keys",
        ),
        Action(
            f"{_PICTURES}/GIF of one &cycle…",
            partial(animate, False),
            "Save the moving mechanism and its polygons as a looping GIF",
        ),
        Action(
            f"{_PICTURES}/GIF of &the construction…",
            partial(animate, True),
            "Save the polygons being drawn, step by step, as a looping GIF",
        ),
    ]
