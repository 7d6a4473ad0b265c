"""Every dimension and choice that can be typed, as data for forms and for the drawing."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from solver.editing.reshape import move_pivot, reshape
from solver.editing.sketch import EXACT, place_like, rounded, with_link
from solver.files.validate import validated
from solver.model.errors import KinegonError
from solver.model.mechanism import (
    GROUND,
    Cartesian,
    Circle,
    Distances,
    Line,
    Mechanism,
    Part,
    Place,
    Polar,
    Rolling,
    Slider,
)
from solver.model.shapes import link_angle, link_shape, sketched_angles
from solver.model.units import Dimension
from solver.model.vectors import cross

_LENGTH, _ANGLE = Dimension.LENGTH, Dimension.ANGLE
_PIN = "none: a pin in a slot"


class Field(NamedTuple):
    """A number. `between` names the two points that it is drawn between, if it is drawn."""

    key: str
    part: Part
    label: str
    dimension: Dimension
    value: float
    set: Callable[[float], Mechanism]
    between: tuple[str, str] | None = None


class Choice(NamedTuple):
    key: str
    part: Part
    label: str
    options: Sequence[str]
    value: str
    set: Callable[[str], Mechanism]


def fields(m: Mechanism, seen: Mechanism | None = None) -> list[Field | Choice]:
    """`seen` is the same mechanism sketched as it appears, from which points are moved."""
    found: list[Field | Choice] = []
    for name in m.ground_points:
        found += _pivot(m, name)
    for name in m.moving_links:
        found += _link(m, name)
    for name in m.sliders:
        found += _slider(m, name)
    for name in m.rolling:
        found += _rolling(m, name)
    for name in m.points:
        if name not in m.ground_points:
            found += _coordinates(
                name, (seen or m).points[name], partial(reshape, seen or m, name, digits=EXACT)
            )
    return [_checked(field) for field in found]


def _checked(field: Field | Choice) -> Field | Choice:
    """The same field, refusing a value that would leave the mechanism faulty."""
    change: Callable[[Any], Mechanism] = field.set
    return field._replace(set=lambda value: validated(change(value)))


def _coordinates(name: str, at: complex, move: Callable[[complex], Mechanism]) -> Iterator[Field]:
    part, x, y = Part("point", name), *(rounded(v, EXACT, abs(at)) for v in (at.real, at.imag))
    yield Field(f"{name}.x", part, "x", _LENGTH, x, lambda v: move(complex(v, y)))
    yield Field(f"{name}.y", part, "y", _LENGTH, y, lambda v: move(complex(x, v)))


def _pivot(m: Mechanism, name: str) -> Iterator[Field]:
    yield from _coordinates(name, m.points[name], partial(move_pivot, m, name))
    first, part = m.ground_points[0], Part("point", name)
    if name == first:
        return
    distance, angle = cmath.polar(m.points[name] - m.points[first])

    def polar(r: float, theta: float) -> Mechanism:
        if r <= 0:
            raise KinegonError("A distance must be greater than zero.")
        to = m.points[first] + cmath.rect(r, theta)
        return move_pivot(
            m, name, complex(*(rounded(v, 15, abs(to) + r) for v in (to.real, to.imag)))
        )

    line, key = (first, name), f"{name}.distance"
    yield Field(key, part, f"from {first}", _LENGTH, distance, lambda v: polar(v, angle), line)
    label = f"direction from {first}"
    yield Field(f"{name}.angle", part, label, _ANGLE, angle, partial(polar, distance))


def _link(m: Mechanism, name: str) -> Iterator[Field | Choice]:
    link, part = m.links[name], Part("link", name)
    if len(link.points) < 2:
        return
    a, b = link.points[:2]

    def put(length: float) -> Mechanism:
        return with_link(m, name, replace(link, length=length))

    length = link.length or abs(m.points[b] - m.points[a])
    yield Field(f"links.{name}.length", part, f"{a}–{b}", _LENGTH, length, put, (a, b))
    for point in link.points[2:]:
        yield from _placed(m, name, point)


def _placed(m: Mechanism, name: str, point: str) -> Iterator[Field | Choice]:
    link, part, key = m.links[name], Part("link", name), f"links.{name}.{point}"
    a, b = link.points[:2]
    try:
        shape = link_shape(m, name)
    except KinegonError:
        # The typed distances do not meet; the other forms start from the sketch.
        axis = m.points[b] - m.points[a] or 1.0
        shape = {p: (m.points[p] - m.points[a]) * abs(axis) / axis for p in link.points}

    def put(place: Place) -> Mechanism:
        changed = with_link(m, name, replace(link, place={**link.place, point: place}))
        axis = m.points[b] - m.points[a]
        if not isinstance(place, Distances) or not axis:
            return changed
        # Distances take their side from the sketch, so it must show the present one.
        if (shape[point].imag > 0) == (cross(axis, m.points[point] - m.points[a]) > 0):
            return changed
        sketched = m.points[a] + shape[point] * axis / abs(axis)
        return replace(changed, points={**m.points, point: sketched})

    forms: dict[str, Place] = {
        "x and y": place_like(None, shape, point, 15),
        "distance and angle": place_like(Polar(0, 0), shape, point, 15),
        "two distances": Distances({p: rounded(abs(shape[point] - shape[p]), 15) for p in (a, b)}),
    }
    place = link.place.get(point, forms["x and y"])
    form = next(title for title, model in forms.items() if type(model) is type(place))
    yield Choice(
        key, part, f"{point} is given by", list(forms), form, lambda title: put(forms[title])
    )
    number = partial(_number, key, part, place, put)
    if isinstance(place, Cartesian):
        yield number("x", f"{point} along {a}–{b}", _LENGTH)
        yield number("y", f"{point} left of {a}–{b}", _LENGTH)
    elif isinstance(place, Polar):
        yield number("distance", f"{a}–{point}", _LENGTH)._replace(between=(a, point))
        yield number("angle", f"angle {b}–{a}–{point}", _ANGLE)
    else:
        to = place.to

        def put_distance(other: str, value: float) -> Mechanism:
            return put(Distances({**to, other: value}))

        for other, distance in to.items():
            label, change = f"{other}–{point}", partial(put_distance, other)
            yield Field(f"{key}.{other}", part, label, _LENGTH, distance, change, (other, point))


def _setter(
    value: Any, attribute: str, put: Callable[[Any], Mechanism]
) -> Callable[[Any], Mechanism]:
    return lambda new: put(replace(value, **{attribute: new}))


def _number(
    key: str,
    part: Part,
    value: Any,
    put: Callable[[Any], Mechanism],
    attribute: str,
    label: str,
    dimension: Dimension,
) -> Field:
    """The field for one attribute of a value, which `put` sets in the mechanism."""
    change = _setter(value, attribute, put)
    return Field(f"{key}.{attribute}", part, label, dimension, getattr(value, attribute), change)


def _guide(
    key: str,
    part: Part,
    points: Sequence[str],
    guide: Line | Circle,
    put: Callable[[Any], Mechanism],
) -> Iterator[Field | Choice]:
    """`points` are those that the guide can be placed from."""
    number = partial(_number, key, part, guide, put)
    if isinstance(guide, Line):
        change = _setter(guide, "through", put)
        yield Choice(f"{key}.through", part, "measured from", points, guide.through, change)
        yield number("angle", "angle", _ANGLE)
        yield number("offset", "offset to the left", _LENGTH)
    else:
        change = _setter(guide, "centre", put)
        yield Choice(f"{key}.centre", part, "about", points, guide.centre, change)
        yield number("radius", "its radius", _LENGTH)._replace(key=f"{key}.track")


def _moved_to(m: Mechanism, guide: Line | Circle, on: str) -> Line | Circle:
    first = m.links[on].points[0]
    if isinstance(guide, Line):
        return guide if guide.through in m.links[on].points else replace(guide, through=first)
    return guide if guide.centre in m.links[on].points else replace(guide, centre=first)


def _slider(m: Mechanism, name: str) -> Iterator[Field | Choice]:
    s, part, key = m.sliders[name], Part("slider", name), f"sliders.{name}"

    def put(**changes: Any) -> Mechanism:
        return replace(m, sliders={**m.sliders, name: replace(s, **changes)})

    def set_link(link: str) -> Mechanism:
        changed = put(link=None if link == _PIN else link, link_angle=None)
        joints: list[Slider | Rolling] = [*changed.sliders.values(), *m.rolling.values()]
        needed = {GROUND, *(k for joint in joints for k in (joint.link, joint.on))}
        needed |= {k for d in m.inputs if d.kind == "link" for k in (d.target, d.relative_to)}
        # A block is nothing without its guide.
        if s.link and s.link not in needed and len(m.links[s.link].points) == 1:
            return replace(changed, links={k: v for k, v in m.links.items() if k != s.link})
        return changed

    def set_host(on: str) -> Mechanism:
        return put(on=on, guide=_moved_to(m, s.guide, on))

    hosts = [k for k, link in m.links.items() if link.points and s.point not in link.points]
    yield Choice(f"{key}.on", part, f"{s.point} slides on", hosts, s.on, set_host)
    yield from _guide(key, part, list(m.links[s.on].points), s.guide, lambda g: put(guide=g))
    links = [*m.links_at(s.point), _PIN]
    yield Choice(f"{key}.link", part, "sliding link", links, s.link or _PIN, set_link)
    if s.link and (len(m.links[s.link].points) > 1 or s.link_angle):
        angle = math.remainder(link_angle(m, s, sketched_angles(m)), math.tau)
        label = "its angle from the guide"
        yield Field(f"{key}.link_angle", part, label, _ANGLE, angle, lambda v: put(link_angle=v))


def _rolling(m: Mechanism, name: str) -> Iterator[Field | Choice]:
    w, part, key = m.rolling[name], Part("rolling", name), f"rolling.{name}"

    def put(wheel: Rolling) -> Mechanism:
        return replace(m, rolling={**m.rolling, name: wheel})

    def set_host(on: str) -> Mechanism:
        return put(replace(w, on=on, track=_moved_to(m, w.track, on)))

    yield _number(key, part, w, put, "radius", f"radius about {w.centre}", _LENGTH)
    hosts = [k for k, link in m.links.items() if link.points and k != w.link]
    yield Choice(f"{key}.on", part, "rolls on", hosts, w.on, set_host)
    points, put_track = [p for p in m.links[w.on].points if p != w.centre], _setter(w, "track", put)
    yield from _guide(key, part, points, w.track, put_track)
    if isinstance(w.track, Circle):
        sides, set_inside = ("outside", "inside"), _setter(w.track, "inside", put_track)
        side = sides[w.track.inside]
        yield Choice(
            f"{key}.inside", part, "touching it", sides, side, lambda s: set_inside(s == "inside")
        )
