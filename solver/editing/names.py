"""Renames, joins and deletes parts."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from solver.editing.build import set_points
from solver.editing.reshape import reshape
from solver.editing.sketch import EXACT
from solver.errors import KinegonError, quoted
from solver.model import GROUND, Circle, Distances, Line, Link, Mechanism, Part
from solver.validate import check_name, validate

T = TypeVar("T")


def with_view(m: Mechanism, key: str, value: Any) -> Mechanism:
    """Set a display choice, or drop it if it is empty."""
    view = {**m.view, key: value}
    return replace(m, view={k: v for k, v in view.items() if k != key or v})


def traced(m: Mechanism) -> list[str]:
    wanted = m.view.get("trace")
    return [p for p in m.points if isinstance(wanted, list) and p in wanted]


def names_of(m: Mechanism, kind: str) -> Mapping[str, Any]:
    tables: dict[str, Mapping[str, Any]] = {
        "point": m.points,
        "link": m.links,
        "slider": m.sliders,
        "rolling": m.rolling,
    }
    return tables[kind]


def rename(m: Mechanism, part: Part, name: str) -> Mechanism:
    check_name(name := name.strip())
    if name != part.name and (
        name in names_of(m, part.kind) or (part.kind == "link" and name.lower() == GROUND)
    ):
        raise KinegonError(f"There is already a {part.kind} {quoted(name)}. Choose another name.")
    if part == Part("link", GROUND):
        raise KinegonError("The ground keeps its name.")
    return _substituted(m, part, name)


def _substituted(m: Mechanism, part: Part, new: str) -> Mechanism:
    def named(kind: str, name: str) -> str:
        return new if (kind, name) == part else name

    def keyed(kind: str, table: Mapping[str, T]) -> dict[str, T]:
        return {named(kind, name): value for name, value in table.items()}

    def guide(g: Line | Circle) -> Line | Circle:
        if isinstance(g, Line):
            return replace(g, through=named("point", g.through))
        return replace(g, centre=named("point", g.centre))

    def link(old: Link) -> Link:
        places = {
            p: Distances(keyed("point", v.to)) if isinstance(v, Distances) else v
            for p, v in old.place.items()
        }
        return replace(
            old, points=tuple(named("point", p) for p in old.points), place=keyed("point", places)
        )

    sliders = {
        name: replace(
            s,
            point=named("point", s.point),
            on=named("link", s.on),
            guide=guide(s.guide),
            link=s.link and named("link", s.link),
        )
        for name, s in m.sliders.items()
    }
    rolling = {
        name: replace(
            w,
            link=named("link", w.link),
            centre=named("point", w.centre),
            on=named("link", w.on),
            track=guide(w.track),
        )
        for name, w in m.rolling.items()
    }
    changed = replace(
        m,
        points=keyed("point", m.points),
        links=keyed("link", {name: link(old) for name, old in m.links.items()}),
        sliders=keyed("slider", sliders),
        rolling=keyed("rolling", rolling),
        inputs=tuple(
            replace(
                d,
                target=named(d.kind, d.target),
                relative_to=d.relative_to and named("link", d.relative_to),
            )
            for d in m.inputs
        ),
    )
    return with_view(changed, "trace", [named("point", p) for p in traced(m)])


def can_pin(m: Mechanism, point: str, onto: str) -> bool:
    if point == onto or set(m.links_at(point)) & set(m.links_at(onto)):
        return False
    try:
        validate(_substituted(m, Part("point", point), onto))
    except KinegonError:
        return False
    return True


def pin(m: Mechanism, point: str, onto: str) -> Mechanism:
    """Drop one point on another, which makes them one pin."""
    if not can_pin(m, point, onto):
        raise KinegonError(
            f"{point} and {onto} cannot be one pin. Drop it on another link's point."
        )
    return _substituted(reshape(m, point, m.points[onto]), Part("point", point), onto)


def _anchor(guide: Line | Circle) -> str:
    return guide.through if isinstance(guide, Line) else guide.centre


def delete(m: Mechanism, part: Part) -> Mechanism:
    """Remove a part, and whatever cannot stand without it."""
    if part == Part("link", GROUND):
        raise KinegonError("The ground cannot be deleted. Delete its pivots instead.")
    point = part.name if part.kind == "point" else None
    links = {part.name} if part.kind == "link" else set()
    links |= {
        k
        for k in m.moving_links
        if point in m.links[k].points
        and len(m.links[k].points) < 3
        and not _stands_alone(m, k, point)
    }
    sliders = {
        name: s
        for name, s in m.sliders.items()
        if Part("slider", name) != part
        and point not in (s.point, _anchor(s.guide))
        and not {s.on, s.link} & links
    }
    rolling = {
        name: w
        for name, w in m.rolling.items()
        if Part("rolling", name) != part
        and point not in (w.centre, _anchor(w.track))
        and not {w.on, w.link} & links
    }
    # A block or a wheel is nothing without its guide.
    used = {k for s in sliders.values() for k in (s.link, s.on)} | {
        k for w in rolling.values() for k in (w.link, w.on)
    }
    links |= {k for k in m.moving_links if len(m.links[k].points) == 1 and k not in used}
    left = replace(
        m,
        links={k: v for k, v in m.links.items() if k not in links},
        sliders=sliders,
        rolling=rolling,
    )
    held = {p for link in left.links.values() for p in link.points} | {
        s.point for s in sliders.values()
    }
    held -= {point}
    inputs = tuple(
        d
        for d in m.inputs
        if d.target in (held if d.kind == "point" else names_of(left, d.kind))
        and d.relative_to not in links
    )
    left = replace(left, inputs=inputs)
    for name in left.links_at(point or ""):
        left = set_points(
            left, name, tuple(p for p in left.links[name].points if p != point), EXACT
        )
    left = replace(left, points={p: z for p, z in m.points.items() if p in held})
    return with_view(left, "trace", traced(left))


def _stands_alone(m: Mechanism, link: str, without: str | None) -> bool:
    """Whether a link is still a wheel or a block once it has lost a point."""
    return any(w.link == link and w.centre != without for w in m.rolling.values()) or any(
        s.link == link and s.point != without for s in m.sliders.values()
    )
