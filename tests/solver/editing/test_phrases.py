"""Values in the words of a problem's statement."""

import cmath
import math
from dataclasses import replace

import pytest
from pytest import approx

from solver import KinegonError, solve
from solver.editing.cords import add_cord
from solver.editing.entries import entered
from solver.editing.fields import field_of
from solver.editing.stated import read_position, read_rate
from solver.files.examples import load_example
from solver.files.read import loads
from solver.kinematics.assembly import Assembly
from solver.model.mechanism import Line, Part
from solver.model.vectors import dot

LADDER = loads("""
format = 1
unit = "m"
points = { O = [0, 0], A = [3, 0], B = [0, 4] }
links.ground.points = ["O"]
links.2 = { points = ["A", "B"], length = 5 }
links.3.points = ["A"]
links.4.points = ["B"]
sliders.foot = { point = "A", link = "3", on = "ground", through = "O" }
sliders.top = { point = "B", link = "4", on = "ground", through = "O", angle = 90 }
inputs = [{ slider = "foot", position = 3, velocity = -2 }]
""")


def position(m, text):
    return read_position(text, m, 0, Assembly.of(m))


@pytest.mark.parametrize(
    ("text", "degrees"),
    [("60° above the horizontal", 60), ("20 below horizontal", 340), ("35 to the horizontal", 35)],
)
def test_an_angle_above_or_below_the_horizontal(text, degrees):
    assert math.degrees(position(load_example("four-bar"), text)) == approx(degrees)


@pytest.mark.parametrize("text", ["link 2 at 120", "AB at 120", "BA at -60", "B-A at 300°"])
def test_a_slider_is_placed_by_a_line_of_a_link(text):
    assert position(LADDER, text) == approx(2.5)


@pytest.mark.parametrize("text", ["60°", "60° with the horizontal"])
def test_an_angle_for_a_travel_is_told_what_to_type(text):
    with pytest.raises(KinegonError, match="AB at 120"):
        position(LADDER, text)


def test_a_cams_apex_has_its_nose_toward_the_follower():
    m = load_example("cam-tangent")
    points = solve(m.with_input(0, position=position(m, "apex"))).points
    assert cmath.phase(points["N"].position / points["R"].position) == approx(0, abs=1e-6)
    assert position(m, "start of lift") == position(m, "0 from start of lift")


@pytest.mark.parametrize(
    ("text", "order", "value"),
    [
        ("2 m/s to the right", 1, 2),
        ("2 m/s left", 1, -2),
        ("slowing down at 1 m/s²", 2, 1),
        ("1 m/s^2 deceleration", 2, 1),
        ("3 speeding up", 2, -3),
    ],
)
def test_words_give_a_rates_sign(text, order, value):
    assert read_rate(text, LADDER, 0, order) == approx(value)


def test_a_clockwise_crank_that_slows_has_a_counter_clockwise_acceleration():
    assert read_rate("10 rad/s² retardation", load_example("four-bar"), 0, 2) == approx(10)


@pytest.mark.parametrize("text", ["2 m/s up", "-2 m/s left", "2 m/s slowing"])
def test_words_that_fix_no_sign_are_refused(text):
    with pytest.raises(KinegonError, match=r"Use a sign|Keep one"):
        read_rate(text, LADDER, 0, 1)


def test_a_length_may_be_typed_with_its_own_name_only():
    field = field_of(LADDER, "links.2.length")
    assert entered(LADDER, LADDER, field, "BA = 6 m").links["2"].length == approx(6)
    with pytest.raises(KinegonError, match="This is AB, not OA"):
        entered(LADDER, LADDER, field, "OA = 6 m")


def test_a_cord_drawn_to_a_free_place_is_told_to_make_its_end():
    with pytest.raises(KinegonError, match="first make its end"):
        add_cord(LADDER, 3 + 0.2j, -9 + 0.2j)


@pytest.mark.parametrize("word", ["extending", "retracting"])
@pytest.mark.parametrize("angle", [0, math.pi])
def test_a_ram_extends_whichever_way_its_guide_points(word, angle):
    m = load_example("excavator-arm")
    lift = m.sliders["lift"]
    m = m.with_pairs({**m.pairs, Part("slider", "lift"): replace(lift, guide=Line("G", angle))})
    m = m.with_input(0, position=1.88 * math.cos(angle))
    points = solve(m.with_input(0, velocity=read_rate(f"0.2 m/s {word}", m, 0, 1))).points
    ram = points["H"].position - points["G"].position
    growth = dot(points["H"].velocity, ram / abs(ram))
    assert growth == approx(0.2 if word == "extending" else -0.2)
