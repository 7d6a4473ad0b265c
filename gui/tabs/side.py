"""The tabs beside the figures. Each is made when it is first opened, to keep the launch short."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabBar, QTabWidget, QWidget

from gui.state.checking import Checking
from gui.state.document import Document
from gui.state.stepper import Stepper
from gui.state.viewing import Viewing
from gui.storage.saving import Files
from gui.tabs.results import Results
from gui.widgets.controls import boxed, column
from gui.widgets.keys import for_keyboard
from solver.model.errors import KinegonError

if TYPE_CHECKING:
    from gui.check.tab import CheckTab
    from gui.tabs.equations import Equations
    from gui.tabs.force_results import ForceResults
    from gui.tabs.inspector import Inspector
    from gui.tabs.steps import Steps

#: Each tab's title, and the attribute that holds it.
TABS = {
    "Results": "results",
    "Steps": "steps",
    "Equations": "equations",
    "Check": "check",
    "Edit": "inspector",
}


class Tabs(QTabWidget):
    def __init__(
        self,
        document: Document,
        viewing: Viewing,
        checking: Checking,
        stepper: Stepper,
        files: Files,
    ) -> None:
        super().__init__()
        self._document, self._viewing, self._checking = document, viewing, checking
        self._stepper, self._files = stepper, files
        self.setAccessibleName("Results, steps, equations, checking and editing")
        self.setDocumentMode(True)
        self._holders = {title: column() for title in TABS}
        for title, holder in self._holders.items():
            index = self.addTab(boxed(holder), title)
            self.setTabToolTip(index, for_keyboard(f"Ctrl+{index + 1}"))
        self.results = Results(document, viewing)
        #: Shown only for a problem that has forces.
        self.kinds = QTabBar()
        for title in ("Motion", "Forces"):
            self.kinds.addTab(title)
        self.kinds.setAccessibleName("Which results")
        self.kinds.setDrawBase(False)
        self.kinds.hide()
        self.kinds.currentChanged.connect(self._show_kind)
        self._hold("Results", self.kinds)
        self._hold("Results", self.results)
        titles = self.tabBar().sizeHint().width()
        self.setMinimumWidth(max(self.fontMetrics().horizontalAdvance("0" * 46), titles))
        self._holders["Results"].setSpacing(0)
        document.changed.connect(self._offer_forces)
        self.currentChanged.connect(lambda index: viewing.set(tab=list(TABS)[index]))
        viewing.changed.connect(self._view_changed)

    def show_check(self, way: int) -> "CheckTab":
        self._viewing.set(tab="Check", maximised=None)
        self.check.setCurrentIndex(way)
        return self.check

    def show_topic(self, topic: str) -> None:
        self._viewing.set(tab="Equations", maximised=None)
        if (index := self.equations.topic.findText(topic)) < 0:
            raise KinegonError(
                "That needs a mechanism that assembles, with one input and an output."
            )
        self.equations.topic.setCurrentIndex(index)
        self.equations.refresh()
        self.equations.topic.setFocus()

    def _offer_forces(self) -> None:
        """The forces come to the front when there first are any."""
        wanted = self._document.mechanism.has_forces
        if wanted == self.kinds.isHidden():
            self.kinds.setVisible(wanted)
            self.kinds.setCurrentIndex(int(wanted))

    def _show_kind(self, index: int) -> None:
        self.results.setVisible(not index)
        self.forces.setVisible(bool(index))

    @cached_property
    def forces(self) -> "ForceResults":
        from gui.tabs.force_results import ForceResults

        self._hold("Results", made := ForceResults(self._document, self._viewing))
        return made

    def _hold(self, title: str, widget: QWidget) -> None:
        self._holders[title].addWidget(widget)

    def _view_changed(self, fields: set[str]) -> None:
        if "tab" not in fields:
            return
        title = self._viewing.now.tab
        widget = getattr(self, TABS[title])
        self.setCurrentIndex(list(TABS).index(title))
        if widget is not self.results:
            widget.show()
        if title != "Steps":
            self._viewing.set(step=None)

    @cached_property
    def steps(self) -> "Steps":
        from gui.tabs.steps import Steps

        self._hold("Steps", made := Steps(self._document, self._viewing, self._stepper))
        return made

    @cached_property
    def equations(self) -> "Equations":
        from gui.tabs.equations import Equations

        self._hold("Equations", made := Equations(self._document, self._viewing))
        return made

    @cached_property
    def check(self) -> "CheckTab":
        from gui.check.tab import CheckTab

        made = CheckTab(self._document, self._viewing, self._checking, self._files)
        # In a wide font, shortened titles are easier to find than ones scrolled out of sight.
        made.setUsesScrollButtons(False)
        made.setElideMode(Qt.TextElideMode.ElideRight)
        self._hold("Check", made)
        return made

    @cached_property
    def inspector(self) -> "Inspector":
        from gui.tabs.inspector import Inspector

        self._hold("Edit", made := Inspector(self._document, self._viewing))
        return made
