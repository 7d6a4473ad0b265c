"""Marks a file of answers: one student's, or a whole class's."""

from collections.abc import Callable
from importlib.resources import files
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from gui.check.checking import Checking
from gui.check.verdicts import with_table
from gui.state.document import Document
from gui.state.viewing import Viewing
from gui.widgets.controls import SPRING, button, column, row
from gui.widgets.observer import Observer
from gui.widgets.page import Page
from gui.widgets.table import Table
from solver.checking.report import Report, mark_tables, problem_lines, variant_file
from solver.errors import KinegonError
from solver.files.output import write_csv
from solver.files.tables import Row, read_tables, text_tables
from solver.words import blocks as text
from solver.words.rich import literal

_HOW = (
    "Open a CSV or .xlsx file with the columns quantity, value, unit and direction, and student "
    "for a class. For worksheets, add a variant column and keep the file in their folder."
)


class Classes(Observer):
    def __init__(
        self,
        document: Document,
        viewing: Viewing,
        checking: Checking,
        open_example: Callable[[str], bool],
    ) -> None:
        super().__init__(document, viewing)
        self._checking, self._open_example = checking, open_example
        self._marked: object = None
        self._fault = ""
        self.report: Report | None = None
        self.table = Table(
            "Marks", ("Student", "✓", "≈", "✗", "Blank", "Mistake"), (3, 3, 3, 5, 16)
        )
        self.table.setSelectionBehavior(Table.SelectionBehavior.SelectRows)
        self.table.itemSelectionChanged.connect(self._describe)
        self.page = Page("The marks in words")
        self.sample = button(
            "Sample", "Open the quick return with a class's answers", self._load_sample
        )
        self.save = button("Save marks…", "Write a row for each student as CSV", self._save)
        layout = column(
            row(
                button("Open answers…", "Mark a CSV or .xlsx file", self.ask),
                self.sample,
                SPRING,
                self.save,
                margin=4,
            ),
            self.table,
            self.page,
        )
        layout.setStretch(1, 2)
        layout.setStretch(2, 3)
        self.setLayout(layout)

    def ask(self) -> None:
        path, _ = QFileDialog.getOpenFileName(
            self, "Open answers", "", "Answers (*.csv *.tsv *.txt *.xlsx);;All files (*)"
        )
        if path:
            self.open(Path(path))

    def open(self, path: Path) -> None:
        try:
            self._take(read_tables(path), path.parent)
        except KinegonError as error:
            self.document.refused.emit(str(error))

    def _load_sample(self) -> None:
        if self._open_example("quick-return"):
            self._take(
                text_tables(files("resources").joinpath("samples/class.csv").read_text("utf-8")),
                None,
            )

    def _take(self, tables: list[list[Row]], folder: Path | None) -> None:
        self._checking.answers_file = tables, folder
        self.refresh()

    def refresh(self) -> None:
        assembly, source = self.document.assembly, self._checking.answers_file
        if self.document.gesture is not None:
            return
        if (id(source), assembly) != self._marked:
            self._marked, self.report, self._fault = (id(source), assembly), None, ""
            if source is not None and assembly is not None:
                tables, folder = source
                try:
                    sheets = (
                        folder
                        if folder and variant_file(folder, 1).is_file() and _has_variants(tables)
                        else None
                    )
                    self.report = mark_tables(
                        tables, sheets or assembly, self._checking.scales, folder=folder
                    )
                except KinegonError as error:
                    self._fault = str(error)
            self._list()
        self._describe()

    def _list(self) -> None:
        papers = self.report.papers if self.report else []
        self.table.clearSelection()
        self.table.setRowCount(len(papers))
        self.table.setVisible(len(papers) > 1)
        self.save.setEnabled(bool(papers))
        for line, (student, _, _, marks, blank) in enumerate(papers):
            self.table.heading(line, literal(student or ""))
            counts = marks.tally("ok"), marks.tally("imprecise"), marks.tally("wrong"), blank
            for i, count in enumerate(counts, 1):
                self.table.cell(line, i, str(count), right=True)
            self.table.cell(
                line, 5, "  " + _in_words(marks.mistakes[0].kind) if marks.mistakes else ""
            )

    def _describe(self) -> None:
        report, blocks = self.report, list[text.Block]()
        chosen = [index.row() for index in self.table.selectedIndexes()]
        paper = None
        if report is None:
            blocks.append(text.Paragraph(literal(self._fault) or _HOW, not self._fault))
        elif len(report.papers) == 1 or (chosen and chosen[0] < len(report.papers)):
            paper = report.papers[chosen[0] if chosen else 0]
            if paper.variant:
                note = (
                    f"These are for variant {literal(paper.variant)}, not for the mechanism "
                    "on show."
                )
                blocks.append(text.Paragraph(note, True))
            blocks += with_table(paper.marks, paper.marker.display, paper.blank)
        elif frequencies := report.frequencies():
            blocks.append(
                text.Table(
                    [
                        ["mistake", "students"],
                        *([_in_words(kind), str(n)] for kind, n in frequencies),
                    ]
                )
            )
            blocks.append(text.Paragraph("Click a student for the details.", True))
        blocks += [
            text.Paragraph(literal(line))
            for line in problem_lines(report.problems if report else [])
        ]
        self._checking.show(paper and paper.marker, paper and paper.marks)
        self.page.show_blocks(blocks, self.viewing.now.plain_look)

    def _save(self) -> None:
        path, _ = QFileDialog.getSaveFileName(self, "Save marks", "marks.csv", "CSV (*.csv)")
        if path and self.report:
            try:
                write_csv(path, self.report.rows())
            except KinegonError as error:
                self.document.refused.emit(str(error))


def _in_words(kind: str) -> str:
    return kind.replace("rad-s", "rad/s").replace("-", " ").replace("coriolis", "Coriolis")


def _has_variants(tables: list[list[Row]]) -> bool:
    return any(
        cell.lower() == "variant" for rows in tables for _, cells in rows[:30] for cell in cells
    )
