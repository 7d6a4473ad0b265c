"""Both polygons of a pose."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from solver.model.mechanism import GROUND, Input, Part
from solver.model.motion import ContactMotion, LinkMotion, Motion, PointMotion, drop_rounding
from solver.model.quantities import LinkPoint, Quantity, value_of
from solver.polygons.builder import PolygonBuilder
from solver.polygons.graph import Graph
from solver.polygons.plan import Planner
from solver.polygons.polygon import Mistakes, Polygon, Step, Vector

#: The sine below which two lines are too nearly parallel to cross, by the pose's condition.
_SHALLOW = {"regular": 1e-7, "toggle": 1e-5, "change point": 8e-3, "near change point": 8e-3}


@dataclass(frozen=True)
class Construction:
    pose: Motion
    graph: Graph
    velocity: Polygon
    acceleration: Polygon

    def polygon(self, order: int) -> Polygon:
        return self.velocity if order == 1 else self.acceleration

    @cached_property
    def steps(self) -> list[tuple[int, Step]]:
        """Every step with its polygon's order: the velocities, then the accelerations."""
        return [(p.order, step) for p in (self.velocity, self.acceleration) for step in p.steps]

    @cached_property
    def vectors(self) -> dict[str, Vector]:
        return {v.quantity.name: v for _, step in self.steps for v in step.vectors}

    @cached_property
    def measured(self) -> Motion:
        """What the polygons give, in the form of the analytic results. They give no jerk."""
        pose, v, a, nan = self.pose, self.velocity, self.acceleration, math.nan
        points = {
            name: PointMotion(
                p.position, v.vertices[LinkPoint(name)], a.vertices[LinkPoint(name)], nan
            )
            for name, p in pose.points.items()
        }
        links = {
            name: LinkMotion(k.angle, v.rates[Part("link", name)], a.rates[Part("link", name)], nan)
            for name, k in pose.links.items()
        }
        sliders = {
            name: slider._replace(
                velocity=v.rates[Part("slider", name)],
                acceleration=a.rates[Part("slider", name)],
                jerk=nan,
                coriolis=self._coriolis(name),
            )
            for name, slider in pose.sliders.items()
        }
        rolling = {}
        for name, wheel in pose.mechanism.rolling.items():
            over, under = (
                a.vertices[LinkPoint(pose.mechanism.contacts[name], k)]
                for k in (wheel.link, wheel.on)
            )
            rolling[name] = ContactMotion(pose.rolling[name].position, over - under)
        measured = replace(pose, points=points, links=links, sliders=sliders, rolling=rolling)
        drop_rounding(measured)
        return measured

    def _coriolis(self, slider: str) -> complex:
        if drawn := self.vectors.get(f"ac_{slider}"):
            return drawn.value
        on = self.pose.mechanism.sliders[slider].on
        return 0j if self.graph.turns_with(on) == GROUND else complex(math.nan, math.nan)

    def value(self, quantity: Quantity) -> complex:
        """A quantity as drawn, or else as it follows from what is drawn."""
        if drawn := self.vectors.get(quantity.name):
            return drawn.value
        if quantity.to and (
            drawn := self.vectors.get(quantity._replace(of=quantity.to, to=quantity.of).name)
        ):
            return -drawn.value
        return value_of(self.measured, quantity)


class Constructor:
    """Plans a pose's construction once, to draw it rightly or with steps done wrong.

    It takes positions from `pose` and rates from the inputs. It reads one of the pose's own rates
    only where no construction exists, and the polygon's `method` then says so.
    """

    def __init__(self, pose: Motion, images: bool = True) -> None:
        self.pose, self.graph = pose, Graph(pose)
        singular = pose.condition != "regular"
        self.moves = Planner(self.graph, _SHALLOW[pose.condition], singular, images).moves

    def _borrow(self, part: Part, order: int) -> float:
        rates = self.pose.links[part.name] if part.kind == "link" else self.pose.sliders[part.name]
        return rates[order].real

    def draw(self, mistakes: Mistakes | None = None, inputs: Sequence[Input] = ()) -> Construction:
        given, mistakes = inputs or self.pose.mechanism.inputs, mistakes or Mistakes()
        velocity = PolygonBuilder(self.graph, given, None, self._borrow, mistakes).draw(self.moves)
        acceleration = PolygonBuilder(self.graph, given, velocity, self._borrow, mistakes).draw(
            self.moves
        )
        return Construction(self.pose, self.graph, velocity, acceleration)


def construct(pose: Motion, images: bool = True) -> Construction:
    """With `images` false, a link's third point is found by two vector equations."""
    return Constructor(pose, images).draw()
