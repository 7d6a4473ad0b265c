"""Checks that a mechanism makes sense as a description. It may still be unfinished."""

from collections.abc import Collection

from solver.files.loads import check_loads
from solver.joints import joints_of
from solver.joints.joint import Joint
from solver.model import limits
from solver.model.errors import KinegonError, quoted, suggestion
from solver.model.mechanism import (
    GROUND,
    JOINT_TABLES,
    Circle,
    Distances,
    Input,
    Line,
    Link,
    Mechanism,
    Middle,
    Pair,
    Polar,
    RatesOf,
)


def validate(mechanism: Mechanism) -> None:
    """Raise `KinegonError`, naming the key, for an undefined name or an impossible number."""
    m = mechanism
    for what, names, most in (
        ("points", m.points, limits.POINTS),
        ("links", m.links, limits.LINKS),
        *((f"entries in [{t}]", m.names(kind), limits.LINKS) for kind, t in JOINT_TABLES.items()),
    ):
        if len(names) > most:
            raise KinegonError(f"There are {len(names)} {what}; the limit is {most}.")
        for name in names:
            check_name(name)
    # So that every distance between two points can be written in a file as well.
    far = limits.MAGNITUDE / 2
    for name, place in m.points.items():
        if not abs(place) <= far:
            raise KinegonError(f"points.{name}: This is over {far:g} from the origin. Move it in.")
    if GROUND not in m.links:
        raise KinegonError('links: There is no ground. Add ground = { points = ["O"] }.')
    for name, link in m.links.items():
        _check_link(m, name, link)
    for joint in joints_of(m):
        _check_joint(m, joint)
    _check_inputs(m)
    for name in m.loads:
        check_name(name)
    check_loads(m)
    if not 1 / limits.MAGNITUDE <= m.efficiency <= 1:
        raise KinegonError('efficiency: This must be above 0 and at most 100%, as 0.8 or "80%".')


def validated(mechanism: Mechanism) -> Mechanism:
    validate(mechanism)
    return mechanism


def check_name(name: str) -> None:
    if not name or name != name.strip() or not name.isprintable() or len(name) > limits.NAME_LENGTH:
        raise KinegonError(
            f"{quoted(name)} cannot be a name. Use 1 to {limits.NAME_LENGTH} visible characters."
        )


def _check_link(m: Mechanism, name: str, link: Link) -> None:
    key = f"links.{name}"
    for point in link.points:
        _known(f"{key}.points", "point", point, m.points)
    if len(set(link.points)) < len(link.points):
        raise KinegonError(f"{key}.points: A point is listed twice. List each once.")
    if name == GROUND:
        if link.length is not None or link.place or link.angle is not None:
            raise KinegonError(f"{key}: The ground takes only points. Place them in [points].")
        return
    if not link.points:
        raise KinegonError(f"{key}.points: A link needs at least one point.")
    if link.length is not None:
        _positive(f"{key}.length", link.length)
        if len(link.points) < 2:
            raise KinegonError(f"{key}.length: A link with one point has no length. Add a point.")
    if link.angle is not None and len(link.points) > 1:
        raise KinegonError(
            f"{key}.angle: Only a link with one point takes this. To set a crank's angle, give "
            "the input's position."
        )
    for point, place in link.place.items():
        where = f"{key}.place.{point}"
        _held(m, where, point, name)
        if point in link.points[:2]:
            raise KinegonError(f"{where}: The first two points set the frame. Use length.")
        if isinstance(place, Polar) and place.distance < 0:
            raise KinegonError(f"{where}.distance: This cannot be negative. Change the angle.")
        if isinstance(place, Polar):
            origin = link.points[0] if place.origin is None else place.origin
            ends = [origin] if place.to is None else [origin, place.to]
            for word, other in zip(("from", "to"), ends, strict=False):
                _held(m, f"{where}.{word}", other, name)
            if len({point, *ends}) <= len(ends):
                raise KinegonError(f"{where}: from and to must be two other points of the link.")
        if isinstance(place, Middle):
            if len(place.of) != 2 or len({point, *place.of}) != 3:
                raise KinegonError(f"{where}.middle: Give two other points of the link.")
            for other in place.of:
                _held(m, f"{where}.middle", other, name)
        if isinstance(place, Distances):
            if len(place.to) != 2 or point in place.to:
                raise KinegonError(f"{where}.distances: Give the distances to two other points.")
            for other, distance in place.to.items():
                _held(m, f"{where}.distances", other, name)
                if distance < 0:
                    raise KinegonError(f"{where}.distances.{other}: This cannot be negative.")


def _check_joint(m: Mechanism, joint: Joint[Pair]) -> None:
    pair, path = joint.pair, f"{JOINT_TABLES[joint.part.kind]}.{joint.name}"
    stated = [(f"{path}.{key}", holds, getattr(pair, key)) for key, holds in joint.KEYS.items()]
    stated = [(key, holds, value) for key, holds, value in stated if value is not None]
    for key, holds, value in stated:
        if holds == "link":
            _known(key, "link", value, m.links)
    for key, holds, value in stated:
        if holds == "point":
            _known(key, "point", value, m.points)
            if pair.link is not None:
                _held(m, key, value, pair.link)
        elif holds == "length" and (value or not joint.POINTED):
            _positive(key, value)
    is_line = isinstance(pair.guide, Line)
    _held(m, f"{path}.{'through' if is_line else joint.CIRCLE_KEYS[0]}", pair.guide.base, pair.on)
    if isinstance(pair.guide, Circle) and (pair.guide.radius or not joint.POINTED):
        _positive(f"{path}.{joint.CIRCLE_KEYS[1]}", pair.guide.radius)
    joint.check()


def _check_inputs(m: Mechanism) -> None:
    if len(m.inputs) > limits.LINKS:
        raise KinegonError(f"There are {len(m.inputs)} inputs; the limit is {limits.LINKS}.")
    stated: dict[RatesOf, int] = {}
    for number, drive in enumerate(m.inputs, 1):
        check_input(m, number, drive)
        first = stated.setdefault(drive.timed, number)
        if first != number and (drive.rates_of or m.inputs[first - 1].rates_of):
            raise KinegonError(
                f"input {number}: Input {first} already gives the rates of {drive.timed.kind} "
                f"{drive.timed.target}. Give those of another part."
            )


def check_input(m: Mechanism, number: int, drive: Input) -> None:
    key = f"input {number}"
    if not all(abs(value) <= limits.MAGNITUDE for value in drive.values):
        raise KinegonError(f"{key}: Its values must be at most {limits.MAGNITUDE:g} in size.")
    _check_moving(m, key, drive.subject(0))
    if drive.rates_of:
        if drive.kind == "point":
            raise KinegonError(f"{key}: A driven point has its own rates. Remove rates_of.")
        _check_moving(m, f"{key}.rates_of", drive.rates_of)


def _check_moving(m: Mechanism, key: str, part: RatesOf) -> None:
    kind, target, relative_to, _ = part
    _known(f"{key}.{kind}", kind, target, m.names(kind))
    if relative_to is not None:
        if kind != "link":
            raise KinegonError(f"{key}: Only a link can be driven relative to another.")
        _known(f"{key}.relative_to", "link", relative_to, m.links)
    if kind == "link" and target == (relative_to or GROUND):
        raise KinegonError(f"{key}: A link cannot turn relative to itself. Drive another.")
    if kind == "point" and target in m.ground_points:
        raise KinegonError(f"{key}: Point {target} is fixed. Drive a moving point.")


def _known(key: str, kind: str, name: str, names: Collection[str]) -> None:
    if name not in names:
        raise KinegonError(f"{key}: There is no {kind} {quoted(name)}. {suggestion(name, names)}")


def _held(m: Mechanism, key: str, point: str, link: str) -> None:
    if point not in m.links[link].points:
        raise KinegonError(
            f"{key}: {quoted(point)} is not a point of link {link}. "
            f"{suggestion(point, m.links[link].points)}"
        )


def _positive(key: str, value: float) -> None:
    if not value >= 1 / limits.MAGNITUDE:
        raise KinegonError(f"{key}: This must be greater than zero, not {value:g}.")
