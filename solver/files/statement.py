"""What a mechanism's file states, as plain tables, whatever its layout and units."""

import math
from typing import Any, NamedTuple

from solver.files.read import FORMAT, RATES
from solver.model.mechanism import (
    Cartesian,
    Input,
    Line,
    Link,
    Mechanism,
    Place,
    Polar,
    Rolling,
    Slider,
)
from solver.model.units import Dimension


class Number(NamedTuple):
    """A value as the file states it bare: an angle is in degrees."""

    value: float
    dimension: Dimension


def same(a: Any, b: Any) -> bool:
    if isinstance(a, Number) and isinstance(b, Number):
        return math.isclose(a.value, b.value, rel_tol=1e-13)
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(same(a[key], b[key]) for key in a)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(same, a, b))
    return bool(a == b) or (a != a and b != b)


def _number(value: float | None, dimension: Dimension = Dimension.LENGTH) -> Number | None:
    if value is None:
        return None
    return Number(math.degrees(value) if dimension is Dimension.ANGLE else value, dimension)


def _pair(value: complex, dimension: Dimension = Dimension.LENGTH) -> list[Number | None]:
    return [_number(value.real, dimension), _number(value.imag, dimension)]


def _given(**entries: Any) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value not in (None, "", {}, [])}


def _place(place: Place) -> dict[str, Any]:
    if isinstance(place, Cartesian):
        return _given(x=_number(place.x), y=_number(place.y))
    if isinstance(place, Polar):
        return _given(distance=_number(place.distance), angle=_number(place.angle, Dimension.ANGLE))
    return {"distances": {point: _number(distance) for point, distance in place.to.items()}}


def _link(link: Link) -> dict[str, Any]:
    return {"points": list(link.points)} | _given(
        length=_number(link.length),
        angle=_number(link.angle, Dimension.ANGLE),
        place={point: _place(place) for point, place in link.place.items()},
    )


def _line(line: Line) -> dict[str, Any]:
    angle = _number(line.angle or None, Dimension.ANGLE)
    return _given(through=line.through, angle=angle, offset=_number(line.offset or None))


def _slider(slider: Slider) -> dict[str, Any]:
    guide = slider.guide
    return _given(
        point=slider.point,
        link=slider.link,
        on=slider.on,
        **_line(guide)
        if isinstance(guide, Line)
        else {"centre": guide.centre, "radius": _number(guide.radius)},
        link_angle=_number(slider.link_angle, Dimension.ANGLE),
    )


def _rolling(wheel: Rolling) -> dict[str, Any]:
    track = wheel.track
    data = _given(link=wheel.link, centre=wheel.centre, radius=_number(wheel.radius), on=wheel.on)
    if isinstance(track, Line):
        return data | _line(track)
    return data | _given(
        on_centre=track.centre, on_radius=_number(track.radius), inside=track.inside or None
    )


def _input(drive: Input) -> dict[str, Any]:
    data = _given(**{drive.kind: drive.target}, relative_to=drive.relative_to)
    for order, (key, value) in enumerate(zip(RATES, drive.values, strict=True)):
        dimension = Dimension.of(drive.kind == "link", order)
        if value or not order:
            data[key] = (
                _pair(value, dimension) if drive.kind == "point" else _number(value.real, dimension)
            )
    return data


def statement(m: Mechanism) -> dict[str, Any]:
    return _given(
        format=FORMAT,
        title=m.title,
        notes=m.notes.strip(),
        unit=m.unit,
        points={name: _pair(point) for name, point in m.points.items()},
        links={name: _link(link) for name, link in m.links.items()},
        sliders={name: _slider(slider) for name, slider in m.sliders.items()},
        rolling={name: _rolling(wheel) for name, wheel in m.rolling.items()},
        inputs=[_input(drive) for drive in m.inputs],
        view=dict(m.view),
    )
