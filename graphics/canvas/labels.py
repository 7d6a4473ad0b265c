"""Places labels where they cover neither each other nor, if it can be helped, any line."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from graphics.canvas.figure import Figure, Label, Pen, Stroke, Target, rectangle
from graphics.canvas.typeset import typeset
from solver.model.vectors import Reals, Vectors

_PAD = 0.35
_RINGS = np.repeat([0.0, 0.55, 1.7, 3.4], 12)
_AROUND = np.tile(
    np.exp(1j * np.radians([-45, -135, 45, 135, -90, 90, 0, 180, -20, -160, 20, 160])), 4
)
_POINT_COST = _RINGS * 0.9 + np.tile(np.arange(12) * 0.015, 4)
_ALONG = np.tile(np.repeat([0.5, 0.62, 0.38, 0.74, 0.26, 0.86], 2), 4)
_SIDE = np.tile([1j, -1j], 24)
_LINE_COST = _RINGS * 1.1 + abs(_ALONG - 0.5) * 0.8


class Need(IntEnum):
    """Labels are placed in this order. An optional one is left out rather than put on a line."""

    ESSENTIAL = 0
    WANTED = 1
    OPTIONAL = 2


class LabelRequest(NamedTuple):
    """A label for the point `a`, or for the line from `a` to `b`, at least `clear` from it."""

    label: Label
    a: complex
    b: complex
    clear: float
    need: Need
    key: str | None = None


def place(
    figure: Figure,
    requests: list[LabelRequest],
    lines: Sequence[tuple[complex, complex, float]],
    taken: Sequence[tuple[complex, complex]],
    memory: dict[str, int],
) -> None:
    """Add labels to a figure.

    Each of `lines` is two ends and the cost of covering it. `taken` holds the centres and
    half-sizes of boxes to stay out of. `memory` keeps labels from hopping between frames.
    """
    if not requests:
        return
    requests = sorted(requests, key=lambda request: request.need)
    boxes = [typeset(w.label.text, w.label.bold) for w in requests]
    sizes = np.array([w.label.size for w in requests])[:, None]
    half = np.array([complex(b.width, b.ascent + b.descent) for b in boxes])[:, None] * sizes / 2
    half += _PAD * (1 + 0.5j)
    a, b = (np.array([w[i] for w in requests], complex)[:, None] for i in (1, 2))
    is_line = a != b
    anchors = np.where(is_line, a + (b - a) * _ALONG, a)
    away = np.where(is_line, _SIDE * (b - a) / np.maximum(abs(b - a), 1e-9), _AROUND)
    # Far enough for the box's nearest corner to clear the line, or its edge to clear the point.
    x, y = abs(away.real), abs(away.imag)
    reach = np.where(
        is_line,
        half.real * x + half.imag * y,
        np.minimum(half.real / (x + 1e-9), half.imag / (y + 1e-9)),
    )
    gaps = np.array([w.clear for w in requests])[:, None] + _RINGS * sizes
    centres = anchors + away * (reach + gaps)

    cost = _covered(centres, half, lines) + np.where(is_line, _LINE_COST, _POINT_COST)
    middle = figure.size / 2
    cost[
        (abs(centres.real - middle.real) + half.real > middle.real)
        | (abs(centres.imag - middle.imag) + half.imag > middle.imag)
    ] = np.inf
    for i, request in enumerate(requests):
        if request.label.text in memory:
            cost[i, memory[request.label.text]] -= 0.35
    taken = list(taken)
    rows = zip(requests, boxes, cost.argsort(axis=1).tolist(), half[:, 0].tolist(), strict=True)
    for i, (request, box, ranking, extent) in enumerate(rows):
        label = request.label
        best = next((k for k in ranking if _is_free(centres.item(i, k), extent, taken)), None)
        worst = 1.6 if request.need == Need.OPTIONAL else 1e9
        if best is None or cost[i, best] > worst:
            figure.unlabelled.append(label.text)
            continue
        memory[label.text], centre = best, centres.item(i, best)
        taken.append((centre, extent))
        if _RINGS[best] > (1 if request.a == request.b else 0):
            start, direction = complex(anchors[i, best]), complex(away[i, best])
            leader = (
                start + direction * request.clear / 2,
                start + direction * float(gaps[i, best]),
            )
            figure.shapes.append(
                Stroke(leader, Pen(label.colour, label.size / 28), layer=label.layer)
            )
        at = centre + complex(-box.width, box.ascent - box.descent) * label.size / 2
        figure.shapes.append(Label(label.text, at, *label[2:]))
        if request.key is not None:
            figure.targets.append(Target(request.key, rectangle(centre - extent, 2 * extent), True))


def _is_free(centre: complex, extent: complex, taken: list[tuple[complex, complex]]) -> bool:
    for other, reach in taken:
        apart, needed = centre - other, extent + reach
        if abs(apart.real) < needed.real and abs(apart.imag) < needed.imag:
            return False
    return True


def _covered(
    centres: Vectors, half: Vectors, lines: Sequence[tuple[complex, complex, float]]
) -> Reals:
    """The cost of the lines that cross each candidate box, by separating axes."""
    if not lines:
        return np.zeros(centres.shape)
    table = np.array(lines, np.complex64)
    middle, arm = (table[:, 0] + table[:, 1]) / 2, (table[:, 1] - table[:, 0]) / 2
    ax, ay = arm.real.copy(), arm.imag.copy()
    wide, high = (part.astype(np.float32)[..., None] for part in (half.real, half.imag))
    # Each of the three distances is linear in a box's centre, so one product gives them all.
    ones, zeros = np.ones_like(ax), np.zeros_like(ax)
    axes = np.array(
        [
            [ones, zeros, -middle.real],
            [zeros, ones, -middle.imag],
            [ay, -ax, middle.imag * ax - middle.real * ay],
        ]
    )
    places = np.ones((centres.size, 3), np.float32)
    places[:, :2] = centres.reshape(-1, 1).view(float)
    dx, dy, across = abs(places @ axes).reshape(3, *centres.shape, -1)
    hit = dx < wide + abs(ax)
    hit &= dy < high + abs(ay)
    hit &= across <= wide * abs(ay) + high * abs(ax)
    return (hit.astype(np.float32) @ table[:, 2].real.copy()).astype(float)
