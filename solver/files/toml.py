"""TOML as people type it, and its tables read key by key with messages that give the place."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from solver import limits
from solver.arithmetic import Comma, comma_convention
from solver.errors import KinegonError, quoted, suggestion
from solver.units import Dimension, parse_quantity

_TEXT_OR_COMMENT = r'''"""[\s\S]*?"""|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#[^\n]*'''
_CURLY = r"""[“”„«"][^“”„«»"\n]*[“”»"](?:[”″](?= *[,}\]\n]))?|[‘’‚][^‘’\n]*[‘’]"""
_BARE_VALUE = r"= *[-+]?\d(?:[^,\n#}\]\"'=]|,(?=\d[\d.]* *[^ =\d.]|\d+ *$))*"
_BARE_KEY = r"(?<![\w\"-])[\w-]*[^\W\x00-\x7f][\w-]*(?= *[=.])"
_SPELLINGS = {"center": "centre", "on_center": "on_centre"}


def parse(text: str) -> tuple[dict[str, Any], str]:
    """The data, and the text as valid TOML with every line where it was."""
    _check_nesting(text)
    try:
        return tomllib.loads(text), text
    except ValueError:
        text = _repaired(text)
    try:
        return tomllib.loads(text), text
    except ValueError as error:
        raise KinegonError(_syntax_message(str(error), text)) from None


def _check_nesting(text: str) -> None:
    if max(map(len, text.split("\n"))) > limits.LINE_LENGTH:
        raise KinegonError(f"A line is longer than the limit of {limits.LINE_LENGTH} characters.")
    bare = re.sub(_TEXT_OR_COMMENT, "x", text)
    depth = deepest = 0
    for bracket in re.findall(r"[\[\]{}]", bare):
        depth += 1 if bracket in "[{" else -1
        deepest = max(deepest, depth)
    if deepest > limits.NESTING or re.search(rf"(?:\.[^.=,\n]*+){{{limits.NESTING}}}", bare):
        raise KinegonError(f"Brackets or keys are nested more than {limits.NESTING} deep.")


def _repaired(text: str) -> str:
    """Undo what a word processor did, and quote values typed with a unit or a decimal comma."""

    def straighten(found: re.Match[str]) -> str:
        piece = found[0]
        if found["curly"] and not (piece[0] == piece[-1] == '"'):
            return '"' + piece[1:-1].replace('"', "″") + '"'
        return {"−": "-", "–": "-", "\u00a0": " "}.get(piece, piece)

    def quote(found: re.Match[str]) -> str:
        if found["key"]:
            return f'"{found[0]}"'
        value = (found["value"] or "")[1:].strip()
        if not value or re.fullmatch(r"[-+]?(?:0|[1-9][\d_]*)(?:\.\d+)?(?:[eE][-+]?\d+)?", value):
            return found[0]
        return found[0].replace(value, f'"{value}"')

    text = re.sub(
        rf'"""[\s\S]*?"""|"(?:[^"\\\n]|\\.)*"(?= *(?:[,}}\]#=.\n]|$))|(?P<curly>{_CURLY})'
        rf"|{_TEXT_OR_COMMENT}|[−–\u00a0]",
        straighten,
        text,
    )
    return re.sub(
        rf"{_TEXT_OR_COMMENT}|(?P<value>{_BARE_VALUE})|(?P<key>{_BARE_KEY})",
        quote,
        text,
        flags=re.MULTILINE,
    )


def _syntax_message(error: str, text: str) -> str:
    lines = text.split("\n")
    found = re.search(r" \(at (?:line (\d+).*|end of document)\)", error)
    number = int(found[1]) if found and found[1] else len(lines)
    cause = error[: found.start()] if found else error
    return (
        f"Line {number}, {quoted(lines[number - 1].strip())}, is not valid TOML: {cause[:100]}. "
        "Check its quotes, commas and brackets, and that no name is given twice."
    )


def canonical(key: str) -> str:
    """A keyword in the one spelling that the program uses."""
    folded = key.lower().replace("-", "_")
    return _SPELLINGS.get(folded, folded)


def file_comma(data: dict[str, Any], text: str) -> Comma:
    """What a comma in a number means, judged by the file's other numbers."""
    if not re.search(r"\d,\d{3}", text):
        return None
    return comma_convention([str(value) for value in _numbers(data)])


def _numbers(value: Any) -> Iterator[float | str]:
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _numbers(item)
    elif isinstance(value, float) or (isinstance(value, str) and re.match(r"[-−]?\d", value)):
        yield value


class Table:
    """One table of keywords. A key that is not in `keys` is refused with the nearest that is."""

    def __init__(
        self, data: Any, path: str, keys: Sequence[str], unit: str = "mm", comma: Comma = None
    ) -> None:
        self.path, self.unit, self.comma = path, unit, comma
        self.data: dict[str, Any] = {}
        if not isinstance(data, dict):
            raise KinegonError(f"{path} must be a table, such as {{ {keys[0]} = ... }}.")
        for key, value in data.items():
            with self.at():
                if canonical(key) not in keys:
                    raise KinegonError(f"There is no key {quoted(key)}. {suggestion(key, keys)}")
                if canonical(key) in self.data:
                    raise KinegonError(f"{quoted(key)} is given twice. Keep one.")
            self.data[canonical(key)] = value

    def __contains__(self, key: str) -> bool:
        return key in self.data

    def __getitem__(self, key: str) -> Any:
        if key not in self.data:
            with self.at():
                raise KinegonError(f'The key "{key}" is missing. Add it.')
        return self.data[key]

    @contextmanager
    def at(self, key: str = "") -> Iterator[None]:
        """Put the key's place before any error."""
        try:
            yield
        except KinegonError as error:
            place = ".".join(filter(None, (self.path, key)))
            raise KinegonError(f"{place}: {error}" if place else str(error)) from None

    def child(self, data: Any, path: str, keys: Sequence[str]) -> "Table":
        return Table(data, path, keys, self.unit, self.comma)

    def named(self, key: str) -> dict[str, Any]:
        """A table whose keys are the user's names."""
        entries = self.data.get(key, {})
        with self.at(key):
            if not isinstance(entries, dict):
                raise KinegonError("This must be a table of names, such as A = ...")
            return {as_name(name): value for name, value in entries.items()}

    def name(self, key: str) -> str:
        value = self[key]
        with self.at(key):
            return as_name(value)

    def convert(self, value: Any, dimension: Dimension) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float | str):
            raise KinegonError(f'This must be {dimension.noun}: a number, or a text like "2 mm".')
        return parse_quantity(value, dimension, self.unit, comma=self.comma)

    def number(self, key: str, dimension: Dimension, default: float | None = None) -> float:
        if default is not None and key not in self:
            return default
        value = self[key]
        with self.at(key):
            return self.convert(value, dimension)

    def optional(self, key: str, dimension: Dimension) -> float | None:
        return self.number(key, dimension) if key in self else None

    def vector(self, value: Any, key: str, dimension: Dimension) -> complex:
        with self.at(key):
            if not isinstance(value, list) or len(value) != 2:
                raise KinegonError(
                    'This must be two numbers, [x, y]. A decimal comma needs quotes: ["2,5", 4].'
                )
            return complex(self.convert(value[0], dimension), self.convert(value[1], dimension))

    def only(self, keys: Sequence[str], reason: str) -> None:
        """Refuse keys that are valid in general but would be ignored here."""
        for key in self.data:
            if key not in keys:
                with self.at(key):
                    raise KinegonError(f"This key does not go with {reason}. Remove one of them.")


def as_name(value: Any) -> str:
    """A name, which may be written as a bare number."""
    if isinstance(value, bool) or not isinstance(value, int | str):
        raise KinegonError('This must be a name, such as "A".')
    return str(value)
