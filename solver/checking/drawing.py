"""Turns the points of a drawing, however they were entered, into answers."""

import cmath
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from solver.checking.answers import Answer
from solver.construction.construct import Construction
from solver.kinematics.shapes import dot
from solver.model import GROUND
from solver.quantities import Spot, angular
from solver.words.notation import Notation

POLE = "pole"


class Landmark(NamedTuple):
    """A point that a drawing has: a vertex, or the free end of a known part."""

    key: str
    label: str
    exact: complex
    step: int
    is_vertex: bool = True


def landmarks(construction: Construction, order: int, notation: Notation) -> list[Landmark]:
    """In the order that they are drawn. The keys do not change with the pose."""
    polygon = construction.polygon(order)
    size = max(map(abs, polygon.corners))
    found = [Landmark(POLE, notation.poles[order - 1], 0j, 0)]
    for number, step in enumerate(polygon.steps[1:], 1):
        found += [
            Landmark(s.name, notation.vertex(s, order), polygon.vertices[s], number)
            for s in step.spots
        ]
        if step.action == "lay" and not step.spots and step.relation:
            vector = step.vectors[0]
            end, word = (vector.tail, "tail") if step.relation.backward else (vector.head, "tip")
            label = f"the {word} of {notation.symbol(vector.quantity)}"
            # The last part of a sum ends at a vertex, which is asked for by its own name.
            others = [*polygon.vertices.values(), *(m.exact for m in found)]
            if all(abs(end - other) > 1e-9 * size for other in others):
                found.append(Landmark(vector.quantity.name, label, end, number, False))
    return found


def answers_from(
    construction: Construction, order: int, points: Mapping[str, complex]
) -> list[Answer]:
    """An answer for each vector with both ends among `points`, which are measured from the pole."""
    polygon, graph = construction.polygon(order), construction.graph
    drawn = {POLE: 0j, **points}
    marks = [m for m in landmarks(construction, order, Notation("")) if m.key in drawn]
    size = max(map(abs, polygon.corners))

    def find(exact: complex, prefer: str) -> complex | None:
        near = [m for m in marks if abs(m.exact - exact) <= 1e-9 * size]
        return drawn[min(near, key=lambda m: m.key != prefer).key] if near else None

    def key(spot: Spot | None) -> str:
        return POLE if spot is None or spot in graph.spots[GROUND] else spot.name

    answers = []
    for step in polygon.steps:
        for quantity, kind, start, end, _ in step.vectors:
            if kind == "absolute":
                tail, head = drawn.get(POLE), drawn.get(key(quantity.of))
            elif abs(end - start) > 1e-9 * size:
                tail, head = find(start, key(quantity.to)), find(end, key(quantity.of))
            else:
                continue
            if tail is not None and head is not None:
                answers.append(Answer(quantity, head - tail, True, quantity.name))
        relation = step.relation
        if step.action == "read" and relation and relation.kind == "rigid":
            tail, head = drawn.get(key(relation.tail)), drawn.get(key(relation.head))
            if tail is not None and head is not None:
                square, rate = graph.direction(relation), angular(order, relation.owner)
                value = dot(head - tail, square) / abs(square) ** 2
                answers.append(Answer(rate, value, True, rate.name))
    return list({a.name: a for a in answers if cmath.isfinite(a.value)}.values())


def is_mirrored(construction: Construction, order: int, points: Mapping[str, complex]) -> bool:
    """Whether the drawing matches the polygon only when turned over."""
    marks = [m for m in landmarks(construction, order, Notation("")) if m.key in points]
    exact, drawn = np.array([m.exact for m in marks]), np.array([points[m.key] for m in marks])
    if not exact.any() or not drawn.any():
        return False

    def misfit(shape: np.typing.NDArray[np.complex128]) -> float:
        best = np.vdot(shape, drawn) / np.vdot(shape, shape)
        return float(np.linalg.norm(drawn - best * shape) / np.linalg.norm(drawn))

    direct, mirrored = misfit(exact), misfit(exact.conj())
    return mirrored < 0.06 and direct > max(3 * mirrored, 0.06)
