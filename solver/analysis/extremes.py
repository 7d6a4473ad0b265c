"""The least and greatest values over a cycle, refined beyond the samples."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.analysis.series import Series
from solver.kinematics.assembly import Assembly, Cycle
from solver.kinematics.branch import Limit
from solver.model.units import Dimension
from solver.model.vectors import Reals

_ZOOM = np.linspace(-1.0, 1.0, 17)


class Extreme(NamedTuple):
    """`value` is infinite where it grows without bound."""

    value: float
    at: float


def whole_cycle(assembly: Assembly) -> Cycle:
    """All the turns that the motion takes to repeat; or, if it does not, those of a sweep."""
    return counted_from_zero(assembly, assembly.period) if assembly.period else assembly.cycle


def counted_from_zero(assembly: Assembly, span: float) -> Cycle:
    """The whole multiple of `span` that the input is within, if it can move through it."""
    low = span * math.floor(assembly.position / span + 1e-12)
    reached = all(assembly.branch.follow(end) == end for end in (low, low + span))
    return Cycle(low, low + span) if reached else assembly.cycle


def grid(assembly: Assembly, cycle: Cycle, count: int = 721) -> Reals:
    """Positions over a cycle, crowded where the motion is sharp."""
    sharp = assembly.branch.samples
    close = np.diff(sharp, append=np.inf) < 0.01 * assembly.branch.scale
    inner = 1e-7 * assembly.branch.scale
    sharp = sharp[close & (sharp > cycle.low + inner) & (sharp < cycle.high - inner)]
    return np.union1d(np.linspace(cycle.low, cycle.high, count), sharp)


def extremes(
    assembly: Assembly, series: Sequence[Series], cycle: Cycle | None = None
) -> list[tuple[Extreme, Extreme]]:
    """The minimum and maximum of each series, with the inputs at their stated rates."""
    cycle = cycle or whole_cycle(assembly)
    order = max([1, *(one.order for one in series)])
    turns = max(round((cycle.high - cycle.low) / math.tau / assembly.branch.scale), 1)
    xs = grid(assembly, cycle, 720 * min(turns, 6) + 1)
    sweep = assembly.sweep(xs, order)
    ends = [
        _End(assembly, limit, sense, order)
        for limit, sense in zip(cycle.ends, (-1, 1), strict=False)
    ]
    peaks: list[tuple[int, int, int]] = []
    curves = [one.curve(sweep) for one in series]
    for number, curve in enumerate(curves):
        for sign in (-1, 1):
            peaks += [(number, sign, i) for i in _peaks(sign * curve)]
    refined = _refine(assembly, series, curves, xs, peaks, order)
    results = []
    for number, one in enumerate(series):
        found = [end.value(one) for end in ends if one.order or end.limit.kind == "runaway"]
        found = [e for e in found if not math.isnan(e.value)]
        found = [e for (n, _, _), e in zip(peaks, refined, strict=True) if n == number] + found
        results.append((_best(found, -1, cycle), _best(found, 1, cycle)))
    return results


def _best(found: list[Extreme], sign: int, cycle: Cycle) -> Extreme:
    if not found:
        return Extreme(math.nan, cycle.low)
    top = max(sign * e.value for e in found)
    # Of equal peaks, the first.
    slack = 1e-12 * abs(top) if math.isfinite(top) else 0.0
    return min((e for e in found if sign * e.value >= top - slack), key=lambda e: e.at)


def _peaks(curve: Reals) -> list[int]:
    """The highest few local maxima, ends included."""
    padded = np.concatenate([[-np.inf], np.where(np.isnan(curve), -np.inf, curve), [-np.inf]])
    here = padded[1:-1]
    found = np.flatnonzero((here > padded[:-2]) & (here >= padded[2:]))
    return found[np.argsort(-here[found], kind="stable")[:4]].tolist()


def _refine(
    assembly: Assembly,
    series: Sequence[Series],
    curves: list[Reals],
    xs: Reals,
    peaks: list[tuple[int, int, int]],
    order: int,
) -> list[Extreme]:
    """Zoom in on every peak at once, then step to where its slope is zero."""
    if not peaks:
        return []
    index = np.array([i for _, _, i in peaks])
    signs = np.array([sign for _, sign, _ in peaks])
    rows = np.arange(len(peaks))
    # Rates are not sought at a toggle itself; its limit is found apart.
    finite = [np.flatnonzero(np.isfinite(curves[n])) for n, _, _ in peaks]
    low, high = (np.array([xs[f[end]] for f in finite])[:, None] for end in (0, -1))
    # A motion that repeats has no ends, and a peak may lie right on the seam.
    span = xs[-1] - xs[0]
    repeats = math.isclose(span, assembly.period or 0.0)
    seamless = np.array(
        [repeats and series[n].dimension is not Dimension.ANGLE for n, _, _ in peaks]
    )
    low, high = low - 0.01 * span * seamless[:, None], high + 0.01 * span * seamless[:, None]

    def heights(points: Reals) -> Reals:
        sweep = assembly.sweep(np.clip(points, low, high).ravel(), order)
        tables = {n: series[n].values(sweep).reshape(points.shape) for n in {p[0] for p in peaks}}
        values = np.array([tables[n][row] for row, (n, _, _) in enumerate(peaks)])
        for row, (n, _, i) in enumerate(peaks):
            if series[n].dimension is Dimension.ANGLE:
                values[row] += math.tau * np.round((curves[n][i] - values[row]) / math.tau)
        return np.nan_to_num(values * signs[:, None], nan=-1e300)

    x = xs[index]
    width = np.maximum(xs[np.minimum(index + 1, len(xs) - 1)] - x, x - xs[np.maximum(index - 1, 0)])
    for _ in range(3):
        points = np.clip(x[:, None] + width[:, None] * _ZOOM, low, high)
        x, width = points[rows, heights(points).argmax(axis=1)], width / 8
    # Seven points, well apart, give the slope with little rounding and little truncation.
    h = np.minimum(128 * width, np.minimum(x - low[:, 0], high[:, 0] - x) / 3)
    a, b, c, d, e, f, g = heights(x[:, None] + h[:, None] * np.arange(-3.0, 4.0)).T
    slope, bend = (45 * (e - c) - 9 * (f - b) + (g - a)) / 60, c - 2 * d + e
    inside = (bend < 0) & (h > width)
    x = x - np.where(inside, np.clip(slope / np.where(inside, bend, 1.0) * h, -width, width), 0)
    values = heights(x[:, None])[:, 0] * signs
    x = np.where(seamless, xs[0] + np.maximum((x - xs[0] + 1e-9) % span - 1e-9, 0), x)
    return [Extreme(value, at) for value, at in zip(values.tolist(), x.tolist(), strict=True)]


class _End:
    """How values behave toward one end of the range."""

    def __init__(self, assembly: Assembly, limit: Limit, sense: int, order: int) -> None:
        self.limit, self.at, scale = limit, limit.at, assembly.branch.scale
        if limit.kind == "toggle":
            xs = limit.at - sense * scale * np.array([1e-4, 1e-6, 1e-8])
            self.sweep = assembly.sweep(np.clip(xs, *assembly.cycle[:2]), order)
        else:
            turning = assembly.mechanism.inputs[0].kind == "link"
            wanted = limit.at + sense * (1.0 if turning else 1e4 * assembly.size)
            # A wheel has to be followed turn by turn, so it is not taken as far.
            farthest = 1e3 if assembly.linkage.chain.winds else 1e4
            farther = [assembly.extended(farthest / 10**k) for k in (2, 1, 0)]
            xs = np.array([one.branch.follow(wanted) for one in farther])
            self.sweep = farther[-1].sweep(xs, order)
            if turning and xs[2] != wanted:
                self.at = math.radians(round(math.degrees(xs[2] + (xs[2] - xs[1]) / 9), 6))

    def value(self, series: Series) -> Extreme:
        """The limit at a toggle; infinite if it grows without bound; else NaN."""
        a, b, c = series.values(self.sweep).tolist()
        if abs(c) > 3 * abs(b) > 9 * abs(a) and abs(c) > 1e-6 * self._usual(series):
            return Extreme(math.copysign(math.inf, c), self.at)
        if self.limit.kind == "runaway":
            return Extreme(math.nan, self.at)
        # Near a toggle a finite value is a series in the square root of the distance.
        return Extreme((a - 110 * b + 1000 * c) / 891, self.at)

    def _usual(self, series: Series) -> float:
        """The largest value of this kind, beside which a far smaller one is only rounding."""
        table = self.sweep.links if series.part.kind == "link" else self.sweep.points
        sizes = [abs(rates[series.order][0]) for rates in table.values()]
        return float(np.nanmax(sizes, initial=0.0))
