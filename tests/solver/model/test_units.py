import math
import random

import pytest

from solver import KinegonError
from solver.model.units import Dimension, length_unit, parse_quantity
from tests.solver.files.mutating import mutated

RPM, DEGREE = math.tau / 60, math.pi / 180
#: In millimetres, radians and seconds.
QUANTITIES = {
    Dimension.LENGTH: {
        "150": 150, "0,15 M": 150, '6"': 152.4, "6″": 152.4, "6 Inches": 152.4, "6 in.": 152.4,
        "1 ft + 3 in": 381, "1' 3\"": 381, "-1 ft 3 in": -381, "10 + 5 cm": 150, "1e2mm": 100,
        "1 1/2 in": 38.1, "30 cm / 2": 150, "2*7,5 centimetres": 150, "５ ｃｍ": 50,
    },
    Dimension.VELOCITY: {
        "−8 m/s": -8000, "8 m s^-1": 8000, "8 ms⁻¹": 8000, "2 fps": 609.6, "36 km/h": 1e4,
        "6 metres per minute": 100, "1 In/Sec": 25.4,
    },
    Dimension.ACCELERATION: {
        "2 m/s²": 2000, "2 m/s2": 2000, "2 m/s/s": 2000, "2 m·s⁻²": 2000, "2 g": 19613.3,
        "1 ft/sec**2": 304.8, "1 ips²": 25.4, "1 m per second squared": 1000,
    },
    Dimension.ANGLE: {
        "30": 30 * DEGREE, "30°": 30 * DEGREE, "30º": 30 * DEGREE, "30 Deg CW": -30 * DEGREE,
        "pi/6 rad": math.pi / 6, "30°15′": 30.25 * DEGREE, "-30° 15'": -30.25 * DEGREE,
    },
    Dimension.ANGULAR_VELOCITY: {
        "5": 5, "120 rpm cw": -120 * RPM, "120 R.P.M. Anti-clockwise": 120 * RPM, "5 1/s": 5,
        "5 rad/sec (cw)": -5, "90 deg/s": math.pi / 2, "60 rev/min": math.tau, "5 s^-1": 5,
        "cw 5": -5, "1 800 RPM": 1800 * RPM,
    },
    Dimension.ANGULAR_ACCELERATION: {"30 rad/s^2 ccw": 30, "60 rpm/s": math.tau, "3 rad s-2": 3},
}  # fmt: skip
EVERY = [(text, d, value) for d, texts in QUANTITIES.items() for text, value in texts.items()]


@pytest.mark.parametrize(("text", "dimension", "value"), EVERY)
def test_quantities_as_people_type_them(text, dimension, value):
    assert parse_quantity(text, dimension, "mm") == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "dimension", "cause"),
    [
        ("5 m/s", Dimension.LENGTH, "measures a velocity, but a length is needed"),
        ("5 rpm", Dimension.ANGULAR_ACCELERATION, "measures an angular velocity"),
        ("5 furlongs", Dimension.LENGTH, "not a known unit"),
        ("5 mm^2", Dimension.LENGTH, "not a known unit"),
        ("5 cw", Dimension.VELOCITY, "no cw or ccw"),
        ("-5 rpm cw", Dimension.ANGULAR_VELOCITY, "both a minus sign and a sense"),
        ("-30 cw", Dimension.ANGLE, "both a minus sign and a sense"),
        ("mm", Dimension.LENGTH, "no number"),
        ("1m500", Dimension.LENGTH, "number after its unit"),
        ("1'200", Dimension.LENGTH, "number after its unit"),
        ("1-1/2 in", Dimension.LENGTH, "could mean"),
        ("1,800 rpm", Dimension.ANGULAR_VELOCITY, "could mean 1800 or 1.800"),
        (math.nan, Dimension.LENGTH, "finite"),
    ],
)
def test_a_bad_quantity_is_refused_with_its_cause(text, dimension, cause):
    with pytest.raises(KinegonError, match=cause):
        parse_quantity(text, dimension, "mm")


def test_a_bare_number_is_in_the_unit_on_display():
    assert parse_quantity("2", Dimension.VELOCITY, "in", bare="ft/s") == pytest.approx(24)
    assert [length_unit(text) for text in ("Inches", "MM", "metre")] == ["in", "mm", "m"]


def test_a_mutated_quantity_gives_a_finite_number_or_our_own_error():
    generator = random.Random(0)
    for text, dimension, _ in EVERY * 40:
        try:
            value = parse_quantity(mutated(text, generator), dimension, "in")
        except KinegonError:
            continue
        assert math.isfinite(value)


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [
        ("500*cos(60)", 250),
        ("50 cos(60°) cm", 250),
        ("2*SIN(pi/6) in", 25.4),
        ("10 + 4,5*tan(45 deg)", 14.5),
        ("100*cos(90)", 0),
        ("-3*cos(0,5 rad)", -3 * math.cos(0.5)),
    ],
)
def test_a_length_may_be_given_by_trigonometry(text, millimetres):
    assert parse_quantity(text, Dimension.LENGTH, "mm") == pytest.approx(millimetres)


@pytest.mark.parametrize(
    ("text", "cause"), [("tan(90)", "finite"), ("cos()", "not a number"), ("c200 mm", '"c" is not')]
)
def test_a_fault_in_a_sum_is_named(text, cause):
    with pytest.raises(KinegonError, match=cause):
        parse_quantity(text, Dimension.LENGTH, "mm")
