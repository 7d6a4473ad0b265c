"""How results are shown: the notation and the units chosen in a mechanism's `[view]`."""

import cmath
import math
from dataclasses import dataclass
from functools import lru_cache

from solver.errors import KinegonError
from solver.model import Mechanism
from solver.units import METRES, Dimension, factor, is_rounder_in_rpm, own_unit, parse_quantity
from solver.words.notation import NOTATIONS, Notation
from solver.words.rich import sup

UNDEFINED = "undefined"

#: For each key of `[view]`: what it measures and the units on offer.
UNIT_CHOICES = {
    "length_unit": (Dimension.LENGTH, list(METRES)),
    "velocity_unit": (Dimension.VELOCITY, [f"{u}/s" for u in METRES]),
    "acceleration_unit": (Dimension.ACCELERATION, [*(f"{u}/s²" for u in METRES), "g"]),
    "angular_unit": (Dimension.ANGULAR_VELOCITY, ["rad/s", "rpm", "deg/s"]),
}


def number(value: float, digits: int = 4) -> str:
    """A number to so many significant digits, with a true minus sign."""
    if not math.isfinite(value):
        return UNDEFINED
    if value == 0:
        return "0"
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    if -5 < int(power) < 8:
        return f"{value:.{max(digits - 1 - int(power), 0)}f}".replace("-", "−")
    return f"{mantissa}e{int(power)}".replace("-", "−")


def short(value: float, digits: int = 6) -> str:
    """The same without trailing zeros, for dimensions and given values."""
    mantissa, e, power = number(value, digits).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + power


def degrees(angle: float, decimals: int = 1) -> str:
    """An angle in [0°, 360°)."""
    if not math.isfinite(angle):
        return UNDEFINED
    return f"{round(math.degrees(angle), decimals) % 360:.{decimals}f}°"


def bearing(vector: complex) -> str:
    """A vector's direction, or nothing if it has none."""
    return degrees(cmath.phase(vector)) if vector and cmath.isfinite(vector) else ""


def sense(value: float) -> str:
    return "ccw" if value > 0 else "cw" if value < 0 else ""


def sense_word(value: float) -> str:
    return "counter-clockwise" if value > 0 else "clockwise"


def power(exponent: int) -> str:
    return {1: "", 2: "²", 3: "³"}.get(exponent, sup(str(exponent)))


@dataclass(frozen=True)
class Display:
    """Turns values in the mechanism's own units into text in the chosen ones."""

    own: str
    notation: Notation = NOTATIONS["slash"]
    chosen: tuple[tuple[Dimension, str], ...] = ()

    @staticmethod
    def of(mechanism: Mechanism) -> "Display":
        """A choice that is not understood is passed over, since a view never stops a result."""
        view = mechanism.view
        wishes = tuple(str(view.get(key, "")) for key in UNIT_CHOICES)
        return _display(mechanism.unit, str(view.get("notation", "")).lower(), wishes)

    def unit(self, dimension: Dimension) -> str:
        return _unit(self, dimension)[0]

    def length_word(self) -> str:
        """The unit of length for a sentence, where "in" would not do."""
        unit = self.unit(Dimension.LENGTH)
        return {"in": "inches", "ft": "feet"}.get(unit, unit)

    def convert(self, value: float, dimension: Dimension) -> float:
        return value / _unit(self, dimension)[1]

    def number(self, value: float, dimension: Dimension, digits: int = 4) -> str:
        return number(self.convert(value, dimension), digits)

    def text(self, value: float, dimension: Dimension, exact: bool = False) -> str:
        """A value with its unit; an angular rate with its sense. `exact` is for given values."""
        if not math.isfinite(value):
            return UNDEFINED
        turning = dimension.angular and dimension.order > 0
        shown = self.convert(abs(value) if turning else value, dimension)
        unit = self.unit(dimension)
        if exact and unit == "rad/s" and is_rounder_in_rpm(value):
            shown, unit = shown * 60 / math.tau, "rpm"
        space = "" if dimension is Dimension.ANGLE else "\u00a0"
        words = f"{short(shown) if exact else number(shown)}{space}{unit}"
        return f"{words}\u00a0{sense(value)}" if turning and value else words

    def read(self, text: str, dimension: Dimension) -> float:
        """A typed value. A bare number is in the unit on display."""
        return parse_quantity(text, dimension, self.own, bare=self.unit(dimension))

    def vector(self, value: complex, dimension: Dimension) -> str:
        """A size and a direction."""
        size = self.text(abs(value), dimension)
        return f"{size} at {bearing(value)}" if bearing(value) else size

    def coherent(self) -> "Display":
        """Units in which formulas hold without factors: one length, seconds and radians."""
        length = self.unit(Dimension.VELOCITY).split("/")[0]
        units = tuple((d, own_unit(d, length)) for d in Dimension if not d.angular)
        return Display(self.own, self.notation, units)


@lru_cache(maxsize=64)
def _display(own: str, notation: str, wishes: tuple[str, ...]) -> Display:
    chosen = {}
    for wish, (dimension, units) in zip(wishes, UNIT_CHOICES.values(), strict=True):
        try:
            size = factor(wish, dimension, own) if wish else 0.0
        except KinegonError:
            continue
        for unit in units:
            if math.isclose(factor(unit, dimension, own), size):
                chosen[dimension] = unit
    if Dimension.VELOCITY in chosen:
        chosen.setdefault(Dimension.ACCELERATION, chosen[Dimension.VELOCITY] + "²")
        chosen[Dimension.JERK] = chosen[Dimension.VELOCITY] + "³"
    if chosen.get(Dimension.ANGULAR_VELOCITY) == "deg/s":
        chosen[Dimension.ANGULAR_ACCELERATION] = "deg/s²"
        chosen[Dimension.ANGULAR_JERK] = "deg/s³"
    return Display(own, NOTATIONS.get(notation, NOTATIONS["slash"]), tuple(chosen.items()))


@lru_cache(maxsize=512)
def _unit(display: Display, dimension: Dimension) -> tuple[str, float]:
    unit = dict(display.chosen).get(dimension) or own_unit(dimension, display.own)
    return unit, factor(unit, dimension, display.own)
