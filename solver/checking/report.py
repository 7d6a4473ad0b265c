"""Marks a whole file of answers, and puts the marks into words and rows."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from solver.checking.answers import Answer, Problem, read_answer, read_sheet
from solver.checking.marker import Marker, Marks, Result
from solver.errors import KinegonError, quoted
from solver.files.read import load
from solver.files.tables import Row
from solver.kinematics.assembly import Assembly
from solver.words.display import Display
from solver.words.rich import plain
from solver.words.scales import Scale


class Paper(NamedTuple):
    """One student's marked answers; `student` is None in a file without names."""

    student: str | None
    variant: str
    marker: Marker
    marks: Marks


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
        rows: list[list[str | float | None]] = [
            [
                "student",
                "variant",
                "answers",
                "ok",
                "imprecise",
                "wrong",
                "unreadable",
                "first wrong",
                "mistake",
                "comment",
            ]
        ]
        unreadable = Counter(problem.student for problem in self.problems)
        for student, variant, _, marks in self.papers:
            first = next((r.answer.quantity.name for r in marks.results if r.role == "first"), "")
            counts = [marks.tally("ok"), marks.tally("imprecise"), marks.tally("wrong")]
            kind = marks.mistakes[0].kind if marks.mistakes else ""
            rows.append(
                [
                    student or "",
                    variant,
                    sum(counts),
                    *counts,
                    unreadable[student],
                    first,
                    kind,
                    plain(summary(marks)),
                ]
            )
        return rows


def variant_file(folder: Path, number: int) -> Path:
    return folder / f"variant-{number:03d}.toml"


def mark_tables(
    tables: list[list[Row]],
    source: Assembly | Path,
    scales: Mapping[int, Scale] | None = None,
    tolerance: float | None = None,
    folder: Path | None = None,
) -> Report:
    """Mark answers to one mechanism, or by their `variant` column to those in `folder`."""
    markers: dict[str, Marker] = {}
    folder = source if isinstance(source, Path) else folder

    def marker_for(variant: str) -> Marker:
        if variant not in markers:
            assembly = source
            if variant or isinstance(assembly, Path):
                digits = "".join(c for c in variant.removesuffix(".0") if c.isdecimal())[:6]
                if not digits or folder is None or not variant_file(folder, int(digits)).is_file():
                    raise KinegonError(
                        f"There is no variant {quoted(variant)}. Give each row its worksheet's number "
                        "in a variant column, and check against the folder of worksheets."
                    )
                assembly = Assembly.of(load(variant_file(folder, int(digits))))
            markers[variant] = Marker(assembly, scales, tolerance)
        return markers[variant]

    sheet = read_sheet(tables, marker_for("1" if isinstance(source, Path) else "").names)
    answers: dict[tuple[str | None, str], list[Answer]] = {}
    problems, variants = list(sheet.problems), dict[str | None, str]()
    for entry in sheet.entries:
        variant = variants[entry.student] = entry.variant or variants.get(entry.student, "")
        try:
            marker = marker_for(variant)
            mine = answers.setdefault((entry.student, variant), [])
            answer = read_answer(entry, marker.names, marker.scales, sheet.comma)
            marker.check_defined(answer.quantity)
            mine.append(answer)
        except KinegonError as error:
            problems.append(Problem(entry.line, entry.student, str(error)))
    papers = [Paper(s, v, markers[v], markers[v].mark(found)) for (s, v), found in answers.items()]
    return Report(papers, sorted(problems, key=lambda problem: problem.line))


def value_words(value: complex, directed: bool, result: Result, display: Display) -> str:
    dimension = result.answer.quantity.dimension
    if dimension.angular:
        text = display.text(value.real, dimension)
        return text if directed else text.removesuffix("\u00a0ccw")
    return display.vector(value, dimension) if directed else display.text(abs(value), dimension)


def error_words(result: Result) -> str:
    """ "4.1 % too large, 2° off" """
    if math.isnan(result.size_error):
        return "should be zero" if result.error else ""
    size = f"{abs(result.size_error) * 100:.1f}\u00a0% too {'large' if result.size_error > 0 else 'small'}"
    words = [size] if abs(result.size_error) >= 5e-4 else []
    if abs(result.turn) > math.radians(170):
        words.append("the wrong way")
    elif abs(result.turn) >= math.radians(0.05):
        words.append(f"{abs(math.degrees(result.turn)):.1f}° off")
    return ", ".join(words)


ROLES = {"first": "first wrong step", "follows": "follows from it", "": ""}


def summary(marks: Marks) -> str:
    """What a tutor would say first."""
    if marks.mistakes:
        return marks.mistakes[0].message
    if marks.tally("wrong"):
        return "No known mistake explains these values."
    if marks.tally("imprecise"):
        return "Nothing is wrong, but some values could be drawn more carefully."
    return "Everything is right." if marks.results else "There is nothing to mark."


def problem_lines(problems: Sequence[Problem], most: int = 20) -> list[str]:
    lines = [f"Line {problem.line}: {problem.message}" for problem in problems[:most]]
    return lines + [f"… and {len(problems) - most} more lines."] * (len(problems) > most)
