"""Plans a false position, for a group that no direct construction solves.

Assume the fewest rates that let the construction go on. It then comes to as many equations that it
has not used, the conditions. Only the drawing of the mechanism is read here, never a rate.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import permutations, starmap
from typing import NamedTuple

import numpy as np

from solver.model.mechanism import GROUND, Part
from solver.model.quantities import LinkPoint, Relation
from solver.model.vectors import Reals
from solver.polygons import plan
from solver.polygons.builder import PolygonBuilder
from solver.polygons.plan import Condition, FalsePosition, Move, rate_part
from solver.polygons.polygon import Mistakes
from solver.polygons.progress import Progress

#: For each input that gives one component of a point: the point and the direction.
Components = Mapping[int, tuple[LinkPoint, complex]]
Need = LinkPoint | Part

#: Bounds on the search: rates assumed together, rates tried at each turn, and attempts pursued.
_MOST_ASSUMED, _MOST_TRIED, _PURSUED = 8, 12, 2
#: Lines that cross at a smaller sine are hard to read, so another way is preferred.
_CLEAR = 0.15
#: If this many ways are all unclear, the fault is the pose's, and the best of them is taken.
_COMPARED = 3


class _Attempt(NamedTuple):
    assumed: tuple[Part, ...]
    progress: Progress
    #: The conditions that are independent, and the least sine at which anything crosses.
    conditions: tuple[Condition, ...] = ()
    sine: float = 1.0

    @property
    def closes(self) -> bool:
        return len(self.conditions) == len(self.assumed)


def plan_trials(start: Progress, components: Components) -> FalsePosition | None:
    """The first that can be drawn clearly; none at a singular pose, where no gap can close."""
    search = _Search(start, components)
    attempts = [_Attempt((), start)]
    for _ in range(_MOST_ASSUMED):
        tries = [(a, part) for a in attempts for part in a.progress.reachable()[::-1][:_MOST_TRIED]]
        attempts = []
        for attempt in starmap(search.go_on, tries):
            if attempt.closes and attempt.sine > _CLEAR:
                return search.move(attempt)
            attempts.append(attempt)
            if sum(attempt.closes for attempt in attempts) == _COMPARED:
                break
        if closed := [attempt for attempt in attempts if attempt.closes]:
            return search.move(max(closed, key=lambda attempt: attempt.sine))
        attempts.sort(key=lambda a: (-len(a.conditions), -len(a.progress.rates)))
        del attempts[_PURSUED:]
    return None


class _Search:
    def __init__(self, start: Progress, components: Components) -> None:
        self.start, self.graph, self.components = start, start.graph, components
        still = [replace(drive, velocity=0.0) for drive in self.graph.mechanism.inputs]
        # With all that is known set to zero, a drawing shows what the assumed rates alone do.
        self.blank = PolygonBuilder(self.graph, still, None, lambda *_: math.nan, Mistakes())
        self.blank.vertices.update(dict.fromkeys(start.found, 0j))
        self.blank.rates.update(dict.fromkeys(start.rates, 0.0))

    def go_on(self, attempt: _Attempt, part: Part) -> _Attempt:
        """Assume one more rate, and plan on until there are conditions enough or no way on."""
        progress = attempt.progress.fork()
        progress.learn(part)
        attempt = _Attempt((*attempt.assumed, part), progress)
        while True:
            done = len(progress.moves)
            progress.spread()
            # A reading uses only half of its equation, so that is where a condition shows first.
            has_read = any(isinstance(move, plan.Read) for move in progress.moves[done:])
            if has_read and (attempt := self._with_conditions(attempt)).closes:
                return attempt
            close = progress.best_close()
            if not close or close.parallel:
                return attempt if has_read else self._with_conditions(attempt)
            progress.close(close)

    def move(self, attempt: _Attempt) -> FalsePosition:
        moves = self._needed(attempt.progress, attempt.conditions)
        drawings = self._unit_drawings(attempt.assumed, moves)
        shifts = tuple(dict(drawing.vertices) for drawing in drawings)
        widening = tuple(drawing.gap(attempt.conditions[0]).size for drawing in drawings)
        return FalsePosition(attempt.assumed, moves, attempt.conditions, shifts, widening)

    def _is_fixed(self, condition: Condition) -> bool:
        """Whether its line is the same in every trial."""
        relation = condition.relation
        return not relation or (relation.start in self.start.found and not condition.whole)

    def _unit_drawings(
        self, assumed: Sequence[Part], moves: Sequence[Move]
    ) -> list[PolygonBuilder]:
        drawings = [self.blank.aside({p: float(p == part) for p in assumed}) for part in assumed]
        for drawing in drawings:
            drawing.carry_out(moves)
        return drawings

    def _with_conditions(self, attempt: _Attempt) -> _Attempt:
        """With the best conditions whose gaps change independently with the assumed rates."""
        progress, shallow = attempt.progress, self.start.shallow
        drawings = self._unit_drawings(attempt.assumed, progress.moves[len(self.start.moves) :])
        reaches = np.array([*map(_reach, drawings)])
        slopes: dict[Condition, Reals] = {}
        for condition in self._candidates(progress):
            slope = np.array([drawing.gap(condition).size for drawing in drawings]) / reaches
            if abs(slope).max() > shallow:
                slopes[condition] = slope
        chosen = attempt._replace(conditions=(), sine=1.0)
        while slopes := {c: s for c, s in slopes.items() if np.linalg.norm(s) > shallow}:
            sines = {c: float(np.linalg.norm(slope)) for c, slope in slopes.items()}
            best = min(
                slopes,
                key=lambda c: (sines[c] < _CLEAR, *self._shortness(progress, c)),
            )
            chosen = chosen._replace(
                conditions=(*chosen.conditions, best), sine=min(chosen.sine, sines[best])
            )
            used = slopes[best] / sines[best]
            slopes = {c: slope - used * (slope @ used) for c, slope in slopes.items()}
        closes = (m for m in self._needed(progress, chosen.conditions) if isinstance(m, plan.Close))
        crossings = (progress.sine(*(side.open[0] for side in close.sides)) for close in closes)
        return chosen._replace(sine=min([chosen.sine, *crossings]))

    def _shortness(self, progress: Progress, condition: Condition) -> tuple[bool, bool, int]:
        """A line that stays put is best, since the locus then simply cuts it."""
        moves = self._needed(progress, [condition])
        return not self._is_fixed(condition), condition.whole, len(moves)

    def _candidates(self, progress: Progress) -> Iterator[Condition]:
        """Every equation that a new vertex must satisfy. Those that gave it leave no gap."""
        graph, found = self.graph, progress.found
        for number, (link_point, along) in self.components.items():
            if link_point in found:
                yield Condition(link_point, along, number=number)
        new = [link_point for link_point in found if link_point not in self.start.found]
        relations = [r.reverse() for link_point in new for r in graph.joints.get(link_point, ())]
        for link in dict.fromkeys(k for point in new for k in graph.links_at[point] if k != GROUND):
            have = [link_point for link_point in graph.link_points[link] if link_point in found]
            relations += [Relation("rigid", a, b, link) for a, b in permutations(have[:8], 2)]
        for relation in relations:
            if relation.start in found and relation.end not in self.start.found:
                has_rate = graph.rate(relation) is not None
                direction = graph.direction(relation) if has_rate else 1.0
                direction /= abs(direction)
                yield Condition(relation.end, 1j * direction, relation)
                if not progress.unknown(relation):
                    yield Condition(relation.end, direction, relation, has_rate)

    def _needed(self, progress: Progress, conditions: Sequence[Condition]) -> tuple[Move, ...]:
        """The moves of a trial that its conditions depend on."""
        needs: set[Need] = {condition.link_point for condition in conditions}
        for _, _, relation, whole, _ in conditions:
            needs |= {relation.start, *[rate_part(relation)] * whole} if relation else set()
        kept = []
        for move in reversed(progress.moves[len(self.start.moves) :]):
            if isinstance(move, plan.Copy):
                move = move._replace(link_points=tuple(p for p in move.link_points if p in needs))
            takes, gives = self._ends(move)
            if needs.intersection(gives):
                needs.update(takes)
                kept.append(move)
        return tuple(reversed(kept))

    def _ends(self, move: Move) -> tuple[Sequence[Need], Sequence[Need]]:
        """The vertices and rates that a move takes, and those that it gives."""

        def rates(relations: Sequence[Relation]) -> list[Part]:
            return [rate_part(relation) for relation in relations if self.graph.rate(relation)]

        match move:
            case plan.Follow(link, leader):
                return [Part("link", leader)], [Part("link", link)]
            case plan.Lay(relation):
                return [relation.start, *rates([relation])], [relation.end]
            case plan.Read(relation):
                return [relation.start, relation.end], [rate_part(relation)]
            case plan.Copy(_, base, link_points):
                return base, link_points
        assert isinstance(move, plan.Close)
        first, second = move.sides
        known = [r for side in move.sides for r in side.path if r not in side.open]
        takes: list[Need] = [first.path[0].start, second.path[0].start, *rates(known)]
        return takes, [first.path[-1].end, *rates(first.open + second.open)]


def _reach(drawing: PolygonBuilder) -> float:
    return max(map(abs, drawing.vertices.values())) or 1.0
