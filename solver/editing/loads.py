"""Edits of what acts on a mechanism."""

from collections.abc import Callable
from dataclasses import replace

from solver.model.mechanism import Mechanism, Part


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
