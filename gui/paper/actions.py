"""The actions that put a mechanism on paper."""

from typing import TYPE_CHECKING

from gui.actions import Action

if TYPE_CHECKING:
    from gui.window import Window


def paper_actions(window: "Window") -> list[Action]:
    """These go in the File menu, below Save."""
    return []
