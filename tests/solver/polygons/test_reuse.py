"""The rates assumed in one pose are tried first in the next."""

import pytest

from solver.kinematics.assembly import Assembly
from solver.model.mechanism import Part
from solver.polygons.construction import construct
from tests.support.invariants import rate_error
from tests.support.textbook import named


@pytest.mark.parametrize("name", ["walschaerts", "double-butterfly", "skewed-gripper"])
def test_they_give_the_exact_rates_all_along_and_a_useless_hint_does_no_harm(name):
    assembly = Assembly.of(named(f"hard/{name}"))
    assumed = construct(assembly.motion).assumptions
    assert assumed
    for position in assembly.steps(7)[1:-1]:
        motion = assembly.toward(position).motion
        drawn = construct(motion, tried_first=(((Part("link", "gone"),), *assumed)))
        assert rate_error(drawn.measured, motion) < 1e-8
