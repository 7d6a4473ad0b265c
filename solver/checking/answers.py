"""What someone read off a drawing: one answer, and a file of them."""

import cmath
import re
from collections.abc import Mapping
from typing import NamedTuple

from solver.arithmetic import Comma, comma_convention, tidy
from solver.checking.names import Names
from solver.errors import KinegonError, quoted, suggestion
from solver.files.tables import Row
from solver.quantities import Quantity
from solver.units import Dimension, own_unit, parse_quantity, parse_unit, split_sense, unit_in
from solver.words.scales import Scale

_HEADERS = {
    "quantity": ("quantity", "quantities", "symbol", "variable"),
    "value": ("value", "values", "magnitude", "answer", "size"),
    "unit": ("unit", "units"),
    "direction": ("direction", "dir", "angle", "sense"),
    "student": (
        "student",
        "student name",
        "student id",
        "name",
        "full name",
        "your name",
        "id",
        "email",
        "email address",
        "username",
    ),
    "variant": ("variant", "sheet", "worksheet", "version"),
}
_IGNORED = (
    "timestamp",
    "time",
    "date",
    "start time",
    "completion time",
    "score",
    "note",
    "notes",
    "comment",
    "comments",
    "",
)


class Answer(NamedTuple):
    """`value` is a vector, or a signed angular rate; unless `directed`, only its size counts."""

    quantity: Quantity
    value: complex
    directed: bool
    name: str


class Entry(NamedTuple):
    """One answer as it was typed."""

    line: int
    student: str | None
    variant: str
    quantity: str
    value: str
    unit: str = ""
    direction: str = ""


class Problem(NamedTuple):
    """A row that could not be read."""

    line: int
    student: str | None
    message: str


def read_answer(
    entry: Entry, names: Names, scales: Mapping[int, Scale], comma: Comma = None
) -> Answer:
    """A length, where a velocity or acceleration belongs, is read at its polygon's scale."""
    quantity, own = names.read(entry.quantity), names.mechanism.unit
    dimension = quantity.dimension
    text, *inline = re.split(r"\s*(?:@|∠|<|\bat\b)\s*", entry.value, maxsplit=1)
    text, sense = split_sense(text)
    direction, stated = split_sense(entry.direction or "".join(inline))
    direction = "" if direction in ("-", "n/a", "na", "none") else direction
    if sense and stated and sense != stated:
        raise KinegonError("The value and the direction give opposite senses. Keep one.")
    sense = sense or stated
    unit = unit_in(text) or entry.unit or own_unit(dimension, own)
    if not dimension.angular and parse_unit(unit).dimension is Dimension.LENGTH:
        if quantity.order not in scales:
            raise KinegonError(
                f"{quoted(unit)} measures a length, but {entry.quantity} is {dimension.noun}. Use a "
                f"unit such as {own_unit(dimension, own)}, or give the drawing's scale."
            )
        size = (
            parse_quantity(text, Dimension.LENGTH, "mm", unit, comma)
            * scales[quantity.order].per_mm
        )
    else:
        size = parse_quantity(text, dimension, own, unit, comma)
    if dimension.angular:
        if direction:
            raise KinegonError(
                f"The direction of {entry.quantity} is cw or ccw, not {quoted(direction)}."
            )
        if sense == 1 and size < 0:
            raise KinegonError(f"{entry.quantity} has a minus sign but is marked ccw. Keep one.")
        return Answer(
            quantity, abs(size) * sense if sense else size, bool(sense) or size < 0, entry.quantity
        )
    heading = _heading(direction, sense, quantity, names, comma)
    return Answer(
        quantity,
        abs(size) if heading is None else size * heading,
        heading is not None,
        entry.quantity,
    )


def _heading(
    direction: str, sense: int | None, quantity: Quantity, names: Names, comma: Comma
) -> complex | None:
    arrows = {"right": 1, "→": 1, "up": 1j, "↑": 1j, "left": -1, "←": -1, "down": -1j, "↓": -1j}
    if direction in arrows:
        return arrows[direction]
    if direction:
        return cmath.rect(
            1, parse_quantity(direction, Dimension.ANGLE, "mm", comma=comma) * (sense or 1)
        )
    if sense is None:
        return None
    if quantity.kind in ("v", "at") and quantity.of and quantity.to and quantity.owner:
        positions = names.construction.graph.positions
        if r := positions[quantity.of.point] - positions[quantity.to.point]:
            return 1j * sense * r / abs(r)
    raise KinegonError(
        f"{quantity.name} is a vector. Give its direction in degrees, not cw or ccw."
    )


class Sheet(NamedTuple):
    entries: list[Entry]
    problems: list[Problem]
    comma: Comma


def _title(cell: str) -> tuple[str, str]:
    """A header's words, and what it has in brackets."""
    found = re.fullmatch(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*:?", cell[:200])
    return (found[1], found[2]) if found else (cell.rstrip(": *"), "")


def _role(cell: str) -> str | None:
    words = re.sub(r"[\s_]+", " ", _title(cell)[0].lower())
    return next((role for role, titles in _HEADERS.items() if words in titles), None)


def read_sheet(tables: list[list[Row]], names: Names) -> Sheet:
    """Find the header, under any title, in whichever reading of the file has one."""
    for reader in (_long_form, _wide_form):
        for rows in tables:
            for start in range(min(len(rows), 30)):
                if (found := reader(rows[start], rows[start + 1 :], names)) is not None:
                    entries, problems = found
                    if not entries and not problems:
                        raise KinegonError(
                            "There are no answers under the header. Add a row for each."
                        )
                    return Sheet(
                        entries,
                        problems,
                        comma_convention([t for e in entries for t in (e.value, e.direction)]),
                    )
    rows = max(tables, key=lambda table: len(table[0][1]) if table else 0, default=[])
    unknown = [cell for cell in (rows[0][1] if rows else []) if _role(cell) is None]
    hint = (
        f" {quoted(unknown[0])} is no column. {suggestion(unknown[0], _HEADERS)}" if unknown else ""
    )
    raise KinegonError(
        f"No header was found. The first row should read quantity,value,unit,direction.{hint}"
    )


def _columns(header: list[str]) -> dict[str, int]:
    """The column for each role; of several, the one whose title is listed first."""
    columns: dict[str, int] = {}
    ranked = [
        (_HEADERS[role].index(re.sub(r"[\s_]+", " ", _title(cell)[0].lower())), i, role)
        for i, cell in enumerate(header)
        if (role := _role(cell))
    ]
    for _, i, role in sorted(ranked):
        columns.setdefault(role, i)
    return columns


def _long_form(header: Row, rows: list[Row], _: Names) -> tuple[list[Entry], list[Problem]] | None:
    """A row for each answer."""
    line, titles = header
    columns = _columns(titles)
    if not {"quantity", "value"} <= columns.keys():
        return None
    for i, cell in enumerate(titles):
        role = _role(cell)
        if role and role != "student" and columns[role] != i:
            raise KinegonError(f"Line {line}: there are two columns for {role}. Keep one.")
        hint = suggestion(_title(cell)[0], _HEADERS.keys() - columns.keys())
        if role is None and cell.lower() not in _IGNORED and hint.startswith("Did"):
            raise KinegonError(f"Line {line}: there is no column {quoted(cell)}. {hint}")
    radians = "direction" in columns and tidy(_title(titles[columns["direction"]])[1]).startswith(
        "rad"
    )
    entries, problems = [], []
    for line, cells in rows:
        if cells == titles or cells[0].startswith("#"):
            continue
        got = {role: cells[i] if i < len(cells) else "" for role, i in columns.items()}
        # In a sheet with merged cells, only a student's first row has the name.
        student = got.get("student") or (entries[-1].student if entries else got.get("student"))
        if any(cells[len(titles) :]) or re.fullmatch(r"\d+", got.get("unit", "")):
            problems.append(
                Problem(
                    line,
                    student,
                    "The row has a cell too many. Put quotes round a number with a decimal comma, or write it with a point.",
                )
            )
        elif got["value"]:
            direction = got.get("direction", "")
            direction += " rad" * (radians and direction[-1:].isdigit())
            unit = got.get("unit") or _title(titles[columns["value"]])[1]
            entries.append(
                Entry(
                    line,
                    student,
                    got.get("variant", ""),
                    got["quantity"],
                    got["value"],
                    unit,
                    direction,
                )
            )
        elif got["quantity"]:
            problems.append(Problem(line, student, f"{quoted(got['quantity'])} has no value."))
    return entries, problems


def _wide_form(
    header: Row, rows: list[Row], names: Names
) -> tuple[list[Entry], list[Problem]] | None:
    """A row for each student, as a form exports it: "v_B (m/s)", "v_B direction", …"""
    columns, asked, problems = _columns(header[1]), {}, []
    extras: dict[tuple[str, str], int] = {}
    for i, cell in enumerate(header[1]):
        if _role(cell) or cell.lower() in _IGNORED:
            continue
        words, unit = _title(cell)
        extra = re.fullmatch(
            r"(?i)(?:(direction|dir|angle|sense|unit)(?: of)?[ _]+(.+)|(.+?)[ _,:-]+(direction|dir|angle|sense|unit))",
            words,
        )
        name = extra[2] or extra[3] if extra else words
        try:
            key = names.read(name).name
        except KinegonError as error:
            problems.append(Problem(header[0], None, f"A column was left out. {error}"))
            continue
        if extra or _role(unit) == "direction":
            extras[key, _role((extra[1] or extra[4]) if extra else unit) or ""] = i
        else:
            asked[i] = key, name, unit
    if not asked or (len(asked) < 2 and "student" not in columns):
        return None
    entries = []
    for line, cells in rows:
        padded = [*cells, *[""] * len(header[1]), ""]
        student = padded[columns.get("student", -1)] or (f"line {line}" if len(rows) > 1 else None)
        if any(cells[len(header[1]) :]):
            problems.append(
                Problem(
                    line,
                    student,
                    "The row has a cell too many. Put quotes round a number with a decimal comma.",
                )
            )
            continue
        for i, (key, name, unit) in asked.items():
            if padded[i]:
                stated, direction = (
                    padded[extras.get((key, role), -1)] for role in ("unit", "direction")
                )
                entries.append(
                    Entry(
                        line,
                        student,
                        padded[columns.get("variant", -1)],
                        name,
                        padded[i],
                        stated or unit,
                        direction,
                    )
                )
    return entries, problems
