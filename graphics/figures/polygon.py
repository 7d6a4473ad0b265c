"""A velocity or acceleration polygon, whole or as far as one step of its construction."""

import cmath
import math
from collections.abc import Collection
from typing import NamedTuple

import shapely

from graphics.board import FAINT, STRONG, Board
from graphics.labels import Need
from graphics.look import translucent
from graphics.typeset import typeset
from solver.construction.construct import Construction
from solver.construction.polygon import DirectionLine, Step, Vector
from solver.kinematics.shapes import dot
from solver.model import GROUND, Part
from solver.quantities import Spot, angular
from solver.words.display import degrees, number
from solver.words.notation import Notation
from solver.words.rich import italic, sub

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
        self.board, self.construction, self.order, self.notation = (
            board,
            construction,
            order,
            notation,
        )
        self.layers, self.emphasis, self.progress = layers, emphasis or Emphasis(), progress
        self.mechanism, self.look = construction.pose.mechanism, board.look
        self.polygon = construction.polygon(order)
        self.steps = self.polygon.steps if upto is None else self.polygon.steps[: upto + 1]
        self.current = self.steps[-1] if upto is not None and self.steps else None
        done = self.steps[:-1] if self.current and progress < 1 else self.steps
        self.spots = {spot: self.polygon.vertices[spot] for step in done for spot in step.spots}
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
        for step in self.steps:
            # Lines that never met are all there is to see at a toggle.
            if step.line and ("lines" in self.layers or step.line.met is None or self.current):
                self._direction(step.line, step)
        if self.current:
            self._show_step(self.current)
        board.layer = "vectors"
        self._arrows()
        if self.order == 2 and self.emphasis.delta and self.current is None:
            self._delta(self.emphasis.delta)
        board.layer = "vertices"
        self._vertices()

    def _colour(self, link: str | None, faded: bool) -> str:
        colour = self.look.colour(self.mechanism, link)
        return self.look.faded(colour) if faded else colour

    def _in_focus(self, spot: Spot | None) -> bool:
        focus = self.emphasis.focus
        return focus is None or spot in self.construction.graph.spots[focus]

    def _image_spots(self, link: str) -> list[Spot]:
        """A link's own points, and the points of it under a slider or at a contact."""
        return [
            s
            for s in self.construction.graph.spots[link]
            if s in self.spots and (s.link or s.point in self.mechanism.points)
        ]

    def _image(self, link: str) -> None:
        board = self.board
        corners = _hull([self.spots[spot] for spot in self._image_spots(link)], board.mm)
        if len(corners) < 2:
            return
        colour = self._colour(link, self.emphasis.focus not in (None, link))
        if Part("link", link) in self.emphasis.lit:
            board.glow(corners, 3.4)
        if len(corners) == 2:
            board.line(corners[0], corners[1], self.look.pen(translucent(colour, 0.24), 2.0), FAINT)
        else:
            board.path(corners, self.look.pen(colour, 0.25), translucent(colour, 0.2), True, 1.0)
        board.target(Part("link", link), corners, True)

    def _direction(self, line: DirectionLine, step: Step) -> None:
        board, relation = self.board, line.relation
        link = relation.owner if relation.kind == "rigid" else None
        colour = (
            self.look.faded(self.look.grey) if self.emphasis.focus not in (None, link) else None
        )
        drawn = any(later.action == "meet" and later.move is step.move for later in self.steps)
        if line.met is None or not drawn:
            reach = line.direction * abs(board.frame.size) * board.frame.per_mm * 2
            share = self.progress**2 if step is self.current else 1.0
            if step is self.current:
                board.glow([line.through - reach * share, line.through + reach * share], 1.6)
            board.guide_line(
                line.through - reach * share, line.through + reach * share, self.look.ink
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
        room = (self.board.frame.size.real * self.board.frame.size.imag) ** 0.5 / self.look.text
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
                self.board.right_angle(a.tail, a.value, -b.value, self.look.grey)
            elif a.head == b.tail:
                self.board.right_angle(a.head, -a.value, b.value, self.look.grey)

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
        if now or any(part in self.emphasis.lit for part in parts):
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
            text = " = ".join(
                dict.fromkeys(self.notation.symbol(v.quantity) for v in (vector, twins[-1]))
            )
            optional = not now and (crowded or length < 7)
            board.label(
                text,
                vector.tail,
                vector.head,
                self.look.readable(colour),
                Need.OPTIONAL if optional else Need.WANTED,
                0.95,
                clear=0.5,
            )

    def _vertices(self) -> None:
        board, look, graph = self.board, self.look, self.construction.graph
        places: list[tuple[complex, list[Spot]]] = [(0j, [])]
        for spot, at in self.spots.items():
            if spot.link != GROUND or spot.point not in self.mechanism.points:
                shared = next(
                    (names for other, names in places if abs(other - at) < 0.6 * board.mm), None
                )
                if shared is None:
                    places.append((at, [spot]))
                else:
                    shared.append(spot)
        for number_, (at, spots) in enumerate(places):
            fresh = self.current is not None and (set(spots) & set(self.current.spots))
            if fresh or any(Part("point", spot.point) in self.emphasis.lit for spot in spots):
                board.glow([at], 3.0)
            faded = bool(number_) and not any(map(self._in_focus, spots))
            colour = look.faded(look.ink) if faded else look.ink
            board.disc(
                at,
                0.7 if number_ else 1.15,
                None if number_ else look.pen(look.ink, 0.45),
                colour if number_ else look.paper,
            )
            # Moving points that are at rest for an instant come before the fixed ones.
            spots.sort(key=lambda spot: spot in graph.spots[GROUND])
            names = [self.notation.poles[self.order - 1]] * (not number_)
            names += [
                self.notation.vertex(spot, self.order) for spot in spots if spot.link != GROUND
            ]
            text = ", ".join(names[:5]) + ", …" * (len(names) > 5)
            board.label(
                text, at, None, colour, Need.OPTIONAL if faded else Need.ESSENTIAL, 1.05, True, 1.3
            )
            for spot in spots:
                if spot.point in self.mechanism.points and spot not in graph.spots[GROUND]:
                    board.target(Part("point", spot.point), [at])

    def _delta(self, link: str) -> None:
        """The angle from a link's own direction round to its image, and the image's scale."""
        board, spots = self.board, self._image_spots(link)
        rotation, scale = self.construction.pose.acceleration_image(link)
        colour = self.look.readable(self._colour(link, False))
        omega, alpha = (self.notation.symbol(angular(k, link)) for k in (1, 2))
        delta, height = italic("δ") + sub(link), self.look.text
        if not math.isfinite(scale):
            return
        lines = [f"{delta} is undefined: {omega} = {alpha} = 0, so the image is a point"]
        if scale:
            lines = [
                f"{delta} = 180° − atan({alpha}/{omega}²) = {degrees(rotation)}",
                f"scale √({omega}⁴ + {alpha}²) = {number(scale)} s⁻²",
            ]
        for i, line in enumerate(lines):
            board.note(line, complex(2.5, height * (1.3 + 1.4 * i)), colour, 0.85)
        positions = self.construction.graph.positions
        arm = next(
            (
                positions[s.point] - positions[spots[0].point]
                for s in spots
                if positions[s.point] != positions[spots[0].point]
            ),
            0j,
        )
        if not scale or not arm:
            return
        at, radius = (
            self.spots[spots[0]],
            min(max(0.45 * abs(arm) * scale, 5 * board.mm), 9 * board.mm),
        )
        board.guide_line(at, at + arm / abs(arm) * (radius + 7 * board.mm), colour)
        middle = board.turn(at, radius, cmath.phase(arm), rotation, colour)
        board.label(f"{delta} = {degrees(rotation)}", middle, None, colour, Need.ESSENTIAL, 0.95)

    def _show_step(self, step: Step) -> None:
        """What makes a step plain: a link turning onto its image, or the slip onto Coriolis."""
        board, graph, t = self.board, self.construction.graph, self.progress
        if step.action == "image" and step.rate:
            link = step.rate.name
            spots = [s for s in graph.spots[link] if s in self.spots or s in step.spots]
            pose = self.construction.measured
            rotation, scale = (pose.velocity_image if self.order == 1 else pose.acceleration_image)(
                link
            )
            arms = [graph.positions[s.point] - graph.positions[spots[0].point] for s in spots]
            if not scale or not any(arms):
                return
            if self.order == 1:
                rotation = math.remainder(rotation, math.tau)
            at, colour = self.polygon.vertices[spots[0]], self._colour(link, False)
            first = min(0.55 * scale, 22 * board.mm / max(map(abs, arms)))
            for share in dict.fromkeys((0.0, t)):
                factor = cmath.rect(first * (scale / first) ** share, rotation * share)
                corners = _hull([at + arm * factor for arm in arms], board.mm)
                pen = self.look.pen(colour, 0.45 if share else 0.3, () if share else (1.2, 0.9))
                board.path(corners, pen, translucent(colour, 0.2 if share else 0.07), True, FAINT)
            arm = next(arm for arm in arms if arm)
            middle = board.turn(
                at,
                0.7 * first * abs(arm),
                cmath.phase(arm),
                rotation * max(t, 0.02),
                self.look.readable(colour),
            )
            words = "90°" if self.order == 1 else f"{italic('δ')} = {degrees(rotation)}"
            board.label(words, middle, None, self.look.readable(colour), Need.ESSENTIAL)
        for vector in step.vectors[:1]:
            slider = self.construction.measured.sliders.get(vector.quantity.owner or "")
            if vector.kind == "coriolis" and slider and slider.velocity and vector.value:
                slip = slider.direction * math.copysign(abs(vector.value), slider.velocity)
                quarter, colour = cmath.phase(vector.value / slip), self._colour(vector.link, False)
                board.arrow(vector.tail, vector.tail + slip, self.look.grey, "slip")
                board.label(
                    self.notation.symbol(vector.quantity._replace(kind="vs")),
                    vector.tail + slip,
                    None,
                    self.look.grey,
                    Need.ESSENTIAL,
                )
                middle = board.turn(
                    vector.tail,
                    0.6 * abs(slip),
                    cmath.phase(slip),
                    quarter * max(t, 0.02),
                    self.look.ink,
                )
                board.label(
                    f"90° with {self.notation.symbol(angular(1, vector.link or ''))}",
                    middle,
                    need=Need.ESSENTIAL,
                    size=0.9,
                )
                if t < 1:
                    board.arrow(
                        vector.tail,
                        vector.tail + slip * cmath.rect(1, quarter * t),
                        colour,
                        "coriolis",
                    )

    def kinds(self) -> list[str]:
        """The kinds of vector on show, for a key."""
        tiny = 0.4 * self.board.mm
        return list(
            dict.fromkeys(
                v.kind for v, _ in self.vectors if abs(v.value) > tiny and self._is_shown(v)
            )
        )


def step_corners(construction: Construction, order: int) -> list[complex]:
    """What the steps draw beyond the polygon: the slip from which a Coriolis term is turned."""
    sliders = construction.measured.sliders
    return [
        vector.tail + slider.direction * math.copysign(abs(vector.value), slider.velocity)
        for vector in construction.polygon(order).vectors
        if vector.kind == "coriolis" and (slider := sliders.get(vector.quantity.owner or ""))
    ]


def _hull(points: list[complex], mm: float) -> list[complex]:
    """The corners of the convex shape round some points; two if they are in line."""
    if len(points) < 3:
        return points if len(points) < 2 or abs(points[0] - points[1]) > 0.1 * mm else points[:1]
    hull = shapely.convex_hull(shapely.linestrings([(p.real / mm, p.imag / mm) for p in points]))
    corners = [complex(x, y) * mm for x, y in shapely.get_coordinates(hull).tolist()]
    if hull.area > 1e-3 * hull.length:
        return corners[:-1]
    start = max(corners, key=lambda p: abs(p - corners[0]))
    return [start, max(corners, key=lambda p: abs(p - start))]
