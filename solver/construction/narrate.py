"""Puts each step of a construction into words, with its equation and its arithmetic."""

import math
import re
from typing import NamedTuple

from solver.construction import plan
from solver.construction.construct import Construction
from solver.construction.equation import Equation, equation_of
from solver.construction.graph import Relation
from solver.construction.polygon import Step, Vector
from solver.errors import listing
from solver.model import GROUND, Circle, Line, Part
from solver.quantities import Spot, angular, of_slider, total
from solver.units import Dimension
from solver.words.display import Display, degrees, number, sense_word
from solver.words.notation import link_name, point_name
from solver.words.rich import fraction, italic
from solver.words.scales import Scale

#: A sentence, its arithmetic, and the size of what is drawn or measured.
Parts = tuple[str, str, float | None]


class Told(NamedTuple):
    """A step in rich text. `length` is what to draw or measure on paper, if there is a scale."""

    text: str
    equation: Equation
    arithmetic: str = ""
    length: str = ""


def capital(text: str) -> str:
    """Start a sentence with a capital, unless it starts with a name."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]{2,} ", text) else text


class Narrator:
    def __init__(
        self, construction: Construction, order: int, display: Display, scale: Scale | None = None
    ) -> None:
        self.construction, self.order, self.scale = construction, order, scale
        self.graph, self.mechanism = construction.graph, construction.pose.mechanism
        self.display, self.sums, self.notation = display, display.coherent(), display.notation
        self.polygon = construction.polygon(order)
        self.dimension = Dimension.of(False, order)
        self.noun = "velocity" if order == 1 else "acceleration"

    def tell(self, step: Step) -> Told:
        text, arithmetic, size = {
            "pole": self._pole,
            "given": self._given,
            "follow": self._follow,
            "lay": self._lay,
            "place": self._place,
            "line": self._line,
            "meet": self._meet,
            "read": self._read,
            "image": self._image,
            "auxiliary": self._auxiliary,
            "parallel": self._parallel,
            "borrow": self._borrow,
        }[step.action](step)
        length = ""
        if self.scale and size is not None:
            verb = "Draw it" if step.action in ("lay", "given") else "It measures"
            length = (
                f"{verb} {self.scale.on_paper(size)} long, at {self.scale.words(self.display)}."
            )
        equation = equation_of(step, self.construction, self.order, self.notation)
        return Told(capital(text), equation, arithmetic, length)

    def _vertex(self, spot: Spot) -> str:
        if spot in self.graph.spots[GROUND]:
            return f"the pole {self.notation.poles[self.order - 1]}"
        return self.notation.vertex(spot, self.order)

    def _pair(self, relation: Relation) -> str:
        return point_name(relation.tail) + point_name(relation.head)

    def _rate_symbol(self, part: Part, order: int | None = None) -> str:
        order = order or self.order
        if part.kind == "link":
            return self.notation.symbol(angular(order, part.name))
        return self.notation.symbol(
            of_slider(self.mechanism, "vs" if order == 1 else "as", part.name)
        )

    def _rate(self, part: Part) -> str:
        """ "ω₃ = 25.38 rad/s ccw" """
        measured = self.construction.measured
        rates = measured.links[part.name] if part.kind == "link" else measured.sliders[part.name]
        value = self.display.text(
            rates[self.order].real, Dimension.of(part.kind == "link", self.order)
        )
        return f"{self._rate_symbol(part)} = {value}"

    def _result(self, value: float, dimension: Dimension) -> str:
        """The result of a sum in coherent units, and again in the display's if they differ."""
        first, second = self.sums.text(value, dimension), self.display.text(value, dimension)
        return first if first == second else f"{first} = {second}"

    def _length(self, value: complex) -> str:
        return self.sums.number(abs(value), Dimension.LENGTH)

    def _clean(self, value: complex) -> complex:
        """A vector without the rounding that would make nothing look like something."""
        return value if abs(value) > 1e-10 * max(map(abs, self.polygon.corners)) else 0j

    def _absolutes(self, step: Step) -> str:
        return ",  ".join(
            f"{self.notation.symbol(total(self.order, spot))} = "
            + self.display.vector(self._clean(self.polygon.vertices[spot]), self.dimension)
            for spot in step.spots
        )

    def _pole(self, step: Step) -> Parts:
        fixed = [point_name(point) for point in self.mechanism.ground_points]
        return (
            f"mark the pole {self.notation.poles[self.order - 1]} of the {self.noun} polygon. "
            f"Every absolute {self.noun} starts here, and {listing(fixed)}, being fixed, "
            f"{'lie' if len(fixed) > 1 else 'lies'} on it.",
            "",
            None,
        )

    def _given(self, step: Step) -> Parts:
        if step.rate is None:
            spot = step.spots[0]
            text = f"the {self.noun} of {point_name(spot)} is given. Lay it off from the pole."
            return text, self._absolutes(step), abs(self.polygon.vertices[spot])
        name = step.rate.name
        what = link_name(name) if step.rate.kind == "link" else f"the slider {name}"
        return f"{what} is an input, so its {self.noun} is given.", self._rate(step.rate), None

    def _follow(self, step: Step) -> Parts:
        assert isinstance(step.move, plan.Follow) and step.rate
        link, leader = link_name(step.move.link), link_name(step.move.leader)
        if step.move.number is None:
            text = f"{link} and {leader} slide on each other, so they turn together."
        else:
            text = f"an input turns {link} relative to {leader}, so their rates differ by it."
        return text, self._rate(step.rate), None

    def _lay(self, step: Step) -> Parts:
        assert step.relation is not None
        vector, relation = step.vectors[0], step.relation
        why, formula, figures = self._reason(vector, relation)
        symbol, size = self.notation.symbol(vector.quantity), abs(self._clean(vector.value))
        start = vector.head if relation.backward else vector.tail
        at = next((s for s, place in self.polygon.vertices.items() if place == start), None)
        if start == self.polygon.vertices.get(relation.start):
            at = relation.start
        where = self._vertex(at) if at else "the last vector's free end"
        verb = (
            f"Draw it so that it ends at {where}"
            if relation.backward
            else f"Lay it off from {where}"
        )
        ending = f" Its free end is {self._vertex(step.spots[0])}." if step.spots else ""
        sums = " = ".join(
            filter(None, (symbol, formula, figures, self._result(size, self.dimension)))
        )
        if not size:
            ending = f" {self._vertex(step.spots[0])} lies on {where}." if step.spots else ""
            return f"{symbol} is zero here, so there is nothing to draw.{ending}", sums, None
        return f"{why} {verb}.{ending}", sums, size

    def _reason(self, vector: Vector, relation: Relation) -> tuple[str, str, str]:
        """Why a known vector points as it does; its formula; and that with numbers."""
        symbol, kind = self.notation.symbol(vector.quantity), vector.quantity.kind
        owner, measured = relation.owner, self.construction.measured
        head, tail = point_name(relation.head), point_name(relation.tail)
        if relation.kind == "rigid":
            link, pair, r = measured.links[owner], self._pair(relation), self.graph.arm(relation)
            if kind == "an":
                return (
                    f"the {self.notation.normal} part {symbol} points from {head} toward {tail}.",
                    f"{self._rate_symbol(Part('link', owner), 1)}²·{pair}",
                    f"{number(abs(link.omega))}² × {self._length(r)}",
                )
            rate, letter = link[self.order], self._rate_symbol(Part("link", owner))
            return (
                f"{'the tangential part ' if kind == 'at' else ''}{symbol} is square to {pair}, in "
                f"the sense of {letter}, here {sense_word(rate)}.",
                f"{letter}·{pair}",
                f"{number(abs(rate))} × {self._length(r)}",
            )
        if relation.kind == "roll":
            return self._rolling_reason(symbol, relation)
        if relation.kind == "swing":
            part = {"ac": "Coriolis", "asn": self.notation.normal}.get(kind, "apparent")
            reference = link_name(self.graph.swings[owner][0])
            return (
                f"the input swings {head} over {reference}, which gives the {part} part {symbol}.",
                "",
                "",
            )
        slider = self.mechanism.sliders[owner]
        slip = self._rate_symbol(Part("slider", owner), 1)
        speed = self.sums.number(abs(measured.sliders[owner].velocity), Dimension.VELOCITY)
        if kind == "ac":
            omega, letter = (
                measured.links[slider.on].omega,
                self._rate_symbol(Part("link", slider.on), 1),
            )
            return (
                f"{head} slides on {link_name(slider.on)} while that turns, so there is a Coriolis "
                f"term {symbol}: the slip velocity turned 90° in the sense of {letter}, here "
                f"{sense_word(omega)}.",
                f"2·{letter}·{slip}",
                f"2 × {number(abs(omega))} × {speed}",
            )
        if kind == "asn" and isinstance(slider.guide, Circle):
            return (
                f"the guide is curved, so the slip has a {self.notation.normal} part {symbol} "
                f"toward its centre {point_name(slider.guide.centre)}.",
                fraction(f"{slip}²", italic("ρ")),
                fraction(f"{speed}²", self._length(slider.guide.radius)),
            )
        return f"{symbol} is known, and lies along the guide.", "", ""

    def _rolling_reason(self, symbol: str, relation: Relation) -> tuple[str, str, str]:
        wheel, links = self.mechanism.rolling[relation.owner], self.construction.measured.links
        spin = " − ".join(
            self._rate_symbol(Part("link", k), 1) for k in (wheel.link, wheel.on) if k != GROUND
        )
        formula = f"({spin})²·" if "−" in spin else f"{spin}²·"
        figures = f"{number(abs(links[wheel.link].omega - links[wheel.on].omega))}² × "
        r, small, big = self._length(wheel.radius), italic("r"), italic("R")
        if isinstance(wheel.track, Line):
            formula, figures = formula + small, figures + r
        else:
            sign, ring = " − " if wheel.track.inside else " + ", self._length(wheel.track.radius)
            formula += fraction(big + small, f"|{big}{sign}{small}|")
            figures += fraction(f"{ring} × {r}", f"|{ring}{sign}{r}|")
        return (
            f"the two points at the contact, {point_name(relation.head)} and "
            f"{point_name(relation.tail)}, have one velocity but differ by the rolling "
            f"acceleration {symbol}, along the common normal.",
            formula,
            figures,
        )

    def _place(self, step: Step) -> Parts:
        assert step.relation is not None
        relation, spot = step.relation, step.spots[0]
        if relation.kind == "hinge" or (relation.kind == "roll" and self.order == 1):
            cause = (
                "there is no slip at the contact"
                if relation.kind == "roll"
                else "the block turns about its guide's centre"
            )
            text = (
                f"{cause}, so the coincident points {point_name(relation.start)} and "
                f"{point_name(spot)} have one {self.noun}: {self._vertex(spot)} lies on "
                f"{self._vertex(relation.start)}."
            )
        else:
            text = (
                f"every part from {self._vertex(relation.start)} is now known, and their sum ends "
                f"at {self._vertex(spot)}. From the pole, that is the {self.noun} of "
                f"{point_name(spot)}."
            )
        return text, self._absolutes(step), abs(self.polygon.vertices[spot])

    def _line(self, step: Step) -> Parts:
        assert step.line is not None and isinstance(step.move, plan.Close)
        relation = step.line.relation
        side = next(side for side in step.move.sides if side.open[0] == relation)
        start = side.path[0].start
        moved = step.line.through != self.polygon.vertices[start]
        where = "the free end of the last vector" if moved else self._vertex(start)
        if relation.kind == "slip":
            on = self.mechanism.sliders[relation.owner].on
            cause = f"{point_name(relation.head)} can only slide along its guide in {link_name(on)}"
            how = "along the guide"
        else:
            head, tail = point_name(relation.head), point_name(relation.tail)
            cause = f"{head} can only turn about {tail}, as both are on {link_name(relation.owner)}"
            how = f"square to {self._pair(relation)}"
        if len(side.open) > 1:
            cause = f"both unknown vectors on this side lie {how}, so they add along one line"
        angle = degrees(math.atan2(step.line.direction.imag, step.line.direction.real) % math.pi)
        text = f"{cause}. The size is not known yet, so draw a line through {where}, {how}."
        return text, f"The line is at {angle}.", None

    def _meet(self, step: Step) -> Parts:
        spot = step.spots[0]
        text = (
            f"the two lines cross at {self._vertex(spot)}. From the pole to there is the "
            f"{self.noun} of {point_name(spot)}."
        )
        return text, self._absolutes(step), abs(self.polygon.vertices[spot])

    def _read(self, step: Step) -> Parts:
        assert step.relation is not None and step.rate is not None
        relation, measured = step.relation, self.construction.measured
        if relation.kind == "slip":
            size = abs(measured.sliders[relation.owner][self.order])
            text = f"measure along the guide's direction for the slip {self.noun} of {point_name(relation.head)}."
            return text, self._rate(step.rate), size
        r, pair, rate = (
            self.graph.arm(relation),
            self._pair(relation),
            measured.links[relation.owner][self.order],
        )
        quantity = total(self.order, relation.head, relation.tail)
        if self.order == 2:
            quantity = quantity._replace(kind="at")
        elif relation.tail in self.graph.spots[GROUND]:
            quantity = quantity._replace(to=None)
        symbol, size = self.notation.symbol(quantity), abs(rate * r)
        turning = (
            f"Placed at {point_name(relation.head)}, it turns {link_name(relation.owner)} "
            f"{sense_word(rate)} about {point_name(relation.tail)}."
            if rate
            else "It is zero here."
        )
        sums = (
            f"{self._rate_symbol(step.rate)} = {fraction(symbol, pair)} = "
            f"{fraction(self.sums.number(size, self.dimension), self._length(r))} = "
            f"{self._result(rate, Dimension.of(True, self.order))}"
        )
        return f"measure {symbol} and divide by the length {pair}. {turning}", sums, size

    def _image(self, step: Step) -> Parts:
        assert isinstance(step.move, plan.Copy)
        link, measured = step.move.link, self.construction.measured
        spots = [*step.move.base, *step.spots]
        shape = "".join(map(point_name, spots))
        image = "".join(self.notation.vertex(spot, self.order) for spot in spots)
        found = listing(self._vertex(spot) for spot in step.spots)
        rotation, scale = (
            measured.velocity_image if self.order == 1 else measured.acceleration_image
        )(link)
        omega, alpha = (self._rate_symbol(Part("link", link), k) for k in (1, 2))
        if not scale:
            text = f"{link_name(link)} does not turn, so its image is a single point, which gives {found}."
        elif self.order == 1:
            text = (
                f"the image {image} is the shape {shape} of {link_name(link)}, turned 90° "
                f"{sense_word(measured.links[link].omega)}, in the sense of {omega}, and scaled "
                f"by {omega} = {number(scale)}. It is never mirrored. That gives {found}."
            )
        else:
            text = (
                f"the image {image} is the shape {shape} of {link_name(link)}, turned "
                f"counter-clockwise by {italic('δ')} = 180° − atan({alpha}/{omega}²) = "
                f"{degrees(rotation)} and scaled by √({omega}⁴ + {alpha}²) = {number(scale)}. "
                f"It is never mirrored. That gives {found}."
            )
        return text, self._absolutes(step), None

    def _auxiliary(self, step: Step) -> Parts:
        assert isinstance(step.move, plan.Auxiliary)
        lines = [
            f"the line {self._pair(lead)}"
            if lead.kind == "rigid" and lead.head == foot
            else f"the normal to the path of {point_name(foot)}"
            for lead, foot in zip(step.move.leads, step.move.feet, strict=True)
        ]
        return (
            f"no two links can be solved alone here. Extend {lines[0]} and {lines[1]} to cross at "
            f"{point_name(step.move.spot)}, the auxiliary point, and count it as a point of "
            f"{link_name(step.move.link)}.",
            "",
            None,
        )

    def _parallel(self, step: Step) -> Parts:
        if self.construction.pose.condition == "toggle":
            return (
                "the two lines are parallel and never cross. This is a toggle: the input can go no further, and the polygon does not close.",
                "",
                None,
            )
        return (
            "the two lines lie on each other, so they give no single crossing. This is a change point, where two branches meet.",
            "",
            None,
        )

    def _borrow(self, step: Step) -> Parts:
        assert isinstance(step.move, plan.Borrow)
        part = step.move.part
        symbol = self._rate_symbol(part)
        if not math.isfinite(self.polygon.rates[part]):
            return f"{symbol} is undefined at a toggle, and so is all that depends on it.", "", None
        cause = (
            "the lines give no crossing at a change point"
            if step.move.singular
            else "no construction is known for this group of links"
        )
        return f"{cause}, so {symbol} is taken from the analytic solution.", self._rate(part), None
