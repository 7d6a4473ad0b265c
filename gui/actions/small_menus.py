"""The Motion, Check and Help menus."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtWidgets import QWidget

from gui.actions.action import Action
from gui.state.playback import PACES, Playback
from gui.state.stepper import Stepper
from gui.state.viewing import Viewing
from gui.tabs.side import Tabs
from gui.tabs.topics import READINGS


def motion_actions(viewing: Viewing, playback: Playback, stepper: Stepper) -> Iterator[Action]:
    def stepping() -> bool:
        view = viewing.now
        return view.step is not None or view.lecturing or view.tab == "Steps"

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
        "Draw the next stroke of the construction; in the steps, also →",
        "PgDown",
        starts_group=True,
    )
    yield Action(
        "&Motion/Step &back",
        stepper.back,
        "Take the last stroke away; in the steps, also ←",
        "PgUp",
    )
    yield Action(
        "&Motion/Play the &steps",
        stepper.toggle,
        "Go through the construction by itself",
        "Shift+Space",
        checked=lambda: stepper.playing,
    )
    yield Action(
        "&Motion/&Whole polygons",
        partial(viewing.set, step=None),
        "Leave the steps",
        "End",
        enabled=stepping,
    )
    # The arrows step only while there are steps on show, so that they stay free for controls.
    yield Action("Forward", stepper.next, "The next step", "Right", enabled=stepping)
    yield Action("Backward", stepper.back, "The step before", "Left", enabled=stepping)


def reading_actions(tabs: Tabs) -> Iterator[Action]:
    for topic in READINGS:
        run, first = partial(tabs.show_topic, topic), topic == READINGS[0]
        yield Action(
            f"&Motion/W&ork out/{topic}", run, "Show it in the Equations tab", starts_group=first
        )


def check_actions(tabs: Tabs) -> Iterator[Action]:
    yield Action(
        "&Check/&Type values", partial(tabs.show_check, 0), "Check values read off a drawing"
    )
    yield Action(
        "&Check/Check a &photo…",
        lambda: tabs.show_check(1).open_photo(),
        "Check a photo or scan of a drawing",
    )
    yield Action(
        "&Check/Practise &drawing",
        partial(tabs.show_check, 2),
        "Hide the answer and draw the polygons here",
    )
    yield Action(
        "&Check/Mark a &file or class…",
        lambda: tabs.show_check(3).classes.ask(),
        "Mark a CSV or .xlsx file of answers",
    )
    yield Action(
        "&Check/Mark &scanned worksheets…",
        lambda: tabs.show_check(1).ask_for_scans(),
        "Mark a class's scans or phone photos",
    )


def help_actions(parent: QWidget) -> Iterator[Action]:
    from gui.dialogs.help import show_about, show_help

    yield Action("&Help/&Help", partial(show_help, parent), "How to use Kinegon", "F1", "help")
    yield Action(
        "&Help/&About Kinegon", partial(show_about, parent), "The version, and what it is made with"
    )
