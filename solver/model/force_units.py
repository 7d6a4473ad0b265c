"""Units made of masses, forces, lengths and seconds: `kN`, `kg m^2`, `lbf in s^2`, `ft-lb`."""

import re
from functools import lru_cache
from typing import NamedTuple

from solver.model.arithmetic import tidy

#: The standard acceleration of gravity, which makes a weight of a mass.
GRAVITY = 9.80665
_POUND = 0.45359237

#: The powers of kilograms, metres and seconds.
Powers = tuple[int, int, int]
MASS, INERTIA, FORCE, TORQUE, POWER = (1, 0, 0), (1, 2, 0), (1, 1, -2), (1, 2, -2), (1, 2, -3)

_WORDS: dict[str, tuple[float, Powers]] = {
    r"kilonewtons?|kn": (1e3, FORCE),
    r"meganewtons?": (1e6, FORCE),
    r"millinewtons?": (1e-3, FORCE),
    r"newtons?|n": (1.0, FORCE),
    r"kgf|kp": (GRAVITY, FORCE),
    r"lbf": (_POUND * GRAVITY, FORCE),
    r"ozf": (_POUND * GRAVITY / 16, FORCE),
    r"kips?": (_POUND * GRAVITY * 1e3, FORCE),
    r"kilograms?|kgs?": (1.0, MASS),
    r"grams?|g": (1e-3, MASS),
    r"tonnes?|t": (1e3, MASS),
    r"lbm": (_POUND, MASS),
    r"(?P<pound>pounds?|lbs?(?!\^|\d))": (_POUND, MASS),
    r"(?P<ounce>ounces?|oz)": (_POUND / 16, MASS),
    r"slugs?": (_POUND * GRAVITY / 0.3048, MASS),
    r"slinch(?:es)?|blobs?": (_POUND * GRAVITY / 0.0254, MASS),
    r"mm|millimet(?:er|re)s?": (1e-3, (0, 1, 0)),
    r"cm|centimet(?:er|re)s?": (1e-2, (0, 1, 0)),
    r"met(?:er|re)s?|m": (1.0, (0, 1, 0)),
    r"inch(?:es)?|in": (0.0254, (0, 1, 0)),
    r"ft|foot|feet": (0.3048, (0, 1, 0)),
    r"seconds?|secs?|s": (1.0, (0, 0, 1)),
    r"kj": (1e3, TORQUE),
    r"joules?|j": (1.0, TORQUE),
    r"kw": (1e3, POWER),
    r"watts?|w": (1.0, POWER),
    r"hp": (550 * 0.3048 * _POUND * GRAVITY, POWER),
}


class Reading(NamedTuple):
    """One meaning of a unit: its powers, and its size in kilograms, metres and seconds."""

    powers: Powers
    size: float

    def weighed(self, times: int) -> "Reading":
        """Multiplied by the acceleration of gravity, so many times."""
        mass, length, time = self.powers
        return Reading((mass, length + times, time - 2 * times), self.size * GRAVITY**times)


def spelled_out(text: str) -> str:
    """With the two prefixes that differ only in case written as words."""
    return text.replace("MN", "meganewton").replace("mN", "millinewton")


@lru_cache(maxsize=256)
def readings(text: str) -> tuple[Reading, ...]:
    """What a unit may mean: nothing if it is unknown, and two things if it has pounds in it."""
    rest = tidy(spelled_out(text)).replace("**", "^")
    powers, size, sign, either = (0, 0, 0), 1.0, 1, False
    while rest := rest.lstrip(" *.-"):
        if rest[0] == "/":
            rest, sign = rest[1:], -1
            continue
        matches = [(re.match(rf"(?:{w})(?: ?\^ ?(?P<n>-?\d)|(?P<m>\d))?", rest), w) for w in _WORDS]
        known = [(found, _WORDS[word]) for found, word in matches if found]
        if not known:
            return ()
        found, (factor, (a, b, c)) = max(known, key=lambda entry: entry[0].end())
        n = sign * int(found["n"] or found["m"] or 1)
        powers, size = (powers[0] + n * a, powers[1] + n * b, powers[2] + n * c), size * factor**n
        either |= bool(found.groupdict().keys() & {"pound", "ounce"})
        rest = rest[found.end() :]
        if abs(powers[0]) > 1 or max(map(abs, powers)) > 6:
            return ()
    if powers[0] != 1:
        return ()
    plain = Reading(powers, size)
    return (plain, plain.weighed(1)) if either else (plain,)


def size_as(text: str, wanted: Powers) -> float | None:
    """A unit's size, if it measures what is wanted. A weight may stand for a mass."""
    found = list(readings(text))
    if wanted in (MASS, INERTIA):
        found += [reading.weighed(-1) for reading in found]
    return next((reading.size for reading in found if reading.powers == wanted), None)
