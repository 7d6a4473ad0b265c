"""Finds the assembly that a rough sketch means, and the others that there are."""

import math
from itertools import product

import numpy as np

from solver.errors import AssemblyError, links_named
from solver.kinematics.chain import Edge
from solver.kinematics.groups import Dyad, Group, Newton
from solver.kinematics.linkage import Linkage, Posture
from solver.kinematics.mobility import relax
from solver.kinematics.state import Reals, State, Value, Vectors
from solver.model import Line

_STARTS = 96


def sketched_posture(linkage: Linkage) -> Posture:
    """The sketch's own values, which need not assemble."""
    chain = linkage.chain
    return Posture(
        np.array(chain.sketch[: chain.drives]),
        np.array([-1.0 if g.sketched_side(chain) < 0 else 1.0 for g in linkage.groups]),
        np.array([chain.sketch[v] for v in linkage.tracked]),
    )


def anchor_near(linkage: Linkage, rough: Posture, toward: Reals) -> Posture | None:
    """A regular pose like `rough`: at its inputs, or else as little as possible from them."""
    chain = linkage.chain
    flat = [i for i, g in enumerate(linkage.groups) if abs(g.sketched_side(chain)) < 1e-7]
    state = linkage.at(rough)
    scales = np.array([chain.scale[v] for v in linkage.tracked])
    if linkage.regular(state)[0] and not flat:
        found = linkage.posture(state)
        # Near a singular pose, Newton's method may have slipped to the assembly next door.
        allowed = 0.3 if linkage.margins(state).min() > 1e-4 else 1e-3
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
        state = _scatter(linkage, rough._replace(sides=sides), offsets, 0.3)
        cost = np.where(linkage.regular(state, 1e-6), _unlikeness(linkage, state, flat), np.inf)
        if cost.min() < least:
            best, least = linkage.posture(state, int(cost.argmin())), cost.min()
    return best


def _scatter(linkage: Linkage, rough: Posture, offsets: Reals, spread: float) -> State:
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
def _unlikeness(linkage: Linkage, state: State, flat: list[int]) -> Reals:
    chain = linkage.chain
    cost = np.zeros(state.count)
    for name, sketched in chain.mechanism.points.items():
        cost += abs((state.p[0][name] + chain.origin - sketched) / chain.size) ** 2
    for variable in linkage.tracked:
        cost += (
            1e-3 * ((state.q[0][variable] - chain.sketch[variable]) / chain.scale[variable]) ** 2
        )
    if flat:
        linkage.add_rates(state, [[chain.scale[0], *[0.0] * (chain.drives - 1)]])
    # Of two branches through a flat sketch, the one meant has no joint that stays put, as a
    # folded kite has; and if it can, it has a link that does not turn, as a parallelogram has.
    for group in (linkage.groups[index] for index in flat):
        for edge in group.loops[0].edges[1:]:
            cost += 10.0 * (abs(state.p[1][edge.tail]) < 1e-6 * chain.size)
        rates = [state.q[1][v] for v in group.variables if chain.is_angle[v]]
        cost += abs(np.array(rates)).min(axis=0) > 1e-6
    return np.nan_to_num(cost, nan=np.inf)


def other_postures(linkage: Linkage, posture: Posture) -> list[tuple[int, Posture]]:
    """The other assemblies of one group at a time, at the same inputs, by group."""
    found = []
    chain, here = linkage.chain, linkage.at(posture)
    racks = {w.on for w in chain.mechanism.rolling.values() if isinstance(w.track, Line)}
    for index, group in enumerate(linkage.groups):
        if isinstance(group, Dyad):
            if not group.has_two_sides:
                continue
            sides = posture.sides.copy()
            sides[index] *= -1
            state = linkage.at(posture._replace(sides=sides))
        else:
            state = _scatter(linkage, posture, np.zeros((1, len(posture.inputs))), 2.0)
        edges = [edge for loop in group.loops for edge in loop.edges]
        shapes, seen = _outline(state, edges), [_outline(here, edges)[0]]
        wanted = linkage.regular(state)
        # A rack that is wound once more round its pinion is not another assembly.
        for link in racks & set(linkage.links_of(group)):
            turned = state.form(chain.angles[link]) - here.form(chain.angles[link])
            wanted &= abs(state.full(turned)) < math.pi + 1e-9
        for i in np.flatnonzero(wanted):
            if all(abs(shapes[i] - shape).max() > 1e-6 for shape in seen):
                seen.append(shapes[i])
                found.append((index, linkage.posture(state, int(i))))
    return found


@np.errstate(invalid="ignore")
def _outline(state: State, edges: list[Edge]) -> Vectors:
    """What tells poses apart: a row for each, of the edges and their directions."""
    parts = [
        part for e in edges for part in (state.vector(e) / state.chain.size, state.turn(e.turn))
    ]
    return np.array([state.full(part) for part in parts]).T


def closes(state: State, group: Group, margin: Reals) -> bool:
    """Whether a group's links meet in a single pose, and in one determined way."""
    determined = all(np.isfinite(state.q[0][v]).all() for v in group.variables)
    return determined and bool(margin[0] > -group.tolerance)


def bring_near(state: State, group: Group) -> None:
    """Leave a group that does not close as near to closing as it comes."""
    chain = state.chain
    start = np.array([chain.sketch[v] + 0.01 * chain.scale[v] for v in group.variables])
    relax(state, group.loops, group.variables, start)


def failure(linkage: Linkage, posture: Posture, advice: str) -> AssemblyError:
    """Say which links do not meet at a posture, and by how much."""
    chain, m = linkage.chain, linkage.chain.mechanism
    state = linkage.at(posture)
    for group, margin in zip(linkage.groups, state.margins, strict=True):
        if closes(state, group, margin):
            continue
        links = linkage.links_of(group) or tuple(m.moving_links)
        if margin[0] >= 0:
            return AssemblyError(
                f"The position of {links_named(links)} is not determined here: their guides are "
                f"parallel, or their pivots coincide. {advice}",
                links,
            )
        bring_near(state, group)
        gap = float(np.linalg.norm(state.gaps(group.loops)[0])) * chain.size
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
