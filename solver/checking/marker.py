"""Judges each answer, and finds the mistake that explains those that are wrong."""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from solver.checking.answers import Answer
from solver.checking.mistakes import KINDS, Mistake, known_mistakes
from solver.checking.names import Names, step_of
from solver.checking.pencil import Pencil, extent
from solver.construction.construct import Construction, Constructor
from solver.construction.polygon import Slips
from solver.errors import KinegonError
from solver.kinematics.assembly import Assembly
from solver.kinematics.state import Reals, Vectors
from solver.quantities import Quantity, value_of
from solver.words.display import Display, short
from solver.words.scales import Scale

Verdict = Literal["ok", "imprecise", "wrong"]
OK, IMPRECISE = 0.03, 0.10
#: Fits whose summed squared errors, in units of what is ok, differ by less are equally good.
_TIE = 0.6


class Result(NamedTuple):
    """Errors are fractions of the exact size, NaN where that is zero; `turn` is in radians.

    `role` is "first" for the first wrong step and "follows" for what follows rightly from it.
    """

    answer: Answer
    exact: complex
    verdict: Verdict
    error: float
    size_error: float
    turn: float
    role: Literal["first", "follows", ""] = ""


class Marks(NamedTuple):
    """`mistakes` has the likeliest first."""

    results: list[Result]
    mistakes: list[Mistake]

    def tally(self, verdict: Verdict) -> int:
        return sum(result.verdict == verdict for result in self.results)


class _Column(NamedTuple):
    """What is known of one quantity: its value, its leeway and when it is found."""

    exact: complex
    leeway: float
    step: tuple[int, int, bool]


class _Fit(NamedTuple):
    mistake: Mistake
    #: For each answer, its error under the mistake, in units of what is ok.
    misses: Reals

    @property
    def score(self) -> float:
        # A free factor can fit more than a fixed mistake can, so it has to fit better.
        return float((np.minimum(self.misses, 4) ** 2).sum()) + _TIE / 2 * (
            self.mistake.kind == "scale"
        )


class Marker:
    """Marks any number of answer sets for one pose. `tolerance` is a fraction that replaces 3 %."""

    def __init__(
        self,
        assembly: Assembly,
        scales: Mapping[int, Scale] | None = None,
        tolerance: float | None = None,
    ) -> None:
        self.assembly, self.scales, self.tolerance = assembly, scales or {}, tolerance
        self.constructor = Constructor(assembly.motion)
        self.right = self.constructor.draw()
        self.names, self.display = Names(self.right), Display.of(assembly.mechanism)
        self._columns: dict[Quantity, _Column] = {}
        self._predictions: dict[Quantity, Vectors] = {}

    @cached_property
    def _pencil(self) -> Pencil:
        return Pencil(self.constructor, self.right, self.scales)

    @cached_property
    def _mistakes(self) -> list[Mistake]:
        return list(known_mistakes(self.assembly, self.constructor, self.right, self.display))

    @cached_property
    def _growth(self) -> Reals:
        """For each mistake and polygon, how much larger its drawing is than the right one."""
        sizes = [extent(self.right, k) or 1.0 for k in (1, 2)]
        return np.array(
            [[extent(m.drawing, k) / sizes[k - 1] for k in (1, 2)] for m in self._mistakes]
        )

    def check_defined(self, quantity: Quantity) -> None:
        if not cmath.isfinite(value_of(self.assembly.motion, quantity)):
            raise KinegonError(f"{quantity.name} is undefined here: the mechanism is at a toggle.")

    def _column(self, quantity: Quantity) -> _Column:
        if quantity not in self._columns:
            exact = value_of(self.assembly.motion, quantity)
            self._columns[quantity] = _Column(
                exact, self._pencil.leeway(quantity), step_of(self.right, quantity)
            )
        return self._columns[quantity]

    def _predicted(self, quantity: Quantity) -> Vectors:
        """Two rows: the value under each mistake, and what it may also have been written as."""
        if quantity not in self._predictions:
            values = np.array([m.drawing.value(quantity) for m in self._mistakes], complex)
            flips = np.array([bool(m.flips and m.flips(quantity)) for m in self._mistakes])
            self._predictions[quantity] = np.array([values, np.where(flips, -values, values)])
        return self._predictions[quantity]

    def _judge(self, answer: Answer, exact: complex) -> Result:
        leeway, size = self._column(answer.quantity).leeway, abs(exact)
        if size < 1e-9 * leeway:
            exact, size = 0j, 0.0
        miss = abs(answer.value - exact) if answer.directed else abs(abs(answer.value) - size)
        if self.tolerance is None:
            ok = max(OK * size, leeway)
            imprecise = max(ok + (IMPRECISE - OK) * size, 2 * leeway)
        else:
            ok = self.tolerance * (size or leeway / OK)
            imprecise = ok * IMPRECISE / OK
        slack = 1 + 1e-9
        verdict: Verdict = (
            "ok" if miss <= ok * slack else "imprecise" if miss <= imprecise * slack else "wrong"
        )
        if not size:
            return Result(answer, exact, verdict, math.nan if miss else 0.0, math.nan, math.nan)
        turn = cmath.phase(answer.value / exact) if answer.directed and answer.value else math.nan
        return Result(answer, exact, verdict, miss / size, abs(answer.value) / size - 1, turn)

    def mark(self, answers: Sequence[Answer]) -> Marks:
        results = [self._judge(answer, self._column(answer.quantity).exact) for answer in answers]
        wrong = np.array([result.verdict == "wrong" for result in results])
        if not wrong.any():
            return Marks(results, [])
        fits = _ranked([fit for fit in self._fits(answers) if _explains(fit, wrong, answers)])
        order = sorted(range(len(answers)), key=lambda i: self._column(answers[i].quantity).step)
        first = next(i for i in order if wrong[i])
        if fits:
            # A value only a little off may be where the mistake came in.
            follows = [
                r.verdict != "ok" and miss < 2
                for r, miss in zip(results, fits[0].misses, strict=True)
            ]
            at = fits[0].mistake.at
            named = [i for i in order if at and answers[i].quantity.name == at.name and follows[i]]
            first = min([*named, first], key=order.index)
        else:
            drawing = self._carried_on(results[first])
            follows = [
                r.verdict == "wrong"
                and self._judge(r.answer, drawing.value(r.answer.quantity)).verdict == "ok"
                for r in results
            ]
        for i in order[order.index(first) :]:
            results[i] = results[i]._replace(
                role="first" if i == first else "follows" if follows[i] else ""
            )
        return Marks(results, list({fit.mistake.message: fit.mistake for fit in fits}.values()))

    def _carried_on(self, result: Result) -> Construction:
        """The construction done rightly from one wrong value onward."""
        answer, exact = result.answer, result.exact
        value = (
            answer.value if answer.directed or not exact else abs(answer.value) * exact / abs(exact)
        )
        quantity = answer.quantity
        taken = {quantity.name: value}
        if quantity.to:
            taken.setdefault(quantity._replace(of=quantity.to, to=quantity.of).name, -value)
        return self.constructor.draw(Slips(taken=taken))

    def _fits(self, answers: Sequence[Answer]) -> Iterator[_Fit]:
        given = np.array([a.value for a in answers], complex)
        directed = np.array([a.directed for a in answers])
        orders = np.array([a.quantity.order for a in answers])
        leeway = np.array([self._column(a.quantity).leeway for a in answers])

        def misses(options: Vectors, growth: Reals) -> Reals:
            """`options` has alternatives in its first axis and the answers in its last."""
            apart = np.where(directed, abs(given - options), abs(abs(given) - abs(options)))
            allowed = np.maximum(np.maximum(OK * abs(given), leeway * growth), 1e-300)
            return np.nan_to_num(np.minimum(apart.min(axis=0), 1e6 * allowed) / allowed, nan=1e6)

        predicted = np.stack([self._predicted(a.quantity) for a in answers], axis=-1)
        yield from map(_Fit, self._mistakes, misses(predicted, self._growth[:, orders - 1]))
        for mistake, options, growth in self._scales(answers):
            yield _Fit(mistake, misses(options, growth))

    def _scales(self, answers: Sequence[Answer]) -> Iterator[tuple[Mistake, Vectors, Reals]]:
        """Each polygon read with one wrong factor, if enough of its values agree on one."""
        columns = [self._column(a.quantity) for a in answers]
        exact = np.array([c.exact for c in columns], complex)
        steps = {k: self.right.polygon(k).steps for k in (1, 2)}
        # What is given or worked out by arithmetic is not read off, and may escape the factor.
        exempt = np.array(
            [
                c.step[1] < len(steps[c.step[0]])
                and steps[c.step[0]][c.step[1]].action in ("given", "lay", "place")
                for c in columns
            ]
        )
        angular = np.array([a.quantity.dimension.angular for a in answers])
        for order, noun in ((1, "velocity"), (2, "acceleration")):
            mine = np.array([a.quantity.order == order for a in answers])
            ratios = [
                abs(a.value / c.exact)
                for a, c, m in zip(answers, columns, mine, strict=True)
                if m and abs(c.exact) > 4 * c.leeway
            ]
            ratios = [ratio for ratio in ratios if abs(ratio - 1) > IMPRECISE]
            factor = float(np.median(ratios)) if ratios else 0.0
            if factor <= 0 or len(ratios) < (2 if _is_likely_factor(factor) else 3):
                continue
            message = (
                f"Everything read off the {noun} polygon is {short(factor, 3)} times what it should "
                "be, so its shape is right and its scale is not. Check what one centimetre stands for."
            )
            mistake, scaled = (
                Mistake("scale", message, self.right),
                np.where(mine, exact * factor, exact),
            )
            growth = np.where(mine, factor, 1.0)
            yield mistake, np.array([scaled, np.where(exempt, exact, scaled)]), growth
            yield (
                mistake,
                np.array(
                    [np.where(angular, exact, scaled), np.where(exempt | angular, exact, scaled)]
                ),
                growth,
            )
            if order == 1 and not mine.all():
                for drawing in self._with_speeds_times(factor):
                    carried = np.where(mine, scaled, [drawing.value(a.quantity) for a in answers])
                    yield (
                        mistake,
                        np.array([carried, np.where(exempt & mine, exact, carried)]),
                        np.where(mine, factor, max(factor**2, 1)),
                    )

    def _with_speeds_times(self, factor: float) -> Iterator[Construction]:
        """The accelerations that follow if every rate read off, or every rate, has a factor."""
        read = [s for s in self.right.velocity.steps if s.action == "read"]
        quantities = [v.quantity for s in read for v in s.vectors]
        quantities += [
            Quantity("omega", owner=s.rate.name) for s in read if s.rate and s.rate.kind == "link"
        ]
        yield self.constructor.draw(
            Slips(taken={q.name: factor * self.right.value(q) for q in quantities})
        )
        m = self.assembly.mechanism
        for i, drive in enumerate(m.inputs):
            m = m.with_input(i, velocity=drive.velocity * factor)
        yield self.constructor.draw(inputs=m.inputs)


def _is_likely_factor(factor: float) -> bool:
    """One between two round scales, or between inches, feet and centimetres."""
    return any(
        abs(math.remainder(math.log10(factor) + sign * math.log10(step), 1)) < 0.015
        for step in (1, 2, 2.5, 2.54, 1.2, 1.5)
        for sign in (1, -1)
    )


def _explains(fit: _Fit, wrong: np.typing.NDArray[np.bool_], answers: Sequence[Answer]) -> bool:
    """Whether a mistake accounts for the wrong values, and leaves the others right."""
    near = fit.misses < IMPRECISE / OK
    explained = wrong & near
    if not explained.any() or not near[~wrong].all():
        return False
    # One stray value does not undo a mistake that many others agree on.
    if 4 * (wrong & ~near).sum() > explained.sum():
        return False
    evidence = sum(1 + a.directed for a, hit in zip(answers, explained, strict=True) if hit)
    return bool(np.sqrt(np.mean(fit.misses[explained] ** 2)) < (0.7 if evidence < 2 else 1.2))


def _ranked(fits: list[_Fit]) -> list[_Fit]:
    """The best fit and its equals, in the order of `KINDS`; then any close behind."""
    best = min((fit.score for fit in fits), default=0.0)
    close = [fit for fit in fits if fit.score <= best + 3 * _TIE]
    return sorted(
        close, key=lambda f: (f.score > best + _TIE, KINDS.index(f.mistake.kind), f.score)
    )
