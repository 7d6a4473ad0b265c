"""Turns the points of a drawing, however they were entered, into answers."""

import cmath
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from solver.checking.answers import Answer
from solver.construction.construct import Construction
from solver.kinematics.shapes import dot
from solver.model import GROUND
from solver.quantities import angular
from solver.words.notation import Notation

POLE = "pole"


class Landmark(NamedTuple):
    """A point that a drawing has: a vertex, or the free end of a known part."""

    key: str
    label: str
    exact: complex
    step: int


def landmarks(construction: Construction, order: int, notation: Notation) -> list[Landmark]:
    """In the order that they are drawn. The keys do not change with the pose."""
    polygon = construction.polygon(order)
    found = [Landmark(POLE, notation.poles[order - 1], 0j, 0)]
    for number, step in enumerate(polygon.steps[1:], 1):
        found += [
            Landmark(s.name, notation.vertex(s, order), polygon.vertices[s], number)
            for s in step.spots
        ]
        if step.action == "lay" and not step.spots and step.relation:
            vector = step.vectors[0]
            end = vector.tail if step.relation.backward else vector.head
            label = f"the {'tail' if step.relation.backward else 'tip'} of {notation.symbol(vector.quantity)}"
            # The last part of a sum ends at a vertex, which is asked for by its own name.
            if all(
                abs(end - other) > 1e-9 * abs(end)
                for other in [0j, *polygon.vertices.values(), *(m.exact for m in found)]
            ):
                found.append(Landmark(vector.quantity.name, label, end, number))
    return found


def answers_from(
    construction: Construction, order: int, points: Mapping[str, complex]
) -> list[Answer]:
    """An answer for each vector with both ends among `points`, which are measured from the pole."""
    polygon, graph = construction.polygon(order), construction.graph
    drawn = {POLE: 0j, **points}
    marks = [m for m in landmarks(construction, order, Notation("")) if m.key in drawn]
    size = max(map(abs, polygon.corners))

    def find(exact: complex, prefer: set[str]) -> complex | None:
        near = [m for m in marks if abs(m.exact - exact) <= 1e-9 * size]
        return drawn[min(near, key=lambda m: m.key not in prefer).key] if near else None

    answers = []
    for step in polygon.steps:
        for vector in step.vectors:
            quantity = vector.quantity
            assert quantity.of is not None
            tail, head = drawn.get(POLE), drawn.get(quantity.of.name)
            if vector.kind != "absolute":
                start = (
                    POLE
                    if quantity.to in graph.spots[GROUND]
                    else quantity.to.name
                    if quantity.to
                    else ""
                )
                tail, head = find(vector.tail, {start}), find(vector.head, {quantity.of.name})
            if (
                tail is not None
                and head is not None
                and (vector.kind == "absolute" or abs(vector.value) > 1e-9 * size)
            ):
                answers.append(Answer(quantity, head - tail, True, quantity.name))
        relation = step.relation
        if step.action == "read" and relation and relation.kind == "rigid":
            ends = [
                drawn.get(POLE if s in graph.spots[GROUND] else s.name)
                for s in (relation.tail, relation.head)
            ]
            if ends[0] is not None and ends[1] is not None:
                square, rate = graph.direction(relation), angular(order, relation.owner)
                answers.append(
                    Answer(rate, dot(ends[1] - ends[0], square) / abs(square) ** 2, True, rate.name)
                )
    return [
        answer for answer in {a.name: a for a in answers}.values() if cmath.isfinite(answer.value)
    ]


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
