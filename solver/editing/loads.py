"""Edits of what acts on a mechanism."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import Any

from solver.model.errors import KinegonError
from solver.model.loads import Load, Mass
from solver.model.mechanism import GROUND, Mechanism, Part
from solver.model.units import Dimension
from solver.model.view_units import ViewUnits


def loads_renamed(m: Mechanism, named: Callable[[str, str], str]) -> Mechanism:
    """With `named(kind, name)` for each name in the pins, masses and loads."""
    masses = {named("link", k): replace(v, at=named("point", v.at)) for k, v in m.masses.items()}
    loads = {
        named("load", name): replace(
            load, link=named("link", load.link), point=load.point and named("point", load.point)
        )
        for name, load in m.loads.items()
    }
    pins = {named("point", name): pin for name, pin in m.pins.items()}
    return replace(m, pins=pins, masses=masses, loads=loads)


def loads_left(m: Mechanism, deleted: Part | None = None) -> Mechanism:
    """Without the pins, masses and loads whose link or point is gone."""

    def stands(link: str, point: str | None) -> bool:
        return link in m.links and point in (None, *m.links[link].points)

    return replace(
        m,
        pins={name: pin for name, pin in m.pins.items() if name in m.points},
        masses={k: v for k, v in m.masses.items() if stands(k, v.at) and deleted != ("mass", k)},
        loads={
            k: v for k, v in m.loads.items() if stands(v.link, v.point) and deleted != ("load", k)
        },
    )


def with_load(m: Mechanism, name: str, **changes: Any) -> Mechanism:
    return replace(m, loads={**m.loads, name: replace(m.loads[name], **changes)})


def pulled(m: Mechanism, name: str, stretch: float, turn: float, snap: bool = True) -> Mechanism:
    """A load so many times as large, and turned. A whole table is stretched."""
    load, units = m.loads[name], ViewUnits.of(m)
    shown = units.convert(1.0, Dimension.FORCE if load.point else Dimension.TORQUE)

    def stretched(size: float) -> float:
        if snap and abs(stretch - 1) < 0.06:
            return size
        return float(f"{size * stretch * shown:.{2 if snap else 4}g}") / shown

    size = load.size
    size = tuple((x, stretched(y)) for x, y in size) if isinstance(size, tuple) else stretched(size)
    degrees = math.degrees(load.angle + turn)
    degrees = 5 * round(degrees / 5) if snap else round(degrees, 1)
    return with_load(m, name, size=size, angle=math.radians(degrees % 360) if turn else load.angle)


def _bearer(m: Mechanism, point: str | None, link: str | None) -> str:
    """The moving link that a click means. At a slider that is the block, which is hard to hit."""
    holders = [name for name in m.links_at(point or "") if name != GROUND]
    blocks = [s.link for s in m.sliders.values() if s.point == point and s.link]
    found = blocks or ([link] if link in holders or (link and not point) else holders[-1:])
    if not found or found[0] == GROUND:
        raise KinegonError("No moving link is there. Click a link, or a point of one.")
    return found[0]


def add_load(m: Mechanism, point: str | None, link: str | None, angle: float | None) -> Mechanism:
    """A force at a point; or without an angle, a torque. Its size is to be typed."""
    link, units = _bearer(m, point, link), ViewUnits.of(m)
    letter = "T" if angle is None else "F"
    name = next(name for n in count(1) if (name := f"{letter}{n}") not in m.loads)
    if angle is None:
        load = Load(link, units.read("10", Dimension.TORQUE))
    else:
        size = units.read("1" if units.unit(Dimension.FORCE) == "kN" else "100", Dimension.FORCE)
        load = Load(link, size, point, math.radians(5 * round(math.degrees(angle) / 5) % 360))
    return replace(m, loads={**m.loads, name: load})


def add_mass(m: Mechanism, point: str, link: str | None) -> Mechanism:
    """Centre a link's mass at one of its points. A new mass is to be typed."""
    link = _bearer(m, point, link)
    mass = m.masses.get(link, Mass(ViewUnits.of(m).read("1", Dimension.MASS), point))
    return replace(m, masses={**m.masses, link: replace(mass, at=point)})
