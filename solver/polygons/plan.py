"""Works out the order of a construction. Both polygons follow the same plan."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from solver.model.mechanism import GROUND, Part
from solver.model.quantities import LinkPoint, Relation
from solver.model.vectors import cross
from solver.polygons.graph import Graph

Route = tuple[Relation, ...]
_LONGEST = 6


class Given(NamedTuple):
    """An input's rate."""

    number: int


class Follow(NamedTuple):
    """A link's rate follows from that of `leader`: it slides on it, or input `number` ties them."""

    link: str
    leader: str
    number: int | None = None


class Lay(NamedTuple):
    """A relation that is wholly known is laid off from its start."""

    relation: Relation


class Read(NamedTuple):
    """Both ends of a relation are known, so its rate can be measured."""

    relation: Relation


class Copy(NamedTuple):
    """Further points of a link come from its image on two vertices."""

    link: str
    base: tuple[LinkPoint, LinkPoint]
    link_points: tuple[LinkPoint, ...]


class Side(NamedTuple):
    """A way from a known vertex to the one sought. The `open` relations have only a direction."""

    path: Route
    open: Route


class Close(NamedTuple):
    """Two sides meet at a new vertex, unless their lines are `parallel`."""

    sides: tuple[Side, Side]
    parallel: bool = False


class Auxiliary(NamedTuple):
    """The point of a floating link where the lines of two of its leads cross."""

    link: str
    link_point: LinkPoint
    leads: tuple[Relation, Relation]
    feet: tuple[LinkPoint, LinkPoint]


class Borrow(NamedTuple):
    """No construction gives this rate, so it is taken from the analytic solution."""

    part: Part
    singular: bool


Move = Given | Follow | Lay | Read | Copy | Close | Auxiliary | Borrow


class Planner:
    """Lines that cross at a sine below `shallow` count as parallel.

    With `images` false, a link's third point comes from two vector equations.
    """

    def __init__(self, graph: Graph, shallow: float, singular: bool, images: bool = True) -> None:
        self.graph, self.shallow, self.images = graph, shallow, images
        self.moves: list[Move] = []
        self.found = dict.fromkeys(graph.link_points[GROUND])
        self.rates: set[Part] = set()
        self._auxiliary: set[str] = set()
        m = graph.mechanism
        self._learn(Part("link", GROUND))
        for number, drive in enumerate(given.timed for given in m.inputs):
            if drive.relative_to in (None, GROUND) and drive.along is None:
                self.moves.append(Given(number))
                if drive.kind == "point":
                    self.found[LinkPoint(drive.target)] = None
                elif Part(drive.kind, drive.target) not in self.rates:
                    self._learn(Part(drive.kind, drive.target))
        parts = [Part("link", k) for k in m.links] + [Part("slider", k) for k in m.sliders]
        while True:
            self._spread()
            missing = [part for part in parts if part not in self.rates]
            if not missing:
                break
            closes = sorted(self._closes(), key=self._cost)
            if closes and not closes[0].parallel:
                self._close(closes[0])
            elif (closes and singular) or not self._triad():
                self._borrow(closes[0] if closes and singular else None, missing, singular)

    def _unknown(self, relation: Relation) -> Part | None:
        rate = self.graph.rate(relation)
        return None if rate in self.rates else rate

    def _learn(self, part: Part) -> None:
        self.rates.add(part)
        if part.kind != "link":
            return
        graph, m = self.graph, self.graph.mechanism
        ties: list[tuple[str, str, int | None]] = [
            (s.link, s.on, None)
            for s in m.sliders.values()
            if s.link and graph.turns_with(s.link) == graph.turns_with(s.on)
        ]
        ties += [
            (drive.target, drive.relative_to, number)
            for number, drive in enumerate(given.timed for given in m.inputs)
            if drive.relative_to and drive.relative_to != GROUND
        ]
        for a, b, number in ties:
            other = b if a == part.name else a if b == part.name else None
            if other is not None and Part("link", other) not in self.rates:
                self.moves.append(Follow(other, part.name, number))
                self._learn(Part("link", other))

    def _spread(self) -> None:
        """Take everything that needs no intersection."""
        before = -1
        while before < len(self.moves):
            before = len(self.moves)
            for link in self.graph.link_points:
                self._spread_over(link)
            helping = None
            for link_point in list(self.found):
                for relation in self.graph.joints.get(link_point, ()):
                    unknown = self._unknown(relation)
                    if relation.end in self.found:
                        if unknown and not relation.backward:
                            self.moves.append(Read(relation))
                            self._learn(unknown)
                    elif not unknown and relation.end in self.graph.wanted:
                        self._lay(relation)
                    elif not unknown and self._starts_a_link(relation.end):
                        helping = helping or relation
            # A helping point is a last resort, and worth finding only as the first of its link.
            if helping and before == len(self.moves):
                self._lay(helping)

    def _starts_a_link(self, link_point: LinkPoint) -> bool:
        graph = self.graph
        return not any(
            s in self.found for k in graph.links_at[link_point] for s in graph.link_points[k]
        )

    def _lay(self, relation: Relation) -> None:
        self.moves.append(Lay(relation))
        self.found[relation.end] = None

    def _spread_over(self, link: str) -> None:
        graph = self.graph
        have = [link_point for link_point in graph.link_points[link] if link_point in self.found]
        want = [s for s in graph.link_points[link] if s not in self.found and s in graph.wanted]
        known = Part("link", link) in self.rates
        if not have or (known and not want):
            return
        pairs = [Relation("rigid", a, b, link) for a, b in combinations(have, 2)]
        base = next((r for r in pairs if abs(graph.arm(r)) > self.shallow * graph.size), None)
        if base is None:
            for link_point in want:
                relation = Relation("rigid", have[0], link_point, link)
                if not self._unknown(relation):
                    self._lay(relation)
                    break
            return
        if not known:
            self.moves.append(Read(base))
            self._learn(Part("link", link))
        for link_point in [] if self.images else list(want):
            a, b = (Relation("rigid", end, link_point, link) for end in (base.tail, base.head))
            if self._sine(a, b) > 0.02:
                self._close(Close((Side((a,), (a,)), Side((b,), (b,)))))
                want.remove(link_point)
        if want:
            self.moves.append(Copy(link, (base.tail, base.head), tuple(want)))
            self.found.update(dict.fromkeys(want))

    def _paths(
        self, path: Route, link_point: LinkPoint, room: int, skip: str | None
    ) -> Iterator[Route]:
        """The ways from a link point to a known vertex that meet exactly `room` more unknowns."""
        for relation in self.graph.leaving(link_point, skip):
            unknown = self._unknown(relation)
            if unknown and (not room or any(self._unknown(r) == unknown for r in path)):
                continue
            left, longer = room - bool(unknown), (*path, relation)
            if relation.end in self.found:
                if not left:
                    yield longer
            elif len(longer) < _LONGEST and all(relation.end != r.start for r in longer):
                link = relation.owner if relation.kind == "rigid" else None
                yield from self._paths(longer, relation.end, left, link)

    def _sine(self, a: Relation, b: Relation) -> float:
        sizes = [abs(self.graph.direction(r)) for r in (a, b)]
        if any(
            r.kind == "rigid" and s <= self.shallow * self.graph.size
            for r, s in zip((a, b), sizes, strict=True)
        ):
            return 0.0
        return abs(cross(self.graph.direction(a), self.graph.direction(b))) / (sizes[0] * sizes[1])

    def _closes(self) -> Iterator[Close]:
        for start in self.found:
            for path in self._paths((), start, 2, None):
                i, j = (n for n, relation in enumerate(path) if self._unknown(relation))
                # Meet at a real point if one lies between the two unknown vectors.
                cut = min(range(i, j), key=lambda n: path[n].end.link is not None) + 1
                back = _reversed(path[cut:])
                sides = Side(path[:cut], (path[i],)), Side(back, (path[j].reverse(),))
                yield Close(sides, self._sine(path[i], path[j]) < self.shallow)

    def _cost(self, close: Close) -> tuple[bool, int, int, bool]:
        path = close.sides[0].path + close.sides[1].path
        helpers = sum(r.end not in self.graph.wanted for r in path)
        # Textbooks start from the moving vertex, and close on the line through the pole.
        return close.parallel, len(path), helpers, path[0].start in self.graph.link_points[GROUND]

    def _close(self, close: Close) -> None:
        self.moves.append(close)
        self.found[close.sides[0].path[-1].end] = None
        for side in close.sides:
            if len(side.open) == 1 and (unknown := self._unknown(side.open[0])):
                self._learn(Part(unknown.kind, side.open[0].owner))

    def _triad(self) -> bool:
        """Find an auxiliary point of a link that hangs on three leads."""
        graph = self.graph
        for link, link_points in graph.link_points.items():
            if Part("link", link) in self.rates or link in self._auxiliary:
                continue
            leads: dict[Part | None, tuple[Route, Relation]] = {}
            paths = [
                path for link_point in link_points for path in self._paths((), link_point, 1, link)
            ]
            for path in map(_reversed, sorted(paths, key=len)):
                lead = next(r for r in path if self._unknown(r))
                leads.setdefault(self._unknown(lead), (path, lead))
            leads.pop(Part("link", graph.turns_with(link)), None)
            pairs = [
                p for p in combinations(leads.values(), 2) if self._sine(p[0][1], p[1][1]) > 1e-3
            ]
            if len(leads) < 3 or not pairs:
                continue
            (first, a), (second, b) = max(pairs, key=lambda p: self._sine(p[0][1], p[1][1]))
            feet = first[-1].end, second[-1].end
            p, q = (graph.positions[foot.point] for foot in feet)
            u, v = 1j * graph.direction(a), 1j * graph.direction(b)
            link_point = LinkPoint(graph.name_point(p + u * cross(q - p, v) / cross(u, v), "STUW"))
            graph.carry(link, link_point, wanted=True)
            self._auxiliary.add(link)
            self.moves.append(Auxiliary(link, link_point, (a, b), feet))
            ends = [Relation("rigid", foot, link_point, link) for foot in feet]
            self._close(
                Close(
                    (Side((*first, ends[0]), (a, ends[0])), Side((*second, ends[1]), (b, ends[1])))
                )
            )
            return True
        return False

    def _borrow(self, close: Close | None, missing: list[Part], singular: bool) -> None:
        if close is not None:
            self.moves.append(close)
        reachable = [
            self._unknown(r) for link_point in self.found for r in self.graph.leaving(link_point)
        ]
        if close is not None:
            reachable.insert(0, self._unknown(close.sides[0].open[0]))
        part = next((part for part in reachable if part), missing[0])
        self.moves.append(Borrow(part, singular))
        self._learn(part)


def _reversed(path: Route) -> Route:
    return tuple(relation.reverse() for relation in reversed(path))
