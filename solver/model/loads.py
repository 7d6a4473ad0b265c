"""What acts on a mechanism, as its file states it. Masses and forces are in kg, N and metres."""

from dataclasses import dataclass

#: A size at each of some positions of the first input, in their order.
LoadTable = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Mass:
    """A link's mass, centred at its point `at`.

    `gyration`, in the mechanism's unit of length, stands in place of `inertia` if it is given.
    """

    mass: float
    at: str
    inertia: float = 0.0
    gyration: float | None = None

    def moment_of_inertia(self, metres: float) -> float:
        """About the centre of mass, where the unit of length is so many `metres`."""
        return self.inertia if self.gyration is None else self.mass * (self.gyration * metres) ** 2


@dataclass(frozen=True)
class Load:
    """A force at a point of a link, at `angle` from +x. Without a point it is a torque."""

    link: str
    size: float | LoadTable
    point: str | None = None
    angle: float = 0.0


@dataclass(frozen=True)
class Pin:
    """A pin's diameter, in the mechanism's unit of length, and its coefficient of friction."""

    diameter: float
    friction: float = 0.0
