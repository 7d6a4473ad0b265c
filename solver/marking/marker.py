"""Judges each answer, and finds the mistake that explains those that are wrong."""

import cmath
import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from solver.files.read import RATES
from solver.kinematics.assembly import Assembly
from solver.marking.answers import Answer
from solver.marking.diagnosis import Diagnoser
from solver.marking.evidence import OK, Evidence
from solver.marking.mistakes import Mistake, input_quantities
from solver.marking.pencil import Pencil
from solver.marking.spellings import Names, drawn_value, step_of
from solver.model.errors import KinegonError
from solver.model.quantities import Quantity, value_of
from solver.model.scales import Scale
from solver.model.vectors import Vectors, unit
from solver.polygons.construction import Construction, Constructor
from solver.polygons.polygon import Mistakes

Verdict = Literal["ok", "imprecise", "wrong"]
IMPRECISE = 0.10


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
    right: Construction

    def tally(self, verdict: Verdict) -> int:
        return sum(result.verdict == verdict for result in self.results)


class _Column(NamedTuple):
    """What is known of one quantity: its value, its errors in drawings and when it is found."""

    exact: complex
    leeway: float
    strays: Vectors
    step: tuple[int, int, bool]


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
        self.names = Names(self.right)
        self._columns: dict[Quantity, _Column] = {}
        self._diagnoser = Diagnoser(assembly, self.constructor, self.right)

    @cached_property
    def _pencil(self) -> Pencil:
        return Pencil(self.constructor, self.right, self.scales)

    def check_defined(self, quantity: Quantity) -> None:
        if not cmath.isfinite(self._column(quantity).exact):
            raise KinegonError(f"{quantity.name} is undefined here: the mechanism is at a toggle.")

    def _column(self, quantity: Quantity) -> _Column:
        if quantity not in self._columns:
            try:
                exact = value_of(self.assembly.motion, quantity)
            except KeyError:  # Only the drawing has it, as it has a triad's auxiliary point.
                exact = self.right.value(quantity)
            step = step_of(self.right, quantity)
            leeway, strays = self._pencil.leeway(quantity), self._pencil.strays(quantity)
            self._columns[quantity] = _Column(exact, leeway, strays, step)
        return self._columns[quantity]

    def _judge(self, answer: Answer, exact: complex) -> Result:
        leeway, size = self._column(answer.quantity).leeway, abs(exact)
        if size < 1e-7 * leeway:
            exact, size = 0j, 0.0
        miss = abs(answer.value - exact) if answer.directed else abs(abs(answer.value) - size)
        if self.tolerance is None:
            ok = max(OK * size, leeway)
            imprecise = max(ok + (IMPRECISE - OK) * size, 2 * leeway)
        else:
            ok = self.tolerance * (size or leeway / OK)
            imprecise = ok * IMPRECISE / OK
        within = miss / (1 + 1e-9)
        verdict: Verdict = "ok" if within <= ok else "imprecise" if within <= imprecise else "wrong"
        if not size:
            return Result(answer, exact, verdict, math.nan if miss else 0.0, math.nan, math.nan)
        turn = cmath.phase(answer.value / exact) if answer.directed and answer.value else math.nan
        return Result(answer, exact, verdict, miss / size, abs(answer.value) / size - 1, turn)

    def mark(self, answers: Sequence[Answer]) -> Marks:
        """Raises `KinegonError` for an answer to a quantity that is undefined."""
        for answer in answers:
            self.check_defined(answer.quantity)
        columns = [self._column(answer.quantity) for answer in answers]
        results = [self._judge(a, c.exact) for a, c in zip(answers, columns, strict=True)]
        wrong = np.array([result.verdict == "wrong" for result in results])
        order = sorted(range(len(answers)), key=lambda i: columns[i].step)
        exact, leeway = np.array([r.exact for r in results], complex), [c.leeway for c in columns]
        if not wrong.any():
            loose = np.array([result.verdict == "imprecise" for result in results])
            if loose.sum() < 2:
                return Marks(results, [], self.right)
            evidence = Evidence(answers, exact, np.array(leeway))
            mistakes, _ = self._diagnoser.slight(answers, evidence, loose)
            for number, i in enumerate(i for i in order if loose[i] and mistakes):
                results[i] = results[i]._replace(role="follows" if number else "first")
            return Marks(results, mistakes, self.right)
        first = next(i for i in order if wrong[i])
        drawing = self._carried_on(results[first])
        carried = np.array([drawn_value(drawing, a.quantity) for a in answers], complex)
        follows = [
            r.verdict != "ok" and self._judge(r.answer, value).verdict == "ok"
            for r, value in zip(results, carried.tolist(), strict=True)
        ]
        # That value is the arbitrary one, so its agreeing with itself is no evidence.
        carried[first] = results[first].exact
        evidence = Evidence(answers, exact, np.array(leeway))
        strays = np.array([c.strays for c in columns]).T
        blameless = evidence.without_mistake(wrong, carried, strays)
        mistakes, explained = self._diagnoser.diagnose(answers, evidence, wrong, blameless)
        if mistakes:
            follows = [r.verdict != "ok" and hit for r, hit in zip(results, explained, strict=True)]
            # A value only a little off may be where the mistake came in.
            at = mistakes[0].at.name if mistakes[0].at else None
            first = next(
                i for i in order if wrong[i] or (follows[i] and answers[i].quantity.name == at)
            )
        results[first] = results[first]._replace(role="first")
        for i in order[order.index(first) + 1 :]:
            results[i] = results[i]._replace(role="follows" if follows[i] else "")
        return Marks(results, mistakes, self.right)

    def _carried_on(self, result: Result) -> Construction:
        """The construction done rightly from one wrong value onward."""
        (quantity, value, directed, _), exact = result.answer, result.exact
        if exact and not directed:
            value = abs(value) * exact / abs(exact)
        taken = {quantity.name: value}
        if quantity.to:
            taken.setdefault(quantity._replace(of=quantity.to, to=quantity.of).name, -value)
        m = self.assembly.mechanism
        for i, drive in enumerate(m.inputs):
            if quantity in input_quantities(m, drive):
                kind, target, _, angle = drive.timed
                along = self.right.graph.guides[target] if kind == "slider" else unit(angle or 0)
                rate = value if drive.kind == "point" else (value / along).real
                m = m.with_input(i, **{RATES[quantity.order]: rate})
        return self.constructor.draw(Mistakes(taken=taken), m.inputs)
