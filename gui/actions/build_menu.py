"""The Build menu."""

from collections.abc import Iterator
from functools import partial

from gui.actions.action import Action, is_set, switch
from gui.panes.figure_view import selected_link
from gui.panes.sketcher import Sketcher
from gui.panes.tool_view import MEASURE
from gui.panes.tools import TOOLS
from gui.state.edits import flip
from gui.state.viewing import Backdrop
from gui.storage import pictures
from gui.widgets.context import Context


def build_actions(context: Context, mechanism: Sketcher) -> Iterator[Action]:
    document, viewing = context.document, context.viewing

    def flip_selected() -> None:
        link, assembly = (selected_link(document.mechanism, viewing.now), document.assembly)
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
