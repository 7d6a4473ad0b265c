"""Velocities by instant centres.

A link turns about its centre with the ground, and two links have one velocity at their own:

    v_P = jω(P − I_1j),   ω_j/ω_i = (I_ij − I_1i)/(I_ij − I_1j)
"""

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from solver.analysis.centres import Centre
from solver.methods.kennedy import CLOSE, Links, Located, Locator
from solver.methods.refusal import MethodError, require_one_regular_input
from solver.model.errors import links_named
from solver.model.mechanism import GROUND
from solver.model.motion import Motion
from solver.model.vectors import cross, dot, unit

_NAME = "The method of instant centres"
#: No sheet holds the centres of more links than this.
MOST_LINKS = 30
#: Up to this many links, books locate every centre; beyond, only those that are needed.
_ALL_UP_TO = 4


class Twist(NamedTuple):
    """A link's angular velocity, and the velocity of its point that is `at` one place."""

    omega: float
    at: complex
    velocity: complex

    def of(self, place: complex) -> complex:
        turned = 1j * self.omega * (place - self.at)
        whole = self.velocity + turned
        return whole if abs(whole) > 1e-11 * abs(turned) else 0j


class Given(NamedTuple):
    """The input moves `link` over `base`. It is a turn, or else the velocity of `point`."""

    link: str
    base: str
    twist: Twist
    point: str | None = None


class Turn(NamedTuple):
    """A link's rate, from its velocity at the centre `via`; or at the input's point, if None.

    `at` is None where that centre is at infinity, and the two links turn together.
    """

    link: str
    via: Links | None
    at: complex | None
    velocity: complex


class Proportion(NamedTuple):
    """A link's centre and rate, from its velocities at two of its centres with other links."""

    link: str
    via: tuple[Links, Links]


class Speed(NamedTuple):
    point: str
    link: str


CentreStep = Located | Given | Turn | Proportion | Speed


@dataclass(frozen=True)
class ByCentres:
    """`seen` are found by inspection. `centres` holds them and those that the steps locate."""

    pose: Motion
    seen: list[Located]
    steps: list[CentreStep]
    centres: dict[Links, Centre]
    twists: dict[str, Twist]
    velocities: dict[str, complex]


def by_centres(pose: Motion) -> ByCentres:
    require_one_regular_input(pose, _NAME)
    if (count := len(pose.mechanism.links)) > MOST_LINKS:
        raise MethodError(
            f"{count} links have {count * (count - 1) // 2} instant centres, too many to draw. The "
            f"method is offered for up to {MOST_LINKS} links. Use the polygons."
        )
    return _Solver(pose).solve()


class _Solver:
    def __init__(self, pose: Motion) -> None:
        self.pose, self.m, self.locator = pose, pose.mechanism, Locator(pose)
        self.found, self.steps = self.locator.found, list[CentreStep]()
        self.seen = list(self.found.values())
        self.twists = {GROUND: Twist(0.0, 0j, 0j)}
        self.velocities = dict.fromkeys(self.m.ground_points, 0j)
        self.used: list[Links] = []

    def solve(self) -> ByCentres:
        self._cross()
        self._start()
        while left := [link for link in self.m.links if link not in self.twists]:
            if not self._turn_next(left) and not self._proportion(left):
                raise self._stuck(left)
        needed = set(self.found) if len(self.m.links) <= _ALL_UP_TO else set()
        while self.used:
            if (key := self.used.pop()) not in needed and key in self.found:
                needed.add(key)
                self.used += self.found[key].needs
        steps = [
            step
            for step in self.steps
            if not isinstance(step, Located) or frozenset(step.centre.links) in needed
        ]
        centres = {k: one.centre for k, one in self.found.items() if one.joint or k in needed}
        velocities = {name: self.velocities[name] for name in self.m.points}
        return ByCentres(self.pose, self.seen, steps, centres, self.twists, velocities)

    def _stuck(self, links: list[str]) -> MethodError:
        if all((centre := self._centre(link)) and centre.position is None for link in links):
            return MethodError(
                f"{_NAME} stops here: {links_named(links)} and what drives it only slide, so "
                "their centres are all at infinity and give no ratio. Use the polygons."
            )
        return MethodError(
            f"{_NAME} stops here: no two three-centre lines cross at the centre of "
            f"{links_named(links)} with the ground. That happens in some linkages of eight or more "
            "links, and wherever the lines lie on each other. Use the polygons."
        )

    def _cross(self) -> None:
        count = len(self.found)
        self.locator.cross_all()
        self.steps += list(self.found.values())[count:]

    def _centre(self, a: str, b: str = GROUND) -> Centre | None:
        located = self.found.get(frozenset((a, b)))
        return located.centre if located else None

    def _start(self) -> None:
        drive = self.m.inputs[0]
        kind, target, base, along = drive.timed
        value, point, base = drive.velocity.real, None, base or GROUND
        links, heading = [target], unit(along or 0.0)
        if kind == "slider":
            slider, heading = self.m.sliders[target], self.pose.sliders[target].direction
            point, base = slider.point, slider.on
            links = [slider.link] if slider.link else self.m.links_at(point)
        elif kind == "point":
            point, links = target, self.m.links_at(target)
        for link in links:
            if (centre := self._centre(link, base)) is None:
                continue
            twist = _at_unit_rate(centre)
            at = self.pose.points[point].position if point else 0j
            rate = dot(twist.of(at), heading) if point else twist.omega
            if abs(rate) > CLOSE * (self.pose.size if point and twist.omega else 1.0):
                twist = Twist(twist.omega * value / rate, twist.at, twist.velocity * value / rate)
                self.steps.append(Given(link, base, twist, point))
                self.used.append(frozenset((link, base)))
                return self._start_from(link, base, twist, point)
        raise self._stuck(links)

    def _start_from(self, link: str, base: str, twist: Twist, point: str | None) -> None:
        if base == GROUND:
            if point:
                at = self.pose.points[point].position
                self.velocities[point] = twist.of(at)
                self.steps.append(Turn(link, None, at, twist.of(at)))
            return self._solved(link, twist)
        # Where one of the two is at rest, the other has only the motion that the input gives it.
        for moving, still, sign in ((link, base, 1), (base, link, -1)):
            if (centre := self._centre(still)) and centre.position is not None:
                via, velocity = frozenset((still, GROUND)), sign * twist.of(centre.position)
                if self._turn(Turn(moving, via, centre.position, velocity)):
                    return None
        raise self._stuck([link, base])

    def _turn_next(self, left: list[str]) -> bool:
        """The link that needs the fewest crossings, by way of a pin if there is one."""
        ways = []
        for link in left:
            for other in self.twists if self._centre(link) else ():
                via = frozenset((link, other))
                if other != GROUND and (common := self.found.get(via)):
                    at = common.centre.position
                    cost = common.depth, at is None, self.found[frozenset((link, GROUND))].depth
                    velocity = 0j if at is None else self.twists[other].of(at)
                    ways.append((cost, Turn(link, via, at, velocity)))
        return any(self._turn(turn) for _, turn in sorted(ways, key=lambda way: way[0]))

    def _turn(self, turn: Turn) -> bool:
        link, via, at, velocity = turn
        if (centre := self._centre(link)) is None or via is None:
            return False
        pivot = centre.position
        if at is None and pivot is not None:
            [other] = via - {link}
            twist = Twist(self.twists[other].omega, pivot, 0j)
        elif at is not None and pivot is None:
            twist = Twist(0.0, at, velocity)
        elif at is not None and pivot is not None and abs(at - pivot) > CLOSE * self.pose.size:
            twist = Twist(cross(at - pivot, velocity) / abs(at - pivot) ** 2, pivot, 0j)
        else:
            return False
        self.steps.append(turn)
        self.used += [via, frozenset((link, GROUND))]
        self._solved(link, twist)
        return True

    def _proportion(self, left: list[str]) -> bool:
        """Where the lines lie on each other, as in a train of gears, two velocities still serve."""
        for link in left:
            known = [
                (frozenset((link, other)), centre.position, twist.of(centre.position))
                for other, twist in self.twists.items()
                if (centre := self._centre(link, other)) and centre.position is not None
            ]
            for (first, p, u), (second, q, v) in combinations(known, 2):
                if abs(q - p) > CLOSE * self.pose.size:
                    omega = cross(q - p, v - u) / abs(q - p) ** 2 * (abs(v - u) > 1e-11 * abs(u))
                    if omega or u:
                        place = (p + 1j * u / omega, None) if omega else (None, 1j * u / abs(u))
                        self.locator.add(Located(self.locator.centre((link, GROUND), *place)))
                    self.steps.append(Proportion(link, (first, second)))
                    self.used += [first, second, frozenset((link, GROUND))]
                    self._solved(link, Twist(omega, p, u))
                    self._cross()
                    return True
        return False

    def _solved(self, link: str, twist: Twist) -> None:
        self.twists[link] = twist
        for point in self.m.links[link].points:
            if point not in self.velocities:
                self.velocities[point] = twist.of(self.pose.points[point].position)
                self.steps.append(Speed(point, link))


def _at_unit_rate(centre: Centre) -> Twist:
    if centre.position is not None:
        return Twist(1.0, centre.position, 0j)
    across = centre.direction or 1.0
    return Twist(0.0, 0j, 1j * across / abs(across))
