"""Names the results that solved poses hold."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from solver.joints import joints_of
from solver.kinematics.linkage import Linkage
from solver.kinematics.poses import Poses, plus
from solver.model.mechanism import Mechanism, by_table
from solver.model.motion import LinkMotion, PointMotion, Sweep
from solver.model.vectors import Value, rotation


def collect(
    mechanism: Mechanism, linkage: Linkage, poses: Poses, interpolated: NDArray[np.bool_]
) -> Sweep:
    chain, orders, full = linkage.chain, range(len(poses.q)), poses.full
    missing = [np.empty(0)] * (4 - len(orders))
    still = np.zeros(poses.count, complex)
    still.flags.writeable = False

    def arrays(values: list[Value], kind: type) -> list[Value]:
        return [
            v
            if type(v) is np.ndarray
            else still
            if kind is complex and not v
            else np.full(poses.count, v, kind)
            for v in values
        ] + missing

    points: dict[str, PointMotion[Value]] = {}
    for name in mechanism.points:
        values = [row[name] for row in poses.p]
        values[0] = plus(values[0], chain.origin)
        points[name] = PointMotion._make(arrays(values, complex))
    links: dict[str, LinkMotion[Value]] = {
        name: LinkMotion._make(arrays([poses.expression(angle, k) for k in orders], float))
        for name, angle in chain.angles.items()
    }
    joints = {}
    for joint in joints_of(mechanism):
        travel, direction = chain.tracks[joint.part]
        travels = [*(full(poses.expression(travel, k)) for k in orders), *missing]
        along = full(poses.turn(direction.terms) * rotation(direction.constant))
        joints[joint.part] = joint.motion(points, links, travels, along)
    return Sweep(
        mechanism,
        full(poses.q[0][0]),
        points,
        links,
        **by_table(joints),
        _size=chain.size,
        _singular=partial(linkage.singular_links, poses.margins),
        _interpolated=interpolated,
    )
