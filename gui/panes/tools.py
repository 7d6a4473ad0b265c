"""The tools that add parts: what each asks for, and the edit that it then makes."""

import cmath
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from gui.panes.load_tools import force_at, mass_at
from gui.state.document import Snapshot
from solver.editing import build
from solver.editing.cams import add_cam
from solver.editing.cords import add_cord
from solver.editing.loads import add_load
from solver.editing.sketch import rounded
from solver.editing.wheels import add_wheel
from solver.model.errors import KinegonError
from solver.model.mechanism import GROUND, Mechanism, Part


class Click(NamedTuple):
    """`place` is snapped. `point` and `link` are what was under the cursor, if anything."""

    place: complex
    point: str | None = None
    link: str | None = None

    @property
    def where(self) -> build.Where:
        return self.place if self.point is None else self.point

    @property
    def part(self) -> Part | None:
        if self.point is not None:
            return Part("point", self.point)
        return None if self.link is None else Part("link", self.link)


class Tool(NamedTuple):
    """One prompt for each click."""

    title: str
    key: str
    tip: str
    prompts: tuple[str, ...] = ()
    make: Callable[[Snapshot, Sequence[Click]], Mechanism] | None = None


def _point(now: Snapshot, clicks: Sequence[Click]) -> Mechanism:
    return build.add_point(now.seen, clicks[0].link or GROUND, clicks[1].where)


def _guide(block: bool) -> Callable[[Snapshot, Sequence[Click]], Mechanism]:
    def make(now: Snapshot, clicks: Sequence[Click]) -> Mechanism:
        point, guide = clicks
        m = now.seen
        holders = m.links_at(point.point) if point.point else []
        if guide.link and point.point in m.links[guide.link].points[2:] and holders[1:]:
            # A rod that was drawn to end on another was pinned there, and is meant to slide.
            holders.remove(guide.link)
            rest = tuple(p for p in m.links[guide.link].points if p != point.point)
            m = build.set_points(m, guide.link, rest)
        # A fixed pivot is a place on the ground, whatever link turns about it.
        is_fixed = guide.link in holders or guide.point in m.ground_points
        on = guide.link if guide.link and not is_fixed else GROUND
        # A guide aimed at a point that is nearly level or plumb with it is meant to be so.
        reach, angle = cmath.polar(guide.place - point.place)
        square = round(angle / (math.pi / 2)) * math.pi / 2
        plumb = guide.point is not None and abs(angle - square) < math.radians(2)
        toward = point.place + cmath.rect(reach, square) if plumb else guide.place
        return build.add_slider(m, point.where, on, toward, block)

    return make


def _wheel(now: Snapshot, clicks: Sequence[Click]) -> Mechanism:
    centre, contact, track = clicks
    return add_wheel(now.seen, centre.where, contact.place, track.part)


def _cam(now: Snapshot, clicks: Sequence[Click]) -> Mechanism:
    centre, contact, follower = clicks
    return add_cam(
        now.seen, centre.where, centre.link, contact.place, follower.part, follower.place
    )


def _input(now: Snapshot, clicks: Sequence[Click]) -> Mechanism:
    part = clicks[0].part
    if part is None:
        raise KinegonError("Nothing is there to drive. Click a link, a block or a point.")
    return build.drive(now.seen, build.driven_by_click(now.seen, part), now.motion)


_GUIDE = "Click the link that carries the guide; or, for a fixed guide, a place along it"
TOOLS = {
    "drag": Tool("Drag", "D", "Drag a joint: the linkage follows as far as it can"),
    "reshape": Tool(
        "Reshape",
        "R",
        "Move a joint itself and change the lengths; also Shift-drag. Drop it on another "
        "to pin them",
    ),
    "pivot": Tool(
        "Pivot",
        "G",
        "Add a fixed pivot",
        ("Click where the fixed pivot goes, or a joint to fix",),
        lambda now, clicks: build.add_point(now.seen, GROUND, clicks[0].where),
    ),
    "link": Tool(
        "Link",
        "L",
        "Add a link between two points",
        (
            "Click the link's first point: a joint, or a new place",
            "Click its other end; on a joint, that pins them",
        ),
        lambda now, clicks: build.add_link(now.seen, clicks[0].where, clicks[1].where),
    ),
    "point": Tool(
        "Point",
        "P",
        "Add a point to a link",
        ("Click the link that carries the point", "Click where the point goes"),
        _point,
    ),
    "slider": Tool(
        "Slider",
        "S",
        "Add a block on a straight guide",
        ("Click the point that slides", _GUIDE),
        _guide(True),
    ),
    "slot": Tool(
        "Slot",
        "T",
        "Add a pin in a straight slot",
        ("Click the pin that runs in the slot", _GUIDE),
        _guide(False),
    ),
    "arc": Tool(
        "Arc slot",
        "A",
        "Add a pin in a curved slot",
        (
            "Click the pin that runs in the slot",
            "Click the slot's centre: a point of its link, or a free place for a fixed slot",
        ),
        lambda now, clicks: build.add_curved_slot(now.seen, clicks[0].where, clicks[1].where),
    ),
    "wheel": Tool(
        "Wheel",
        "W",
        "Add a wheel or a gear",
        (
            "Click the wheel's centre",
            "Click its rim, where it touches",
            "Click what it rolls on: another gear's centre, a rack, or a free place for "
            "flat ground",
        ),
        _wheel,
    ),
    "cam": Tool(
        "Cam",
        "K",
        "Add a cam, or any contact that may slip. The Edit tab gives it a nose",
        (
            "Click the centre of the cam's circle: on its link, or beside its pivot",
            "Click its rim, where it touches; or the centre again, for a corner",
            "Click what it touches: a roller's centre, a knife edge, or a link for a flat face. "
            "A free place makes a sliding follower",
        ),
        _cam,
    ),
    "belt": Tool(
        "Belt",
        "B",
        "Add a belt, a chain or a cord",
        (
            "Press where it leaves a pulley, beside that pulley's centre; or on a point, to tie it",
            "Release where it meets the other pulley, or on a point. The other side crosses it",
        ),
        lambda now, clicks: add_cord(now.seen, clicks[0].where, clicks[1].where),
    ),
    "input": Tool(
        "Input",
        "I",
        "Choose what drives the mechanism",
        ("Click the link, block or point that is driven",),
        _input,
    ),
    "force": Tool(
        "Force",
        "N",
        "Add a force; then drag its arrow, or type it in the Edit tab",
        ("Click where the force acts", "Click the way that it points"),
        lambda now, clicks: force_at(now.seen, *clicks[0], clicks[1].place),
    ),
    "torque": Tool(
        "Torque",
        "Q",
        "Add a torque on a link",
        ("Click the link that the torque acts on",),
        lambda now, clicks: add_load(now.seen, clicks[0].point, clicks[0].link, None),
    ),
    "mass": Tool(
        "Mass",
        "Shift+M",
        "Give a link its mass; then type it in the Edit tab",
        ("Click the link's centre of mass",),
        lambda now, clicks: mass_at(now.seen, *clicks[0]),
    ),
}


def snapped(place: complex, step: float, start: complex | None) -> complex:
    """To the grid; or, close to a multiple of 15° from `start`, to that and a round distance."""
    if start is not None and place != start:
        distance, angle = cmath.polar(place - start)
        spoke = round(angle / math.radians(15)) * math.radians(15)
        if abs(angle - spoke) * distance < 0.2 * step:
            to = start + cmath.rect(max(round(distance / step * 2), 1) * step / 2, spoke)
            return complex(*(rounded(v, 13, abs(to) + step) for v in (to.real, to.imag)))
    return complex(*(rounded(round(v / step * 2) * step / 2, 13) for v in (place.real, place.imag)))
