"""Renames, joins and deletes parts."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from solver.editing.build import set_points
from solver.editing.reshape import reshape
from solver.editing.sketch import EXACT
from solver.files.validate import check_name, validate
from solver.model.errors import KinegonError, quoted
from solver.model.mechanism import (
    GROUND,
    Circle,
    Distances,
    Line,
    Link,
    Mechanism,
    Part,
    Rolling,
    Slider,
)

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
    gone = {part.name} if part.kind == "link" else set()
    for name in m.links_at(point or ""):
        if name != GROUND and len(m.links[name].points) < 3 and not _stands_alone(m, name, point):
            gone.add(name)

    def stays(joint: Part, points: tuple[str, str], links: set[str | None]) -> bool:
        return joint != part and point not in points and not links & gone

    sliders = {
        name: s
        for name, s in m.sliders.items()
        if stays(Part("slider", name), (s.point, _anchor(s.guide)), {s.on, s.link})
    }
    rolling = {
        name: w
        for name, w in m.rolling.items()
        if stays(Part("rolling", name), (w.centre, _anchor(w.track)), {w.on, w.link})
    }
    # A block or a wheel is nothing without its guide.
    joints: list[Slider | Rolling] = [*sliders.values(), *rolling.values()]
    used = {name for joint in joints for name in (joint.link, joint.on)}
    gone |= {k for k in m.moving_links if len(m.links[k].points) == 1 and k not in used}
    links = {name: link for name, link in m.links.items() if name not in gone}
    held = {p for link in links.values() for p in link.points} | {s.point for s in sliders.values()}
    held -= {point}
    targets: dict[str, Collection[str]] = {"point": held, "link": links, "slider": sliders}
    inputs = tuple(d for d in m.inputs if d.target in targets[d.kind] and d.relative_to not in gone)
    left = replace(m, links=links, sliders=sliders, rolling=rolling, inputs=inputs)
    for name in left.links_at(point or ""):
        left = set_points(left, name, tuple(p for p in links[name].points if p != point), EXACT)
    left = replace(left, points={p: z for p, z in m.points.items() if p in held})
    return with_view(left, "trace", traced(left))


def _stands_alone(m: Mechanism, link: str, without: str | None) -> bool:
    """Whether a link is still a wheel or a block once it has lost a point."""
    rolls = any(
        (w.link == link and w.centre != without) or (w.on == link and _anchor(w.track) != without)
        for w in m.rolling.values()
    )
    return rolls or any(s.link == link and s.point != without for s in m.sliders.values())
