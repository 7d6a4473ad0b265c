"""One pose: the cases, and rates that are the derivatives of positions."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import solver
from solver.kinematics.assembly import Assembly
from solver.model.errors import AssemblyError, MobilityError
from solver.model.mechanism import Cartesian, Circle, Line, Link, Rolling, Slider
from tests.support import textbook
from tests.support.invariants import difference_error, joint_error, slip_at_contacts
from tests.support.random_linkages import random_chain
from tests.support.textbook import EVERY, build, four_bar, named, turning


def omegas(name):
    return {k: link.omega for k, link in solver.solve(named(name)).links.items()}


@pytest.mark.parametrize("name", EVERY)
def test_joints_hold_and_each_rate_is_the_derivative_of_the_last(name):
    assembly = Assembly.of(named(name))
    assert joint_error(assembly.motion) < 1e-12 * assembly.size
    assert slip_at_contacts(assembly.motion) < 1e-11 * assembly.size
    assert difference_error(assembly, 1e-5) < 1e-7


@pytest.mark.parametrize("seed", range(60))
def test_a_random_chain_assembles_as_sketched_with_true_rates(seed):
    mechanism = random_chain(seed)
    assembly = Assembly.of(mechanism)
    for name, point in assembly.motion.points.items():
        assert point.position == approx(mechanism.points[name], abs=1e-9)
    assert difference_error(assembly, 1e-5) < 1e-6


@pytest.mark.parametrize("name", EVERY)
def test_each_input_has_the_values_that_the_file_gives(name):
    motion = solver.solve(named(name))
    for drive in motion.mechanism.inputs:
        table = getattr(motion, f"{drive.kind}s")
        found = list(table[drive.target][:4])
        if drive.kind == "link":
            base = table[drive.relative_to or "ground"]
            found = [a - b for a, b in zip(found, base, strict=True)]
            found[0] = drive.position + math.remainder(found[0] - drive.position, math.tau)
        assert found == approx(list(drive.values), abs=1e-9)


def test_gears_turn_in_the_ratio_of_their_radii():
    assert omegas("gears")["3"] == approx(-3 * 2 / 6)
    assert omegas("ring-gear")["3"] == approx(3 * 2 / 6)
    assert omegas("geared-five-bar")["5"] == approx(-3 * 4 / 2)


@pytest.mark.parametrize("name", ["epicyclic", "differential"])
def test_an_epicyclic_train_obeys_willis(name):
    w = omegas(name)
    assert (w.get("ring", 0) - w["arm"]) / (w["sun"] - w["arm"]) == approx(-2 / 5)
    assert (w["planet"] - w["arm"]) / (w["sun"] - w["arm"]) == approx(-2 / 1.5)


def test_a_rack_moves_with_the_rim_of_its_pinion():
    assert solver.solve(named("pinion-driven")).sliders["s"][1:4] == approx((6, -4, 10))
    assert solver.solve(named("rack-driven")).links["pinion"][1:] == approx((1, 0.5, -1.5))


def test_a_point_on_a_rim_draws_a_cycloid():
    assembly = Assembly.of(named("driven-wheel"))
    for turn in (1.0, -4.0, 30.0):
        point = assembly.at(math.pi / 2 + turn).motion.points["P"]
        assert point.position == approx(9 + 2j - 2 * turn + cmath.rect(2, math.pi / 2 + turn))


def test_an_oldham_coupling_keeps_its_shafts_in_step():
    links = solver.sweep(named("oldham"), 12).links
    assert links["4"].omega == approx(3) and links["4"].alpha == approx(-2)


def test_a_trammel_draws_an_ellipse():
    p = solver.sweep(named("trammel"), 24).points["P"].position
    assert (p.real / 10) ** 2 + (p.imag / 5) ** 2 == approx(1)


def test_peaucellier_draws_a_straight_line_from_limit_to_limit():
    p = solver.sweep(named("peaucellier"), 25).points["P"].position
    assert p.real == approx((5**2 - 2**2) / 4)


def test_a_block_on_a_curved_guide_moves_as_a_rocker_would():
    block, rocker = solver.solve(named("curved-guide")), solver.solve(four_bar(2, 6, 7, 5, 70))
    assert block.points["B"] == approx(rocker.points["B"])
    assert block.links["4"][1:] == approx(rocker.links["4"][1:])


def test_a_ram_lifts_a_boom_by_the_law_of_cosines():
    motion = solver.solve(named("boom"))
    a, b = math.sqrt(5), math.sqrt(20)
    opening = math.acos((a * a + b * b - 25) / (2 * a * b))
    assert motion.links["boom"].omega == approx(5 * 2 / (a * b * math.sin(opening)))


def test_an_in_line_slider_crank_at_dead_centre():
    motion = solver.solve(
        textbook.driven_by(textbook.slider_crank(2, 7, 30), turning("2", 0, rates=(3, 0, 0)))
    )
    assert motion.condition == "regular"
    assert motion.sliders["s"][:3] == approx((9, 0, -2 * 9 * (1 + 2 / 7)))


def test_a_link_in_translation_has_a_point_for_its_image():
    motion = solver.solve(named("parallelogram"))
    for image in (motion.velocity_image("3"), motion.acceleration_image("3")):
        assert image.scale == 0 and math.isnan(image.rotation)


@pytest.mark.parametrize(("alpha", "delta"), [(4, 90), (-4, 270)])
def test_starting_from_rest_turns_the_image_by_a_right_angle(alpha, delta):
    crank = textbook.driven_by(named("crank"), turning("2", 30, rates=(0, alpha, 0)))
    assert solver.solve(crank).acceleration_image("2") == approx((math.radians(delta), 4))


def test_three_joints_in_line_on_one_link():
    bar = four_bar(2, 6, 7, 5, 70)
    coupler = Link(("A", "B", "C"), 6, {"C": Cartesian(2, 0)})
    m = replace(bar, points={**bar.points, "C": 1 + 4j}, links={**bar.links, "3": coupler})
    a, b, c = (solver.solve(m).points[name] for name in "ABC")
    assert c == approx([(2 * p + q) / 3 for p, q in zip(a, b, strict=True)])


def refusal(mechanism, kind=MobilityError):
    with pytest.raises(kind) as caught:
        solver.solve(mechanism)
    return caught.value


def test_too_few_inputs_name_the_mobility_and_the_free_links():
    five_bar = named("five-bar")
    error = refusal(replace(five_bar, inputs=five_bar.inputs[:1]))
    assert (error.mobility, error.links) == (2, ("3", "4", "5"))
    assert "2 degrees of freedom, 1 input: links 3, 4 and 5 are free" in str(error)
    assert refusal(replace(named("four-bar"), inputs=())).mobility == 1
    train = named("differential")
    assert refusal(replace(train, inputs=train.inputs[:1])).mobility == 2


@pytest.mark.parametrize(
    ("name", "second"), [("drag-link", "4"), ("drag-link", "2"), ("gears", "3"), ("oldham", "4")]
)
def test_too_many_inputs_are_refused(name, second):
    m = named(name)
    angle = math.degrees(solver.solve(m).links[second].angle)
    error = refusal(replace(m, inputs=(*m.inputs, turning(second, angle))))
    assert error.mobility == 1 and "Remove an input" in str(error)


def test_a_triangle_is_locked():
    m = build({"O": 0, "Q": 4, "A": 3j}, "ground: O Q; 2: O A; 3: Q A", turning("2", 90))
    assert refusal(m).mobility == 0


def test_a_third_crank_that_is_not_parallel_locks_the_rod():
    m = named("coupling-rod")
    links = {**m.links, "5": Link(("R", "C"))}
    assert refusal(replace(m, points={**m.points, "R": 9 - 1j}, links=links)).mobility == 0


def test_a_block_that_cannot_turn_cannot_be_the_driven_link():
    error = refusal(textbook.driven_by(textbook.slider_crank(2, 7, 30), turning("4", 0)))
    assert error.mobility == 1 and "2" in error.links


def test_links_that_cannot_meet_are_named_with_the_gap():
    m = build(
        {"O": 0, "Q": 10, "A": 1, "B": 5 + 2j},
        "ground: O Q; 2: O A 1; 3: A B 3; 4: Q B 4",
        turning("2", 0),
    )
    error = refusal(m, AssemblyError)
    assert error.links == ("3", "4") and error.gap == approx(2, rel=1e-4)


def test_gears_at_the_wrong_distance_are_refused():
    m = replace(named("gears"), rolling={"mesh": Rolling("2", "O", 2, "3", Circle("Q", 5))})
    assert refusal(m, AssemblyError).gap == approx(1)


def test_parallel_guides_do_not_place_a_pin():
    m = build(
        {"O": 0, "T": 2 + 2j, "A": 1 + 1j},
        "ground: O; 2: O T; 3: A",
        turning("2", 0),
        sliders={
            "a": Slider("A", "2", Line("O")),
            "b": Slider("A", "ground", Line("O", 0, 1), "3"),
        },
    )
    assert "parallel" in str(refusal(m, AssemblyError))


@pytest.mark.parametrize("name", EVERY)
def test_one_pose_in_plain_numbers_is_that_of_a_sweep(name):
    assembly = Assembly.of(named(name))
    alone, swept = assembly.motion, assembly.sweep(np.array([assembly.position]), 3).pose(0)
    assert alone.condition == swept.condition
    for table in ("points", "links", "joints"):
        for key, values in getattr(swept, table).items():
            found = getattr(alone, table)[key]
            assert found == approx(values, rel=1e-9, abs=1e-9, nan_ok=True)
            assert [*map(type, found)] == [*map(type, values)]
