"""Writes a mechanism file, keeping the comments, units and order of the text it came from."""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import tomlkit
from tomlkit.exceptions import TOMLKitError

from solver.errors import KinegonError
from solver.files.read import FORMAT, RATES, loads
from solver.files.toml import canonical
from solver.model import (
    GROUND,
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
from solver.units import Dimension, factor, is_rounder_in_rpm, split_sense, unit_in

_NAMED = ("points", "links", "sliders", "rolling")


class _Number(NamedTuple):
    """A value as the file states it bare: an angle is in degrees."""

    value: float
    dimension: Dimension


def dumps(mechanism: Mechanism) -> str:
    """The text of a mechanism's file. Only what has changed since it was read is rewritten."""
    new, source = _data(mechanism), mechanism.source
    if not source:
        return _updated("", {}, new, mechanism.unit)
    try:
        old = _data(loads(source))
        text = _updated(_renamed(source, old, new), old, new, mechanism.unit)
        if _same(_data(loads(text)), new):
            return text
    except (KinegonError, TOMLKitError):
        pass
    # A layout that cannot be edited in place is written afresh, below its comments.
    comments = re.findall(r"""(?m)^(?:[^#"'\n]|"[^"\n]*"|'[^'\n]*')*(#.*)$""", source)
    return "".join(f"{line}\n" for line in comments) + _updated("", {}, new, mechanism.unit)


def _same(a: Any, b: Any) -> bool:
    if isinstance(a, _Number) and isinstance(b, _Number):
        return math.isclose(a.value, b.value, rel_tol=1e-13)
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_same(a[key], b[key]) for key in a)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(_same, a, b))
    return bool(a == b) or (a != a and b != b)


def _number(value: float | None, dimension: Dimension = Dimension.LENGTH) -> _Number | None:
    if value is None:
        return None
    return _Number(math.degrees(value) if dimension is Dimension.ANGLE else value, dimension)


def _pair(value: complex, dimension: Dimension = Dimension.LENGTH) -> list[_Number | None]:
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


def _data(m: Mechanism) -> dict[str, Any]:
    return _given(
        format=FORMAT,
        title=m.title,
        notes=m.notes,
        unit=m.unit,
        points={name: _pair(point) for name, point in m.points.items()},
        links={name: _link(link) for name, link in m.links.items()},
        sliders={name: _slider(slider) for name, slider in m.sliders.items()},
        rolling={name: _rolling(wheel) for name, wheel in m.rolling.items()},
        inputs=[_input(drive) for drive in m.inputs],
        view=dict(m.view),
    )


def _renamed(text: str, old: dict[str, Any], new: dict[str, Any]) -> str:
    """Rename entries where they stand, so that they keep their place and comments."""
    for section in _NAMED:
        before, after = old.get(section, {}), new.get(section, {})
        for was, now in zip(list(before), after, strict=False):
            if was in after or now in before:
                continue
            key, spelled = (
                rf"""(?:{re.escape(was)}|["']{re.escape(was)}["'])""",
                tomlkit.key(now).as_string(),
            )
            start = rf"(?m)^(\[(?i:{section})\].*\n(?:(?!\[).*\n)*?[ \t]*|\[(?i:{section})\.)"
            template = r"\g<1>" + spelled.replace("\\", "\\\\")
            text, count = re.subn(rf"{start}{key}(?= *[=.\]])", template, text)
            if count:
                before[now] = before.pop(was)
    return text


def _updated(text: str, old: dict[str, Any], new: dict[str, Any], unit: str) -> str:
    document = tomlkit.parse(text)
    _Editor(unit, same_unit=old.get("unit") == unit).update(document, old, new, ())
    return tomlkit.dumps(document).rstrip("\n") + "\n" if not _same(old, new) else text


class _Editor(NamedTuple):
    unit: str
    same_unit: bool

    def update(
        self, table: Any, old: dict[str, Any], new: dict[str, Any], path: tuple[str, ...]
    ) -> None:
        names = path[-1:] in (("place",), ("distances",)) or (len(path) == 1 and path[0] in _NAMED)
        names = names or path[:1] == ("view",)
        spelled = {
            (GROUND if path == ("links",) and k.lower() == GROUND else k)
            if names
            else canonical(k): k
            for k in table
        }
        for key in old.keys() - new.keys():
            if key in spelled:
                del table[spelled[key]]
        for key, value in new.items():
            before, found = old.get(key), spelled.get(key, key)
            if _same(before, value) and (
                self.same_unit or not isinstance(value, dict | list | _Number)
            ):
                continue
            if isinstance(value, dict) and isinstance(before, dict):
                self.update(table[found], before, value, (*path, key))
            elif not path and key == "inputs" and before:
                self._update_inputs(table[found], before, value)
            else:
                table[found] = self.item(value, (*path, key), table.get(found))

    def _update_inputs(self, tables: Any, old: list[Any], new: list[Any]) -> None:
        for i, value in enumerate(new):
            if i < len(old):
                self.update(tables[i], old[i], value, ("inputs", ""))
            else:
                tables.append(self.item(value, ("inputs", "")))
        for _ in old[len(new) :]:
            del tables[-1]

    def item(self, value: Any, path: tuple[str, ...], was: Any = None) -> Any:
        if isinstance(value, _Number):
            return self._spelled(value, was)
        if path == ("inputs",):
            tables = tomlkit.aot()
            for entry in value:
                tables.append(self.item(entry, ("inputs", "")))
            return tables
        if isinstance(value, Mapping):
            headed = len(path) == 1 or path == ("inputs", "")
            table = tomlkit.table(is_super_table=False) if headed else tomlkit.inline_table()
            for key, entry in value.items():
                table[key] = self.item(entry, (*path, key))
            return table
        if isinstance(value, list):
            olds = (
                list(was)
                if isinstance(was, list) and len(was) == len(value)
                else [None] * len(value)
            )
            array = tomlkit.array()
            array.extend(self.item(v, (*path, ""), w) for v, w in zip(value, olds, strict=True))
            return array
        return value

    def _spelled(self, number: _Number, was: Any) -> float | int | str:
        """A number in the unit that it had before, or as rpm where that is the round form."""
        value, dimension = number
        unit = unit_in(was) if isinstance(was, str) else None
        if unit is None and dimension is Dimension.ANGULAR_VELOCITY and is_rounder_in_rpm(value):
            unit, was = "rpm", "cw"
        try:
            size = factor(unit, dimension, self.unit) if unit else None
        except KinegonError:
            size = None
        if size is None:
            rounded = float(f"{value:.15g}")
            return int(rounded) if rounded.is_integer() else rounded
        value = (math.radians(value) if dimension is Dimension.ANGLE else value) / size
        if split_sense(was)[1] and value:
            return f"{abs(value):.15g} {unit} {'ccw' if value > 0 else 'cw'}"
        return f"{value:.15g} {unit}"
