"""Anything that can be plotted against the input."""

from typing import Literal, NamedTuple

import numpy as np

from solver.kinematics.motion import Sweep
from solver.kinematics.state import Reals
from solver.model import Mechanism, Part
from solver.units import Dimension
from solver.words.notation import Notation
from solver.words.rich import DOT, DOUBLE_DOT, TRIPLE_DOT, italic, sub


class Series(NamedTuple):
    """A position (`order` 0) or one of its rates, optionally relative to another of its kind."""

    part: Part
    order: int
    component: Literal["size", "x", "y"] = "size"
    relative_to: str | None = None

    @property
    def dimension(self) -> Dimension:
        return Dimension.of(self.part.kind == "link", self.order)

    def exists_in(self, mechanism: Mechanism) -> bool:
        m = mechanism
        names = {"link": set(m.links), "point": set(m.points), "slider": set(m.sliders)}
        return {self.part.name, self.relative_to or self.part.name} <= names[self.part.kind]

    def values(self, sweep: Sweep) -> Reals:
        kind, name = self.part
        if kind == "slider":
            return np.asarray(sweep.sliders[name][self.order].real)
        table = sweep.links if kind == "link" else sweep.points
        values = table[name][self.order]
        if self.relative_to is not None:
            values = values - table[self.relative_to][self.order]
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

    def symbol(self, notation: Notation) -> str:
        index = self.part.name + (f"/{self.relative_to}" if self.relative_to else "")
        if self.part.kind == "link":
            return italic("θωαφ"[self.order]) + sub(index)
        if self.part.kind == "slider":
            return italic("s" + ("", DOT, DOUBLE_DOT, TRIPLE_DOT)[self.order]) + sub(index)
        letter = ("r", *notation.letters, "j")[self.order]
        return italic(letter) + sub(
            index + ("" if self.component == "size" else f",{self.component}")
        )


def input_series(mechanism: Mechanism, number: int = 0, order: int = 0) -> Series:
    drive = mechanism.inputs[number]
    return Series(Part(drive.kind, drive.target), order, relative_to=drive.relative_to)
