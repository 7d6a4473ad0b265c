"""Finds the assembly that a rough sketch means, and the others that there are."""

import math
from itertools import product

import numpy as np

from solver.joints import racks_of
from solver.joints.constraints import Edge
from solver.kinematics.groups import Dyad, Group, Newton
from solver.kinematics.linkage import Configuration, Linkage
from solver.kinematics.mobility import relax
from solver.kinematics.poses import Poses
from solver.model.errors import AssemblyError, links_named
from solver.model.vectors import Reals, Value, Vectors

_STARTS = 96


def sketched_configuration(linkage: Linkage) -> Configuration:
    """The sketch's own values, which need not assemble."""
    chain = linkage.chain
    return Configuration(
        np.array(chain.sketch[: chain.drives]),
        np.array([-1.0 if g.sketched_side(chain) < 0 else 1.0 for g in linkage.groups]),
        np.array([chain.sketch[v] for v in linkage.tracked]),
    )


def configuration_near(
    linkage: Linkage, rough: Configuration, toward: Reals
) -> Configuration | None:
    """A regular pose like `rough`: at its inputs, or else as little as possible from them."""
    chain = linkage.chain
    flat = [i for i, g in enumerate(linkage.groups) if abs(g.sketched_side(chain)) < 1e-7]
    poses = linkage.at(rough)
    scales = np.array([chain.scale[v] for v in linkage.tracked])
    if linkage.regular(poses)[0] and not flat:
        found = linkage.configuration(poses)
        # Near a singular pose, Newton's method may have slipped to the assembly next door.
        allowed = 0.3 if linkage.margins(poses).min() > 1e-4 else 1e-3
        if (abs(found.tracked - rough.tracked) < allowed * scales).all():
            return found
    # The sketch is past a limit, at a singular pose, or too rough for Newton's method.
    span = np.array(chain.scale[: chain.drives])
    nudges = [sense * step * span for step in (0.03, 0.1, 0.3) for sense in (1, -1)]
    between = [t * (toward - rough.inputs) for t in np.linspace(0, 1, 17)]
    offsets = np.array([*between, *nudges, *(toward - rough.inputs + n for n in nudges)])
    best, least = None, math.inf
    # A dyad sketched in a straight line has no side, so both are tried.
    for flips in product((1.0, -1.0), repeat=min(len(flat), 4)):
        sides = rough.sides.copy()
        sides[flat[:4]] *= flips
        poses = _scatter(linkage, rough._replace(sides=sides), offsets, 0.3)
        cost = np.where(linkage.regular(poses, 1e-6), _unlikeness(linkage, poses, flat), np.inf)
        if cost.min() < least:
            best, least = linkage.configuration(poses, int(cost.argmin())), cost.min()
    return best


def _scatter(linkage: Linkage, rough: Configuration, offsets: Reals, spread: float) -> Poses:
    """Poses at each offset of the inputs, from many guesses if Newton's method needs them."""
    chain = linkage.chain
    searched = {v for g in linkage.groups if isinstance(g, Newton) for v in g.variables}
    starts = max(_STARTS // len(offsets), 24) if searched else 1
    inputs = np.repeat(rough.inputs + offsets, starts, axis=0)
    guesses: list[Value] = list(rough.tracked)
    if searched:
        noise = np.random.default_rng(0).normal(0, spread, (len(guesses), len(inputs)))
        noise[:, ::starts] = 0
        for i, variable in enumerate(linkage.tracked):
            guesses[i] = guesses[i] + noise[i] * chain.scale[variable] * (variable in searched)
    return linkage.positions(list(inputs.T), list(rough.sides), guesses, len(inputs))


@np.errstate(invalid="ignore")
def _unlikeness(linkage: Linkage, poses: Poses, flat: list[int]) -> Reals:
    chain = linkage.chain
    cost = np.zeros(poses.count)
    for name, sketched in chain.mechanism.points.items():
        cost += abs((poses.p[0][name] + chain.origin - sketched) / chain.size) ** 2
    for variable in linkage.tracked:
        cost += (
            1e-3 * ((poses.q[0][variable] - chain.sketch[variable]) / chain.scale[variable]) ** 2
        )
    if flat:
        linkage.add_rates(poses, [[chain.scale[0], *[0.0] * (chain.drives - 1)]])
    # Of two branches through a flat sketch, the one meant has no joint that stays put, as a
    # folded kite has; and if it can, it has a link that does not turn, as a parallelogram has.
    for group in (linkage.groups[index] for index in flat):
        for edge in group.loops[0].edges[1:]:
            cost += 10.0 * (abs(poses.p[1][edge.tail]) < 1e-6 * chain.size)
        rates = [poses.q[1][v] for v in group.variables if chain.is_angle[v]]
        cost += abs(np.array(rates)).min(axis=0) > 1e-6
    return np.nan_to_num(cost, nan=np.inf)


def other_configurations(
    linkage: Linkage, configuration: Configuration
) -> list[tuple[int, Configuration]]:
    """The other assemblies of one group at a time, at the same inputs, by group."""
    found = []
    chain, here = linkage.chain, linkage.at(configuration)
    racks = {joint.pair.on for joint in racks_of(chain.mechanism)}
    for index, group in enumerate(linkage.groups):
        if isinstance(group, Dyad):
            if not group.has_two_sides:
                continue
            sides = configuration.sides.copy()
            sides[index] *= -1
            poses = linkage.at(configuration._replace(sides=sides))
        else:
            poses = _scatter(linkage, configuration, np.zeros((1, len(configuration.inputs))), 2.0)
        edges = [edge for loop in group.loops for edge in loop.edges]
        shapes, seen = _outline(poses, edges), [_outline(here, edges)[0]]
        wanted = linkage.regular(poses)
        # A rack that is wound once more round its pinion is not another assembly.
        for link in racks & set(linkage.links_of(group)):
            turned = poses.expression(chain.angles[link]) - here.expression(chain.angles[link])
            wanted &= abs(poses.full(turned)) < math.pi + 1e-9
        for i in np.flatnonzero(wanted):
            if all(abs(shapes[i] - shape).max() > 1e-6 for shape in seen):
                seen.append(shapes[i])
                found.append((index, linkage.configuration(poses, int(i))))
    return found


@np.errstate(invalid="ignore")
def _outline(poses: Poses, edges: list[Edge]) -> Vectors:
    """What tells poses apart: a row for each, of the edges and their directions."""
    parts = [
        part for e in edges for part in (poses.vector(e) / poses.chain.size, poses.turn(e.turn))
    ]
    return np.array([poses.full(part) for part in parts]).T


def closes(poses: Poses, group: Group, margin: Reals) -> bool:
    """Whether a group's links meet in a single pose, and in one determined way."""
    determined = all(np.isfinite(poses.q[0][v]).all() for v in group.variables)
    return determined and bool(margin[0] > -group.tolerance)


def bring_near(poses: Poses, group: Group) -> None:
    """Leave a group that does not close as near to closing as it comes."""
    chain = poses.chain
    start = np.array([chain.sketch[v] + 0.01 * chain.scale[v] for v in group.variables])
    relax(poses, group.loops, group.variables, start)


def failure(linkage: Linkage, configuration: Configuration, advice: str) -> AssemblyError:
    """Say which links do not meet at a configuration, and by how much."""
    chain, m = linkage.chain, linkage.chain.mechanism
    poses = linkage.at(configuration)
    for group, margin in zip(linkage.groups, poses.margins, strict=True):
        if closes(poses, group, margin):
            continue
        links = linkage.links_of(group) or tuple(m.moving_links)
        if margin[0] >= 0:
            return AssemblyError(
                f"The position of {links_named(links)} is not determined here: their guides are "
                f"parallel, or their pivots coincide. {advice}",
                links,
            )
        bring_near(poses, group)
        gap = float(np.linalg.norm(poses.gaps(group.loops)[0])) * chain.size
        return AssemblyError(
            f"Cannot assemble {links_named(links)}: a gap of {gap:.4g} {m.unit} is left. {advice}",
            links,
            gap,
        )
    return AssemblyError(
        f"Cannot assemble {links_named(m.moving_links)}: they have more joints than they need, "
        f"and these do not agree on the sketched side. {advice}",
        m.moving_links,
    )
