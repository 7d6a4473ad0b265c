"""Where a mechanism's parts are, whether it is solved or only sketched."""

import cmath
import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from graphics.canvas.figure import Bounds
from solver.analysis.extremes import whole_cycle
from solver.kinematics.assembly import Assembly
from solver.model.errors import KinegonError
from solver.model.mechanism import GROUND, Circle, Line, Mechanism, Rolling
from solver.model.motion import Motion, Sweep
from solver.model.shapes import size_of, sketched_angles
from solver.model.vectors import cross, dot, unit


@dataclass(frozen=True)
class Layout:
    """`travels` holds, by slider or contact, the stretch of its guide that the cycle uses."""

    mechanism: Mechanism
    points: Mapping[str, complex]
    angles: Mapping[str, float]
    travels: Mapping[tuple[str, str], tuple[float, float]] = field(default_factory=dict)

    @staticmethod
    def sketched(mechanism: Mechanism) -> "Layout":
        return Layout(mechanism, mechanism.points, sketched_angles(mechanism))

    @staticmethod
    def posed(
        motion: Motion, travels: Mapping[tuple[str, str], tuple[float, float]] | None = None
    ) -> "Layout":
        points = {name: point.position for name, point in motion.points.items()}
        angles = {name: link.angle for name, link in motion.links.items()}
        return Layout(motion.mechanism, points, angles, travels or {})

    def line(self, line: Line, on: str) -> tuple[complex, complex]:
        """A straight guide's point of zero travel, and its direction."""
        along = unit(self.angles[on] + line.angle)
        return self.points[line.through] + 1j * line.offset * along, along

    def stretch(self, key: tuple[str, str], line: Line, on: str, point: str) -> tuple[float, float]:
        """The travel to draw a straight guide for."""
        origin, along = self.line(line, on)
        now, usual = dot(self.points[point] - origin, along), 0.15 * size_of(self.mechanism)
        low, high = self.travels.get(key, (now - usual, now + usual))
        return min(low, now), max(high, now)

    def rail(self, name: str, track: Line) -> tuple[complex, complex]:
        """The ends of a wheel's straight track. A rack reaches to the point it is measured from."""
        wheel = self.mechanism.rolling[name]
        origin, along = self.line(track, wheel.on)
        low, high = self.stretch(("rolling", name), track, wheel.on, wheel.centre)
        low, high = low - wheel.radius, high + wheel.radius
        if wheel.on != GROUND:
            low, high = min(low, 0.0), max(high, 0.0)
        return origin + along * low, origin + along * high

    def bend(self, name: str, guide: Circle) -> tuple[float, float]:
        """The directions from its centre between which to draw a curved guide."""
        slider = self.mechanism.sliders[name]
        on = self.angles[slider.on]
        now = cmath.phase((self.points[slider.point] - self.points[guide.centre]) / unit(on))
        low, high = (s / guide.radius for s in self.travels.get(("slider", name), (0.0, math.inf)))
        if high - low > 5.5:
            low, high = now - 0.6, now + 0.6
        return on + min(low, now), on + max(high, now)

    def contact(self, wheel: Rolling) -> complex:
        centre, track = self.points[wheel.centre], wheel.track
        if isinstance(track, Line):
            origin, along = self.line(track, wheel.on)
            return centre - 1j * along * wheel.radius * (
                1 if cross(along, centre - origin) >= 0 else -1
            )
        outward = centre - self.points[track.centre] or 1.0
        inside = track.inside and track.radius > wheel.radius
        return centre + outward / abs(outward) * wheel.radius * (1 if inside else -1)

    def corners(self) -> list[complex]:
        """Points that a drawing of it must hold."""
        m, corners = self.mechanism, list(self.points.values())
        for name, slider in m.sliders.items():
            if isinstance(slider.guide, Line):
                origin, along = self.line(slider.guide, slider.on)
                corners += [
                    origin + along * s
                    for s in self.stretch(("slider", name), slider.guide, slider.on, slider.point)
                ]
            else:
                turns = np.linspace(*self.bend(name, slider.guide), 9)
                centre, radius = self.points[slider.guide.centre], slider.guide.radius
                corners += [centre + radius * unit(turn) for turn in turns.tolist()]
        for name, wheel in m.rolling.items():
            if isinstance(wheel.track, Line) and wheel.on != GROUND:
                corners += self.rail(name, wheel.track)
            circles = [(wheel.centre, wheel.radius)]
            circles += (
                [(wheel.track.centre, wheel.track.radius)]
                if isinstance(wheel.track, Circle)
                else []
            )
            corners += [self.points[c] + r * d for c, r in circles for d in (1 + 1j, -1 - 1j)]
        return corners


@dataclass(frozen=True)
class Envelope:
    """What a mechanism sweeps through in its cycle: for drawing guides, and fitting the view."""

    travels: Mapping[tuple[str, str], tuple[float, float]] = field(default_factory=dict)
    corners: tuple[complex, ...] = ()
    #: The first input's positions that these hold for.
    span: tuple[float, float] = (0.0, 0.0)

    @staticmethod
    def of(assembly: Assembly) -> "Envelope":
        with suppress(KinegonError):
            span = _in_sight(assembly)
            return Envelope._swept(assembly.sweep(np.linspace(*span, 73), 1), span)
        return Envelope()

    @staticmethod
    def _swept(sweep: Sweep, span: tuple[float, float]) -> "Envelope":
        m = sweep.mechanism
        near = np.isfinite([point.position for point in sweep.points.values()]).all(axis=0)
        if not near.any():
            return Envelope()
        runs = {("slider", name): s.travel[near] for name, s in sweep.sliders.items()}
        for name, wheel in m.rolling.items():
            if isinstance(wheel.track, Line):
                arm = (
                    sweep.points[wheel.centre].position - sweep.points[wheel.track.through].position
                )
                runs["rolling", name] = (
                    arm * np.exp(-1j * (sweep.links[wheel.on].angle + wheel.track.angle))
                ).real[near]
        travels = {key: (float(run.min()), float(run.max())) for key, run in runs.items()}
        places = np.concatenate([point.position[near] for point in sweep.points.values()])
        return Envelope(travels, tuple(Bounds.of(places.tolist())), span)


def _in_sight(assembly: Assembly) -> tuple[float, float]:
    """The input's whole cycle; but what could run on for ever is followed only a little way."""
    cycle, here = whole_cycle(assembly), assembly.position
    low, high = cycle[:2]
    if not runs_on(assembly):
        return low, high
    if cycle.full_turn:
        low, high = (assembly.branch.follow(here + (high - low) * half) for half in (-0.5, 0.5))
    ends = []
    for end in (low, high):
        xs = here + (end - here) * np.linspace(0, 1, 120) ** 2
        points = assembly.sweep(xs, 1).points.values()
        moved = np.max([abs(point.position - point.position[0]) for point in points], axis=0)
        ends.append(float(xs[np.logical_and.accumulate(~(moved > 0.6 * assembly.size))][-1]))
    return ends[0], ends[1]


def runs_on(assembly: Assembly) -> bool:
    """Whether some part can travel off without end, as a wheel on the ground does."""
    if not assembly.cycle.full_turn:
        return any(end.kind == "runaway" for end in assembly.cycle.ends)
    wheels = assembly.mechanism.rolling.values()
    return assembly.period is None and any(isinstance(wheel.track, Line) for wheel in wheels)
