"""Loops that must be closed together, such as a triad's, by Newton's method over many poses.

    gaps = rest + Σ ± (fixed + along · slip + curve) · exp(j · turn),   turn and slip linear in q

The edges that q moves are held as matrices, so a step costs a few products whatever the group.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from solver.joints.constraints import Edge
from solver.joints.expressions import Terms
from solver.kinematics.chain import Chain
from solver.kinematics.groups import Group
from solver.kinematics.poses import Loop, Poses
from solver.model.vectors import Reals, Value, rotation

_CLOSED = 2e-14
#: Redundant loops close only as well as their dimensions were typed.
_AS_TYPED = 1e-10
_ITERATIONS = 24


class Newton(Group):
    def __init__(self, chain: Chain, loops: Sequence[Loop], variables: Sequence[int]) -> None:
        super().__init__(chain, loops, variables)
        self._scales = np.array([chain.scale[v] for v in variables])
        self._square = 2 * len(loops) == len(variables)
        signs: dict[Edge, Reals] = {}
        for number, loop in enumerate(loops):
            for edge in loop.edges:
                back = edge.reverse() in signs
                row = signs.setdefault(edge.reverse() if back else edge, np.zeros(len(loops)))
                row[number] += (-1 if back else 1) / chain.size
        self._edges = list(signs)
        self._signs = np.array(list(signs.values()), complex)
        self._turns = np.array([self._weights(edge.turn) for edge in signs]).T
        self._slips = np.array([self._weights(edge.slip) * edge.along for edge in signs]).T
        #: What each variable swings, so that the margin is like a dyad's: a squared sine.
        arms = np.array([chain.size if e.slip or e.curve else abs(e.fixed) for e in signs])
        swung = abs(self._turns) @ arms + abs(self._slips).sum(axis=1)
        self._lengths = np.where(swung > 0, np.minimum(swung / chain.size, 1.0), 1.0)
        self._curves = [
            (number, edge.curve, self._weights(edge.bend))
            for number, edge in enumerate(signs)
            if edge.curve
        ]

    def _weights(self, terms: Terms) -> Reals:
        weights = dict(terms)
        return np.array([weights.get(v, 0.0) for v in self.variables]) * self._scales

    def _known(self, poses: Poses) -> list[Value]:
        """With the unknowns zero, a row for each pose: the loops' spans, each edge in its own
        frame, that frame's angle, and each curve's u."""
        parts = [
            [poses.span(loop) / poses.chain.size for loop in self.loops],
            [edge.fixed + edge.along * poses.sum(edge.slip) for edge in self._edges],
            [poses.sum(edge.turn) for edge in self._edges],
            [poses.expression(curve.u) for _, curve, _ in self._curves],
        ]
        tables = [np.empty((poses.count, len(p)), t) for p, t in zip(parts, "DDdd", strict=True)]
        for table, values in zip(tables, parts, strict=True):
            for number, value in enumerate(values):
                table[:, number] = value
        return tables

    def _linearised(self, q: Reals, known: list[Value]) -> tuple[Reals, Reals]:
        """The gaps and their derivatives, as `Poses.gaps` and `Poses.jacobian` give them."""
        spans, local, angles, us = known
        turns, local = rotation(angles + q @ self._turns), local + q @ self._slips
        slopes = self._slips * turns[:, None]
        for (number, curve, weights), start in zip(self._curves, us.T, strict=True):
            f, df = (curve.factor * curve.derivative(start + q @ weights, n) for n in (0, 1))
            local[:, number] += f
            slopes[:, :, number] += (df * turns[:, number])[:, None] * weights
        vectors = local * turns
        slopes += (1j * vectors)[:, None] * self._turns
        jacobian = (slopes.reshape(-1, len(self._edges)) @ self._signs).view(float)
        gaps = (spans + vectors @ self._signs).view(float)
        return gaps, jacobian.reshape(*q.shape, -1).transpose(0, 2, 1)

    def close(self, poses: Poses, side: Value, guess: Mapping[int, Value]) -> None:
        q = np.empty((poses.count, len(self.variables)))
        for number, variable in enumerate(self.variables):
            q[:, number] = guess[variable] / self._scales[number]
        known, rows = self._known(poses), np.arange(poses.count)
        jacobians = np.zeros((poses.count, 2 * len(self.loops), len(self.variables)))
        closed = np.zeros(poses.count, bool)
        before, setbacks = np.full(len(q), np.inf), np.zeros(len(q), int)
        for iteration in range(_ITERATIONS + 1):
            gaps, jacobian = self._linearised(q[rows], known)
            worst = abs(gaps).max(axis=1) / (1 + abs(q[rows]).max(axis=1))
            done = worst <= _CLOSED
            if not self._square:
                done |= (worst <= _AS_TYPED) & (worst > before / 2)
            closed[rows[done]], jacobians[rows[done]] = True, jacobian[done]
            # Past a limit the gap wanders instead of closing, and the pose is given up.
            setbacks += worst > before
            sound = done | (setbacks < (1 if poses.in_order else 3)) & (worst < np.inf)
            if poses.in_order:
                sound &= np.logical_and.accumulate(sound | (rows < 2))
            going = sound & ~done
            if iteration == _ITERATIONS or not going.any():
                break
            if not going.all():
                rows, gaps, jacobian, worst, setbacks, *known = (
                    table[going] for table in (rows, gaps, jacobian, worst, setbacks, *known)
                )
            step, before = _solve(jacobian, gaps[..., None])[..., 0], worst
            q[rows] -= step / np.maximum(1.0, 2 * abs(step).max(axis=1, keepdims=True))
        poses.assign(dict(zip(self.variables, (q * self._scales).T.copy(), strict=True)))
        inverse = np.full(jacobians.transpose(0, 2, 1).shape, np.nan)
        inverse[closed] = _solve(jacobians[closed], np.eye(jacobians.shape[1])[None])
        poses.inverses[len(poses.margins)] = inverse * -self._scales[:, None]
        poses.margins.append(1 / (np.einsum("nij,nij->ni", inverse, inverse) @ self._lengths**2))
        poses.sides.append(np.sign(np.linalg.det(jacobians)) if self._square else 1.0)

    def rates(self, poses: Poses, index: int, k: int) -> None:
        found = np.einsum("nij,nj->in", poses.inverses[index], poses.gaps(self.loops, k))
        found = self._regular(poses.margins[index], found)
        poses.q[k].update(zip(self.variables, found, strict=True))


def _solve(matrices: Reals, columns: Reals) -> Reals:
    """A batch of linear solves; least squares where they are redundant or exactly singular."""
    if matrices.shape[1] > matrices.shape[2]:
        basis, matrices = np.linalg.qr(matrices)
        columns = basis.transpose(0, 2, 1) @ columns
    try:
        return np.asarray(np.linalg.solve(matrices, columns), float)
    except np.linalg.LinAlgError:
        u, s, vt = np.linalg.svd(matrices)
        weighted = (u.transpose(0, 2, 1) @ columns) / np.maximum(s, 1e-15)[..., None]
        return vt.transpose(0, 2, 1) @ weighted
