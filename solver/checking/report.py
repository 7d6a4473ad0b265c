"""Marks a whole file of answers, and puts the marks into words and rows."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from solver import limits
from solver.checking.answers import Answer, Entry, Problem, comma_of, read_answer, read_sheet
from solver.checking.marker import Marker, Marks, Result
from solver.errors import KinegonError, quoted
from solver.files.read import load
from solver.files.tables import Row
from solver.kinematics.assembly import Assembly
from solver.words.display import Display
from solver.words.rich import plain
from solver.words.scales import Scale, view_scales

_COLUMNS = (
    "student", "variant", "answers", "ok", "imprecise", "wrong", "blank", "unreadable",
    "first wrong", "mistake", "comment",
)  # fmt: skip


class Paper(NamedTuple):
    """One student's marked answers; `student` is None in a file without names."""

    student: str | None
    variant: str
    marker: Marker
    marks: Marks
    #: How many of the quantities asked for were left without a value.
    blank: int = 0


class Report(NamedTuple):
    papers: list[Paper]
    problems: list[Problem]

    @property
    def is_class(self) -> bool:
        return any(paper.student is not None for paper in self.papers)

    def frequencies(self) -> list[tuple[str, int]]:
        """How many students made each kind of mistake, the commonest first."""
        return Counter(
            p.marks.mistakes[0].kind for p in self.papers if p.marks.mistakes
        ).most_common()

    def rows(self) -> list[list[str | float | None]]:
        """A row of marks for each student."""
        rows: list[list[str | float | None]] = [list(_COLUMNS)]
        unreadable = Counter(problem.student for problem in self.problems)
        for student, variant, _, marks, blank in self.papers:
            first = next((r.answer.quantity.name for r in marks.results if r.role == "first"), "")
            counts = [marks.tally("ok"), marks.tally("imprecise"), marks.tally("wrong")]
            kind = marks.mistakes[0].kind if marks.mistakes else ""
            tallies = [sum(counts), *counts, blank, unreadable[student]]
            rows.append(
                [student or "", variant, *tallies, first, kind, plain(summary(marks, blank))]
            )
        return rows


def variant_file(folder: Path, number: int) -> Path:
    return folder / f"variant-{number:03d}.toml"


def variant_of(path: Path) -> int | None:
    """The number of the worksheet whose mechanism file this is."""
    found = re.fullmatch(r"variant-([0-9]{3,6})\.toml", path.name)
    return int(found[1]) if found else None


def first_variant(folder: Path) -> int:
    """The lowest number that a folder of worksheets has."""
    if numbers := [n for n in map(variant_of, folder.glob("*.toml")) if n is not None]:
        return min(numbers)
    raise KinegonError(
        f"{folder} is a folder with no files named like variant-001.toml. Give a mechanism file, "
        "or a folder that `kinegon worksheets` made."
    )


def mark_tables(
    tables: list[list[Row]],
    source: Assembly | Path,
    scales: Mapping[int, Scale] | None = None,
    tolerance: float | None = None,
    folder: Path | None = None,
) -> Report:
    """Mark answers to one mechanism, or by their `variant` column to those in `folder`."""
    markers = _Markers(source, source if isinstance(source, Path) else folder, scales, tolerance)
    usual = markers.of(markers.first_variant())
    sheet = read_sheet(tables, usual.names)
    entries: dict[str | None, list[Entry]] = {}
    for entry in sheet.entries:
        entries.setdefault(entry.student, []).append(entry)
    if max(map(len, entries.values()), default=0) > limits.ANSWERS:
        raise KinegonError(
            f"One student has more than {limits.ANSWERS} answers. A class needs a student column."
        )
    papers, problems = [], list(sheet.problems)
    for student, own in entries.items():
        # Each student has their own way with commas, and may give the variant only once.
        comma, variant = (
            comma_of(own) or sheet.comma,
            next((e.variant for e in own if e.variant), ""),
        )
        answers: dict[str, list[Answer]] = {}
        blanks = Counter[str]()
        for entry in own:
            variant = _number(entry.variant or variant)
            try:
                marker = markers.of(variant)
                if entry.value:
                    answer = read_answer(entry, marker.names, marker.scales, comma)
                    marker.check_defined(answer.quantity)
                    answers.setdefault(variant, []).append(answer)
                else:
                    marker.names.read(entry.quantity)
                    answers.setdefault(variant, [])
                    blanks[variant] += 1
            except KinegonError as error:
                problems.append(Problem(entry.line, student, str(error)))
        papers += [
            Paper(student, v, markers.of(v), markers.of(v).mark(a), blanks[v])
            for v, a in answers.items()
        ]
    # A student with no readable row still has a line in the marks.
    marked = {None, *(paper.student for paper in papers)}
    for student in dict.fromkeys(p.student for p in problems if p.student not in marked):
        papers.append(Paper(student, "", usual, Marks([], [])))
    return Report(papers, sorted(problems, key=lambda problem: problem.line))


def _number(variant: str) -> str:
    """The number in "7", "007", "7.0" or "Variant 7"; anything else as it is."""
    found = re.fullmatch(r"(?:[^\d-]+-?)?0*(\d{1,6})(?:\.0)?", variant[:60], re.ASCII)
    return found[1] if found else variant


class _Markers:
    """A marker for each variant, made when it is first needed."""

    def __init__(
        self,
        source: Assembly | Path,
        folder: Path | None,
        scales: Mapping[int, Scale] | None,
        tolerance: float | None,
    ) -> None:
        self.folder, self.scales, self.tolerance = folder, scales, tolerance
        self._made = {} if isinstance(source, Path) else {"": Marker(source, scales, tolerance)}

    def first_variant(self) -> str:
        return "" if "" in self._made or self.folder is None else str(first_variant(self.folder))

    def of(self, variant: str) -> Marker:
        if variant not in self._made:
            numbered = re.fullmatch(r"[0-9]{1,6}", variant)
            path = variant_file(self.folder, int(variant)) if self.folder and numbered else None
            if path is None or not path.is_file():
                raise KinegonError(
                    f"There is no variant {quoted(variant)}. Give each row its worksheet's number "
                    "in a variant column, and check against the folder of worksheets."
                )
            mechanism = load(path)
            # A worksheet's scales are printed on it, so its answers may be ruler lengths.
            scales = view_scales(mechanism) | dict(self.scales or {})
            self._made[variant] = Marker(Assembly.of(mechanism), scales, self.tolerance)
        return self._made[variant]


def value_words(value: complex, directed: bool, result: Result, display: Display) -> str:
    dimension = result.answer.quantity.dimension
    if dimension.angular:
        text = display.text(value.real, dimension)
        return text if directed else text.removesuffix("\u00a0ccw")
    return display.vector(value, dimension) if directed else display.text(abs(value), dimension)


def error_words(result: Result) -> str:
    """Such as: 4.1 % too large, 2° off."""
    if math.isnan(result.size_error):
        return "should be zero" if result.error else ""
    way = "large" if result.size_error > 0 else "small"
    size = f"{abs(result.size_error) * 100:.1f}\u00a0% too {way}"
    words = [size] if abs(result.size_error) >= 5e-4 else []
    if any(abs((1 + result.size_error) * k - 1) < 0.05 for k in (1000, 0.001)):
        words = [
            f"{'a thousandth of' if result.size_error < 0 else '1000 times'} the right "
            "size (m or mm?)"
        ]
    if abs(result.turn) > math.radians(170):
        words.append("the wrong way")
    elif abs(result.turn) >= math.radians(0.05):
        words.append(f"{abs(math.degrees(result.turn)):.1f}° off")
    return ", ".join(words)


ROLES = {"first": "first wrong step", "follows": "follows from it", "": ""}


def summary(marks: Marks, blank: int = 0) -> str:
    """What a tutor would say first."""
    text = "Every value given is right." if marks.results else "There is nothing to mark."
    if marks.mistakes:
        text = marks.mistakes[0].message
    elif marks.tally("wrong"):
        text = "No known mistake explains these values."
    elif marks.tally("imprecise"):
        text = "Nothing is wrong, but some values could be drawn more carefully."
    return f"{text} {blank} not answered." if blank else text


def problem_lines(problems: Sequence[Problem], most: int = 20) -> list[str]:
    lines = [f"Line {problem.line}: {problem.message}" for problem in problems[:most]]
    return lines + [f"… and {len(problems) - most} more lines."] * (len(problems) > most)
