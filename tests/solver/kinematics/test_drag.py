"""Dragging follows the cursor as far as the constraints allow, and never flips."""

import cmath
import math
import random

import pytest
from pytest import approx

from solver.kinematics.assembly import Assembly
from solver.kinematics.drag import drag
from tests.support.invariants import joint_error, side
from tests.support.textbook import EVERY, named, polar


def at(assembly, point):
    return assembly.motion.points[point].position


def flung(name, count):
    """Points thrown at cursors all over the view, with the distance before and after."""
    assembly, generator = Assembly.of(named(name)), random.Random(name)
    m = assembly.mechanism
    for _ in range(count):
        point = generator.choice([p for p in m.points if p not in m.ground_points])
        cursor = m.points[point] + polar(
            assembly.size * generator.random(), generator.uniform(0, 360)
        )
        before = abs(at(assembly, point) - cursor)
        assembly = drag(assembly, point, cursor)
        yield assembly, before, abs(at(assembly, point) - cursor)


@pytest.mark.parametrize("name", EVERY)
@pytest.mark.sampled
def test_a_wild_drag_stretches_nothing_and_never_moves_away(name):
    for assembly, before, after in flung(name, 4):
        assert joint_error(assembly.motion) < 1e-8 * assembly.size
        assert after <= before + 1e-6 * assembly.size


@pytest.mark.parametrize(
    ("name", "dyad"),
    [
        ("triple-rocker", "AQB"),
        ("drag-link", "AQB"),
        ("five-bar", "ABP"),
        ("two-link-arm-tip", "OTA"),
        ("five-bar-tip", "OPA"),
    ],
)
def test_a_wild_drag_never_flips_a_dyad(name, dyad):
    sketched = side(Assembly.of(named(name)).motion, *dyad)
    motions = [assembly.motion for assembly, _, _ in flung(name, 12)]
    assert {side(m, *dyad) for m in motions if m.condition == "regular"} == {sketched}


def test_a_crank_points_at_the_cursor():
    assembly = Assembly.of(named("drag-link"))
    for degrees in (100, 260, 10, -140):
        assembly = drag(assembly, "A", polar(9, degrees))
        assert at(assembly, "A") == approx(polar(5, degrees), abs=1e-3)


def test_a_drag_stops_at_a_limit_and_comes_back():
    assembly = drag(Assembly.of(named("short-rod")), "A", polar(3, 120))
    assert assembly.position == approx(math.asin(2 / 3), abs=1e-9)
    assert assembly.motion.condition == "toggle"
    assert drag(assembly, "A", 3).position == approx(0, abs=1e-4)


@pytest.mark.parametrize("stride", [15, 45, 170])
def test_a_parallelogram_dragged_round_stays_one(stride):
    assembly = Assembly.of(named("parallelogram"))
    for degrees in range(90, 800, stride):
        assembly = drag(assembly, "B", 5 + polar(2, degrees))
        assert at(assembly, "B") - at(assembly, "A") == approx(5, abs=1e-9)
        assert at(assembly, "A") == approx(polar(2, degrees), abs=1e-3)


def test_a_piston_is_dragged_back_out_of_dead_centre():
    assembly = Assembly.of(named("rod-equals-crank")).at(0.0)
    for x in (4, 0, -5):
        assembly = drag(assembly, "B", x + 1j)
        assert at(assembly, "B") == approx(x, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "point", "cursor"),
    [
        ("two-link-arm", "T", -0.3 + 0.5j),
        ("two-link-arm-tip", "T", 0.7 - 0.2j),
        ("collar-on-rod", "A", -0.2 + 0.3j),
        ("excavator-arm", "T", 3 + 2j),
        ("five-bar", "P", 3.4 + 6.5j),
    ],
)
def test_two_inputs_bring_a_point_right_to_the_cursor(name, point, cursor):
    assert at(drag(Assembly.of(named(name)), point, cursor), point) == approx(cursor, abs=1e-5)


@pytest.mark.parametrize("name", ["two-link-arm", "two-link-arm-tip"])
def test_an_arm_stretches_toward_what_it_cannot_reach_and_folds_again(name):
    assembly = Assembly.of(named(name))
    for _ in range(3):
        assembly = drag(assembly, "T", 2j)
    assert at(assembly, "T") == approx(0.9j, abs=0.01)
    assert at(drag(assembly, "T", 0.6j), "T") == approx(0.6j, abs=1e-5)


@pytest.mark.parametrize(
    ("name", "point", "seed"),
    [
        ("excavator-arm", "H", 11),
        ("excavator-arm", "J", 0),
        ("two-link-arm-tip", "A", 6),
        ("five-bar-tip", "A", 11),
        ("differential", "C", 9),
    ],
)
def test_two_inputs_that_move_a_point_along_one_line_only_still_drag_it(name, point, seed):
    assembly, generator = Assembly.of(named(name)), random.Random(seed)
    start = assembly.mechanism.points[point]
    for _ in range(8):
        cursor = start + assembly.size * cmath.rect(generator.random(), 7 * generator.random())
        before = abs(at(assembly, point) - cursor)
        assembly = drag(assembly, point, cursor)
        assert abs(at(assembly, point) - cursor) <= before + 1e-6 * assembly.size
        assert joint_error(assembly.motion) < 1e-8 * assembly.size
