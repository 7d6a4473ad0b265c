"""Forces over the cycle: series to plot, their extremes, and the turning-moment diagram."""

import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, cast

import numpy as np

from solver.analysis.extremes import Extreme, extremes, whole_cycle
from solver.kinematics.assembly import Assembly, Cycle
from solver.model.errors import KinegonError
from solver.model.mechanism import GROUND, Input, Mechanism, Part
from solver.model.motion import Sweep
from solver.model.units import Dimension, parse_quantity
from solver.model.vectors import Reals
from solver.statics.analytic import forces_over
from solver.statics.equilibrium import Forces
from solver.statics.power import rate_of
from solver.statics.quantities import ForceQuantity, force_quantities, force_value

#: The last sweep's forces, since every series of one plot asks for them in turn.
_latest: list[Forces] = []


class ForceSeries(NamedTuple):
    """A force or a couple against the input. It can stand wherever a `Series` does.

    `along` is the signed size of an effort, a tension or a cam's force.
    """

    quantity: ForceQuantity
    component: Literal["size", "x", "y", "along"] = "size"
    #: The highest rate that it needs.
    order: int = 2

    @property
    def part(self) -> Part:
        return self.quantity.part

    @property
    def dimension(self) -> Dimension:
        return self.quantity.dimension

    @property
    def title(self) -> str:
        """A column's heading in a spreadsheet, without its unit."""
        kind, of, on, _, component = self.quantity
        noun = "moment" if component == "couple" else "force"
        axis = f" {self.component}" if self.component in ("x", "y") else ""
        if kind == "effort":
            return f"effort {int(of) + 1}{axis}"
        return f"shaking {noun}{axis}" if kind == "shaking" else f"{kind} {of} {noun} on {on}{axis}"

    def of(self, forces: Forces) -> Any:
        if self.component == "along":
            return forces.joints[Part(*self.quantity[:2])].size
        value = force_value(forces, self.quantity)
        if self.dimension is Dimension.TORQUE or self.component == "x":
            return value.real
        return value.imag if self.component == "y" else abs(value)

    def values(self, sweep: Sweep) -> Reals:
        if not _latest or _latest[0].pose is not sweep:
            _latest[:] = [forces_over(sweep)]
        return self.of(_latest[0]) + np.zeros(len(sweep.input))

    def curve(self, sweep: Sweep) -> Reals:
        return self.values(sweep)


def force_series(forces: Forces, components: bool = False) -> list[ForceSeries]:
    """The efforts, the reactions and the shaking force; with `components`, their x and y too."""
    signed = {
        c.part
        for c in forces.frame.connections
        if c.reactions[0].one_way or (c.part.kind == "effort" and len(c.reactions) == 1)
    }
    found = []
    for quantity in force_quantities(forces):
        if quantity.dimension is Dimension.TORQUE:
            found += [ForceSeries(quantity)] * (quantity.kind != "inertia")
        elif quantity[:2] in signed:
            found.append(ForceSeries(quantity, "along"))
        elif quantity.kind != "inertia":
            found.append(ForceSeries(quantity))
            found += [ForceSeries(quantity, "x"), ForceSeries(quantity, "y")] * components
    return found


def force_extremes(
    assembly: Assembly, series: Sequence[ForceSeries], cycle: Cycle
) -> list[tuple[Extreme, Extreme]]:
    """Tables and friction put corners in a force, so each peak is closed in on without slopes."""
    found = [end for ends in extremes(assembly, cast(Any, series), cycle) for end in ends]
    width = 1e-4 * (cycle.high - cycle.low)
    for _ in range(5 * bool(found)):
        xs = np.add.outer([e.at for e in found], np.linspace(-width, width, 41)).clip(*cycle[:2])
        sweep, width = assembly.sweep(xs.ravel()), width / 20
        for i, old in enumerate(found):
            sign = 1 if i % 2 else -1
            heights = np.nan_to_num(
                sign * series[i // 2].values(sweep).reshape(xs.shape)[i], nan=-np.inf
            )
            if heights.max() > sign * old.value + 1e-12 * abs(old.value) + 1e-12:
                found[i] = Extreme(sign * float(heights.max()), float(xs[i, heights.argmax()]))
    beside = np.add.outer([e.at for e in found], np.array([-3e-5, 3e-5]) * (cycle.high - cycle.low))
    xs = np.append(beside.clip(*cycle[:2]), np.linspace(cycle.low, cycle.high, 91))
    sweep = assembly.sweep(xs)
    for i, (value, at) in enumerate(found):
        sizes = np.nan_to_num(abs(series[i // 2].values(sweep)))
        usual = float(np.quantile(sizes[beside.size :], 0.9))
        # Closing in leaves a trace of a zero, and of a pole a number far above its neighbours.
        if abs(value) < 1e-8 * usual:
            found[i] = Extreme(0.0, at)
        elif abs(value) > max(100 * usual, 2 * sizes[2 * i : 2 * i + 2].max()) > 0:
            found[i] = Extreme(math.copysign(math.inf, value), at)
    return list(zip(found[::2], found[1::2], strict=True))


class TurningMoment(NamedTuple):
    """The torque that the mechanism gives its crankshaft at a steady `omega`, in N·m.

    It is the reverse of the effort, and is counted in the sense of rotation. `energy` is the work
    in J done beyond the mean's since the start of the cycle.
    """

    angles: Reals
    torque: Reals
    energy: Reals
    mean: float
    omega: float

    @property
    def work(self) -> float:
        """In one cycle."""
        return self.mean * float(self.angles[-1] - self.angles[0])

    @property
    def power(self) -> float:
        return self.mean * abs(self.omega)

    @property
    def fluctuation(self) -> float:
        """The greatest fluctuation of energy."""
        return float(np.ptp(self.energy))

    @property
    def slowest(self) -> float:
        return float(self.angles[self.energy.argmin()])

    @property
    def fastest(self) -> float:
        return float(self.angles[self.energy.argmax()])

    def flywheel(self, coefficient: float) -> float:
        """I = ΔE/(C_s ω²), where C_s is the whole range of speed over the mean speed."""
        return self.fluctuation / (coefficient * self.omega**2) if self.omega else math.nan


def turning_moment(assembly: Assembly, cells: int = 14400, static: bool = False) -> TurningMoment:
    """Raises `KinegonError`, saying why, for a mechanism that has none."""
    m = assembly.mechanism
    drive = m.inputs[0]
    if drive.kind != "link" or drive.relative_to not in (None, GROUND) or not assembly.period:
        raise KinegonError(
            "A turning-moment diagram needs a crank that turns fully as the first input, and a "
            "motion that repeats."
        )
    if any(other.velocity or other.acceleration for other in m.inputs[1:]):
        raise KinegonError("A turning-moment diagram needs every input but the first at rest.")
    omega = rate_of(assembly.motion, drive).real
    if not math.isfinite(omega):
        raise KinegonError("The crank's speed is undefined here. Move it on a little.")
    steady = Input("link", drive.target, drive.position, omega)
    assembly = assembly.driven([steady, *m.inputs[1:]])
    low, high = whole_cycle(assembly)[:2]
    # A load's table may have steps, so cells end there and the torque is taken at their middles.
    corners = [x for load in m.loads.values() if isinstance(load.size, tuple) for x, _ in load.size]
    laps = np.arange(0.0, high - low, math.tau)
    breaks = low + (np.add.outer(np.array(corners), laps).ravel() - low) % (high - low)
    edges = np.union1d(np.linspace(low, high, cells + 1), breaks)
    edges = edges[np.diff(edges, prepend=-np.inf) > 1e-9]
    middles = (edges[1:] + edges[:-1]) / 2
    sense = math.copysign(1.0, omega or 1.0)
    torque = -sense * forces_over(assembly.sweep(middles), static).efforts[0] + np.zeros(
        len(middles)
    )
    if not np.isfinite(torque).all():
        at = math.degrees(middles[np.isnan(torque).argmax()])
        raise KinegonError(
            f"The effort is undefined at {at:.1f}°, so there is no turning-moment diagram. Move "
            "the mechanism there to see why."
        )
    widths = np.diff(edges)
    mean = float(torque @ widths / (high - low))
    mean *= abs(mean) > 1e-7 * float(abs(torque).max())
    energy = sense * np.cumsum([0.0, *((torque - mean) * widths)])
    return TurningMoment(edges, np.interp(edges, middles, torque), energy, mean + 0.0, omega)


def read_fluctuation(text: str) -> float:
    """The coefficient of fluctuation of speed, from "0.02", "1/50", "2 %" or "±1 %"."""
    bare = text.strip().replace("+/-", "±").replace("+-", "±")
    value = parse_quantity(bare.strip("±% "), Dimension.RATIO, "m")
    value *= (2 if bare.startswith("±") else 1) / (100 if bare.endswith("%") else 1)
    if not 1e-9 < value < 1:
        raise KinegonError(
            "The fluctuation of speed is a small part of the mean speed, such as 0.02, 2 % or ±1 %."
        )
    return value


def view_fluctuation(m: Mechanism) -> float | None:
    """The one that `[view]` states, if it can be read."""
    try:
        return read_fluctuation(str(m.view.get("fluctuation", "")))
    except KinegonError:
        return None
