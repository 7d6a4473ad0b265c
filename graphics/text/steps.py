"""Puts each step of a construction into words, with its equation and its arithmetic."""

import cmath
import math
import re
from typing import NamedTuple

from graphics.text.blocks import Block, Maths, Paragraph
from graphics.text.display import Display, bearing, degrees, sense_word
from graphics.text.equation import Equation, equation_of
from graphics.text.notation import Notation, link_name, point_name
from graphics.text.phrases import Phrases
from graphics.text.reasons import reason
from graphics.text.rich import fraction, italic, styled
from solver.model.digits import number, short
from solver.model.errors import listing
from solver.model.mechanism import GROUND, Mechanism, Part
from solver.model.quantities import angular, total
from solver.model.scales import Scale
from solver.model.units import Dimension, is_rounder_in_rpm
from solver.polygons import plan
from solver.polygons.construction import Construction
from solver.polygons.polygon import Step

#: A sentence, its arithmetic, and the size of what is drawn or measured.
Parts = tuple[str, str, float | None]

_FREE_END = "the free end of the last vector"


class Told(NamedTuple):
    """A step in rich text. `length` is what to draw or measure on paper, if there is a scale."""

    text: str
    equation: Equation
    arithmetic: str = ""
    length: str = ""


def capital(text: str) -> str:
    """Start a sentence with a capital, unless it starts with a name."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]{2,} ", text) else text


class Narrator(Phrases):
    def __init__(
        self, construction: Construction, order: int, display: Display, scale: Scale | None = None
    ) -> None:
        super().__init__(construction, order, display)
        self.scale = scale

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
        if self.scale and size is not None and self.clean(size):
            verb = "Draw it" if step.action in ("lay", "given") else "It measures"
            length = (
                f"{verb} {self.scale.on_paper(size)} long, at {self.display.scale(self.scale)}."
            )
        equation = equation_of(step, self.construction, self.order, self.notation)
        return Told(capital(text), equation, arithmetic, length)

    def _pole(self, step: Step) -> Parts:
        fixed = [point_name(point) for point in self.mechanism.ground_points]
        text = (
            f"mark the pole {self.notation.poles[self.order - 1]} of the {self.noun} polygon. "
            f"Every absolute {self.noun} starts here"
        )
        if fixed:
            text += f", and {listing(fixed)}, being fixed, lie{'s' * (len(fixed) == 1)} on it"
        return f"{text}.", "", None

    def _given(self, step: Step) -> Parts:
        if step.rate is None:
            link_point = step.link_points[0]
            text = (
                f"the {self.noun} of {point_name(link_point)} is given. Lay it off from the pole."
            )
            return text, self.absolutes(step), abs(self.polygon.vertices[link_point])
        if step.rate.kind == "link":
            text = f"{link_name(step.rate.name)} is driven, so its angular {self.noun} is given."
            omega = self.polygon.rates[step.rate]
            if self.order == 1 and is_rounder_in_rpm(omega):
                rpm = f"{short(abs(omega) * 60 / math.tau)}\u00a0rpm × 2π/60"
                value = self.sums.text(omega, Dimension.ANGULAR_VELOCITY)
                return text, f"{self.rate_symbol(step.rate)} = {rpm} = {value}", None
        else:
            point = point_name(self.mechanism.sliders[step.rate.name].point)
            text = f"{point} is driven along its guide, so its slip {self.noun} is given."
        return text, self.rate(step.rate), None

    def _follow(self, step: Step) -> Parts:
        assert isinstance(step.move, plan.Follow) and step.rate
        link, leader = link_name(step.move.link), link_name(step.move.leader)
        if step.move.number is None:
            text = f"{link} and {leader} are joined by a slide, so they turn together."
        else:
            text = (
                f"{link} is driven relative to {leader}, so their angular "
                f"{'velocities' if self.order == 1 else 'accelerations'} differ by the "
                "input's."
            )
        return text, self.rate(step.rate), None

    def _lay(self, step: Step) -> Parts:
        assert step.relation is not None
        vector, relation = step.vectors[0], step.relation
        why, formula, figures = reason(self, vector.quantity, relation)
        symbol, size = self.notation.symbol(vector.quantity), abs(self.clean(vector.value))
        start = vector.head if relation.backward else vector.tail
        at = next((s for s, place in self.polygon.vertices.items() if place == start), None)
        if start == self.polygon.vertices.get(relation.start):
            at = relation.start
        where = self.vertex(at) if at else _FREE_END
        verb = (
            f"Draw it so that it ends at {where}"
            if relation.backward
            else f"Lay it off from {where}"
        )
        ending = f" Its free end is {self.vertex(step.link_points[0])}." if step.link_points else ""
        sums = " = ".join(
            filter(None, (symbol, formula, figures, self.result(size, self.dimension)))
        )
        if step.link_points and vector.quantity != total(self.order, step.link_points[0]):
            sums += f",  {self.absolutes(step)}"
        if not size:
            ending = (
                f" {self.vertex(step.link_points[0])} lies on {where}." if step.link_points else ""
            )
            return f"{symbol} is zero here, so there is nothing to draw.{ending}", sums, None
        return f"{why} {verb}.{ending}", sums, size

    def _place(self, step: Step) -> Parts:
        assert step.relation is not None
        relation, link_point = step.relation, step.link_points[0]
        if relation.kind == "hinge" or (relation.kind == "contact" and self.order == 1):
            cause = (
                "there is no slip at the contact"
                if relation.kind == "contact"
                else "the block turns about its guide's centre"
            )
            text = (
                f"{cause}, so the coincident points {point_name(relation.start)} and "
                f"{point_name(link_point)} have one {self.noun}: {self.vertex(link_point)} lies on "
                f"{self.vertex(relation.start)}."
            )
        elif relation.kind == "rigid" and not self.graph.rate(relation):
            pair = f"{point_name(relation.start)} and {point_name(link_point)}"
            cause = (
                f"{link_name(relation.owner)} cannot turn, so its points {pair}"
                if not self.graph.turns(relation.owner)
                else f"{pair} are at the same place on {link_name(relation.owner)}, so they"
            )
            text = (
                f"{cause} have one {self.noun}: {self.vertex(link_point)} lies on "
                f"{self.vertex(relation.start)}."
            )
        else:
            text = (
                f"what was drawn from {self.vertex(relation.start)} ends at "
                f"{self.vertex(link_point)}. "
                f"From the pole to there is the {self.noun} of {point_name(link_point)}."
            )
        return text, self.absolutes(step), abs(self.polygon.vertices[link_point])

    def _line(self, step: Step) -> Parts:
        assert step.line is not None and isinstance(step.move, plan.Close)
        relation = step.line.relation
        side = next(side for side in step.move.sides if side.open[0] == relation)
        start = side.path[0].start
        moved = step.line.through != self.polygon.vertices[start]
        where = _FREE_END if moved else self.vertex(start)
        if relation.kind == "slip":
            on = self.mechanism.sliders[relation.owner].on
            cause = f"{point_name(relation.head)} can only slide along its guide in {link_name(on)}"
            how = "along the guide"
        else:
            head, tail = point_name(relation.head), point_name(relation.tail)
            cause = f"{head} can only turn about {tail}, as both are on {link_name(relation.owner)}"
            how = f"perpendicular to {self.pair(relation)}"
        if len(side.open) > 1:
            cause = "the two unknown vectors on this side are parallel, so they add along one line"
        angle = round(math.degrees(cmath.phase(step.line.direction)), 1) % 180
        text = f"{cause}. The size is not known yet, so draw a line through {where}, {how}."
        return text, f"The line is at {angle:.1f}°.", None

    def _meet(self, step: Step) -> Parts:
        link_point = step.link_points[0]
        text = (
            f"the two lines cross at {self.vertex(link_point)}. From the pole to there is the "
            f"{self.noun} of {point_name(link_point)}."
        )
        return text, self.absolutes(step), abs(self.polygon.vertices[link_point])

    def _read(self, step: Step) -> Parts:
        assert step.relation is not None and step.rate is not None
        relation, measured = step.relation, self.construction.measured
        if relation.kind == "slip":
            size = abs(measured.sliders[relation.owner][self.order])
            text = (
                f"measure the slip {self.noun} of {point_name(relation.head)} along the guide, "
                f"counting the direction {bearing(self.graph.guides[relation.owner])} as positive."
            )
            return text, self.rate(step.rate), size
        r, pair = self.graph.arm(relation), self.pair(relation)
        rate = measured.links[relation.owner][self.order]
        quantity = total(self.order, relation.head, relation.tail)
        if self.order == 2:
            quantity = quantity._replace(kind="at")
        elif relation.tail in self.graph.link_points[GROUND]:
            quantity = quantity._replace(to=None)
        symbol, size = self.notation.symbol(quantity), abs(rate * r)
        turning = (
            f"Placed at {point_name(relation.head)}, it points {sense_word(rate)} about "
            f"{point_name(relation.tail)}, which is the sense of {self.rate_symbol(step.rate)}."
            if rate
            else "It is zero here."
        )
        sums = (
            f"{self.rate_symbol(step.rate)} = {fraction(symbol, pair)} = "
            f"{fraction(self.figure(size, self.dimension), self.length(r))} = "
            f"{self.result(rate, Dimension.of(True, self.order))}"
        )
        return f"measure {symbol} and divide by the length {pair}. {turning}", sums, size

    def _image(self, step: Step) -> Parts:
        assert isinstance(step.move, plan.Copy)
        link, measured = step.move.link, self.construction.measured
        link_points = [*step.move.base, *step.link_points]
        between = "" if all(len(link_point.name) == 1 for link_point in link_points) else "–"
        shape = between.join(map(point_name, link_points))
        image = between.join(
            self.notation.vertex(link_point, self.order) for link_point in link_points
        )
        found = listing(self.vertex(link_point) for link_point in step.link_points)
        rotation, scale = (
            measured.velocity_image if self.order == 1 else measured.acceleration_image
        )(link)
        omega, alpha = (self.rate_symbol(Part("link", link), k) for k in (1, 2))
        if not scale:
            still = f"{omega} = 0" if self.order == 1 else f"{omega} = 0 and {alpha} = 0"
            text = (
                f"with {still}, the image of {link_name(link)} is a single point. That gives "
                f"{found}."
            )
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
        return text, self.absolutes(step), None

    def _auxiliary(self, step: Step) -> Parts:
        assert isinstance(step.move, plan.Auxiliary)
        lines = [
            f"the line {self.pair(lead)}"
            if lead.kind == "rigid" and lead.head == foot
            else f"the normal to the path of {point_name(foot)}"
            for lead, foot in zip(step.move.leads, step.move.feet, strict=True)
        ]
        text = (
            f"no two links can be solved alone here. Extend {lines[0]} and {lines[1]} to cross at "
            f"{point_name(step.move.link_point)}, the auxiliary point, and count it as a point of "
            f"{link_name(step.move.link)}."
        )
        return text, "", None

    def _parallel(self, step: Step) -> Parts:
        condition = self.construction.pose.condition
        if condition == "toggle" and self.order == 1:
            text = (
                "the two lines are parallel and never cross. This is a toggle: the input can go "
                "no further, and the polygon does not close."
            )
        elif condition == "toggle":
            text = (
                "the velocity polygon did not close, and the two lines would be parallel here too, "
                "so at this toggle the acceleration polygon does not close either."
            )
        elif condition == "change point":
            text = (
                "the two lines lie on each other, so they give no single crossing. This is a "
                "change point, where two branches meet."
            )
        else:
            text = "so near a change point, the two lines are too nearly parallel to cross clearly."
        return text, "", None

    def _borrow(self, step: Step) -> Parts:
        assert isinstance(step.move, plan.Borrow)
        part = step.move.part
        symbol = self.rate_symbol(part)
        if not math.isfinite(self.polygon.rates[part]):
            return f"{symbol} is undefined at a toggle, and so is all that depends on it.", "", None
        cause = (
            "no crossing can be read here"
            if step.move.singular
            else "no construction is known for this group of links"
        )
        return f"{cause}, so {symbol} is taken from the analytic solution.", self.rate(part), None


def step_title(step: Step, order: int, m: Mechanism, notation: Notation) -> str:
    """A step in a few words."""
    vertices = ", ".join(notation.vertex(link_point, order) for link_point in step.link_points)
    if step.action == "lay" and step.vectors:
        return f"Lay off {notation.symbol(step.vectors[0].quantity)}"
    if step.line is not None:
        relation = step.line.relation
        pair = point_name(relation.tail) + point_name(relation.head)
        return (
            "Draw a line along the guide"
            if relation.kind == "slip"
            else f"Draw a line perpendicular to {pair}"
        )
    rate = ""
    if step.rate is not None:
        rate = (
            notation.symbol(angular(order, step.rate.name))
            if step.rate.kind == "link"
            else f"the slip at {point_name(m.sliders[step.rate.name].point)}"
        )
    return {
        "pole": f"Mark the pole {notation.poles[order - 1]}",
        "given": f"Given: {rate or vertices}",
        "follow": f"{rate} follows",
        "meet": f"The lines cross at {vertices}",
        "read": f"Read off {rate}",
        "image": f"The image of {link_name(step.rate.name) if step.rate else ''} gives {vertices}",
        "auxiliary": "Find the auxiliary point",
        "parallel": "The lines are parallel",
        "borrow": f"{rate} cannot be constructed",
    }.get(step.action, f"Mark {vertices}")


def step_blocks(told: Told, index: int, last_equation: str = "") -> list[Block]:
    """A step's words, under its equation unless that is the one before."""
    blocks: list[Block] = []
    if told.equation.terms and told.equation.text != last_equation:
        blocks.append(Maths(told.equation.text))
    blocks.append(Paragraph(f"{styled('bold', f'{index + 1}.')} {told.text} {told.length}".strip()))
    return [*blocks, Maths(told.arithmetic)] if told.arithmetic else blocks
