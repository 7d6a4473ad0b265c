"""The analytic results: of one pose (`Motion`), or of many as arrays (`Sweep`).

Vectors are complex numbers in the mechanism's unit, and angles are radians. What is undefined,
as the rates at a toggle are, is NaN.
"""

import cmath
import math
from dataclasses import dataclass
from typing import Generic, Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from solver.kinematics.linkage import Linkage
from solver.kinematics.poses import Poses
from solver.model.mechanism import GROUND, Circle, Line, Mechanism, Part
from solver.model.vectors import Reals, Value, Vectors, rotation

R = TypeVar("R")
V = TypeVar("V")
_PLACE_ROUNDING = 1e-13


class PointMotion(NamedTuple, Generic[V]):
    position: V
    velocity: V
    acceleration: V
    jerk: V


class LinkMotion(NamedTuple, Generic[R]):
    angle: R
    omega: R
    alpha: R
    jerk: R


class SliderMotion(NamedTuple, Generic[R, V]):
    """Travel along the guide and its rates; `direction` is the guide's at the sliding point."""

    travel: R
    velocity: R
    acceleration: R
    jerk: R
    coriolis: V
    direction: V


class ContactMotion(NamedTuple, Generic[V]):
    """A rolling contact. `acceleration` is that of the wheel's point there over the track's."""

    position: V
    acceleration: V


class Image(NamedTuple):
    """How a link is turned (counter-clockwise) and scaled onto its image in a polygon."""

    rotation: float
    scale: float


def image_of(factor: complex) -> Image:
    """The image for jω or jα − ω². One that is a point has no rotation."""
    return Image(cmath.phase(factor) % math.tau if factor else math.nan, abs(factor))


@dataclass(frozen=True)
class Motion:
    """One pose. `links` includes the ground. `singular_links` are in line at a singular pose."""

    mechanism: Mechanism
    #: A typical length, against which rounding is judged.
    size: float
    points: dict[str, PointMotion[complex]]
    links: dict[str, LinkMotion[float]]
    sliders: dict[str, SliderMotion[float, complex]]
    rolling: dict[str, ContactMotion[complex]]
    condition: Literal["regular", "toggle", "change point", "near change point"] = "regular"
    singular_links: tuple[str, ...] = ()

    def rates(self, part: Part) -> tuple[complex, ...]:
        """A link's, slider's or point's position and its three derivatives."""
        if part.kind == "link":
            return self.links[part.name]
        return self.sliders[part.name][:4] if part.kind == "slider" else self.points[part.name]

    def velocity_image(self, link: str) -> Image:
        return image_of(1j * self.links[link].omega)

    def acceleration_image(self, link: str) -> Image:
        """δ = 180° − atan(α/ω²), and the scale √(ω⁴ + α²)."""
        _, omega, alpha, _ = self.links[link]
        return image_of(complex(-omega * omega, alpha))

    def place_of(self, point: str) -> complex:
        """Where a point is, or the rolling contact that goes by this letter."""
        if point in self.points:
            return self.points[point].position
        contacts = {letter: name for name, letter in self.mechanism.contacts.items()}
        return self.rolling[contacts[point]].position

    def point_of(self, link: str, position: complex) -> PointMotion[complex]:
        """The motion of the point of a link that is at `position` at this instant."""
        if link == GROUND:
            return PointMotion(position, 0j, 0j, 0j)
        base = self.points[self.mechanism.links[link].points[0]]
        _, omega, alpha, phi = self.links[link]
        r = self.tidy(position - base.position)
        return PointMotion(
            position,
            net(base.velocity, 1j * omega * r),
            net(base.acceleration, (1j * alpha - omega**2) * r),
            net(base.jerk, (1j * (phi - omega**3) - 3 * omega * alpha) * r),
        )

    def tidy(self, position: complex) -> complex:
        """A place or an arm, with a coordinate that is only rounding made zero."""
        x, y, floor = position.real, position.imag, _PLACE_ROUNDING * self.size
        return complex(0.0 if abs(x) < floor else x, 0.0 if abs(y) < floor else y)


def net(a: complex, b: complex) -> complex:
    """A sum, which is exactly zero where only rounding is left of it."""
    return 0j if abs(a + b) < 1e-11 * abs(a) else a + b


@dataclass(frozen=True)
class Sweep:
    """Many poses. `input` is the first input's position at each. A rate not asked for is empty."""

    mechanism: Mechanism
    input: Reals
    points: dict[str, PointMotion[Vectors]]
    links: dict[str, LinkMotion[Reals]]
    sliders: dict[str, SliderMotion[Reals, Vectors]]
    rolling: dict[str, ContactMotion[Vectors]]
    _linkage: Linkage
    _margins: list[Reals]
    _interpolated: NDArray[np.bool_]

    def pose(self, index: int) -> Motion:
        def pick(arrays: tuple[Value, ...]) -> list[Value]:
            return [array.item(index) if len(array) else math.nan for array in arrays]

        linkage, m = self._linkage, self.mechanism
        singular = [
            link
            for group, margin in zip(linkage.groups, self._margins, strict=True)
            if margin[index] < group.tolerance
            for link in linkage.links_of(group)
        ]
        if m.inputs[0].kind != "point":
            m = m.with_input(0, position=self.input.item(index))
        interpolated = self._interpolated[index]
        motion = Motion(
            m,
            linkage.chain.size,
            {name: PointMotion(*pick(arrays)) for name, arrays in self.points.items()},
            {name: LinkMotion(*pick(arrays)) for name, arrays in self.links.items()},
            {name: SliderMotion(*pick(arrays)) for name, arrays in self.sliders.items()},
            {name: ContactMotion(*pick(arrays)) for name, arrays in self.rolling.items()},
            ("change point" if singular else "near change point")
            if interpolated
            else ("toggle" if singular else "regular"),
            tuple(dict.fromkeys(singular)),
        )
        drop_rounding(motion)
        return motion


def rounding_floors(motion: Motion) -> list[float]:
    """For each order, the angle or angular rate below which there is only rounding."""
    noise = 1e-9 if "change point" in motion.condition else 1e-11
    speed = max(
        abs(drive.values[k] / (1 if drive.kind == "link" else motion.size)) ** (1 / k)
        for drive in motion.mechanism.inputs
        for k in (1, 2)
    )
    return [_PLACE_ROUNDING, *(noise * speed**k for k in (1, 2, 3))]


def drop_rounding(motion: Motion) -> None:
    """Make what is only rounding exactly zero, or a still link would show a sense and δ."""
    floors, size = rounding_floors(motion), motion.size

    def clean(values: tuple[Value, ...], unit: float) -> list[Value]:
        kept = [v * 0 + 0 if abs(v) < f * unit else v for v, f in zip(values, floors, strict=False)]
        return [*kept, *values[4:]]

    for name, link in motion.links.items():
        motion.links[name] = LinkMotion(*clean(link, 1.0))
    for name, point in motion.points.items():
        motion.points[name] = PointMotion(motion.tidy(point.position), *clean(point, size)[1:])
    for name, slider in motion.sliders.items():
        coriolis = 0j if abs(slider.coriolis) < floors[2] * size else slider.coriolis
        motion.sliders[name] = SliderMotion(*clean(slider._replace(coriolis=coriolis), size))
    for name, (position, acceleration) in motion.rolling.items():
        rolled = 0j if abs(acceleration) < floors[2] * size else acceleration
        motion.rolling[name] = ContactMotion(motion.tidy(position), rolled)


def collect(
    mechanism: Mechanism, linkage: Linkage, poses: Poses, interpolated: NDArray[np.bool_]
) -> Sweep:
    """Name the results that a solved state holds."""
    chain, orders, full = linkage.chain, range(len(poses.q)), poses.full
    missing = [np.empty(0)] * (4 - len(orders))
    still = np.zeros(poses.count, complex)
    still.flags.writeable = False

    def vector(value: Value) -> Value:
        return value if isinstance(value, np.ndarray) else full(complex(value)) if value else still

    points = {}
    for name in mechanism.points:
        first, *rates = (poses.p[k][name] for k in orders)
        position = first + chain.origin if chain.origin else first
        points[name] = PointMotion(vector(position), *map(vector, rates), *missing)
    links = {
        name: LinkMotion(*(full(poses.expression(expression, k)) for k in orders), *missing)
        for name, expression in chain.angles.items()
    }
    sliders: dict[str, SliderMotion[Reals, Vectors]] = {}
    for name, slider in mechanism.sliders.items():
        track = chain.tracks[name]
        values = [*(full(poses.expression(track.travel, k)) for k in orders), *missing]
        if isinstance(slider.guide, Circle):
            half = math.pi * slider.guide.radius
            values[0] = half - (half - values[0]) % (2 * half)
        direction = full(poses.turn(track.direction.terms) * rotation(track.direction.constant))
        coriolis = missing[0] if len(orders) < 2 else still
        if slider.on != GROUND and len(orders) > 1:
            coriolis = 2j * links[slider.on].omega * values[1] * direction
        sliders[name] = SliderMotion._make([*values, coriolis, direction])
    rolling: dict[str, ContactMotion[Value]] = {}
    for name, wheel in mechanism.rolling.items():
        centre, track_ = points[wheel.centre].position, wheel.track
        if isinstance(track_, Line):
            inward = 1j * chain.wheel_side(name) * rotation(links[wheel.on].angle + track_.angle)
            radius = wheel.radius
        else:
            ring = -track_.radius if track_.inside else track_.radius
            inward = (centre - points[track_.centre].position) / (ring + wheel.radius)
            radius = wheel.radius * ring / (wheel.radius + ring)
        apparent = links[wheel.link].omega - links[wheel.on].omega
        rolled = apparent**2 * radius * inward if len(orders) > 1 else missing[0]
        rolling[name] = ContactMotion(centre - wheel.radius * inward, rolled)
    xs = full(poses.q[0][0])
    return Sweep(
        mechanism, xs, points, links, sliders, rolling, linkage, poses.margins, interpolated
    )
