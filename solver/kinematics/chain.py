"""A mechanism as vectors between its points, each a function of a few variables.

Every link has an angle and every straight guide a travel. Blocks, gears and inputs tie these
together linearly, so those ties are substituted away here. What is left to solve is that every
loop of vectors closes.
"""

import cmath
import math
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from solver.model import shapes
from solver.model.errors import AssemblyError
from solver.model.mechanism import GROUND, Circle, Line, Mechanism, Rolling, Slider
from solver.model.vectors import unit

#: A weighted sum of variables, as (variable, weight) pairs.
Terms = tuple[tuple[int, float], ...]


class LinearExpression(NamedTuple):
    """An angle or a travel: a weighted sum of variables plus a constant."""

    terms: Terms = ()
    constant: float = 0.0


def combine(
    parts: Iterable[tuple[LinearExpression, float]], constant: float = 0.0
) -> LinearExpression:
    weights: dict[int, float] = {}
    for expression, scale in parts:
        constant += scale * expression.constant
        for variable, weight in expression.terms:
            before = weights.pop(variable, 0.0)
            if abs(total := before + scale * weight) > 1e-12 * abs(before):
                weights[variable] = total
    return LinearExpression(tuple(sorted(weights.items())), constant)


class Edge(NamedTuple):
    """head = tail + (fixed + along · slip) · exp(j · turn)"""

    tail: str
    head: str
    turn: Terms
    fixed: complex
    slip: Terms
    along: complex
    link: str | None

    @property
    def variables(self) -> set[int]:
        return {variable for variable, _ in self.turn + self.slip}

    def reverse(self) -> "Edge":
        return self._replace(tail=self.head, head=self.tail, fixed=-self.fixed, along=-self.along)


class Member(NamedTuple):
    """A rigid link, or the slide from a guide's own point to the point that runs on it."""

    link: str | None
    shape: dict[str, complex]
    angle: LinearExpression
    travel: LinearExpression | None = None

    def edge(self, tail: str, head: str) -> Edge:
        fixed, turned = self.shape[head] - self.shape[tail], unit(self.angle.constant)
        if self.travel is None:
            turn = self.angle.terms if fixed else ()
            return Edge(tail, head, turn, fixed * turned, (), 0j, self.link)
        along = turned if tail == next(iter(self.shape)) else -turned
        fixed = fixed * turned + along * self.travel.constant
        return Edge(tail, head, self.angle.terms, fixed, self.travel.terms, along, self.link)


class Track(NamedTuple):
    """Where a slider or a wheel's centre is on its guide, and which way the guide runs there."""

    travel: LinearExpression
    direction: LinearExpression


class Chain:
    """The first `drives` variables are the inputs (two for a driven point); the rest are unknown.

    With `driven` false the inputs are left out, which gives the mechanism's own freedom.
    """

    def __init__(self, mechanism: Mechanism, driven: bool = True) -> None:
        m = self.mechanism = mechanism
        self.size = shapes.size_of(m)
        self.origin = m.points[m.ground_points[0]] if m.ground_points else 0j
        #: For each variable: its sketched value, its kind, and what counts as a radian of it.
        self.is_angle: list[bool] = []
        self.sketch: list[float] = []
        self.scale: list[float] = []
        #: Ties that were left over when every variable in them was already settled.
        self.surplus = 0
        self.driven_points: dict[str, int] = {}
        self._sketched = shapes.sketched_angles(m)
        self._joints: list[float] = []
        self._substituted: dict[int, LinearExpression] = {}
        self._members: list[Member] = []
        self._tracks: dict[str, Track] = {}
        self._wheel_sides: dict[str, int] = {}

        inputs = m.inputs if driven else ()
        drives = [self._drive(drive.kind, drive.target) for drive in inputs]
        self.drives = len(self.sketch)
        angles = self._add_links()
        for name, slider in m.sliders.items():
            self._tracks[name] = self._add_slider(slider, angles)
        for drive, variable in zip(inputs, drives, strict=True):
            if drive.kind == "link":
                turn = combine(
                    [(angles[drive.target], 1), (angles[drive.relative_to or GROUND], -1)]
                )
                self._tie_input(variable, turn, drive.position.real, math.tau)
            elif drive.kind == "slider":
                guide = m.sliders[drive.target].guide
                lap = math.tau * guide.radius if isinstance(guide, Circle) else None
                travel = self._tracks[drive.target].travel
                self._tie_input(variable, travel, drive.position.real, lap)
        for name, wheel in m.rolling.items():
            self._add_rolling(name, wheel, angles)

        self.angles = {name: self._resolve(expression) for name, expression in angles.items()}
        self.tracks = {name: Track(*map(self._resolve, t)) for name, t in self._tracks.items()}
        self.members = [
            Member(link, shape, self._resolve(angle), travel and self._resolve(travel))
            for link, shape, angle, travel in self._members
        ]
        self.unknowns = [
            v for v in range(self.drives, len(self.sketch)) if v not in self._substituted
        ]

    @cached_property
    def fixed_points(self) -> dict[str, complex]:
        """The ground's points from `origin`, so that a far-off mechanism loses no digits."""
        return {p: self.mechanism.points[p] - self.origin for p in self.mechanism.ground_points}

    @cached_property
    def members_at(self) -> dict[str, list[Member]]:
        found: dict[str, list[Member]] = {point: [] for point in self.mechanism.points}
        for member in self.members:
            for point in member.shape:
                found[point].append(member)
        return found

    @property
    def redundancy(self) -> int:
        """How many more equations there are than unknowns."""
        equations = sum(2 * (len(member.shape) - 1) for member in self.members)
        moving = len(self.mechanism.points) - len(self.fixed_points) - len(self.driven_points)
        return equations + self.surplus - 2 * moving - len(self.unknowns)

    def sketched(self, expression: LinearExpression) -> float:
        return expression.constant + sum(self.sketch[v] * weight for v, weight in expression.terms)

    def _variable(
        self, sketched: float, length: float | None, joints: float = 0
    ) -> LinearExpression:
        self.sketch.append(sketched)
        self.is_angle.append(length is None)
        self.scale.append(length or 1.0)
        self._joints.append(joints)
        return LinearExpression(((len(self.sketch) - 1, 1.0),))

    def _drive(self, kind: str, target: str) -> int:
        first = len(self.sketch)
        if kind == "point":
            self.surplus += 2 * (target in self.driven_points)
            self.driven_points[target] = first
            self._variable(self.mechanism.points[target].real, self.size)
            self._variable(self.mechanism.points[target].imag, self.size)
        elif kind == "slider":
            guide = self.mechanism.sliders[target].guide
            curved = guide.radius if isinstance(guide, Circle) else math.inf
            self._variable(0.0, min(curved, self.size))
        else:
            self._variable(0.0, None)
        return first

    def _add_links(self) -> dict[str, LinearExpression]:
        m = self.mechanism
        uses = dict.fromkeys(m.points, 0)
        for link in m.links.values():
            for point in link.points:
                uses[point] += 1
        for slider in m.sliders.values():
            uses[slider.point] += 1
        angles = {GROUND: LinearExpression()}
        for name in m.moving_links:
            shape = shapes.link_shape(m, name)
            joints = sum(uses[point] > 1 for point in shape)
            angles[name] = self._variable(self._sketched[name], None, joints)
            self._members.append(Member(name, shape, angles[name]))
        return angles

    def _add_slide(
        self, point: str, line: Line, offset: float, on: str, angle: LinearExpression
    ) -> Track:
        sketch = self.mechanism.points
        along = shapes.dot(
            sketch[point] - sketch[line.through], unit(self._sketched[on] + line.angle)
        )
        track = Track(self._variable(along, self.size, 1.5), combine([(angle, 1)], line.angle))
        shape = {line.through: 0j, point: 1j * offset}
        self._members.append(Member(on, shape, track.direction, track.travel))
        return track

    def _add_arm(self, centre: str, point: str, radius: float, on: str) -> LinearExpression:
        """An unseen link that holds a point at a fixed distance from a centre."""
        sketch = self.mechanism.points
        angle = self._variable(cmath.phase(sketch[point] - sketch[centre]), None, 2)
        self._members.append(Member(on, {centre: 0j, point: complex(radius)}, angle))
        return angle

    def _add_slider(self, slider: Slider, angles: dict[str, LinearExpression]) -> Track:
        guide, on = slider.guide, angles[slider.on]
        if isinstance(guide, Line):
            track = self._add_slide(slider.point, guide, guide.offset, slider.on, on)
        else:
            arm = self._add_arm(guide.centre, slider.point, guide.radius, slider.on)
            travel = combine([(arm, guide.radius), (on, -guide.radius)])
            track = Track(travel, combine([(arm, 1)], math.pi / 2))
        if slider.link is not None:
            fixed = shapes.link_angle(self.mechanism, slider, self._sketched)
            tie = combine([(angles[slider.link], 1), (track.direction, -1)], -fixed)
            self._tie(combine([(tie, 1)], -math.tau * round(self.sketched(tie) / math.tau)))
        return track

    def _tie_input(
        self, variable: int, expression: LinearExpression, position: float, lap: float | None
    ) -> None:
        sketched = self.sketched(expression)
        # The stated position means the turn nearest the sketch.
        laps = lap * round((position - sketched) / lap) if lap else 0.0
        self.sketch[variable] = sketched + laps
        self._tie(combine([(expression, 1), (LinearExpression(((variable, 1.0),)), -1)], laps))

    def wheel_side(self, name: str) -> int:
        """+1 if a wheel is on the left of its straight track, -1 if on the right."""
        return self._wheel_sides[name]

    def _add_rolling(self, name: str, wheel: Rolling, angles: dict[str, LinearExpression]) -> None:
        sketch, track, r = self.mechanism.points, wheel.track, wheel.radius
        spin, on = angles[wheel.link], angles[wheel.on]
        if isinstance(track, Line):
            heading = unit(self._sketched[wheel.on] + track.angle)
            left = shapes.cross(heading, sketch[wheel.centre] - sketch[track.through])
            side = self._wheel_sides[name] = 1 if left >= track.offset else -1
            slide = self._add_slide(wheel.centre, track, track.offset + side * r, wheel.on, on)
            tie = combine([(spin, 1), (on, -1), (slide.travel, side / r)])
            self._tie(combine([(tie, 1)], -self.sketched(tie)))
            return
        ratio = -track.radius / r if track.inside else track.radius / r
        arm = self._carrier(name, wheel, track, abs(r * (1 + ratio)))
        drawn = cmath.phase(sketch[wheel.centre] - sketch[track.centre])
        rough = math.remainder(drawn - self.sketched(arm), math.tau)
        tie = combine([(spin, 1), (on, ratio), (arm, -1 - ratio)])
        self._tie(combine([(tie, 1)], (1 + ratio) * rough - self.sketched(tie)))

    def _carrier(
        self, name: str, wheel: Rolling, track: Circle, distance: float
    ) -> LinearExpression:
        """The direction of the line of centres: of the link that holds both, if there is one."""
        for member in [Member(GROUND, self.fixed_points, LinearExpression()), *self._members]:
            if member.travel is None and {wheel.centre, track.centre} <= member.shape.keys():
                line = member.shape[wheel.centre] - member.shape[track.centre]
                if abs(abs(line) - distance) > 1e-6 * distance:
                    holder = "the ground" if member.link == GROUND else f"link {member.link}"
                    raise AssemblyError(
                        f"The circles of {name} touch when {track.centre} and {wheel.centre} are "
                        f"{distance:.8g} {self.mechanism.unit} apart, but {holder} "
                        f"holds them {abs(line):.8g} apart. Change a radius or that distance.",
                        [wheel.link, wheel.on],
                        abs(abs(line) - distance),
                    )
                return combine([(member.angle, 1)], cmath.phase(line))
        return self._add_arm(track.centre, wheel.centre, distance, wheel.on)

    def _tie(self, expression: LinearExpression) -> None:
        """Make `expression` zero, by giving up the variable that the loops need least."""
        expression = self._resolve(expression)
        weights = {v: weight for v, weight in expression.terms if v >= self.drives}
        if not weights:
            self.surplus += bool(expression.terms) or abs(expression.constant) > 1e-9
            return
        pivot = min(weights, key=lambda v: self._joints[v])
        rest = LinearExpression(
            tuple(term for term in expression.terms if term[0] != pivot), expression.constant
        )
        self._substituted[pivot] = combine([(rest, -1 / weights[pivot])])

    def _resolve(self, expression: LinearExpression) -> LinearExpression:
        while any(v in self._substituted for v, _ in expression.terms):
            parts = [
                (self._substituted.get(v, LinearExpression(((v, 1.0),))), w)
                for v, w in expression.terms
            ]
            expression = combine(parts, expression.constant)
        return expression
