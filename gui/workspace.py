"""Where the panes go: the usual layout, one pane maximised, or a lecture."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from gui.panes.pane import Pane
from gui.panes.scaled import ScaledPane
from gui.state.document import Document
from gui.state.settings import Settings
from gui.state.stepper import current_step
from gui.state.viewing import Viewing
from gui.widgets.controls import column

if TYPE_CHECKING:
    from gui.panes.plots import Plots
    from gui.tabs.steps import StepCard

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical


def _splitter(orientation: Qt.Orientation, *widgets: QWidget) -> QSplitter:
    made = QSplitter(orientation)
    made.setChildrenCollapsible(False)
    for widget in widgets:
        made.addWidget(widget)
    return made


class Workspace(QWidget):
    def __init__(
        self,
        document: Document,
        viewing: Viewing,
        panes: Sequence[Pane],
        tabs: QWidget,
        export_plots: Callable[[], object],
    ) -> None:
        super().__init__()
        self._document, self._viewing, self._panes, self._tabs = document, viewing, panes, tabs
        self._export_plots = export_plots
        self._stack = _splitter(_DOWN, *panes[1:])
        self._top = _splitter(_ACROSS, panes[0], self._stack, tabs)
        self._main = _splitter(_DOWN, self._top)
        for index, stretch in enumerate((1, 1, 0)):
            self._top.setStretchFactor(index, stretch)
        self._main.setStretchFactor(0, 1)
        self._column = column(self._main)
        self._column.setSpacing(0)
        self._column.setStretch(0, 1)
        self.setLayout(self._column)
        #: The splitters' sizes outside lecture mode, while it is on.
        self._usual: tuple[list[int], list[int]] | None = None
        viewing.changed.connect(self._view_changed)

    @property
    def active_pane(self) -> Pane:
        """The maximised pane; else the one under the pointer, or the one last clicked."""
        focused = self.window().focusWidget()
        maximised = [pane for pane in self._panes if pane.title == self._viewing.now.maximised]
        maximised += [pane for pane in self._panes if pane.canvas.underMouse()]
        return next(
            iter(maximised or [p for p in self._panes if focused and p.isAncestorOf(focused)]),
            self._panes[0],
        )

    def shown_plots(self) -> "Plots":
        self._viewing.set(plots=True)
        return self.plots

    def fit_all(self) -> None:
        for pane in self._panes:
            pane.fit_button.click()

    @property
    def held(self) -> bool:
        return all(pane.canvas.held for pane in self._panes[1:])

    def toggle_held(self) -> None:
        held = self.held
        for pane in self._panes[1:]:
            if held:
                pane.canvas.fit()
            else:
                pane.canvas.hold()

    def show_actual_size(self) -> None:
        for pane in self._panes:
            if isinstance(pane, ScaledPane):
                pane.size_button.click()

    def restore(self, settings: Settings, width: int) -> None:
        self._top.setSizes([round(width * share) for share in (0.345, 0.385, 0.27)])
        self._stack.setSizes([460, 540])
        self._top.restoreState(settings.data("across"))
        self._stack.restoreState(settings.data("down"))

    def remember(self, settings: Settings) -> None:
        settings.put("across", self._top.saveState())
        settings.put("down", self._stack.saveState())

    @cached_property
    def plots(self) -> "Plots":
        # pyqtgraph takes as long to import as all the rest, so it waits until it is wanted.
        from gui.panes.plots import Plots

        made = Plots(self._document, self._viewing, self._export_plots)
        self._main.addWidget(made)
        height = max(round(self.window().height() * 0.25), 215)
        self._main.setSizes([max(self.height() - height, height), height])
        return made

    @cached_property
    def lecture_card(self) -> "StepCard":
        from gui.tabs.steps import StepCard

        made = StepCard(self._document, self._viewing, brief=True)
        self._column.addWidget(made)
        return made

    def _view_changed(self, fields: set[str]) -> None:
        if not fields & {"plots", "maximised", "lecture", "step"}:
            return
        view = self._viewing.now
        alone, lecturing = view.maximised, view.lecturing
        # On a wide screen three columns give each figure more room than two rows do.
        wide = lecturing and self.window().width() > 1.5 * self.window().height()
        shown = current_step(self._document.now.construction(view.images), view)
        # On a narrow one, the polygon being drawn has its column to itself.
        waiting = self._panes[3 - shown[0]] if lecturing and not wide and shown else None
        for pane in self._panes:
            pane.setVisible(pane.title == alone if alone else pane is not waiting)
        self._stack.setVisible(alone != self._panes[0].title)
        self._tabs.setVisible(not lecturing and (alone is None or view.step is not None))
        if view.plots or "plots" in self.__dict__:
            self.plots.setVisible(view.plots and not lecturing and alone is None)
        if lecturing or "lecture_card" in self.__dict__:
            self.lecture_card.setVisible(lecturing)
            height = 52 if view.step is None else 84 if wide else 102
            self.lecture_card.setFixedHeight(round(height * view.lecture))
        if "lecture" in fields:
            self._divide(lecturing, wide)

    def _divide(self, lecturing: bool, wide: bool) -> None:
        self._stack.setOrientation(_ACROSS if wide else _DOWN)
        if lecturing:
            self._usual = self._usual or (self._top.sizes(), self._stack.sizes())
            across, down = [3200, 6800, 0] if wide else [4300, 5700, 0], [4500, 5500]
        else:
            (across, down), self._usual = self._usual or ([], []), None
        self._top.setSizes(across)
        self._stack.setSizes(down)
