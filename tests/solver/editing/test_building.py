"""Every case can be made from nothing, with the tools and typed fields alone."""

import cmath
import math

import pytest

from solver.editing import build
from solver.editing.fields import fields
from solver.editing.parts import rename
from solver.editing.wheels import add_wheel
from solver.files.read import loads
from solver.files.write import dumps
from solver.model.mechanism import GROUND, Circle, Distances, Line, Mechanism, Part, Polar
from solver.model.shapes import link_shape
from tests.solver.files.comparing import assert_solves_to
from tests.support.textbook import CASES, expected, named


class Builder:
    def __init__(self, case):
        self.goal = named(case)
        self.m, self.clicks = Mechanism(self.goal.unit), self.goal.points
        if self.goal.rolling:  # How a wheel is turned is given only by where it is drawn.
            self.clicks = {k: complex(*p["position"]) for k, p in expected(case)["points"].items()}

    def where(self, point):
        return point if point in self.m.points else self.clicks[point]

    def use(self, tool, *arguments, **names):
        """Use a tool, and name what it made; names that it took are freed first."""
        before, self.m = self.m, tool(self.m, *arguments)
        for kind, wanted in names.items():
            made = [name for name in self.m.names(kind) if name not in before.names(kind)]
            wanted = [name for name in wanted if name not in before.names(kind)]
            for old in made:
                self.m = rename(self.m, Part(kind, old), f"new {old}")
            for old, new in zip(made, wanted, strict=True):
                self.m = rename(self.m, Part(kind, f"new {old}"), new)

    def type(self, key, value):
        self.m = next(field for field in fields(self.m) if field.key == key).set(value)

    def draw(self):
        goal = self.goal
        for point in goal.ground_points:
            self.use(build.add_point, GROUND, self.where(point), point=[point])
        wheels = {wheel.link for wheel in goal.rolling.values()}
        for name in goal.moving_links:
            ends = goal.links[name].points[:2]
            if len(ends) == 2 and name not in wheels:
                self.use(build.add_link, *map(self.where, ends), point=ends, link=[name])
        for name, wheel in goal.rolling.items():
            centre = self.clicks[wheel.centre]
            outward = centre / abs(centre) if isinstance(wheel.track, Circle) else -1j
            contact = centre + wheel.radius * outward
            track = Part("point", wheel.track.centre) if isinstance(wheel.track, Circle) else None
            self.use(add_wheel, wheel.centre, contact, track, link=[wheel.link], rolling=[name])
        for name in goal.moving_links:
            for point in goal.links[name].points[1:]:
                if point not in self.m.links[name].points:
                    self.use(build.add_point, name, self.where(point), point=[point])
        for name, s in goal.sliders.items():
            names = {"point": [s.point], "slider": [name], "link": [s.link] if s.link else []}
            if isinstance(s.guide, Circle):
                self.use(build.add_curved_slot, s.point, s.guide.centre, **names)
            else:
                toward = self.clicks[s.point] + cmath.rect(1, s.guide.angle)
                self.use(build.add_slider, self.where(s.point), s.on, toward, True, **names)

    def dimension(self):
        goal = self.goal
        for name in goal.moving_links:
            link, shape = goal.links[name], link_shape(goal, name)
            if len(link.points) > 1:
                self.type(f"links.{name}.length", abs(shape[link.points[1]]))
            for point in link.points[2:]:
                self.place(
                    f"links.{name}.{point}", link.place.get(point), shape[point], link.points
                )
        for name, slider in goal.sliders.items():
            self.guide(f"sliders.{name}", slider.guide)
        for name, wheel in goal.rolling.items():
            self.type(f"rolling.{name}.radius", wheel.radius)
            self.guide(f"rolling.{name}", wheel.track)

    def place(self, key, place, local, points):
        form, numbers = "coordinates", {"x": local.real, "y": local.imag}
        if isinstance(place, Polar):
            form, numbers = "lengths", {"angle": place.angle, "distance": place.distance}
        elif isinstance(place, Distances):
            ends = sorted(place.to, key=points.index)
            form, numbers = (
                "lengths",
                {"distance": place.to[ends[0]], "other_distance": place.to[ends[1]]},
            )
        self.type(key, form)
        for name, value in numbers.items():
            self.type(f"{key}.{name}", value)

    def guide(self, key, guide):
        values = vars(guide) if isinstance(guide, Line) else {"track": guide.radius}
        for name, value in values.items():
            self.type(f"{key}.{name}", value)

    def drive(self):
        for number, drive in enumerate(self.goal.inputs):
            self.use(build.drive, Part(drive.kind, drive.target), None, drive.relative_to)
            rates = dict(zip(("position", "velocity", "acceleration"), drive.values, strict=False))
            self.m = self.m.with_input(number, **rates)


@pytest.mark.parametrize("case", CASES)
def test_a_case_built_from_nothing_gives_its_exact_answer(case):
    builder = Builder(case)
    builder.draw()
    builder.dimension()
    builder.drive()
    assert_solves_to(loads(dumps(builder.m)), expected(case))


def test_a_link_drawn_toward_a_pivot_takes_its_angle_from_the_pivot():
    m = build.add_link(build.add_point(Mechanism(), GROUND, 0j), 30 + 40j, "O1")
    m = build.drive(m, Part("link", "2"), None)
    assert (m.links["2"].points, m.links["2"].length) == (("O1", "A"), 50)
    assert m.inputs[0].position == pytest.approx(math.atan2(40, 30), abs=1e-3)
