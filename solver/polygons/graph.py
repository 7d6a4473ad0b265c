"""The points that a polygon can hold, and the vector equations between them.

Only positions are read here: the drawing of the mechanism is all that a student starts from.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from solver.model.mechanism import GROUND, Line, Part, free_letter
from solver.model.motion import Motion
from solver.model.quantities import LinkPoint


class Relation(NamedTuple):
    """How `head` moves relative to `tail`.

    rigid: two points of the link `owner`. slip: a point over the point of a guide under it.
    roll: the two points at a rolling contact. swing: a point of a link that is driven relative to
    another, over that link's point. hinge: two names for one moving point.
    A relation is `backward` when it is followed from its head to its tail.
    """

    kind: Literal["rigid", "slip", "roll", "swing", "hinge"]
    tail: LinkPoint
    head: LinkPoint
    owner: str
    backward: bool = False

    @property
    def start(self) -> LinkPoint:
        return self.head if self.backward else self.tail

    @property
    def end(self) -> LinkPoint:
        return self.tail if self.backward else self.head

    def reverse(self) -> "Relation":
        if self.kind == "rigid":
            return Relation("rigid", self.head, self.tail, self.owner)
        return self._replace(backward=not self.backward)


class Graph:
    def __init__(self, pose: Motion) -> None:
        m = self.mechanism = pose.mechanism
        #: Where each point is; rolling contacts and auxiliary points get letters of their own.
        self.positions = {name: point.position for name, point in pose.points.items()}
        self.guides = {name: slider.direction for name, slider in pose.sliders.items()}
        self.link_points: dict[str, list[LinkPoint]] = {name: [] for name in m.links}
        self.links_at: dict[LinkPoint, list[str]] = {}
        self.joints: dict[LinkPoint, list[Relation]] = {}
        #: The vertices that a finished polygon has. The rest are used only if they help.
        self.wanted: set[LinkPoint] = set()
        #: For a link driven relative to another: that link, and the pin between them.
        self.swings: dict[str, tuple[str, str]] = {}
        self._turns_with = {name: name for name in m.links}
        origin = next(iter(self.positions.values()))
        self.size = max(abs(p - origin) for p in self.positions.values()) or 1.0

        for name, link in m.links.items():
            for point in link.points:
                self.carry(name, LinkPoint(point), wanted=True)
        for name, slider in m.sliders.items():
            under = self.carry(slider.on, LinkPoint(slider.point, slider.on), wanted=True)
            self.wanted.add(LinkPoint(slider.point))
            self._join(Relation("slip", under, LinkPoint(slider.point), name))
            if slider.link is None:
                continue
            if isinstance(slider.guide, Line):
                self._add_block(name, slider.point, slider.link, slider.on)
            else:
                centre = self.carry(slider.link, LinkPoint(slider.guide.centre, slider.link), True)
                self._join(Relation("hinge", LinkPoint(slider.guide.centre), centre, slider.link))
        for name, wheel in m.rolling.items():
            point = m.contacts[name]
            self.positions[point] = pose.rolling[name].position
            on, over = (self.carry(k, LinkPoint(point, k), True) for k in (wheel.on, wheel.link))
            self._join(Relation("roll", on, over, name))
        for drive in m.inputs:
            if drive.relative_to not in (None, GROUND) and drive.target != GROUND:
                self._add_swing(drive.target, drive.relative_to or GROUND)

    def name_point(self, position: complex, preferred: str) -> str:
        name = free_letter(self.positions, preferred)
        self.positions[name] = position
        return name

    def carry(self, link: str, link_point: LinkPoint, wanted: bool = False) -> LinkPoint:
        if link_point not in self.link_points[link]:
            self.link_points[link].append(link_point)
            self.links_at.setdefault(link_point, []).append(link)
        if wanted:
            self.wanted.add(link_point)
        return link_point

    def _join(self, relation: Relation) -> None:
        self.joints.setdefault(relation.tail, []).append(relation)
        self.joints.setdefault(relation.head, []).append(relation.reverse())

    def _add_block(self, slider: str, point: str, link: str, on: str) -> None:
        """A link that slides without turning has the same slip at every one of its points."""
        a, b = self.turns_with(link), self.turns_with(on)
        self._turns_with[b if a == GROUND else a] = a if a == GROUND else b
        links = self.mechanism.links
        if on == GROUND:
            return
        for other in links[link].points:
            if other != point:
                self._join(
                    Relation("slip", self.carry(on, LinkPoint(other, on)), LinkPoint(other), slider)
                )
        for other in links[on].points:
            self._join(
                Relation("slip", LinkPoint(other), self.carry(link, LinkPoint(other, link)), slider)
            )

    def _add_swing(self, link: str, reference: str) -> None:
        links = self.mechanism.links
        pin = next((p for p in links[link].points if p in links[reference].points), None)
        if pin is not None:
            self.swings[link] = reference, pin
            for point in links[link].points:
                if point != pin:
                    under = self.carry(reference, LinkPoint(point, reference))
                    self._join(Relation("swing", under, LinkPoint(point), link))

    def turns_with(self, link: str) -> str:
        """The one link that stands for all those which slide on this one without turning."""
        while self._turns_with[link] != link:
            link = self._turns_with[link]
        return link

    def leaving(self, link_point: LinkPoint, skip: str | None = None) -> Iterator[Relation]:
        """The relations that start at a spot, except those within the link `skip`."""
        for link in self.links_at.get(link_point, ()):
            if link not in (skip, GROUND):
                for other in self.link_points[link]:
                    if other != link_point:
                        yield Relation("rigid", link_point, other, link)
        yield from self.joints.get(link_point, ())

    def arm(self, relation: Relation) -> complex:
        """R, from tail to head."""
        return self.positions[relation.head.point] - self.positions[relation.tail.point]

    def rate(self, relation: Relation) -> Part | None:
        """The link or slider whose rate sets the size of a relation's vector, if any does."""
        if relation.kind == "slip":
            return Part("slider", relation.owner)
        if relation.kind == "rigid" and abs(self.arm(relation)) > 1e-12 * self.size:
            leader = self.turns_with(relation.owner)
            return None if leader == GROUND else Part("link", leader)
        return None

    def direction(self, relation: Relation) -> complex:
        """That vector for a rate of one: square to the link, or along the guide."""
        return self.guides[relation.owner] if relation.kind == "slip" else 1j * self.arm(relation)
