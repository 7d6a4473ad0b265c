"""Compares what two mechanisms solve to."""

import math

import numpy as np
import pytest

from solver import KinegonError, solve
from solver.model.shapes import size_of


def results(m):
    """The points' positions, velocities and accelerations by name; or the kind of fault."""
    try:
        motion = solve(m)
    except KinegonError as error:
        return type(error)
    return {name: np.array(point[:3]) for name, point in motion.points.items()}


def assert_same_results(found, wanted):
    a, b = results(found), results(wanted)
    assert (found.title, found.view, found.links.keys()) == (
        wanted.title,
        wanted.view,
        wanted.links.keys(),
    )
    if not (isinstance(a, dict) and isinstance(b, dict)):
        assert a == b
        return
    assert a.keys() == b.keys()
    largest = np.nan_to_num(abs(np.array(list(b.values())))).max(axis=0) + size_of(wanted)
    for name in b:
        np.testing.assert_allclose(a[name] / largest, b[name] / largest, atol=1e-8, err_msg=name)


def assert_solves_to(m, wanted):
    """`wanted` is a case's exact answer."""
    motion, unit = solve(m), size_of(m)
    for order, key in enumerate(("position", "velocity", "acceleration")):
        exact = {name: complex(*point[key]) for name, point in wanted["points"].items()}
        found = {name: point[order] for name, point in motion.points.items()}
        assert found == pytest.approx(exact, abs=1e-8 * max(unit, *map(abs, exact.values())))
    for name, link in wanted["links"].items():
        assert motion.links[name][1:3] == pytest.approx((link["omega"], link["alpha"]), abs=1e-6)
        turn = math.degrees(motion.links[name].angle) - link["angle"]
        assert abs(math.remainder(turn, 360)) < 1e-6
    for name, slider in wanted.get("sliders", {}).items():
        exact = slider["travel"], slider["velocity"]
        assert motion.sliders[name][:2] == pytest.approx(exact, abs=1e-6)
