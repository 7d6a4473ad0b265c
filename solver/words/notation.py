"""The symbols that different textbooks use for the same things."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from solver.model import GROUND, Mechanism
from solver.quantities import Quantity, Spot
from solver.words.rich import italic, sub, sup


@dataclass(frozen=True)
class Notation:
    """Each pair is for the velocity polygon, then the acceleration polygon."""

    title: str
    letters: tuple[str, str] = ("v", "a")
    over: str = ""
    poles: tuple[str, str] = ("O" + sub("V"), "O" + sub("A"))
    primes: tuple[str, str] = ("", "")
    small_vertices: bool = True
    normal: str = "normal"
    tangential_mark: str = "t"
    scale_factors: bool = False

    def vertex(self, spot: Spot, order: int) -> str:
        """A point's name in a polygon."""
        stem, index = _split(spot)
        # A point named like the pole keeps its capital.
        is_taken = not index and italic(stem.lower()) == self.poles[0]
        if self.small_vertices and len(stem) == 1 and not is_taken:
            stem = stem.lower()
        return italic(stem) + self.primes[order - 1] + (sub(index) if index else "")

    def symbol(self, quantity: Quantity) -> str:
        return _symbol(self, quantity)


NOTATIONS = {
    "slash": Notation("B/A with a slash; normal and tangential", over="/"),
    "capitals": Notation(
        "Capital V and A with BA; vertices A and B", ("V", "A"), small_vertices=False
    ),
    "primes": Notation(
        "o, a, b and o′, a′, b′, radial and tangential",
        poles=(italic("o"), italic("o") + "′"),
        primes=("", "′"),
        normal="radial",
    ),
    "poles": Notation(
        "Poles p and π, scale factors μ",
        poles=(italic("p"), italic("π")),
        tangential_mark="τ",
        scale_factors=True,
    ),
}


_ADJECTIVES = {
    "upper", "lower", "left", "right", "inner", "outer", "fore", "front", "rear", "middle",
    "first", "second", "third", "long", "short", "driven", "input", "output",
}  # fmt: skip


def _split(spot: Spot) -> tuple[str, str]:
    """O2 as O and 2; A@4 as A and 4."""
    found = re.fullmatch(r"(\D+)(\d+)", spot.point)
    stem, index = (found[1], found[2]) if found else (spot.point, "")
    return stem, ",".join(filter(None, (index, spot.link)))


def point_name(spot: Spot | str) -> str:
    """A point's name on the mechanism and in sentences."""
    stem, index = _split(Spot(spot) if isinstance(spot, str) else spot)
    return stem + (sub(index) if index else "")


def link_name(link: str) -> str:
    """A link in a sentence: "the crank", "the upper link", "link 3" or "link AB"."""
    if link in _ADJECTIVES:
        return f"the {link} link"
    is_noun = re.fullmatch(r"[a-z]{3,}([- ][a-z]{2,})*", link)
    return f"the {link}" if is_noun else f"link {link}"


def link_indices(m: Mechanism, links: Sequence[str]) -> str:
    """The subscript of an instant centre. Among numbered links, the ground is 1."""
    numbered = all(name.isdigit() and name != "1" for name in m.moving_links)
    names = ["1" if name == GROUND and numbered else name for name in links]
    return sub(("" if all(len(name) == 1 for name in names) else ",").join(names))


def _index(spot: Spot) -> str:
    if spot.link is None:
        return spot.point
    if spot.link.isdigit() and not spot.point[-1].isdigit():
        return spot.point + spot.link
    return f"{spot.point}({spot.link})"


@lru_cache(maxsize=2048)
def _symbol(notation: Notation, quantity: Quantity) -> str:
    kind = quantity.kind
    if quantity.of is None:
        return italic("ω" if kind == "omega" else "α") + sub(quantity.owner or "")
    mark = {
        "an": notation.normal[0],
        "at": notation.tangential_mark,
        "vs": "s",
        "as": "s",
        "asn": "s" + notation.normal[0],
        "ac": "c",
        "ar": "roll",
    }.get(kind)
    index = _index(quantity.of)
    if quantity.to is not None and kind != "ar" and quantity.to.link != GROUND:
        other = _index(quantity.to)
        wordy = any(len(spot.point.rstrip("0123456789")) > 1 for spot in (quantity.of, quantity.to))
        index += (notation.over or "," * wordy) + other
    return italic(notation.letters[quantity.order - 1]) + (sup(mark) if mark else "") + sub(index)
