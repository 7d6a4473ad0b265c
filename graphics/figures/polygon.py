"""A velocity or acceleration polygon, whole or as far as one step of its construction."""

import math
from collections.abc import Collection
from typing import NamedTuple

from graphics.canvas.board import FAINT, STRONG, Board
from graphics.canvas.labels import Need
from graphics.canvas.style import translucent
from graphics.canvas.typeset import typeset
from graphics.figures.trials import draw_trials
from graphics.figures.turning import draw_delta, draw_turning, hull
from graphics.text.notation import Notation
from solver.model.mechanism import GROUND, Part
from solver.model.quantities import LinkPoint
from solver.model.vectors import dot
from solver.polygons.construction import Construction
from solver.polygons.polygon import DirectionLine, Step, Vector

#: What can be switched off, with its name in a menu.
LAYERS = {
    "absolute": "Absolute vectors",
    "relative": "Relative vectors",
    "parts": "Normal, tangential, slip and Coriolis parts",
    "lines": "Direction lines",
    "images": "Images of the links",
    "names": "Names of the vectors",
    "hodographs": "Hodographs of traced points",
}
#: When the vectors' names, end to end, are this many times the pane's side, one that finds no
#: clear place goes without.
_CROWD = 1.3


class Emphasis(NamedTuple):
    """`lit` parts are highlighted. With a `focus` link, all else is faded."""

    lit: Collection[Part] = ()
    focus: str | None = None
    #: The link whose image shows δ.
    delta: str | None = None


class PolygonDrawing:
    """`upto` is the last step to draw, and `progress` how much of that step is done."""

    def __init__(
        self,
        board: Board,
        construction: Construction,
        order: int,
        notation: Notation,
        layers: Collection[str] = LAYERS,
        emphasis: Emphasis | None = None,
        upto: int | None = None,
        progress: float = 1.0,
    ) -> None:
        self.board = board
        self.construction = construction
        self.order = order
        self.notation = notation
        self.layers, self.emphasis, self.progress = layers, emphasis or Emphasis(), progress
        self.mechanism, self.style = construction.pose.mechanism, board.style
        self.polygon = construction.polygon(order)
        self.steps = self.polygon.steps if upto is None else self.polygon.steps[: upto + 1]
        self.current = self.steps[-1] if upto is not None and self.steps else None
        done = self.steps[:-1] if self.current and progress < 1 else self.steps
        self.link_points = {
            link_point: self.polygon.vertices[link_point]
            for step in done
            for link_point in step.link_points
        }
        self.vectors = [
            (vector, step is self.current) for step in self.steps for vector in step.vectors
        ]

    def draw(self) -> None:
        board = self.board
        if "images" in self.layers:
            board.layer = "images"
            for link in self.mechanism.moving_links:
                self._image(link)
        board.layer = "construction"
        if "lines" in self.layers or self.current:
            draw_trials(board, self.steps, self.current, self.order, self.notation)
        for step in self.steps:
            # Lines that never met are all there is to see at a toggle.
            if step.line and ("lines" in self.layers or step.line.met is None or self.current):
                self._direction(step.line, step)
        if self.current:
            draw_turning(
                board, self.construction, self.order, self.current, self.progress, self.notation
            )
        board.layer = "vectors"
        self._arrows()
        if self.order == 2 and self.emphasis.delta and self.current is None:
            draw_delta(board, self.construction, self.emphasis.delta, self.notation)
        board.layer = "vertices"
        self._vertices()

    def _colour(self, link: str | None, faded: bool) -> str:
        colour = self.style.colour(self.mechanism, link)
        return self.style.faded(colour) if faded else colour

    def _in_focus(self, link_point: LinkPoint | None) -> bool:
        focus = self.emphasis.focus
        return focus is None or link_point in self.construction.graph.link_points[focus]

    def _image_points(self, link: str) -> list[LinkPoint]:
        """A link's own points, and the points of it under a slider or at a contact."""
        return [
            s
            for s in self.construction.graph.link_points[link]
            if s in self.link_points and (s.link or s.point in self.mechanism.points)
        ]

    def _image(self, link: str) -> None:
        board = self.board
        corners = hull(
            [self.link_points[link_point] for link_point in self._image_points(link)], board.mm
        )
        if len(corners) < 2:
            return
        colour = self._colour(link, self.emphasis.focus not in (None, link))
        if Part("link", link) in self.emphasis.lit and link != self.emphasis.focus:
            board.glow(corners, 3.4)
        if len(corners) == 2:
            board.line(
                corners[0], corners[1], self.style.pen(translucent(colour, 0.24), 2.0), FAINT
            )
        else:
            board.path(corners, self.style.pen(colour, 0.25), translucent(colour, 0.2), True, 1.0)
        board.target(Part("link", link), corners, True)

    def _direction(self, line: DirectionLine, step: Step) -> None:
        board, relation = self.board, line.relation
        link = relation.owner if relation.kind == "rigid" else None
        colour = (
            self.style.faded(self.style.grey) if self.emphasis.focus not in (None, link) else None
        )
        drawn = any(later.action == "meet" and later.move is step.move for later in self.steps)
        if line.met is None or not drawn:
            reach = line.direction * abs(board.frame.size) * board.frame.per_mm * 2
            share = self.progress**2 if step is self.current else 1.0
            if step is self.current:
                board.glow([line.through - reach * share, line.through + reach * share], 1.6)
            board.guide_line(
                line.through - reach * share, line.through + reach * share, self.style.ink
            )
            return
        beyond = line.direction * math.copysign(
            7 * board.mm, dot(line.met - line.through, line.direction)
        )
        covered = any(
            abs(v.value) and {v.tail, v.head} == {line.through, line.met} and self._is_shown(v)
            for v, _ in self.vectors
        )
        if covered:
            board.guide_line(line.through, line.through - beyond, colour)
            board.guide_line(line.met, line.met + beyond, colour)
        else:
            board.guide_line(line.through - beyond, line.met + beyond, colour)

    def _is_shown(self, vector: Vector) -> bool:
        layer = vector.kind if vector.kind in ("absolute", "relative") else "parts"
        return layer in self.layers or (
            self.order == 1 and vector.kind == "slip" and "relative" in self.layers
        )

    def _arrows(self) -> None:
        tiny = 0.4 * self.board.mm
        shown = [
            (v, now)
            for v, now in self.vectors
            if abs(v.value) > tiny and (now or self._is_shown(v))
        ]
        names = sum(typeset(self.notation.symbol(vector.quantity)).width for vector, _ in shown)
        room = (self.board.frame.size.real * self.board.frame.size.imag) ** 0.5 / self.style.text
        crowded = names > _CROWD * room and self.emphasis.focus is None
        # Vectors that lie on each other are drawn once, under all their names.
        groups: list[list[tuple[Vector, bool]]] = []
        for entry in sorted(shown, key=lambda entry: entry[0].kind != "absolute"):
            v = entry[0]
            twin = next(
                (
                    g
                    for g in groups
                    if abs(g[0][0].head - v.head) + abs(g[0][0].tail - v.tail) < tiny
                ),
                None,
            )
            if twin is None:
                groups.append([entry])
            else:
                twin.append(entry)
        for group in reversed(groups):
            self._arrow([vector for vector, _ in group], any(now for _, now in group), crowded)
        square = [v for v, _ in shown if v.kind in ("normal", "coriolis")]
        for vector, _ in shown:
            if vector.kind in ("tangential", "slip"):
                for other in square:
                    self._right_angle(vector, other)

    def _right_angle(self, a: Vector, b: Vector) -> None:
        if a.quantity.owner == b.quantity.owner and self.emphasis.focus in (None, a.link):
            if a.tail == b.head:
                self.board.right_angle(a.tail, a.value, -b.value, self.style.grey)
            elif a.head == b.tail:
                self.board.right_angle(a.head, -a.value, b.value, self.style.grey)

    def _arrow(self, twins: list[Vector], now: bool, crowded: bool) -> None:
        board, vector, focus = self.board, twins[0], self.emphasis.focus
        faded = not any(
            self._in_focus(v.quantity.of) if v.kind == "absolute" else focus in (None, v.link)
            for v in twins
        )
        colour = self._colour(None if vector.kind == "absolute" else vector.link, faded)
        head = (
            vector.tail + vector.value * self.progress
            if now and self.current and self.current.action != "image"
            else vector.head
        )
        if (
            now
            and self.progress < 1
            and self.current
            and (self.current.action == "image" or vector.kind == "coriolis")
        ):
            return
        parts = [v.quantity.part for v in twins]
        # The link in focus stands out already.
        if now or any(
            part in self.emphasis.lit and part != Part("link", focus or "") for part in parts
        ):
            board.glow([vector.tail, head])
        board.arrow(vector.tail, head, colour, vector.kind, cost=FAINT if faded else STRONG)
        board.target(
            parts[0]
            if vector.kind != "absolute" or vector.link is None
            else Part("link", vector.link),
            [vector.tail, vector.head],
        )
        length = abs(vector.value) / board.mm
        if now or ("names" in self.layers and not faded and length > 3):
            # Two that only look alike at this scale are not called equal.
            equal = abs(twins[-1].value - vector.value) <= 1e-9 * abs(vector.value)
            names = dict.fromkeys(self.notation.symbol(v.quantity) for v in (vector, twins[-1]))
            text = (" = " if equal else " ≈ ").join(names)
            # Absolute vectors crowd at the pole, and part toward their heads.
            start = vector.tail + 0.35 * vector.value * (vector.kind == "absolute")
            optional = not now and (crowded or length < 7)
            board.label(
                text,
                start,
                vector.head,
                self.style.readable(colour),
                Need.OPTIONAL if optional else Need.WANTED,
                0.95,
                clear=0.5,
            )

    def _vertices(self) -> None:
        board, style, graph = self.board, self.style, self.construction.graph
        places: list[tuple[complex, list[LinkPoint]]] = [(0j, [])]
        for link_point, at in self.link_points.items():
            if link_point.link != GROUND or link_point.point not in self.mechanism.points:
                shared = next(
                    (names for other, names in places if abs(other - at) < 0.6 * board.mm), None
                )
                if shared is None:
                    places.append((at, [link_point]))
                else:
                    shared.append(link_point)
        for number_, (at, link_points) in enumerate(places):
            fresh = self.current is not None and (set(link_points) & set(self.current.link_points))
            if fresh or any(
                Part("point", link_point.point) in self.emphasis.lit for link_point in link_points
            ):
                board.glow([at], 3.0)
            faded = bool(number_) and not any(map(self._in_focus, link_points))
            colour = style.faded(style.ink) if faded else style.ink
            board.disc(
                at,
                0.7 if number_ else 1.15,
                None if number_ else style.pen(style.ink, 0.45),
                colour if number_ else style.paper,
            )
            # Moving points that are at rest for an instant come before the fixed ones.
            link_points.sort(key=lambda link_point: link_point in graph.link_points[GROUND])
            names = [self.notation.poles[self.order - 1]] * (not number_)
            names += [
                self.notation.vertex(link_point, self.order)
                for link_point in link_points
                if link_point.link != GROUND
            ]
            text = ", ".join(names[:5]) + ", …" * (len(names) > 5)
            board.label(
                text, at, None, colour, Need.OPTIONAL if faded else Need.ESSENTIAL, 1.05, True, 1.3
            )
            for link_point in link_points:
                if (
                    link_point.point in self.mechanism.points
                    and link_point not in graph.link_points[GROUND]
                ):
                    board.target(Part("point", link_point.point), [at])

    def kinds(self) -> list[str]:
        """The kinds of vector on show, for a key."""
        tiny = 0.4 * self.board.mm
        return list(
            dict.fromkeys(
                v.kind for v, _ in self.vectors if abs(v.value) > tiny and self._is_shown(v)
            )
        )
