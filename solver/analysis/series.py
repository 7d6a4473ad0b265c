"""Anything that can be plotted against the input."""

from typing import Literal, NamedTuple

import numpy as np

from solver.model.mechanism import Mechanism, Part
from solver.model.motion import Sweep
from solver.model.units import Dimension
from solver.model.vectors import Reals


class Series(NamedTuple):
    """A position (`order` 0) or one of its rates, optionally relative to another of its kind.

    A cam's are its pressure angle and its sliding speed.
    """

    part: Part
    order: int
    #: A number is the direction of the component.
    component: Literal["size", "x", "y"] | float = "size"
    relative_to: str | None = None

    @property
    def dimension(self) -> Dimension:
        turns = self.part.kind == "link" or (self.part.kind == "cam" and not self.order)
        return Dimension.of(turns, self.order)

    def exists_in(self, mechanism: Mechanism) -> bool:
        kind, name = self.part
        return {name, self.relative_to or name} <= set(mechanism.names(kind))

    def values(self, sweep: Sweep) -> Reals:
        kind, name = self.part
        if kind == "cam":
            contact = sweep.cams[name]
            return np.asarray(abs(contact.slip) if self.order else contact.pressure_angle)
        if kind == "slider":
            return np.asarray(sweep.sliders[name][self.order].real)
        table = sweep.links if kind == "link" else sweep.points
        values = table[name][self.order]
        if self.relative_to is not None:
            values = values - table[self.relative_to][self.order]
        if not isinstance(self.component, str):
            return np.asarray((values * np.exp(-1j * self.component)).real)
        if kind == "link" or self.component == "x":
            return np.asarray(values.real)
        return np.asarray(values.imag if self.component == "y" else abs(values))

    def curve(self, sweep: Sweep) -> Reals:
        """The values over an ordered sweep, with an angle running on from [0°, 360°)."""
        values = self.values(sweep)
        if self.dimension is Dimension.ANGLE and np.isfinite(values).all():
            values = np.unwrap(values)
            values = values - 2 * np.pi * np.floor(values[0] / (2 * np.pi) + 1e-12)
        return values


def input_series(mechanism: Mechanism, number: int = 0, order: int = 0) -> Series:
    kind, target, relative_to, along = mechanism.inputs[number].subject(order)
    series = Series(Part(kind, target), order, relative_to=relative_to)
    if along is None:
        return series
    return series._replace(component="x" if not along else "y" if along == np.pi / 2 else along)
