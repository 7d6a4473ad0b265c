"""A mechanism made ready to solve at any input positions."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.errors import KinegonError
from solver.kinematics.chain import Chain, Edge
from solver.kinematics.groups import Group, Newton
from solver.kinematics.mobility import mismatch, mobility
from solver.kinematics.split import Split, member_edges
from solver.kinematics.state import Loop, Reals, State, Value, plus
from solver.model import GROUND, Mechanism


class Posture(NamedTuple):
    """All that picks one pose: the inputs, each group's side, and each tracked variable."""

    inputs: Reals
    sides: Reals
    tracked: Reals


class Linkage:
    """Raises `MobilityError` if the inputs do not determine the mechanism."""

    def __init__(self, mechanism: Mechanism) -> None:
        if not mechanism.moving_links:
            raise KinegonError("There is no moving link yet. Add a ground pivot and a link.")
        chain = self.chain = Chain(mechanism)
        split = Split(chain)
        self.steps = split.steps
        self.groups = [step for step in self.steps if isinstance(step, Group)]
        self._check_mobility(split)
        #: Variables that only continuity can settle: Newton's, and angles that gears count.
        self.tracked = [
            v
            for group in self.groups
            for v in group.variables
            if isinstance(group, Newton) or mechanism.rolling
        ]
        self.tolerance = max((group.tolerance for group in self.groups), default=0.0)
        self._travels = [member.travel for member in chain.members if member.travel]
        self._redundant = list(member_edges(chain)) if chain.redundancy > 0 else []

    def _check_mobility(self, split: Split) -> None:
        chain, m = self.chain, self.chain.mechanism
        points = [point for point in m.points if point not in split.placed]
        links = [
            name
            for name in m.moving_links
            if any(v not in split.known for v, _ in chain.angles[name].terms)
            or any(point not in split.placed for point in m.links[name].points)
        ]
        if links or points or chain.redundancy or not chain.drives:
            freedom = mobility(m)
            if links or points or chain.surplus or freedom != chain.drives or not freedom:
                raise mismatch(freedom, chain.drives, links, points)

    def links_of(self, group: Group) -> tuple[str, ...]:
        """The links that a group's variables move."""
        variables = set(group.variables)
        edges = [edge for loop in group.loops for edge in loop.edges if edge.variables & variables]
        found = {edge.link for edge in edges if any(v in variables for v, _ in edge.turn)}
        m = self.chain.mechanism
        for name, slider in m.sliders.items():
            if any(v in variables for v, _ in self.chain.tracks[name].travel.terms):
                found.add(slider.link)
        return tuple(name for name in m.links if name in found and name != GROUND)

    def positions(
        self, inputs: Sequence[Value], sides: Sequence[Value], tracked: Sequence[Value], count: int
    ) -> State:
        """The poses at the given inputs. Those that cannot be assembled hold NaN."""
        state = State(self.chain, inputs, count)
        guess = dict(zip(self.tracked, tracked, strict=True))
        with np.errstate(all="ignore"):
            for step in self.steps:
                if isinstance(step, Group):
                    step.close(state, sides[len(state.margins)], guess)
                else:
                    _place(state, step, 0)
        return state

    def at(self, posture: Posture) -> State:
        return self.positions(list(posture.inputs), list(posture.sides), list(posture.tracked), 1)

    def posture(self, state: State, index: int = 0) -> Posture:
        def pick(values: Sequence[Value]) -> Reals:
            return np.array([state.full(value)[index] for value in values], float)

        inputs = [state.q[0][v] for v in range(self.chain.drives)]
        return Posture(pick(inputs), pick(state.sides), pick([state.q[0][v] for v in self.tracked]))

    def add_rates(self, state: State, rates: Sequence[Sequence[Value]]) -> State:
        """Add velocities, accelerations and so on, for as many orders as `rates` has rows."""
        with np.errstate(all="ignore"):
            for k, inputs in enumerate(rates, 1):
                state.next_order(inputs)
                index = 0
                for step in self.steps:
                    if isinstance(step, Group):
                        step.rates(state, index, k)
                        index += 1
                    else:
                        _place(state, step, k)
        return state

    def from_variables(self, q: Sequence[Mapping[int, Value]], count: int) -> State:
        """The state in which every variable, at every order, has the given value."""
        inputs = [[row[v] for v in range(self.chain.drives)] for row in q]
        state = State(self.chain, inputs[0], count)
        for k, row in enumerate(q):
            if k:
                state.next_order(inputs[k])
            state.q[k].update(row)
            for step in self.steps:
                if isinstance(step, Edge):
                    _place(state, step, k)
        return state

    def margins(self, state: State) -> Reals:
        """Each group's margin, a row for each. With no group there is one that is never near."""
        return np.array(state.margins) if state.margins else np.ones((1, state.count))

    @np.errstate(invalid="ignore")
    def assembled(self, state: State, slack: float = 1.0) -> NDArray[np.bool_]:
        closed = self.margins(state).min(axis=0) > -slack * self.tolerance
        for edge in self._redundant:
            # As loose as a pose at a change point is uncertain.
            gap = state.gap(Loop(edge.tail, edge.head, (edge,)))
            closed &= abs(gap) < 4 * self.tolerance**0.5 * self.chain.size
        return closed

    def regular(self, state: State, margin: float = 1e-7) -> NDArray[np.bool_]:
        """Where the poses are assembled, and clear of toggles and change points."""
        return self.assembled(state) & (self.margins(state).min(axis=0) > margin)

    def within(self, state: State, reach: float) -> NDArray[np.bool_]:
        """Where no slider has run further than `reach` along its guide."""
        near = np.ones(state.count, bool)
        for travel in self._travels:
            near &= ~(abs(state.full(state.form(travel))) > reach)
        return near


def _place(state: State, edge: Edge, k: int) -> None:
    state.p[k][edge.head] = plus(state.p[k][edge.tail], state.vector(edge, k))
