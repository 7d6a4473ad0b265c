import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import KinegonError
from solver.model import limits
from solver.model.arithmetic import comma_convention, evaluate

NUMBERS = {
    "2*37.5": 75, "4,5": 4.5, "−3": -3, ".5": 0.5, "007": 7, "1 1/2": 1.5, "-2½": -2.5,
    "2^3": 8, "-2²": -4, "10¹²": 1e12, "1.5×10⁻³": 0.0015, "1,5x10^3": 1500, "1E3": 1000,
    "sqrt(2)/2": 0.5**0.5, "2π": math.tau, "(1+2)*3": 9, "1 200,5": 1200.5, "1,200.5": 1200.5,
    "1.200,5": 1200.5, "1,200,000": 1.2e6, "0,125": 0.125, "1.200": 1.2, "１．５": 1.5,
}  # fmt: skip


@pytest.mark.parametrize(("text", "value"), NUMBERS.items())
def test_numbers_as_people_type_them(text, value):
    assert evaluate(text) == pytest.approx(value)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "",
            "nan",
            "inf",
            "1e999",
            "1e16",
            "9^9^9",
            "1/0",
            "sqrt(-1)",
            "(-8)^0.5",
            "1 2",
            "1,2,3",
        ),
        *("1..2", "1_0", "0x10", "abs(1)", "2//3", "(" * 90 + "1", "1" * 300, "1-1/2", "1,200"),
    ],
)
def test_what_is_no_number_or_could_be_two_is_refused(text):
    with pytest.raises(KinegonError):
        evaluate(text)


def test_other_numbers_decide_what_a_comma_means():
    assert evaluate("1,200", comma_convention(["1,200", "4,5"])) == 1.2
    assert evaluate("1,200", comma_convention(["1,200", "4.5 m"])) == 1200
    assert comma_convention(["4,5", "4.5"]) is None
    with pytest.raises(KinegonError, match="could mean 1200 or 1,200"):
        evaluate("1.200", "decimal")


@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(st.lists(st.sampled_from([*"0123456789.,+-*/^()e ²⁻½π\0٣", "sqrt(", "000"]), max_size=14))
def test_any_text_gives_a_usable_number_or_our_own_error(pieces):
    try:
        value = evaluate("".join(pieces))
    except KinegonError:
        return
    assert abs(value) <= limits.MAGNITUDE
