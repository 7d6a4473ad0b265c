"""Every name, dimension and choice of the mechanism, to be typed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QFormLayout, QFrame, QScrollArea, QWidget

from graphics.text.display import degrees
from graphics.text.fields import field_label
from graphics.text.joints import WORDS
from graphics.text.summary import grashof
from gui.panes.pane import small_button
from gui.state.document import Document, Snapshot
from gui.state.edits import flip, set_value
from gui.state.playback import PLAY
from gui.state.viewing import Viewing
from gui.widgets.controls import SPRING, Picker, boxed, button, column, row, words
from gui.widgets.entry import Entry
from gui.widgets.observer import Observer
from solver.analysis.four_bar import four_bar
from solver.editing.build import drive
from solver.editing.fields import Choice, Field, fields
from solver.editing.parts import delete, rename
from solver.model.errors import KinegonError, links_named
from solver.model.mechanism import GROUND, Mechanism, Part
from solver.model.units import METRES


class Inspector(Observer):
    WATCHES = frozenset({"selected"})

    def __init__(self, document: Document, viewing: Viewing) -> None:
        super().__init__(document, viewing)
        #: By a field's key, or for a name by "name.KIND.NAME".
        self.entries: dict[str, Entry] = {}
        self.pickers: dict[str, Picker] = {}
        self._headings: dict[Part, QWidget] = {}
        self._built: object = None
        self._summary = words(wrap=True)
        self._summary.setContentsMargins(6, 4, 6, 2)
        self._groups: list[tuple[str, ...]] = []
        self._scroll = QScrollArea()
        self._scroll.setWidgetResizable(True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self.setLayout(column(self._summary, self._scroll))
        document.opened.connect(self._to_top)

    def _to_top(self) -> None:
        self._scroll.verticalScrollBar().setValue(0)

    def refresh(self) -> None:
        now = self.document.now
        m = now.mechanism
        self._summarise(now)
        if self.document.gesture == PLAY and self._built is not None:
            return
        found = fields(m, now.seen)
        others = now.assembly.others() if now.assembly and self.document.gesture is None else None
        # While it does not assemble the buttons stay, so that the form does not jump.
        groups = [links for links, _ in others] if others is not None else self._groups
        groups = [links for links in groups if set(links) <= m.links.keys()]
        shape = (
            [(f.key, f.label, f.part) for f in found],
            [(d.kind, d.target) for d in m.inputs],
            list(m.links),
            groups,
            self.viewing.now.dark,
        )
        if shape != self._built:
            self._built, self._groups = shape, groups
            self._build(m, found)
        self.entries["title"].show_value(m.title)
        self.pickers["unit"].offer(list(METRES), m.unit)
        for number, given in enumerate(m.inputs):
            if picker := self.pickers.get(f"input.{number}"):
                picker.offer([k for k in m.links if k != given.target], given.relative_to or GROUND)
        for field in found:
            if isinstance(field, Field):
                self.entries[field.key].show_value(
                    now.display.text(field.value, field.dimension, exact=True)
                )
            else:
                self.pickers[field.key].offer(field.options, field.value)

    def _summarise(self, now: Snapshot) -> None:
        try:
            bar = four_bar(now.mechanism)
        except KinegonError:
            bar = None
        text = "" if bar is None else f"This four-bar is {grashof(bar)}."
        if bar and now.assembly:
            text += (
                " The transmission angle is "
                f"{degrees(bar.transmission_angle(now.assembly.motion))}."
            )
        self._summary.setText(text)
        self._summary.setVisible(bool(text))

    def _view_changed(self, fields: set[str]) -> None:
        super()._view_changed(fields)
        selected = self.viewing.now.selected
        if "selected" in fields and selected in self._headings and selected is not None:
            self._scroll.verticalScrollBar().setValue(self._headings[selected].y() - 4)

    def rename(self, part: Part) -> None:
        """Put the caret in a part's name."""
        if entry := self.entries.get(f"name.{part.kind}.{part.name}"):
            self._scroll.ensureWidgetVisible(entry)
            entry.setFocus()
            entry.selectAll()

    def _entry(self, key: str, name: str, accept: Callable[[str], object]) -> Entry:
        entry = self.entries[key] = Entry(name, accept)
        entry.refused.connect(self.document.refused)
        return entry

    def _build(self, m: Mechanism, found: list[Field | Choice]) -> None:
        for entry in self.entries.values():
            entry.revert()
        self.entries, self.pickers, self._headings = {}, {}, {}
        document, form = self.document, QFormLayout()
        form.setContentsMargins(8, 4, 8, 8)
        form.setVerticalSpacing(3)
        for number, links in enumerate(self._groups):
            alike = self._groups.count(links)
            which = f" ({self._groups[: number + 1].count(links)} of {alike})" * (alike > 1)
            form.addRow(
                button(
                    f"Flip {links_named(links)}".replace("&", "&&")[: 44 - len(which)] + which,
                    "Change to the assembly shown as a ghost",
                    partial(flip, document, number),
                )
            )
        form.addRow(
            "Title",
            self._entry(
                "title",
                "Title",
                lambda text: document.edit(
                    "Set the title", lambda now: replace(now.mechanism, title=text)
                ),
            ),
        )
        self.pickers["unit"] = Picker(
            "What the numbers mean; changing it does not convert them",
            lambda unit: document.attempt(
                "Set the unit", lambda now: replace(now.mechanism, unit=unit)
            ),
        )
        form.addRow("Lengths are in", self.pickers["unit"])
        parts = [Part("point", p) for p in m.ground_points] + [
            Part("link", k) for k in m.moving_links
        ]
        for part in dict.fromkeys([*parts, *(field.part for field in found)]):
            form.addRow(self._heading(m, part))
            for field in (f for f in found if f.part == part):
                name = f"{part.kind.capitalize()} {part.name}, {field_label(field)}"
                accept = partial(set_value, document, field.key)
                if isinstance(field, Field):
                    form.addRow(
                        words(f"    {field_label(field)}"), self._entry(field.key, name, accept)
                    )
                else:
                    self.pickers[field.key] = Picker(name, partial(self._choose, field.key))
                    form.addRow(words(f"    {field_label(field)}"), self.pickers[field.key])
        for number in range(len(m.inputs)):
            self._add_input(form, m, number)
        position = self._scroll.verticalScrollBar().value()
        # The old form may be in the middle of the signal that led here.
        if old := self._scroll.takeWidget():
            old.setParent(self)
            old.hide()
            old.deleteLater()
        self._scroll.setWidget(boxed(form))
        self._scroll.verticalScrollBar().setValue(position)

    def _choose(self, key: str, text: str) -> None:
        try:
            set_value(self.document, key, text)
        except KinegonError as error:
            self.document.refused.emit(str(error))
            self.refresh()

    def _bold(self, text: str, link: str | None) -> QWidget:
        label, style, palette = words(text), self.viewing.now.style, QPalette()
        font = label.font()
        font.setBold(True)
        label.setFont(font)
        palette.setColor(
            QPalette.ColorRole.WindowText,
            QColor(style.readable(style.colour(self.document.mechanism, link))),
        )
        label.setPalette(palette)
        return label

    def _heading(self, m: Mechanism, part: Part) -> QWidget:
        document = self.document
        kind = WORDS[part.kind].NOUN if part in m.pairs else part.kind.capitalize()
        if part.kind == "point" and part.name in m.ground_points:
            kind = "Pivot"
        name = self._entry(
            f"name.{part.kind}.{part.name}",
            f"Name of {kind.lower()} {part.name}",
            lambda text: document.edit(
                f"Rename {part.name}", lambda now: rename(now.mechanism, part, text.strip())
            ),
        )
        name.show_value(part.name)
        name.setMaximumWidth(110)
        remove = small_button("Delete", f"Delete this {kind.lower()}")
        remove.clicked.connect(
            lambda: document.attempt(f"Delete {part.name}", lambda now: delete(now.seen, part))
        )
        layout = row(
            self._bold(kind, part.name if part.kind == "link" else None), name, SPRING, remove
        )
        layout.setContentsMargins(0, 7, 0, 0)
        self._headings[part] = boxed(layout)
        return self._headings[part]

    def _add_input(self, form: QFormLayout, m: Mechanism, number: int) -> None:
        document, given = self.document, m.inputs[number]

        def without(now: Snapshot) -> Mechanism:
            return replace(
                now.seen, inputs=now.seen.inputs[:number] + now.seen.inputs[number + 1 :]
            )

        def measure_from(link: str) -> None:
            part, reference = Part("link", given.target), None if link == GROUND else link
            document.attempt(
                "Set the input's reference",
                lambda now: drive(now.seen, part, now.motion, reference, number),
            )

        remove = small_button("Delete", "Delete this input")
        remove.clicked.connect(lambda: document.attempt("Delete the input", without))
        layout = row(self._bold(f"Input: {given.kind} {given.target}", None), SPRING, remove)
        layout.setContentsMargins(0, 7, 0, 0)
        form.addRow(boxed(layout))
        if given.kind == "link":
            picker = self.pickers[f"input.{number}"] = Picker(
                "The link that the input is measured from", measure_from
            )
            form.addRow("    relative to", picker)
