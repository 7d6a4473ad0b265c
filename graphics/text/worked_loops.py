"""The loop-closure equations written out: in symbols, with numbers, and solved."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from graphics.text.blocks import Block, Heading, Maths, Paragraph
from graphics.text.display import Display, degrees, power
from graphics.text.rich import (
    DOT,
    DOUBLE_DOT,
    TRIPLE_DOT,
    fraction,
    italic,
    signed_sum,
    styled,
    sub,
    sup,
)
from solver.analysis.loops import LoopSet, LoopVector
from solver.model.digits import number, short
from solver.model.errors import listing
from solver.model.units import Dimension

ORDERS = ("Position", "Velocity", "Acceleration", "Jerk")
_THIN = "\u2009"
_DIGITS = 5

#: The k-th derivative of r·exp(jθ), term by term: a factor, whether it has a j, which derivative
#: of r, which of θ with their powers, and the kind of vector that it is in a polygon.
_DERIVATIVES: tuple[tuple[tuple[int, bool, int, dict[int, int], str], ...], ...] = (
    ((1, False, 0, {}, ""),),
    ((1, False, 1, {}, "slip"), (1, True, 0, {1: 1}, "")),
    (
        (1, False, 2, {}, "slip"),
        (2, True, 1, {1: 1}, "coriolis"),
        (-1, False, 0, {1: 2}, "normal"),
        (1, True, 0, {2: 1}, "tangential"),
    ),
    (
        (1, False, 3, {}, ""),
        (3, True, 2, {1: 1}, ""),
        (3, True, 1, {2: 1}, ""),
        (-3, False, 1, {1: 2}, ""),
        (-3, False, 0, {1: 1, 2: 1}, ""),
        (-1, True, 0, {1: 3}, ""),
        (1, True, 0, {3: 1}, ""),
    ),
)


class Factor(NamedTuple):
    symbol: str
    value: float
    dimension: Dimension
    exponent: int = 1
    unknown: bool = False

    def shown(self, numbers: bool) -> str:
        if self.unknown:
            return styled("unknown", self.symbol)
        if not numbers:
            return self.symbol + power(self.exponent)
        if self.dimension is Dimension.ANGLE:
            return degrees(self.value, 3)
        return _bracketed(self.value) + power(self.exponent)


class Term(NamedTuple):
    """scale · factors · (j) · exp(j·angle)"""

    scale: int
    imaginary: bool
    factors: tuple[Factor, ...]
    angle: Factor
    style: str

    @property
    def unknown(self) -> Factor | None:
        return next((factor for factor in self.factors if factor.unknown), None)

    @property
    def known(self) -> "Term":
        return self._replace(factors=tuple(f for f in self.factors if not f.unknown))

    @property
    def size(self) -> float:
        return self.scale * math.prod(f.value**f.exponent for f in self.factors)

    def component(self, axis: int) -> tuple[int, str]:
        """The sign and the function that give its x (0) or y (1) part."""
        if not self.imaginary:
            return 1, ("cos", "sin")[axis]
        return ((-1, "sin"), (1, "cos"))[axis]

    def along(self, axis: int) -> float:
        sign, function = self.component(axis)
        return sign * self.size * (math.cos if function == "cos" else math.sin)(self.angle.value)

    def product(self, numbers: bool, *tail: str, j: bool = False) -> str:
        pieces = [str(abs(self.scale))] * (abs(self.scale) != 1) + [italic("j")] * j
        pieces += [*(factor.shown(numbers) for factor in self.factors), *tail]
        return (" × " if numbers else _THIN).join(pieces) or "1"


def _bracketed(value: float) -> str:
    return f"({short(value, _DIGITS)})" if value < 0 else short(value, _DIGITS)


def terms_of(vector: LoopVector, order: int, display: Display) -> list[Term]:
    v = vector
    angle = Factor(
        italic("θ") + sub(v.index), v.theta[0], Dimension.ANGLE, 1, v.theta_unknown and not order
    )
    terms = []
    for scale, imaginary, k, turns, style in _DERIVATIVES[order]:
        if (k and not v.slides) or (turns and v.turner is None):
            continue
        symbol = italic("r" + ("", DOT, DOUBLE_DOT, TRIPLE_DOT)[k]) + sub(v.index)
        dimension = Dimension.of(False, k)
        factors = [
            Factor(
                symbol, display.convert(v.r[k], dimension), dimension, 1, v.r_unknown and k == order
            )
        ]
        for i, exponent in turns.items():
            symbol = italic("θωαφ"[i]) + sub(v.turner or "")
            factors.append(
                Factor(
                    symbol,
                    v.theta[i],
                    Dimension.of(True, i),
                    exponent,
                    v.theta_unknown and i == order,
                )
            )
        terms.append(Term(scale * v.sign, imaginary, tuple(factors), angle, style))
    return terms


def _styled(term: Term, text: str) -> str:
    return styled(term.style, text) if term.style else text


def _complex_form(terms: list[Term]) -> str:
    pieces = []
    for term in terms:
        turn = italic("e") + sup(italic("j") + term.angle.shown(False))
        pieces.append((term.scale, _styled(term, term.product(False, turn, j=term.imaginary))))
    return f"{signed_sum(pieces)} = 0"


def _component_form(terms: list[Term], axis: int, numbers: bool) -> str:
    pieces = []
    for term in terms:
        sign, function = term.component(axis)
        trig = f"{function}{_THIN}{term.angle.shown(numbers)}"
        pieces.append((sign * term.scale, _styled(term, term.product(numbers, trig))))
    return f"{italic('xy'[axis])}:  {signed_sum(pieces)} = 0"


def _result(factor: Factor, display: Display) -> str:
    if factor.dimension is Dimension.ANGLE:
        return degrees(factor.value, 3)
    if not math.isfinite(factor.value):
        return "undefined"
    return f"{number(factor.value, _DIGITS)}\u00a0{display.unit(factor.dimension)}"


def worked_loops(
    sets: Sequence[LoopSet], display: Display, orders: Sequence[int] = (0, 1, 2, 3), first: int = 1
) -> list[Block]:
    """Every loop at each of `orders`. The loops are numbered from `first`."""
    display = display.coherent()
    blocks: list[Block] = []
    for loops in sets:
        numbers = [str(first + i) for i in range(len(loops))]
        first += len(loops)
        blocks.append(Heading(f"Loop{'s' * (len(loops) > 1)} {listing(numbers)}"))
        for loop in loops:
            blocks.append(
                Maths(
                    signed_sum((v.sign, styled("bold", "r") + sub(v.index)) for v in loop) + " = 0"
                )
            )
        key = f"Lengths are in {display.length_word()}, and rates in radians and seconds."
        blocks.append(Paragraph(f"{key} Counter-clockwise is positive.", True))
        for order in orders:
            tables = [[t for v in loop for t in terms_of(v, order, display)] for loop in loops]
            blocks += [Heading(ORDERS[order], 2), *_worked(tables, order, display)]
    return blocks


def _worked(tables: list[list[Term]], order: int, display: Display) -> list[Block]:
    blocks: list[Block] = []
    for terms in tables:
        blocks.append(Maths(_complex_form(terms)))
        blocks += [Maths(_component_form(terms, axis, False)) for axis in (0, 1)]
    every = [term for terms in tables for term in terms]
    factors = [f for term in every for f in (*term.factors, term.angle)]
    unknowns = list({f.symbol: f for f in factors if f.unknown}.values())
    if not all(math.isfinite(f.value) for f in factors):
        note = "At a toggle these have no solution for a moving input, so the rates are undefined."
        return [*blocks, Paragraph(note)]
    sought = listing(unknown.shown(False) for unknown in unknowns)
    blocks.append(Paragraph(f"With numbers, to find {sought}:", True))
    blocks += [Maths(_component_form(terms, axis, True)) for terms in tables for axis in (0, 1)]
    blocks.append(Paragraph("Solved:", True))
    if order and len(tables) == 1 and len(unknowns) == 2:
        return blocks + _two_unknowns(every, unknowns, order, display)
    if order and len(unknowns) == 2 * len(tables):
        for terms in tables:
            for axis in (0, 1):
                *left, right = _row(terms, unknowns, axis)
                pieces = [
                    (c, f"{short(abs(c), _DIGITS)}·{u.shown(True)}")
                    for c, u in zip(left, unknowns, strict=True)
                    if c
                ]
                blocks.append(Maths(f"{signed_sum(pieces)} = {short(right, _DIGITS)}"))
    elif len(unknowns) > 2 * len(tables):
        note = "Some of these unknowns are tied together, by a fixed angle, a contact or an input."
        blocks.append(Paragraph(note, True))
    return blocks + [Maths(f"{u.symbol} = {_result(u, display)}") for u in unknowns]


def _terms_with(terms: list[Term], unknown: Factor | None) -> list[Term]:
    """The terms that hold an unknown, without it; or those that hold none."""
    symbol = unknown and unknown.symbol
    return [t.known for t in terms if (t.unknown and t.unknown.symbol) == symbol]


def _row(terms: list[Term], unknowns: list[Factor], axis: int) -> list[float]:
    """One real equation: each unknown's coefficient, then the right-hand side."""
    groups = [_terms_with(terms, unknown) for unknown in (*unknowns, None)]
    sums = [sum(t.along(axis) for t in group) for group in groups]
    sums = [
        s if abs(s) > 1e-10 * sum(abs(t.size) for t in g) else 0.0
        for s, g in zip(sums, groups, strict=True)
    ]
    return [*sums[:-1], -sums[-1]]


def _two_unknowns(
    terms: list[Term], unknowns: list[Factor], order: int, display: Display
) -> list[Block]:
    (a, b, c), (d, e, f) = (_row(terms, unknowns, axis) for axis in (0, 1))
    if abs(a * e - b * d) <= 1e-6 * math.hypot(a, d) * math.hypot(b, e):
        note = "The two equations are one here, at a change point. These are the branch's limits:"
        return [Paragraph(note), *(Maths(f"{u.symbol} = {_result(u, display)}") for u in unknowns)]
    groups = [_terms_with(terms, unknown) for unknown in unknowns]
    if order == 1 and all(len(group) == 1 for group in groups):
        return [
            Maths(
                _sine_ratio(
                    unknown, groups[i][0], groups[1 - i][0], _terms_with(terms, None), display
                )
            )
            for i, unknown in enumerate(unknowns)
        ]
    first, second = (u.shown(False) for u in unknowns)
    big = {letter: italic(letter) for letter in "ABCDEF"}
    blocks: list[Block] = [
        Maths(f"{big[p]}{_THIN}{first} + {big[q]}{_THIN}{second} = {big[r]}")
        for p, q, r in ("ABC", "DEF")
    ]
    values = dict(zip("ABCDEF", (a, b, c, d, e, f), strict=True))
    for i, letter in enumerate("ABCDEF"):
        axis, flip = i // 3, -1 if i % 3 == 2 else 1
        pieces = [
            (
                flip * t.component(axis)[0] * t.scale,
                t.product(False, t.component(axis)[1] + _THIN + t.angle.symbol),
            )
            for t in [*groups, _terms_with(terms, None)][i % 3]
        ]
        blocks.append(
            Maths(f"{big[letter]} = {signed_sum(pieces)} = {short(values[letter], _DIGITS)}")
        )

    def determinant(letters: str, numbers: bool) -> str:
        p, q, r, s = (_bracketed(values[k]) if numbers else big[k] for k in letters)
        return f"{p}·{q} − {r}·{s}" if numbers else f"{p}{q} − {r}{s}"

    for unknown, top in zip(unknowns, ("CEBF", "AFCD"), strict=True):
        forms = [fraction(determinant(top, n), determinant("AEBD", n)) for n in (False, True)]
        blocks.append(Maths(" = ".join([unknown.symbol, *forms, _result(unknown, display)])))
    return blocks


def _sine_ratio(
    unknown: Factor, own: Term, other: Term, knowns: list[Term], display: Display
) -> str:
    """Resolve the loop perpendicular to the other unknown's vector, which leaves this one alone."""

    def resolved(term: Term, numbers: bool) -> tuple[int, str]:
        angles = f"({other.angle.shown(numbers)} − {term.angle.shown(numbers)})"
        same = term.angle.symbol == other.angle.symbol
        if term.imaginary == other.imaginary:
            return 0 if same else term.scale, term.product(numbers, f"sin{angles}")
        cosine = () if same else (f"cos{angles}",)
        return term.scale * (1 if other.imaginary else -1), term.product(numbers, *cosine)

    forms = []
    for numbers in (False, True):
        sign, below = resolved(own, numbers)
        pieces = (resolved(term, numbers) for term in knowns)
        above = signed_sum((-sign * scale, piece) for scale, piece in pieces if scale)
        forms.append(above if below == "1" else fraction(above, below))
    return " = ".join([unknown.symbol, *forms, _result(unknown, display)])
