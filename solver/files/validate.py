"""Checks that a mechanism makes sense as a description. It may still be unfinished."""

from collections.abc import Collection

from solver.model import limits
from solver.model.errors import KinegonError, quoted, suggestion
from solver.model.mechanism import GROUND, Distances, Line, Link, Mechanism, Polar


def validate(mechanism: Mechanism) -> None:
    """Raise `KinegonError`, naming the key, for an undefined name or an impossible number."""
    m = mechanism
    for what, names, most in (
        ("points", m.points, limits.POINTS),
        ("links", m.links, limits.LINKS),
        ("sliders", m.sliders, limits.LINKS),
        ("rolling contacts", m.rolling, limits.LINKS),
    ):
        if len(names) > most:
            raise KinegonError(f"There are {len(names)} {what}; the limit is {most}.")
        for name in names:
            check_name(name)
    if len(m.inputs) > limits.LINKS:
        raise KinegonError(f"There are {len(m.inputs)} inputs; the limit is {limits.LINKS}.")
    # So that every distance between two points can be written in a file as well.
    far = limits.MAGNITUDE / 2
    for name, place in m.points.items():
        if not abs(place) <= far:
            raise KinegonError(f"points.{name}: This is over {far:g} from the origin. Move it in.")
    if GROUND not in m.links:
        raise KinegonError('links: There is no ground. Add ground = { points = ["O"] }.')
    for name, link in m.links.items():
        _check_link(m, name, link)
    for name, slider in m.sliders.items():
        key = f"sliders.{name}"
        _known(f"{key}.point", "point", slider.point, m.points)
        _known(f"{key}.on", "link", slider.on, m.links)
        if isinstance(slider.guide, Line):
            _held(m, f"{key}.through", slider.guide.through, slider.on)
        else:
            _held(m, f"{key}.centre", slider.guide.centre, slider.on)
            _positive(f"{key}.radius", slider.guide.radius)
        if slider.link is not None:
            _known(f"{key}.link", "link", slider.link, m.links)
            _held(m, f"{key}.point", slider.point, slider.link)
        elif slider.link_angle is not None:
            raise KinegonError(f"{key}.link_angle: A pin in a slot has none. Add link = ...")
        if slider.point in m.links[slider.on].points:
            raise KinegonError(
                f"{key}: Point {slider.point} is fixed in link {slider.on}, so it cannot slide "
                "on it. Take it out of that link's points."
            )
    for name, wheel in m.rolling.items():
        key = f"rolling.{name}"
        _known(f"{key}.link", "link", wheel.link, m.links)
        _known(f"{key}.on", "link", wheel.on, m.links)
        _held(m, f"{key}.centre", wheel.centre, wheel.link)
        _positive(f"{key}.radius", wheel.radius)
        if wheel.link == wheel.on:
            raise KinegonError(f"{key}: A link cannot roll on itself. Change link or on.")
        if isinstance(wheel.track, Line):
            _held(m, f"{key}.through", wheel.track.through, wheel.on)
            continue
        _held(m, f"{key}.on_centre", wheel.track.centre, wheel.on)
        _positive(f"{key}.on_radius", wheel.track.radius)
        if wheel.track.centre == wheel.centre:
            raise KinegonError(f"{key}: The two circles need different centres.")
        if wheel.track.inside and wheel.track.radius == wheel.radius:
            raise KinegonError(f"{key}: A wheel cannot roll in a ring of its own radius.")
    _check_inputs(m)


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
        if isinstance(place, Distances):
            if len(place.to) != 2 or point in place.to:
                raise KinegonError(f"{where}.distances: Give the distances to two other points.")
            for other, distance in place.to.items():
                _held(m, f"{where}.distances", other, name)
                if distance < 0:
                    raise KinegonError(f"{where}.distances.{other}: This cannot be negative.")


def _check_inputs(m: Mechanism) -> None:
    for number, drive in enumerate(m.inputs, 1):
        key = f"input {number}"
        if not all(abs(value) <= limits.MAGNITUDE for value in drive.values):
            raise KinegonError(f"{key}: Its values must be at most {limits.MAGNITUDE:g} in size.")
        targets: dict[str, Collection[str]] = {
            "link": m.links,
            "slider": m.sliders,
            "point": m.points,
        }
        _known(f"{key}.{drive.kind}", drive.kind, drive.target, targets[drive.kind])
        if drive.relative_to is not None:
            if drive.kind != "link":
                raise KinegonError(f"{key}: Only a link can be driven relative to another.")
            _known(f"{key}.relative_to", "link", drive.relative_to, m.links)
        if drive.kind == "link" and drive.target == (drive.relative_to or GROUND):
            raise KinegonError(f"{key}: A link cannot turn relative to itself. Drive another.")
        if drive.kind == "point" and drive.target in m.ground_points:
            raise KinegonError(f"{key}: Point {drive.target} is fixed. Drive a moving point.")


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
