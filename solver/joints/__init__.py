"""The types of joint, other than the pin: one module for each."""

from typing import Any

from solver.joints.joint import Joint
from solver.joints.rolling import RollingJoint
from solver.joints.slider import SliderJoint
from solver.model.mechanism import Line, Mechanism, Pair, Part

JOINT_TYPES: dict[str, type[Joint[Any]]] = {"slider": SliderJoint, "rolling": RollingJoint}


def joint_of(mechanism: Mechanism, part: Part) -> Joint[Pair]:
    return JOINT_TYPES[part.kind](mechanism, part)


def joints_of(mechanism: Mechanism) -> list[Joint[Pair]]:
    return [joint_of(mechanism, part) for part in mechanism.pairs]


def racks_of(mechanism: Mechanism) -> list[Joint[Pair]]:
    """The joints that turn a link as it travels along a straight line."""
    return [j for j in joints_of(mechanism) if j.WINDS and isinstance(j.pair.guide, Line)]
