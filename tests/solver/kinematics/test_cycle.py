"""The branch, its limits and its change points: in a sweep, by `at`, and as playback moves."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import solver
from solver.kinematics.assembly import Assembly
from solver.model.errors import AssemblyError, KinegonError
from solver.model.mechanism import Line, Rolling, Slider
from tests.support.invariants import difference_error, joint_error, side, slip_at_contacts
from tests.support.random_linkages import random_chain
from tests.support.textbook import (
    EVERY,
    build,
    driven_by,
    four_bar,
    named,
    polar,
    rocker_chain,
    turning,
)

SWEPT = [name for name in EVERY if named(name).inputs[0].kind != "point"]
STEADY = (1.0, 0.0, 0.0)


def positions(sweep):
    return np.array([point.position for point in sweep.points.values()])


def by_sweep(assembly, xs):
    sweep = assembly.sweep(xs, order=3)
    return [sweep.pose(i) for i in range(len(xs))]


def by_at(assembly, xs):
    return [Assembly.of(assembly.mechanism).at(x).motion for x in xs]


def by_playback(assembly, xs):
    return [(assembly := assembly.toward(x)).motion for x in xs]


WAYS = pytest.mark.parametrize("way", [by_sweep, by_at, by_playback])


def check_cycle(mechanism):
    assembly = Assembly.of(mechanism)
    full_turn, size = assembly.cycle.full_turn, assembly.size
    coarse = solver.sweep(mechanism, 7)
    fine = solver.sweep(mechanism, 3598 if full_turn else 3595)
    assert (
        abs(positions(fine)[:, :: 514 if full_turn else 599] - positions(coarse)).max()
        < 1e-6 * size
    )
    for i in range(7):
        assert joint_error(coarse.pose(i)) < 1e-8 * size
    assert slip_at_contacts(coarse.pose(3)) < 1e-9 * size
    # A flip would be a step that the velocities on either side do not account for.
    drive, inner = mechanism.inputs[0], slice(None) if full_turn else slice(40, -40)
    slopes = np.array([p.velocity[inner] for p in fine.points.values()]) / drive.velocity
    expected = (slopes[:, 1:] + slopes[:, :-1]) / 2 * np.diff(fine.input[inner])
    if len(mechanism.inputs) == 1:
        missed = abs(np.diff(positions(fine)[:, inner]) - expected)
        assert (missed < 1e-5 * size + 0.05 * abs(expected)).all()
    for i in (5, 1):
        jumped = Assembly.of(mechanism).at(float(coarse.input[i])).motion
        found = [point.position for point in jumped.points.values()]
        assert found == approx(list(positions(coarse)[:, i]), abs=1e-9 * size)


@pytest.mark.parametrize("name", SWEPT)
@pytest.mark.sampled
def test_the_branch_holds_at_any_step_and_across_a_jump(name):
    check_cycle(named(name))


@pytest.mark.parametrize("seed", range(20))
def test_the_branch_of_a_random_chain_holds(seed):
    check_cycle(random_chain(seed))


@WAYS
@pytest.mark.parametrize("sketched", [1, -1])
def test_a_four_bar_that_nearly_folds_keeps_its_side(way, sketched):
    assembly = Assembly.of(four_bar(2, 5, 2.0001, 5, 60, sketched))
    motions = way(assembly, np.radians([170, 180, 181, 359, 360, 361, 900, -700]))
    assert {side(motion, "A", "Q", "B") for motion in motions} == {sketched}


def test_a_narrow_gap_is_not_stepped_over():
    cycle = Assembly.of(four_bar(2, 5, 2, 5.000001, 60)).cycle
    limit = math.acos((4 + 5.000001**2 - 49) / (4 * 5.000001))
    assert cycle[:2] == approx((-limit, limit), abs=math.radians(1e-6))


OFFSETS = np.array([-0.5, -0.09, -0.07, -0.01, -1e-4, -1e-8, 0, 1e-6, 1e-3, 0.03, 0.081, 2])


@WAYS
@pytest.mark.parametrize(
    "name",
    ["parallelogram", "rhombus", "coupling-rod", "double-parallelogram", "two-parallelograms"],
)
def test_a_parallelogram_stays_one(way, name):
    assembly = Assembly.of(named(name))
    for motion in way(assembly, np.concatenate([math.pi + OFFSETS, math.tau + OFFSETS])):
        assert motion.links["4"][1:] == approx(motion.links["2"][1:], abs=1e-8)
        assert motion.points["B"].velocity == approx(motion.points["A"].velocity, abs=1e-8)
        assert joint_error(motion) < 1e-11 * assembly.size


@WAYS
def test_a_crossed_linkage_stays_crossed(way):
    """tan(θ₄/2) = −k tan(θ₂/2), as for a pair of elliptical gears."""
    xs = np.concatenate([math.pi + OFFSETS, math.tau + OFFSETS])
    k = (5 + 2) / (5 - 2)
    assembly = Assembly.of(driven_by(named("crossed"), turning("2", 60, rates=STEADY)))
    for x, motion in zip(xs, way(assembly, xs), strict=True):
        b = (k * k - 1) / 2
        d, d1, d2 = 1 + b * (1 - math.cos(x)), b * math.sin(x), b * math.cos(x)
        wanted = -k / d, k * d1 / d**2, k * (d2 / d**2 - 2 * d1**2 / d**3)
        assert motion.links["4"][1:] == approx(wanted, abs=1e-8)


@WAYS
def test_a_slider_with_rod_equal_to_crank_passes_through_the_pivot(way):
    xs = np.concatenate([math.pi / 2 + OFFSETS, 1.5 * math.pi + OFFSETS])
    assembly = Assembly.of(driven_by(named("rod-equals-crank"), turning("2", 40, rates=STEADY)))
    for x, motion in zip(xs, way(assembly, xs), strict=True):
        wanted = [6 * math.cos(x + k * math.pi / 2) for k in range(4)]
        assert motion.sliders["s"][:4] == approx(wanted, abs=1e-8)


@WAYS
def test_a_lever_whose_pivot_the_pin_passes_through_turns_at_half_speed(way):
    for motion in way(Assembly.of(named("through-pivot")), 1.5 * math.pi + OFFSETS):
        assert motion.links["4"][1:] == approx((1.5, -1, 2.5), abs=1e-8)


@WAYS
def test_a_kite_stays_symmetric_as_its_crank_pin_passes_the_other_pivot(way):
    xs = math.tau + OFFSETS
    for x, motion in zip(xs, way(Assembly.of(named("kite")), xs), strict=True):
        reach = 2 * math.cos(x / 2) + math.sqrt(25 - (2 * math.sin(x / 2)) ** 2)
        assert motion.points["B"].position == approx(polar(reach, math.degrees(x / 2)), abs=1e-9)


@pytest.mark.parametrize(
    ("name", "degrees"),
    [
        ("change-point", 0),
        ("kite", 0),
        ("kite-rocker", 180),
        ("crossed-long", 0),
        ("offset-change-point", -90),
    ],
)
def test_the_rates_at_a_change_point_are_the_limits_along_the_branch(name, degrees):
    assembly = Assembly.of(named(name)).at(math.radians(degrees))
    assert assembly.motion.condition == "change point"
    assert difference_error(assembly) < 1e-7


def test_a_motion_that_takes_two_turns_to_repeat():
    assert Assembly.of(named("kite")).period == approx(2 * math.tau)
    assert Assembly.of(named("gears")).period == approx(3 * math.tau)
    assert Assembly.of(named("driven-wheel")).period is None
    start = Assembly.of(named("kite"))
    far = start.toward(start.position + 1000 * math.tau)
    assert far.same_pose(start, 1e-9) and far.wrapped().position == approx(start.position)
    assert not start.toward(start.position + 1001 * math.tau).same_pose(start, 0.1)


def opening(a, b, across):
    return math.degrees(math.acos((a * a + b * b - across**2) / (2 * a * b)))


LIMITS = {
    "triple-rocker": (-opening(4, 5, 6.5), opening(4, 5, 6.5)),
    "double-rocker": (opening(5, 7, 4), opening(5, 7, 8)),
    "four-bar-accelerating": (-opening(8, 17, 23), opening(8, 17, 23)),
    "rocker-driven": (180 - opening(5, 7, 8), 180 - opening(5, 7, 4)),
    "knee-driven": (opening(6, 7, 3), opening(6, 7, 7)),
    "short-rod": (-math.degrees(math.asin(2 / 3)), math.degrees(math.asin(2 / 3))),
    "offset-lever-limited": (opening(4, 5, 2) - 90, 270 - opening(4, 5, 2)),
    "peaucellier": (opening(2, 2, 3) - 180, 180 - opening(2, 2, 3)),
}


@pytest.mark.parametrize("name", LIMITS)
def test_limits_are_found_to_a_millionth_of_a_degree(name):
    assembly = Assembly.of(named(name))
    assert np.degrees(assembly.cycle[:2]) == approx(LIMITS[name], abs=1e-6)
    for limit, sense in zip(LIMITS[name], (-1, 1), strict=True):
        stopped = Assembly.of(named(name)).toward(sense * 100)
        assert math.degrees(stopped.position) == approx(limit, abs=1e-6)
        assert stopped.motion.condition == "toggle"
        assert stopped.toward(assembly.position).same_pose(assembly, 1e-12)
        with pytest.raises(AssemblyError, match="Choose a position from"):
            assembly.at(math.radians(limit + sense * 1e-4))


@WAYS
def test_at_a_toggle_the_pose_is_exact_and_the_rates_are_undefined(way):
    assembly = Assembly.of(named("triple-rocker"))
    for motion in way(assembly, np.radians(LIMITS["triple-rocker"])):
        a = motion.points["A"].position
        assert motion.points["B"].position == approx(a + (5 - a) * 3 / 6.5, abs=1e-12)
        assert (motion.condition, motion.singular_links) == ("toggle", ("3", "4"))
        assert np.isnan([*motion.links["3"][1:], *motion.points["B"][1:]]).all()
        assert motion.links["2"].omega == 3


def test_a_driven_slider_stops_where_the_links_are_in_line():
    assert Assembly.of(named("ladder")).cycle[:2] == approx((-5, 5), abs=1e-9)
    assert Assembly.of(named("boom")).cycle[:2] == approx((5**0.5, 3 * 5**0.5), abs=1e-9)


def test_the_limits_of_a_triad_are_the_extremes_of_the_same_linkage_driven_by_its_crank():
    angles = solver.sweep(named("stephenson-3"), 100_000).links["6"].angle
    cycle = Assembly.of(named("limited-triad")).cycle
    turning_points = angles[np.flatnonzero(np.diff(np.sign(np.diff(angles)))) + 1]
    for limit in cycle[:2]:
        assert abs(turning_points - limit).min() < math.radians(1e-6)
    assert Assembly.of(named("limited-triad")).at(cycle.high).motion.condition == "toggle"


@pytest.mark.parametrize("name", ["limited-triad", "class-four"])
def test_newton_s_method_keeps_its_side_right_up_to_a_limit(name):
    assembly = Assembly.of(named(name))
    low, high, _ = assembly.cycle
    distances = np.logspace(-9, -3, 200)
    for xs in (low + distances, high - distances):
        # Near a toggle a rate grows as one over the root of the distance, and keeps its sign.
        steady = assembly.sweep(xs).links["3"].omega * np.sqrt(distances)
        assert steady == approx(steady[100], rel=0.3)


def test_one_input_moves_while_another_is_held_at_its_limit():
    start = Assembly.of(named("excavator-arm"))
    for length in (9.0, 0.0):
        held = start.driven(start.mechanism.with_input(1, position=length).inputs)
        assert held.motion.condition == "toggle"
        moved = held.toward(2.2)
        assert moved.position == 2.2 and joint_error(moved.motion) < 1e-9
        assert moved.driven(start.mechanism.inputs).same_pose(start, 1e-9)


@pytest.mark.parametrize("number", [0, 1])
def test_either_of_two_inputs_carries_a_parallelogram_through_its_change_point(number):
    inputs = [turning("2", 90), turning("5", 0)][:: -1 if number else 1]
    points = {"O": 0, "Q": 5, "A": 2j, "B": 5 + 2j, "T": 7 + 2j}
    assembly = Assembly.of(build(points, "ground: O Q; 2: O A; 3: A B; 4: Q B; 5: B T", *inputs))
    for degrees in (180, 200, 180, 180.01, 100, 359.9, 360, 400):
        m = assembly.mechanism.with_input(number, position=math.radians(degrees))
        assembly = assembly.driven(m.inputs)
        for motion in (assembly.motion, solver.solve(m)):
            assert motion.points["B"].position == approx(5 + polar(2, degrees), abs=1e-7)
            assert motion.links["4"][1:] == approx(motion.links["2"][1:], abs=1e-7)
            assert (motion.condition == "change point") == (degrees % 180 == 0)


def test_a_point_that_runs_off_to_infinity_is_stopped():
    assembly = Assembly.of(named("tangent-mechanism"))
    assert [end.kind for end in assembly.cycle.ends] == ["runaway", "runaway"]
    assert np.isfinite(solver.sweep(assembly.mechanism, 9).points["A"].acceleration).all()
    far = assembly.at(math.radians(0.5)).motion.points["A"].position
    assert far.real == approx(100 / math.tan(math.radians(0.5)))


@pytest.mark.parametrize("degrees", [0, 180, -180, 360, 540])
def test_parallel_guides_have_no_crossing_however_the_angle_is_rounded(degrees):
    m = named("tangent-mechanism").with_input(0, position=math.radians(degrees))
    with pytest.raises(AssemblyError, match="guides are parallel"):
        solver.solve(m)


def test_points_that_differ_by_rounding_give_a_link_no_direction():
    m = named("four-bar")
    m = replace(m, points=m.points | {"B": m.points["A"] * (1 + 4e-16)})
    with pytest.raises(AssemblyError, match="Link 3 has no direction"):
        solver.solve(m)


@pytest.mark.parametrize("name", [n for n in EVERY if named(n).inputs[0].kind != "point"])
@pytest.mark.sampled
def test_a_rough_cycle_lies_just_within_the_exact_one(name):
    assembly = Assembly.of(named(name))
    exact, rough = assembly.cycle, assembly.roughly().cycle
    assert rough.full_turn == exact.full_turn
    if not exact.full_turn and all(end.kind == "toggle" for end in exact.ends):
        for short in (rough.low - exact.low, exact.high - rough.high):
            assert -1e-9 <= short / assembly.branch.scale < 1.2e-3


def test_an_angle_may_be_given_in_any_turn():
    assembly = Assembly.of(named("triple-rocker"))
    assert assembly.at(math.radians(330)).same_pose(assembly.at(math.radians(-30)), 1e-12)


def test_jerk_is_swept_only_on_request():
    assert len(solver.sweep(named("four-bar"), 5).points["B"].jerk) == 0
    assert len(solver.sweep(named("four-bar"), 5, jerk=True).points["B"].jerk) == 5


def test_eighty_links_turn_fully():
    sweep = solver.sweep(rocker_chain(80), 12)
    assert max(joint_error(sweep.pose(i)) for i in range(12)) < 1e-10


@pytest.mark.parametrize(
    ("name", "steps", "cause"),
    [
        ("two-link-arm-tip", 9, "Point T is driven"),
        ("four-bar", 0, "steps"),
        ("four-bar", 10**7, "steps"),
    ],
)
def test_what_cannot_be_swept_says_why(name, steps, cause):
    with pytest.raises(KinegonError, match=cause):
        solver.sweep(named(name), steps)


def test_a_rack_wound_a_whole_turn_is_not_another_assembly():
    m = build(
        {"O": 70 + 80j, "A": -5 + 40j, "B": 160 + 40j},
        "ground: O; 2: A B; 3: A; 4: O",
        turning("4", 0),
        sliders={"slide": Slider("A", "ground", Line("O", 0, -40), "3")},
        rolling={"mesh": Rolling("4", "O", 40, "2", Line("A"))},
    )
    angles = [other.motion.links["2"].angle for _, other in Assembly.of(m).others()]
    assert angles and all(0.1 < abs(angle) < math.pi for angle in angles)
