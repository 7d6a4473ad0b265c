"""The actions that put a mechanism on paper. What they need is loaded only when they run."""

from functools import partial
from typing import TYPE_CHECKING

from gui.commands.actions import Action

if TYPE_CHECKING:
    from gui.window import Window


def paper_actions(window: "Window") -> list[Action]:
    """These go in the File menu, below Save."""

    def sheet(worked: bool = False, printing: bool = False) -> None:
        from gui.paper.sheet_dialog import SheetDialog

        SheetDialog(window, worked, printing).open()

    def worksheets() -> None:
        from gui.paper.worksheets_dialog import WorksheetsDialog

        WorksheetsDialog(window).open()

    def animate(construction: bool) -> None:
        from gui.paper.animations import export_animation

        export_animation(window, construction)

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
            "Save or print every step with its figure, and the loop equations",
        ),
        Action(
            "&File/&Worksheets…",
            worksheets,
            "Make variants of this problem for a class, with their answer keys",
        ),
        Action(
            "&File/Export a &GIF/One &cycle…",
            partial(animate, False),
            "Save the moving mechanism and its polygons as a looping GIF",
        ),
        Action(
            "&File/Export a &GIF/&The construction…",
            partial(animate, True),
            "Save the polygons being drawn, step by step, as a looping GIF",
        ),
    ]
