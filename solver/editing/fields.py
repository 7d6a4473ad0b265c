"""Every dimension and choice that can be typed, as data for forms and for the drawing."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, cast

from solver.editing.loads import loads_left
from solver.editing.reshape import move_pivot, reshape
from solver.editing.sketch import EXACT, place_like, rounded, with_link
from solver.files.validate import validated
from solver.joints import joints_of
from solver.joints.joint import Joint
from solver.model.errors import KinegonError
from solver.model.mechanism import (
    GROUND,
    JOINT_TABLES,
    Cartesian,
    Circle,
    Distances,
    Line,
    Mechanism,
    Middle,
    Pair,
    Part,
    Place,
    Polar,
    Slider,
)
from solver.model.shapes import link_angle, link_shape, sketched_angles
from solver.model.units import Dimension
from solver.model.vectors import cross

_LENGTH, _ANGLE = Dimension.LENGTH, Dimension.ANGLE
_PIN = "none: a pin in a slot"

#: The key of a field's wording, and the names that go in it.
Wording = tuple[str, ...]


class Field(NamedTuple):
    """A number. `between` names the two points that it is drawn between, if it is drawn."""

    key: str
    part: Part
    label: Wording
    dimension: Dimension
    value: float
    set: Callable[[float], Mechanism]
    between: tuple[str, str] | None = None


class Choice(NamedTuple):
    key: str
    part: Part
    label: Wording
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
    for joint in joints_of(m):
        found += _joint(m, joint)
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
    yield Field(f"{name}.x", part, ("x",), _LENGTH, x, lambda v: move(complex(v, y)))
    yield Field(f"{name}.y", part, ("y",), _LENGTH, y, lambda v: move(complex(x, v)))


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
    yield Field(key, part, ("from", first), _LENGTH, distance, lambda v: polar(v, angle), line)
    label = ("direction", first)
    yield Field(f"{name}.angle", part, label, _ANGLE, angle, partial(polar, distance))


def _link(m: Mechanism, name: str) -> Iterator[Field | Choice]:
    link, part = m.links[name], Part("link", name)
    if len(link.points) < 2:
        return
    a, b = link.points[:2]

    def put(length: float) -> Mechanism:
        return with_link(m, name, replace(link, length=length))

    length = link.length or abs(m.points[b] - m.points[a])
    yield Field(f"links.{name}.length", part, ("length", a, b), _LENGTH, length, put, (a, b))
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
        "x and y": place_like(Cartesian(0, 0), shape, point, 15),
        "distance and angle": place_like(Polar(0, 0), shape, point, 15),
        "two distances": Distances({p: rounded(abs(shape[point] - shape[p]), 15) for p in (a, b)}),
    }
    place = link.place.get(point, forms["x and y"])
    if isinstance(place, Middle) or (isinstance(place, Polar) and (place.origin or place.to)):
        place = forms["distance and angle"]
    form = next(title for title, model in forms.items() if type(model) is type(place))
    yield Choice(key, part, ("form", point), list(forms), form, lambda title: put(forms[title]))
    number = partial(_number, key, part, place, put)
    if isinstance(place, Cartesian):
        yield number("x", ("along", point, a, b), _LENGTH)
        yield number("y", ("left", point, a, b), _LENGTH)
    elif isinstance(place, Polar):
        yield number("distance", ("length", a, point), _LENGTH)._replace(between=(a, point))
        yield number("angle", ("corner", b, a, point), _ANGLE)
    else:
        to = place.to

        def put_distance(other: str, value: float) -> Mechanism:
            return put(Distances({**to, other: value}))

        for other, distance in to.items():
            label, change = ("length", other, point), partial(put_distance, other)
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
    label: Wording,
    dimension: Dimension,
) -> Field:
    """The field for one attribute of a value, which `put` sets in the mechanism."""
    change = _setter(value, attribute, put)
    return Field(f"{key}.{attribute}", part, label, dimension, getattr(value, attribute), change)


def _joint(m: Mechanism, joint: Joint[Pair]) -> Iterator[Field | Choice]:
    pair, part, guide = joint.pair, joint.part, joint.pair.guide
    key = f"{JOINT_TABLES[part.kind]}.{part.name}"

    def put(new: Pair) -> Mechanism:
        return m.with_pairs({**m.pairs, part: new})

    def put_guide(new: Line | Circle) -> Mechanism:
        return put(joint.with_guide(new))

    def set_host(on: str) -> Mechanism:
        held = guide.base if guide.base in m.links[on].points else m.links[on].points[0]
        return put(replace(joint.with_guide(replace(guide, **cast(Any, {base: held}))), on=on))

    for name, holds in joint.KEYS.items():
        if holds == "length":
            yield _number(key, part, pair, put, name, (name, pair.point), _LENGTH)
    hosts = [k for k, link in m.links.items() if link.points and k != pair.link]
    hosts = [k for k in hosts if pair.radius or pair.point not in m.links[k].points]
    yield Choice(f"{key}.on", part, (part.kind, pair.point), hosts, pair.on, set_host)
    base = "through" if isinstance(guide, Line) else "centre"
    points = [p for p in m.links[pair.on].points if p != pair.point]
    change = _setter(guide, base, put_guide)
    yield Choice(f"{key}.{base}", part, (base,), points, guide.base, change)
    number = partial(_number, key, part, guide, put_guide)
    if isinstance(guide, Line):
        yield number("angle", ("angle",), _ANGLE)
        yield number("offset", ("offset",), _LENGTH)
    else:
        yield number("radius", ("track",), _LENGTH)._replace(key=f"{key}.track")
    if isinstance(guide, Circle) and "inside" in joint.CIRCLE_KEYS:
        sides, turn = ("outside", "inside"), _setter(guide, "inside", put_guide)
        side = sides[guide.inside]
        yield Choice(f"{key}.inside", part, ("inside",), sides, side, lambda s: turn(s == "inside"))
    if isinstance(pair, Slider):
        yield from _sliding_link(m, part, pair, put)


def _sliding_link(
    m: Mechanism, part: Part, s: Slider, put: Callable[[Pair], Mechanism]
) -> Iterator[Field | Choice]:
    def set_link(link: str) -> Mechanism:
        changed = put(replace(s, link=None if link == _PIN else link, link_angle=None))
        needed = {GROUND, *(k for pair in changed.pairs.values() for k in (pair.link, pair.on))}
        needed |= {k for d in m.inputs if d.kind == "link" for k in (d.target, d.relative_to)}
        # A block is nothing without its guide.
        if s.link and s.link not in needed and len(m.links[s.link].points) == 1:
            links = {k: v for k, v in m.links.items() if k != s.link}
            return loads_left(replace(changed, links=links))
        return changed

    key, links = f"sliders.{part.name}.link", [*m.links_at(s.point), _PIN]
    yield Choice(key, part, ("link",), links, s.link or _PIN, set_link)
    if s.link and (len(m.links[s.link].points) > 1 or s.link_angle):
        angle = math.remainder(link_angle(m, s, sketched_angles(m)), math.tau)
        change = _setter(s, "link_angle", put)
        yield Field(f"{key}_angle", part, ("link_angle",), _ANGLE, angle, change)
