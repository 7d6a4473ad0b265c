"""The sketch picks the assembly, and nothing else about the file matters."""

import math
import random
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

import solver
from solver.files.read import loads
from solver.kinematics.assembly import Assembly
from solver.model.mechanism import Circle, Line
from tests.support.invariants import joint_error, rate_error, side
from tests.support.textbook import EVERY, TEXTBOOK, exact, four_bar, named, polar, slider_crank


def distance(first, second, change=lambda position: position, rename=lambda name: name):
    return max(
        abs(change(point.position) - second.points[rename(name)].position)
        for name, point in first.points.items()
    )


def scaled(m, k, shift=0j):
    """Takes a mechanism whose sketch is exact."""

    def guide(g):
        return (
            replace(g, offset=g.offset * k)
            if isinstance(g, Line)
            else replace(g, radius=g.radius * k)
        )

    def drive(d):
        if d.kind == "link":
            return d
        p, v, a, j = (value * k for value in d.values)
        p += shift if d.kind == "point" else 0
        return replace(d, position=p, velocity=v, acceleration=a, jerk=j)

    return replace(
        m,
        points={name: p * k + shift for name, p in m.points.items()},
        links={name: replace(link, length=None, place={}) for name, link in m.links.items()},
        sliders={name: replace(s, guide=guide(s.guide)) for name, s in m.sliders.items()},
        rolling={
            name: replace(w, radius=w.radius * k, track=guide(w.track))
            for name, w in m.rolling.items()
        },
        inputs=tuple(map(drive, m.inputs)),
    )


def shuffled(m, seed):
    """Every name with a prefix that sorts at random, and every table in another order."""
    generator, names = random.Random(seed), {"ground": "ground", None: None}

    def new(name):
        return names.setdefault(name, generator.choice("xyz") + str(name))

    def mixed(table, change):
        return {new(k): change(table[k]) for k in generator.sample(list(table), len(table))}

    def guide(g):
        return (
            replace(g, centre=new(g.centre))
            if isinstance(g, Circle)
            else replace(g, through=new(g.through))
        )

    result = replace(
        m,
        points=mixed(m.points, complex),
        links=mixed(m.links, lambda k: replace(k, points=tuple(map(new, k.points)))),
        sliders=mixed(
            m.sliders,
            lambda s: replace(
                s, point=new(s.point), on=new(s.on), link=new(s.link), guide=guide(s.guide)
            ),
        ),
        rolling=mixed(
            m.rolling,
            lambda w: replace(
                w, link=new(w.link), centre=new(w.centre), on=new(w.on), track=guide(w.track)
            ),
        ),
        inputs=tuple(
            replace(d, target=new(d.target), relative_to=new(d.relative_to)) for d in m.inputs
        ),
    )
    return result, new


def moved_on(m):
    """The motion well away from the sketch, where a wrong branch or limit would show."""
    assembly = Assembly.of(m)
    if m.inputs[0].kind == "point":
        return assembly.motion
    low, high, _ = assembly.cycle
    return assembly.at(low + 0.77 * (high - low)).motion


@pytest.mark.parametrize("name", EVERY)
@pytest.mark.sampled
def test_results_do_not_depend_on_size_place_order_or_names(name):
    m = scaled(Assembly.of(named(name)).resketched(), 1)
    size, wanted = Assembly.of(m).size, moved_on(m)
    for k, shift in ((1e-4 / size, 0j), (1e5 / size, 0j), (1, size * (3e3 - 7e3j))):
        found = moved_on(scaled(m, k, shift))
        assert distance(found, wanted, lambda p, k=k, shift=shift: (p - shift) / k) < 1e-7 * size
        for link, rates in wanted.links.items():
            assert found.links[link][1:] == approx(rates[1:], rel=1e-6, abs=1e-6)
    other, new = shuffled(m, 1)
    found = moved_on(other)
    assert distance(wanted, found, rename=new) < 1e-9 * size
    for link, rates in wanted.links.items():
        assert found.links[new(link)][1:] == approx(rates[1:], rel=1e-7, abs=1e-7)


#: A wheel's angle and a sliding link's are dimensions that only the sketch gives.
_STATED = [n for n in EVERY if not named(n).rolling and n != "oldham"]


@pytest.mark.parametrize("name", _STATED)
@pytest.mark.sampled
def test_a_sketch_ten_per_cent_off_gives_the_same_pose(name):
    assembly = Assembly.of(named(name))
    m, generator = exact(assembly), random.Random(name)
    for _ in range(4):
        points = dict(m.points)
        for point in (p for p in m.points if p not in m.ground_points):
            mates = {p for k in m.links_at(point) for p in m.links[k].points} - {point}
            nearest = min((abs(m.points[p] - m.points[point]) for p in mates), default=1)
            points[point] += polar(0.1 * nearest, generator.uniform(0, 360))
        found = solver.solve(replace(m, points=points))
        assert distance(found, assembly.motion) < 1e-9 * assembly.size


@pytest.mark.parametrize("name", [n for n in EVERY if named(n).inputs[0].kind != "point"])
@pytest.mark.sampled
def test_a_sketch_drawn_at_another_position_gives_the_same_branch(name):
    assembly = Assembly.of(named(name))
    low, high, stops = assembly.cycle
    there = assembly.at(low + (0.2 if stops else 0.4) * (high - low))
    found = solver.solve(replace(there.resketched(), inputs=assembly.mechanism.inputs))
    assert distance(found, assembly.motion) < 1e-9 * assembly.size
    assert rate_error(found, assembly.motion) < 1e-8


@pytest.mark.parametrize("sketched_side", [1, -1])
@pytest.mark.parametrize("sketched_at", [91.7907847, 95, 150, 180, -120])
def test_a_sketch_past_a_limit_keeps_its_side(sketched_at, sketched_side):
    m = four_bar(4, 3, 3.5, 5, 40)
    a = polar(4, sketched_at)
    points = {**m.points, "A": a, "B": a + (5 - a) * complex(0.5, 0.2 * sketched_side)}
    motion = solver.solve(replace(m, points=points))
    assert side(motion, "A", "Q", "B") == sketched_side
    assert motion.points["A"].position == approx(polar(4, 40))


def test_a_position_in_the_other_range_of_a_double_rocker_keeps_the_side():
    motion = solver.solve(four_bar(5, 2, 6, 7, -60, side=-1, sketched_at=60))
    assert side(motion, "A", "Q", "B") == -1 and joint_error(motion) < 1e-12


@pytest.mark.parametrize("sketched_at", [0, 180])
@pytest.mark.parametrize("degrees", [0, 50, 180, 300])
def test_a_parallelogram_sketched_flat_is_a_parallelogram(sketched_at, degrees):
    a = 2 * round(math.cos(math.radians(sketched_at)))
    m = replace(
        four_bar(2, 5, 2, 5, degrees), points={"O": 0j, "Q": 5 + 0j, "A": a + 0j, "B": a + 5 + 0j}
    )
    assert solver.solve(m).links["4"][1:] == approx((3, -2, 5), abs=1e-7)


@pytest.mark.parametrize("degrees", [0, 180, 200, 330, -90])
@pytest.mark.parametrize("sketched_at", [0.05, 60, 179])
def test_a_parallelogram_sketched_across_a_change_point_is_a_parallelogram(sketched_at, degrees):
    motion = solver.solve(four_bar(2, 5, 2, 5, degrees, sketched_at=sketched_at))
    assert motion.links["4"][1:] == approx((3, -2, 5), abs=1e-7)


@pytest.mark.parametrize(
    "name", ["parallelogram", "crossed", "kite", "rod-equals-crank", "through-pivot"]
)
@pytest.mark.parametrize("beyond", [0, 1e-5, -1e-3, 1e-3, 0.01])
def test_a_pose_at_or_beside_a_change_point_survives_being_saved(name, beyond):
    crossing = {"rod-equals-crank": 90, "through-pivot": 270}.get(name, 360)
    assembly = Assembly.of(TEXTBOOK[name]).at(math.radians(crossing) + beyond)
    again = solver.solve(assembly.settled())
    assert distance(again, assembly.motion) < 1e-8
    assert rate_error(again, assembly.motion) < 1e-7


def test_a_sketch_at_a_change_point_means_the_branch_on_which_everything_moves():
    m = slider_crank(3, 3, 90)
    motion = solver.solve(replace(m, points={"O": 0j, "A": 3j, "B": 0j}))
    assert motion.sliders["s"].velocity == approx(-2 * 3 * 3)
    m = four_bar(3, 3, 3, 3, 180)
    motion = solver.solve(replace(m, points={"O": 0j, "Q": 3 + 0j, "A": -3 + 0j, "B": 0j}))
    assert motion.links["4"].omega == approx(3)


def test_a_sketch_at_a_toggle_solves_there_and_moves_off_it():
    m = slider_crank(2, 1, 30)
    assembly = Assembly.of(m)
    assert assembly.motion.condition == "toggle"
    assert assembly.motion.points["B"].position == approx(math.sqrt(3))
    assert np.degrees(assembly.cycle[:2]) == approx([-30, 30], abs=1e-6)


def test_the_other_assembly_is_the_mirror_image_about_the_diagonal():
    ((links, other),) = Assembly.of(four_bar(2, 6, 7, 5, 70)).others()
    assert links == ("3", "4")
    assert distance(other.motion, solver.solve(four_bar(2, 6, 7, 5, 70, side=-1))) < 1e-12


def test_a_triad_has_an_even_number_of_distinct_assemblies():
    assembly = Assembly.of(named("stephenson-triad"))
    motions = [assembly.motion, *(other.motion for _, other in assembly.others())]
    assert len(motions) in (2, 4, 6)
    assert max(map(joint_error, motions)) < 1e-9
    assert min(distance(a, b) for a, b in combinations(motions, 2)) > 1


def test_a_pose_with_no_direction_has_no_other_assembly_and_raises_no_warning():
    m = loads(
        """
        format = 1
        unit = "cm"
        [points]
        O = [1000000000, 0]
        Q = [0, -2]
        A = [49999.5833346844, -9999833.33416657]
        T = [-0.0199998617172241, 1.99995000008417]
        R = [6.90823221206665, -2]
        [links]
        ground = { points = ["O", "Q"] }
        2 = { points = ["O", "A"], length = 1000000000 }
        3 = { points = ["A"] }
        4 = { points = ["Q", "T"], length = 4 }
        5 = { points = ["T", "R"], length = 8 }
        6 = { points = ["R"] }
        [sliders]
        slot = { point = "A", link = "3", on = "4", through = "Q" }
        ram = { point = "R", link = "6", on = "ground", through = "Q" }
        [[inputs]]
        link = "2"
        position = 180
        """
    )
    # At this size the block is on the lever's pivot, where the lever has no direction.
    assert Assembly.of(m).others() == []


def test_a_ram_driven_to_no_length_has_the_rates_of_its_branch():
    motion = solver.solve(
        loads(
            """
            format = 1
            unit = "in"
            points = { E = [14, 0], D = [104, 0], A = [104, 0], F = [116, 48] }
            sliders.ram = { point = "D", link = "4", on = "3", through = "A" }
            inputs = [{ slider = "ram", position = 0, velocity = 36 }]
            [links]
            ground = { points = ["E", "D"] }
            2 = { points = ["E", "A"], length = 90 }
            3 = { points = ["A", "F"] }
            4 = { points = ["D"] }
            """
        )
    )
    # The ram is a chord of the crank's circle, so it turns at half the crank's speed.
    assert abs(motion.points["A"].velocity) == approx(36)
    assert [abs(motion.links[n].omega) for n in "23"] == approx([0.4, 0.2])
