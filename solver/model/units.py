"""Units: reading a typed quantity into the mechanism's own."""

import math
import re
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from solver.model import force_units, limits
from solver.model.arithmetic import (
    Comma,
    bounded,
    evaluate,
    refuse_hyphenated,
    tidy,
    without_trigonometry,
)
from solver.model.errors import KinegonError, quoted
from solver.model.force_units import GRAVITY

METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048}


class Dimension(Enum):
    """What a number measures: whether it is angular, and which time derivative it is.

    Those that name a unit are kept in it, whatever the mechanism's unit of length.
    """

    LENGTH = (False, 0)
    VELOCITY = (False, 1)
    ACCELERATION = (False, 2)
    JERK = (False, 3)
    ANGLE = (True, 0)
    ANGULAR_VELOCITY = (True, 1)
    ANGULAR_ACCELERATION = (True, 2)
    ANGULAR_JERK = (True, 3)
    MASS = (False, 0, "kg")
    INERTIA = (False, 0, "kg·m²")
    FORCE = (False, 2, "N")
    TORQUE = (True, 2, "N·m")
    ENERGY = (False, 2, "J")
    POWER = (False, 3, "W")
    RATIO = (False, 0, "")

    @staticmethod
    def of(angular: bool, order: int) -> "Dimension":
        return Dimension((angular, order))

    @property
    def angular(self) -> bool:
        return self.value[0]

    @property
    def order(self) -> int:
        return self.value[1]

    @property
    def fixed_unit(self) -> str | None:
        return next(iter(self.value[2:]), None)

    @property
    def noun(self) -> str:
        words = self.name.lower().replace("_", " ").replace("inertia", "moment of inertia")
        return f"{'an' if words[0] in 'ae' else 'a'} {words}"


class Unit(NamedTuple):
    """A unit's dimension and its size in metres, radians and seconds."""

    dimension: Dimension
    size: float


_LENGTHS = {
    r"mm|millimet(?:er|re)s?": 0.001,
    r"cm|centimet(?:er|re)s?": 0.01,
    r"m|met(?:er|re)s?": 1.0,
    r"km|kilomet(?:er|re)s?": 1000.0,
    r'in|inch|inches|"': 0.0254,
    r"ft|foot|feet|'": 0.3048,
}
_ANGLES = {
    r"rad|rads|radians?|1|": 1.0,
    r"°|deg|degs|degrees?": math.pi / 180,
    r"r|rev|revs|revolutions?|turns?": math.tau,
}
_TIMES = {r"s|secs?|seconds?": 1.0, r"min|mins|minutes?": 60.0, r"h|hr|hours?": 3600.0}
_SHORT = {"rpm": "rev/min", "rps": "rev/s", "hz": "rev/s", "ips": "in/s", "fps": "ft/s"}
_SENSE = re.compile(
    r"\(?(?<![a-z])(?:(ccw|acw|[ac]\.c\.w\.?|(?:counter|anti)[- ]?clockwise|↺)"
    r"|cw|c\.w\.?|clockwise|↻)(?![a-z])\)?"
)
# A unit starts at a letter that is not an exponent's e, pi or sqrt, and may end in a power.
_UNIT = re.compile(
    r"""(?<![a-z])(?!(?<=[\d.,])e[+-]?\d|pi\b|sqrt\b)(?:(?<= )1(?=/[a-z])|/(?=[sm]\b)|[a-z°"'])"""
    r"""(?:[a-z.°"']|[ */]++(?=[a-z])| ?(?:\^|\*\*) ?-?\d|(?<=[sc])-?[123](?![\d.,]))*"""
)
_SUFFIX = ("", "/s", "/s²", "/s³")
#: The powers of each dimension that has a mass in it, and some of its units.
_MASSIVE = {
    Dimension.MASS: (force_units.MASS, "kg, g or lb, or a weight in N or lbf"),
    Dimension.INERTIA: (force_units.INERTIA, "kg m^2 or lbf in s^2"),
    Dimension.FORCE: (force_units.FORCE, "N, kN, kgf or lbf"),
    Dimension.TORQUE: (force_units.TORQUE, "N m or lbf in"),
    Dimension.ENERGY: (force_units.TORQUE, "J or ft lbf"),
    Dimension.POWER: (force_units.POWER, "W, kW or hp"),
}


def own_unit(dimension: Dimension, length_unit: str) -> str:
    """The unit of a bare number."""
    if dimension.fixed_unit is not None:
        return dimension.fixed_unit
    if dimension is Dimension.ANGLE:
        return "°"
    return ("rad" if dimension.angular else length_unit) + _SUFFIX[dimension.order]


@lru_cache(maxsize=256)
def parse_unit(text: str) -> Unit:
    """Read `mm`, `Inches`, `rad/sec`, `r.p.m.`, `m/s²`, `m s^-2` or `g`."""
    spelled = tidy(text[: limits.NUMBER_LENGTH]).replace(".", "").replace("**", "^")
    spelled = re.sub(r" *\bper\b *| */ *", "/", spelled).replace(" squared", "^2")
    spelled = re.sub(r"(?:^|[ *]+|(?<=m)|(?<=rad))(s|sec|min)\^?-(\d)$", r"/\1^\2", spelled)
    spelled = re.sub(r"^([if]ps)\^?2$", r"\1/s", spelled)
    if spelled == "g":
        return Unit(Dimension.ACCELERATION, GRAVITY)
    head, *rest = spelled.split("/")
    head, *times = [*_SHORT.get(head, head).split("/"), *rest]
    length, angle = _lookup(head, _LENGTHS), _lookup(head, _ANGLES)
    size, order = length or angle, 0
    for time in times:
        found = re.fullmatch(r"([a-z]+) ?\^? ?([123]?)", time)
        seconds = _lookup(found[1], _TIMES) if found else 0.0
        power = int(found[2] or 1) if found else 1
        size, order = (size / seconds**power if seconds else 0.0), order + power
    if not size or order > 3 or (head in ("", "1") and not times):
        raise KinegonError(
            f"{quoted(text)} is not a known unit. Units look like mm, in, m/s, ft/s^2, deg, rad/s "
            "or rpm."
        )
    return Unit(Dimension.of(not length, order), size)


def length_unit(text: str) -> str:
    """The short name of a length unit however it is spelled."""
    size = _lookup(tidy(text).rstrip("."), _LENGTHS)
    for name, metres in METRES.items():
        if metres == size:
            return name
    raise KinegonError(f"{quoted(text)} is not a unit of length. Use mm, cm, m, in or ft.")


def factor(unit: str, dimension: Dimension, length_unit: str) -> float:
    """How many of the mechanism's own units (radians for an angle) one `unit` is."""
    if dimension is Dimension.RATIO:
        if unit:
            raise KinegonError(f"This is a plain number. Leave {quoted(unit)} out.")
        return 1.0
    if dimension in _MASSIVE:
        powers, examples = _MASSIVE[dimension]
        if size := force_units.size_as(unit, powers):
            return size
    else:
        examples = own_unit(dimension, length_unit).replace("°", "deg")
        try:
            if (found := parse_unit(unit)).dimension is dimension:
                return found.size if dimension.angular else found.size / METRES[length_unit]
        except KinegonError:
            if not force_units.readings(unit):
                raise
    raise KinegonError(
        f"{quoted(unit)} {_measures(unit, dimension)}, but {dimension.noun} is needed here, such "
        f"as {examples}."
    )


def _measures(unit: str, wanted: Dimension) -> str:
    meanings = [reading.powers for reading in force_units.readings(unit)]
    massive = [dimension for dimension, (powers, _) in _MASSIVE.items() if powers in meanings]
    if massive and (wanted in _MASSIVE or unit != "g"):
        return f"measures {massive[0].noun}"
    try:
        return f"measures {parse_unit(unit).dimension.noun}"
    except KinegonError:
        return "is not a known unit"


def _number_and_unit(text: str) -> tuple[str, str]:
    """Split where the unit starts, keeping its case. A sense is left out."""
    text = re.sub(f"(?i){_SENSE.pattern}", "", text).strip(" ,")
    found = re.search(
        r"(?i)(?<![a-z])(?!(?<=[\d.,])e[+-]?\d|(?:pi|sqrt|sin|cos|tan|x)\b)[a-z]", text
    )
    return (text[: found.start()], text[found.start() :]) if found else (text, "")


def unit_in(text: str) -> str | None:
    """The unit that a typed quantity names, if any."""
    if (tail := _number_and_unit(text)[1]).lower() != "g" and force_units.readings(tail):
        return tail
    found = _UNIT.search(split_sense(text)[0])
    return found[0].strip() if found else None


def is_rounder_in_rpm(omega: float) -> bool:
    """Whether an angular velocity was evidently given in rpm."""

    def is_round(value: float) -> bool:
        return math.isclose(value, float(f"{value:.6g}"), rel_tol=1e-12)

    return is_round(omega * 60 / math.tau) and not is_round(omega)


@lru_cache(maxsize=1024)
def split_sense(text: str) -> tuple[str, int | None]:
    """Take `cw` (-1) or `ccw` (+1) out of a text."""
    text = tidy(text)
    found = _SENSE.search(text)
    if not found:
        return text, None
    return (text[: found.start()] + text[found.end() :]).strip(" ,"), 1 if found[1] else -1


@lru_cache(maxsize=4096)
def parse_quantity(
    text: str | float,
    dimension: Dimension,
    length_unit: str,
    bare: str | None = None,
    comma: Comma = None,
) -> float:
    """Read `150 mm`, `6"`, `2*37.5`, `1 ft + 3 in` or `120 rpm cw` into the mechanism's units.

    A number without a unit is in `bare`, which defaults to the file format's choice.
    """
    if not isinstance(text, str):
        if bare:
            return bounded(text) * factor(bare, dimension, length_unit)
        return math.radians(bounded(text)) if dimension is Dimension.ANGLE else bounded(text)
    if len(text) > limits.NUMBER_LENGTH:
        raise KinegonError(f"{quoted(text)} is too long for a number.")
    rest, sense = split_sense(text)
    rest = without_trigonometry(rest, comma)
    if sense and not dimension.angular:
        raise KinegonError(f"{quoted(text)}: {dimension.noun} has no cw or ccw. Use a sign.")
    if not re.search(r"\d|pi", rest):
        raise KinegonError(f"{quoted(text)} has no number in it. Write it like 12.5 or 2*37.5.")
    refuse_hyphenated(rest)
    if dimension is Dimension.ANGLE:
        rest = re.sub(r"(?<![\d.,])(\d+) ?° ?([\d.,]+) ?'", r"(\1+\2/60)°", rest)
    total, unit = 0.0, bare or own_unit(dimension, length_unit)
    if dimension in _MASSIVE:
        amount, named = _number_and_unit(text)
        total = factor(named or unit, dimension, length_unit) * evaluate(amount, comma)
    # From the right, so that the unit of "100 + 50 mm" covers both numbers.
    for term in () if dimension in _MASSIVE else reversed(_terms(rest)):
        if found := _UNIT.search(term):
            unit, before, after = found[0].strip(), term[: found.start()], term[found.end() :]
            if before.strip(" +-(") and re.match(r" *[\d.,]", after):
                raise KinegonError(
                    f"{quoted(text)} has a number after its unit. Write it like 1.5 m or "
                    "1 m + 50 cm."
                )
            term = f"{before} {after}"
        total += factor(unit, dimension, length_unit) * evaluate(term.strip(), comma)
    if sense and total < 0 and (dimension.order or sense < 0):
        raise KinegonError(f"{quoted(text)} has both a minus sign and a sense. Keep one of them.")
    return bounded(total * (sense or 1))


def _lookup(word: str, table: dict[str, float]) -> float:
    return next((size for pattern, size in table.items() if re.fullmatch(pattern, word)), 0.0)


def _terms(text: str) -> list[str]:
    """Split a sum at its outer signs. Feet and inches written together are a sum too."""
    sign = "-" if text.startswith("-") else "+"
    text = re.sub(r"""(ft|') *(?=\d[^+*-]*(?:in|"))""", rf"\1 {sign}", text)
    terms, start, depth = [], 0, 0
    for i, char in enumerate(text):
        depth += (char == "(") - (char == ")")
        if char in "+-" and not depth:
            before = text[start:i]
            if not re.search(r"(?:^ *|[-+*/^] *|[\d.,]e|(?<!/)s|min)$", before):
                terms.append(before)
                start = i
    return [*terms, text[start:]]
