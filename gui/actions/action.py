"""Actions declared once, as data, and the menus and tool bar made from them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from gui.state.viewing import Viewing
from gui.widgets.keys import shortcuts
from gui.widgets.theme import icon
from solver.model.errors import KinegonError

Key = QKeySequence.StandardKey


class Action(NamedTuple):
    """`path` is such as "&File/&Open…"; a bare name makes a key that is in no menu.

    `checked` makes it a switch. `short` is its name on the tool bar. `starts_group` puts a
    separator before it. A `KinegonError` from `run` is shown to the user.
    """

    path: str
    run: Callable[[], object]
    tip: str
    keys: str | QKeySequence.StandardKey | Sequence[str] = ()
    icon: str = ""
    short: str = ""
    checked: Callable[[], bool] | None = None
    enabled: Callable[[], bool] | None = None
    starts_group: bool = False

    @property
    def name(self) -> str:
        return self.path.split("/")[-1].replace("&", "").replace("∕", "/").removesuffix("…")


class Menus:
    """The live actions, by name."""

    def __init__(
        self, window: QMainWindow, actions: Sequence[Action], refused: Callable[[str], None]
    ) -> None:
        self._window, self._refused = window, refused
        self._menus: dict[str, QMenu] = {}
        self._pairs = [(action, self._make(action)) for action in actions]
        self._by_name = {action.name: made for action, made in self._pairs}

    def __getitem__(self, name: str) -> QAction:
        return self._by_name[name]

    def menu(self, path: str) -> QMenu:
        if path not in self._menus:
            parent, _, title = path.rpartition("/")
            self._menus[path] = (self.menu(parent) if parent else self._window.menuBar()).addMenu(
                title
            )
            self._menus[path].setToolTipsVisible(True)
        return self._menus[path]

    def _make(self, action: Action) -> QAction:
        path, _, text = action.path.rpartition("/")
        if action.starts_group and path not in self._menus and "/" in path:
            self.menu(path.rpartition("/")[0]).addSeparator()
        elif action.starts_group:
            self.menu(path).addSeparator()
        made = QAction(text.replace("∕", "/"), self._window)
        made.setShortcuts(shortcuts(action.keys))
        key = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        made.setToolTip(f"{action.tip} ({key})" if key else action.tip)
        made.setStatusTip(action.tip)
        made.setIconText(action.short or action.name)
        made.setCheckable(action.checked is not None)
        made.setIconVisibleInMenu(action.checked is None)

        def run() -> None:
            try:
                action.run()
            except KinegonError as error:
                self._refused(str(error))
            self.refresh()

        made.triggered.connect(run)
        if path:
            self.menu(path).addAction(made)
        # On the window too, so that its key works while the menu bar is hidden.
        self._window.addAction(made)
        return made

    def share_button(self, bar: QToolBar, names: Sequence[str]) -> None:
        """Give the first one's button a menu of them all. It becomes the one last used."""
        button, menu = bar.widgetForAction(self[names[0]]), QMenu(bar)
        assert isinstance(button, QToolButton)
        for name in names:
            menu.addAction(self[name])
            self[name].triggered.connect(partial(_show_on, button, self[name], menu))
        _show_on(button, self[names[0]], menu)

    def refresh(self) -> None:
        for action, made in self._pairs:
            if action.checked is not None:
                made.setChecked(action.checked())
            if action.enabled is not None:
                made.setEnabled(action.enabled())

    def recolour(self, dark: bool) -> None:
        for action, made in self._pairs:
            if action.icon:
                made.setIcon(icon(action.icon, dark))


def _show_on(button: QToolButton, action: QAction, menu: QMenu, *_: object) -> None:
    button.setDefaultAction(action)
    button.setMenu(menu)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)


def is_set(viewing: Viewing, field: str, value: object) -> bool:
    return bool(getattr(viewing.now, field) == value)


def switch(
    viewing: Viewing,
    path: str,
    field: str,
    tip: str,
    keys: str = "",
    icon: str = "",
    starts_group: bool = False,
) -> Action:
    return Action(
        path,
        partial(viewing.flip, field),
        tip,
        keys or (),
        icon,
        checked=partial(is_set, viewing, field, True),
        starts_group=starts_group,
    )
