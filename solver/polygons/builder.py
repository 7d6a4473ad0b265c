"""Carries out a plan with ruler and set square, for one of the two polygons.

v_P = v_Q + jωR,   a_P = a_Q − ω²R + jαR,   for two points of a link, with R from Q to P
"""

import cmath
from collections.abc import Callable, Sequence

from solver.joints import joint_of
from solver.model.mechanism import GROUND, Input, Part
from solver.model.quantities import (
    DRAWN_AS,
    Kind,
    LinkPoint,
    Quantity,
    Relation,
    VectorKind,
    angular,
    total,
)
from solver.model.vectors import cross, dot
from solver.polygons import plan
from solver.polygons.graph import Graph
from solver.polygons.polygon import DirectionLine, Mistakes, Polygon, Polygons, Step, Vector

Piece = tuple[Quantity, VectorKind, complex]


class PolygonBuilder:
    """`velocity` is the finished velocity polygon, when this one is of accelerations.

    `borrow` supplies a rate that no construction gives.
    """

    def __init__(
        self,
        graph: Graph,
        inputs: Sequence[Input],
        velocity: Polygon | None,
        borrow: Callable[[Part, int], float],
        mistakes: Mistakes,
    ) -> None:
        self.graph, self.inputs, self.borrow, self.mistakes = graph, inputs, borrow, mistakes
        self.polygon = Polygon(2 if velocity else 1)
        self.order = self.polygon.order
        self.vertices, self.rates = self.polygon.vertices, self.polygon.rates
        self._so_far = Polygons(graph, velocity or self.polygon, self.polygon)
        self._fixed = set(graph.link_points[GROUND])
        self._drawn: set[str] = set()
        self._move: plan.Move | None = None

    def draw(self, moves: Sequence[plan.Move]) -> Polygon:
        self.vertices.update(dict.fromkeys(self.graph.link_points[GROUND], 0j))
        self.rates[Part("link", GROUND)] = 0.0
        self._add(Step("pole", link_points=tuple(self.graph.link_points[GROUND])))
        for self._move in moves:
            match self._move:
                case plan.Given(number):
                    self._given(self.inputs[number])
                case plan.Follow(link, leader, number):
                    self._follow(link, leader, number)
                case plan.Lay(relation):
                    self._lay(relation)
                case plan.Read(relation):
                    self._read_between(relation)
                case plan.Copy(link, base, link_points):
                    self._copy(link, base, link_points)
                case plan.Close(sides, parallel):
                    self._close(sides, parallel)
                case plan.Auxiliary():
                    self._add(Step("auxiliary"))
                case plan.Borrow(part):
                    self.rates[part] = self.borrow(part, self.order)
                    self._add(Step("borrow", rate=part))
        return self.polygon

    def _add(self, step: Step) -> None:
        """Record a step, with each vector once. Past a toggle there is nothing left to draw."""
        fresh = []
        for vector in step.vectors:
            if vector.quantity.name not in self._drawn and cmath.isfinite(vector.value):
                self._drawn.add(vector.quantity.name)
                fresh.append(vector)
        values = [v.value for v in step.vectors] + [
            self.vertices[link_point] for link_point in step.link_points
        ]
        values += [step.line.through] if step.line else []
        values += [self.rates[step.rate]] if step.rate and step.action != "borrow" else []
        if all(map(cmath.isfinite, values)):
            self.polygon.steps.append(step._replace(move=self._move, vectors=tuple(fresh)))

    def _pencil(self, value: complex, order: int) -> complex:
        return self.mistakes.pencil(value, order) if self.mistakes.pencil and value else value

    def _mark(self, link_point: LinkPoint, at: complex) -> complex:
        self.vertices[link_point] = self.mistakes.taken.get(total(self.order, link_point).name, at)
        return self.vertices[link_point]

    def _absolute(self, link_point: LinkPoint, link: str | None = None) -> Vector:
        return Vector(
            total(self.order, link_point), "absolute", 0j, self.vertices[link_point], link
        )

    def _given(self, given: Input) -> None:
        drive, value = given.timed, given.values[self.order]
        if drive.kind == "point":
            link_point = LinkPoint(drive.target)
            self.vertices[link_point] = complex(value)
            self._add(
                Step("given", vectors=(self._absolute(link_point),), link_points=(link_point,))
            )
        else:
            self.rates[Part(drive.kind, drive.target)] = value.real
            self._add(Step("given", rate=Part(drive.kind, drive.target)))

    def _follow(self, link: str, leader: str, number: int | None) -> None:
        rate = self.rates[Part("link", leader)]
        if number is not None:
            drive = self.inputs[number]
            rate += drive.values[self.order].real * (1 if drive.timed.target == link else -1)
        self.rates[Part("link", link)] = rate
        if self.graph.turns(link):
            self._add(Step("follow", rate=Part("link", link)))

    def _omega(self, link: str) -> float:
        return self._so_far.rate(Part("link", link), 1)

    def _known_pieces(self, relation: Relation) -> list[Piece]:
        """The parts of a relation that do not depend on its own rate in this polygon."""
        graph, m, owner = self.graph, self.graph.mechanism, relation.owner

        def piece(kind: Kind, value: complex) -> Piece:
            return Quantity(kind, relation.head, relation.tail, owner), DRAWN_AS[kind], value

        if relation.kind == "swing":
            reference, pin = graph.swings[owner]
            r = graph.positions[relation.head.point] - graph.positions[pin]
            drive = next(d for d in self.inputs if d.timed[:2] == ("link", owner))
            slip = 1j * drive.velocity.real * r
            if self.order == 1:
                return [piece("vs", slip)]
            return [
                piece("ac", 2j * self._omega(reference) * slip),
                piece("asn", -(drive.velocity.real**2) * r),
                piece("as", 1j * drive.acceleration.real * r),
            ]
        if self.order == 1 or relation.kind == "hinge":
            return []
        if relation.kind == "rigid":
            if graph.rate(relation) is None:
                return []
            normal = -(self._omega(owner) ** 2) * graph.arm(relation)
            return [piece("an", normal * self.mistakes.normal.get(owner, 1.0))]
        assert relation.joint is not None
        terms = joint_of(m, relation.joint).known_terms(graph.pose, self._so_far)
        factors = {"ac": self.mistakes.coriolis.get(owner, 1.0)}
        return [piece(kind, value * factors.get(kind, 1.0)) for kind, value in terms]

    def _open_piece(self, relation: Relation, value: complex) -> Piece:
        """The part of a relation that lies along its known direction."""
        head, tail, owner = relation.head, relation.tail, relation.owner
        if tail in self._fixed and (self.order == 1 or not self._known_pieces(relation)):
            return total(self.order, head), "absolute", value
        if relation.kind == "slip":
            return Quantity("vs" if self.order == 1 else "as", head, tail, owner), "slip", value
        if self.order == 1:
            return Quantity("v", head, tail, owner), "relative", value
        return Quantity("at", head, tail, owner), "tangential", value

    def _pieces(self, relation: Relation) -> list[Piece]:
        pieces = self._known_pieces(relation)
        if rate := self.graph.rate(relation):
            size = self.rates[Part(rate.kind, relation.owner)]
            pieces.append(self._open_piece(relation, size * self.graph.direction(relation)))
        return pieces

    def _arrow(self, relation: Relation, piece: Piece, at: complex) -> tuple[Vector, complex]:
        """A piece drawn on from `at`, and where that leaves the pencil."""
        quantity, kind, value = piece
        m, link = self.graph.mechanism, relation.owner
        if relation.joint is not None:
            pair = m.pairs[relation.joint]
            link = pair.on if relation.kind == "slip" and pair.on != GROUND else pair.link or GROUND
        if relation.backward:
            return Vector(quantity, kind, at - value, at, link), at - value
        return Vector(quantity, kind, at, at + value, link), at + value

    def _lay_off(self, relation: Relation, pieces: list[Piece], at: complex) -> complex:
        for quantity, kind, value in pieces:
            value = self.mistakes.taken.get(quantity.name, self._pencil(value, self.order))
            vector, at = self._arrow(relation, (quantity, kind, value), at)
            if vector.quantity.name not in self._drawn:
                self._add(Step("lay", relation=relation, vectors=(vector,)))
        return at

    def _resultant(self, relation: Relation) -> tuple[Vector, ...]:
        """The whole relative acceleration, over its normal and tangential parts."""
        head, tail = relation.head, relation.tail
        whole = head in self.vertices and tail in self.vertices and tail not in self._fixed
        turning = relation.kind == "rigid" and self.graph.rate(relation)
        if self.order == 1 or not turning or not whole:
            return ()
        quantity = total(2, head, tail, relation.owner)
        return (
            Vector(quantity, "relative", self.vertices[tail], self.vertices[head], relation.owner),
        )

    def _lay(self, relation: Relation) -> None:
        steps, link_point = self.polygon.steps, relation.end
        count = len(steps)
        start = self.vertices[relation.start]
        self._mark(link_point, self._lay_off(relation, self._pieces(relation), start))
        link = relation.owner if relation.kind == "rigid" else None
        vectors = (*self._resultant(relation), self._absolute(link_point, link))
        if self.order == 1 and len(steps) == count + 1:
            # One stroke gives the vertex, so it is one step.
            self._drawn.discard(steps[-1].vectors[0].quantity.name)
            self._add(
                Step(
                    "lay",
                    None,
                    relation,
                    (*steps.pop().vectors, *vectors),
                    link_points=(link_point,),
                )
            )
        else:
            self._add(Step("place", None, relation, vectors, link_points=(link_point,)))

    def _read(self, relation: Relation, start: complex, end: complex) -> None:
        """Measure a relation's rate between two points of the drawing."""
        direction = self.graph.direction(relation)
        value = start - end if relation.backward else end - start
        part = relation.joint or Part("link", relation.owner)
        quantity, kind, _ = self._open_piece(relation, value)
        value = self.mistakes.taken.get(quantity.name, value)
        rate = dot(value, direction) / abs(direction) ** 2
        if part.kind == "link" and self.mistakes.taken:
            rate = self.mistakes.taken.get(angular(self.order, part.name).name, rate).real
        self.rates.setdefault(part, rate)
        vector, _ = self._arrow(relation, (quantity, kind, value), start)
        self._add(Step("read", None, relation, (vector, *self._resultant(relation)), rate=part))

    def _read_between(self, relation: Relation) -> None:
        at = self._lay_off(relation, self._known_pieces(relation), self.vertices[relation.start])
        self._read(relation, at, self.vertices[relation.end])

    def _copy(
        self, link: str, base: tuple[LinkPoint, LinkPoint], link_points: tuple[LinkPoint, ...]
    ) -> None:
        positions = self.graph.positions
        p, q = (positions[link_point.point] for link_point in base)
        a, b = (self.vertices[link_point] for link_point in base)
        for link_point in link_points:
            place = (positions[link_point.point] - p) / (q - p)
            if (self.order, link, link_point.point) in self.mistakes.mirrored:
                place = place.conjugate()
            self._mark(link_point, a + self._pencil((b - a) * place, self.order))
        vectors = tuple(self._absolute(link_point, link) for link_point in link_points)
        self._add(Step("image", vectors=vectors, link_points=link_points, rate=Part("link", link)))

    def _close(self, sides: tuple[plan.Side, plan.Side], parallel: bool) -> None:
        lines = []
        for side in sides:
            at = self.vertices[side.path[0].start]
            for relation in side.path:
                is_open = relation in side.open
                at = self._lay_off(
                    relation, (self._known_pieces if is_open else self._pieces)(relation), at
                )
            direction = self._pencil(self.graph.direction(side.open[0]), 0)
            line = DirectionLine(at, direction / abs(direction), side.open[0], None)
            self._add(Step("line", relation=line.relation, line=line))
            lines.append(line)
        if parallel:
            self._add(Step("parallel"))
            return
        first, second = lines
        along = cross(second.through - first.through, second.direction)
        met = first.through + first.direction * along / cross(first.direction, second.direction)
        steps = self.polygon.steps
        for i in range(len(steps) - 1, -1, -1):
            if steps[i].move is not self._move:
                break
            if drawn := steps[i].line:
                steps[i] = steps[i]._replace(line=drawn._replace(met=met))
        link_point = sides[0].path[-1].end
        met = self._mark(link_point, met)
        pivoted = [r for s in sides for r in s.open if r.tail in self._fixed and r.kind == "rigid"]
        absolute = self._absolute(link_point, pivoted[0].owner if pivoted else None)
        self._add(Step("meet", vectors=(absolute,), link_points=(link_point,)))
        for side, line in zip(sides, lines, strict=True):
            if len(side.open) == 1:
                self._read(side.open[0], line.through, met)
