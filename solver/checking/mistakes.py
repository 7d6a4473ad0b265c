"""The known mistakes, each as the construction rerun with one step done wrong."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import NamedTuple

from solver.construction import plan
from solver.construction.construct import Construction, Constructor, construct
from solver.construction.graph import Relation
from solver.construction.polygon import Slips
from solver.errors import links_named
from solver.kinematics.assembly import Assembly
from solver.model import GROUND, Input, Mechanism, Part
from solver.quantities import Quantity, Spot, angular, of_slider, total
from solver.units import Dimension
from solver.words.display import Display, sense_word, short
from solver.words.notation import link_name, point_name

#: Where two explain the values equally well, the earlier is named first.
KINDS = (
    "coriolis-omitted",
    "coriolis-reversed",
    "coriolis-halved",
    "normal-omitted",
    "normal-reversed",
    "input-reversed",
    "input-acceleration-omitted",
    "rpm-as-rad-s",
    "other-assembly",
    "image-mirrored",
    "relative-reversed",
    "scale",
)


class Mistake(NamedTuple):
    """`drawing` is what results. `at` is the vector that went wrong first, if there is one.

    `flips` tells which quantities may also have been written down with the opposite sense, and
    `spares` which may have been written down rightly though they were not drawn so.
    """

    kind: str
    message: str
    drawing: Construction
    at: Quantity | None = None
    flips: Callable[[Quantity], bool] = lambda _: False
    spares: Callable[[Quantity], bool] = lambda _: False


def input_quantities(m: Mechanism, drive: Input) -> list[Quantity]:
    """The two rates that an input states, unless it is driven relative to a moving link."""
    if drive.kind == "slider":
        return [of_slider(m, "vs", drive.target), of_slider(m, "as", drive.target)]
    if drive.kind == "point":
        return [total(order, Spot(drive.target)) for order in (1, 2)]
    return [angular(k, drive.target) for k in (1, 2) if drive.relative_to in (None, GROUND)]


def known_mistakes(
    assembly: Assembly, constructor: Constructor, right: Construction, display: Display
) -> Iterator[Mistake]:
    yield from _coriolis(constructor, right, display)
    yield from _normal(constructor, right, display)
    for number in range(len(assembly.mechanism.inputs)):
        yield from _input(constructor, number, display)
    for links, other in assembly.others():
        message = (
            f"These are the right values for the other assembly of {links_named(links)}. Draw the "
            "mechanism again with that group on the side that the problem shows."
        )
        yield Mistake("other-assembly", message, construct(other.motion))
    yield from _mirrored(constructor, right)
    yield from _relative(constructor, right, display)


def _coriolis(constructor: Constructor, right: Construction, display: Display) -> Iterator[Mistake]:
    m, symbol = right.pose.mechanism, display.notation.symbol
    for name, slider in m.sliders.items():
        if not (coriolis := right.pose.sliders[name].coriolis):
            continue
        term = f"The Coriolis term at {point_name(slider.point)}"
        omega, at = symbol(angular(1, slider.on)), of_slider(m, "ac", name)
        size = display.text(abs(coriolis), Dimension.ACCELERATION)
        formula = f"2·{omega}·{symbol(of_slider(m, 'vs', name))} = {size}"
        sense = sense_word(right.pose.links[slider.on].omega)
        turn = f"Turn the slip velocity 90° in the sense of {omega}, here {sense}."
        for kind, factor, message in (
            ("omitted", 0.0, f"{term} is missing. The guide turns, so add {formula}. {turn}"),
            ("reversed", -1.0, f"{term} points the wrong way. {turn}"),
            ("halved", 0.5, f"{term} is half its size. It has a factor of 2: {formula}."),
        ):
            drawing = constructor.draw(Slips(coriolis={name: factor}))
            yield Mistake(f"coriolis-{kind}", message, drawing, at, spares=at.__eq__)


def _normal(constructor: Constructor, right: Construction, display: Display) -> Iterator[Mistake]:
    notation, parts = display.notation, dict[str | None, Quantity]()
    for vector in right.vectors.values():
        if vector.quantity.kind == "an":
            parts.setdefault(vector.quantity.owner, vector.quantity)

    def both(part: Quantity, draw: Callable[[float], Construction]) -> Iterator[Mistake]:
        assert part.owner and part.of and part.to
        head, tail, link = point_name(part.of), point_name(part.to), part.owner
        term = f"The {notation.normal} acceleration {notation.symbol(part)} of {link_name(link)}"
        size = display.text(abs(right.value(part)), Dimension.ACCELERATION)
        formula = f"{notation.symbol(angular(1, link))}²·{tail}{head} = {size}"
        inward = f"from {head} toward {tail}"
        for kind, factor, message in (
            ("omitted", 0.0, f"is missing. Lay off {formula} {inward} before the tangential line."),
            ("reversed", -1.0, f"points away from its centre. It always points inward, {inward}."),
        ):
            yield Mistake(
                f"normal-{kind}",
                f"{term} {message}",
                draw(factor),
                part,
                spares=lambda q: q.kind == "an" and q.owner == link,
            )

    for link, part in parts.items():
        assert link
        yield from both(part, partial(_without_normal, constructor, link, False))
    for move in _images_of(constructor):
        if move.link in parts:
            yield from both(
                parts[move.link], partial(_without_normal, constructor, move.link, True)
            )


def _images_of(constructor: Constructor) -> list[plan.Copy]:
    return [move for move in constructor.moves if isinstance(move, plan.Copy)]


def _without_normal(
    constructor: Constructor, link: str, by_formula: bool, factor: float
) -> Construction:
    """With `by_formula`, further points come from the link's α and its true ω²."""
    slips = Slips(normal={link: factor})
    drawing = constructor.draw(slips)
    if not by_formula:
        return drawing
    part, positions = Part("link", link), constructor.graph.positions
    spin = 1j * drawing.acceleration.rates[part] - drawing.velocity.rates[part] ** 2
    taken = {
        total(2, spot).name: drawing.acceleration.vertices[base]
        + spin * (positions[spot.point] - positions[base.point])
        for owner, (base, _), spots in _images_of(constructor)
        for spot in spots
        if owner == link
    }
    return constructor.draw(slips._replace(taken=taken))


def _input(constructor: Constructor, number: int, display: Display) -> Iterator[Mistake]:
    m = constructor.pose.mechanism
    drive = m.inputs[number]
    what = link_name(drive.target) if drive.kind == "link" else f"the {drive.kind} {drive.target}"

    def mistake(kind: str, message: str, **rates: complex) -> Mistake:
        drawing = constructor.draw(inputs=m.with_input(number, **rates).inputs)
        # The given rates may have been copied rightly from the problem.
        return Mistake(kind, message, drawing, spares=input_quantities(m, drive).__contains__)

    def given(order: int) -> str:
        value, dimension = drive.values[order], Dimension.of(drive.kind == "link", order)
        if drive.kind == "point":
            return display.vector(value, dimension)
        if drive.kind == "slider":
            return display.vector(value * constructor.graph.guides[drive.target], dimension)
        return display.text(value.real, dimension, True)

    message = f"The input is taken in the wrong sense. The velocity of {what} is {given(1)}."
    if not drive.velocity:
        message = f"The input is taken in the wrong sense. It accelerates at {given(2)}."
    for rate in dict.fromkeys((drive.acceleration, -drive.acceleration)):
        yield mistake("input-reversed", message, velocity=-drive.velocity, acceleration=rate)
    if drive.acceleration:
        message = (
            f"The input is taken as steady, but {what} accelerates at {given(2)}. Lay off that "
            "part too."
        )
        yield mistake("input-acceleration-omitted", message, acceleration=0.0)
    if drive.kind == "link":
        rpm = drive.velocity.real * 60 / math.tau
        message = (
            f"The speed in rpm is used as rad/s. Multiply by 2π/60 first: {short(abs(rpm), 5)} rpm "
            f"is {short(abs(drive.velocity), 4)} rad/s."
        )
        yield mistake("rpm-as-rad-s", message, velocity=rpm)


def _mirrored(constructor: Constructor, right: Construction) -> Iterator[Mistake]:
    """About the line on which the image was drawn, or about the link's first two points."""
    m, positions = right.pose.mechanism, right.graph.positions
    images = [
        (link, base, wrong)
        for link, base, spots in _images_of(constructor)
        for wrong in (*((spot,) for spot in spots), spots)
    ]
    for link in m.moving_links:
        spots = [Spot(point) for point in m.links[link].points]
        images += [(link, (spots[0], spots[1]), (spot,)) for spot in spots[2:]]
    for link, (p, q), wrong in dict.fromkeys(images):
        shape = ", ".join(map(point_name, (p, q, wrong[0])))
        axis = positions[q.point] - positions[p.point]
        for orders in ((1,), (2,), (1, 2)):
            which = " and ".join(("velocity", "acceleration")[k - 1] for k in orders)
            message = (
                f"The {which} image of {link_name(link)} is mirrored: {point_name(wrong[0])} is on "
                f"the wrong side. Going round {shape} must turn the same way on the image as on "
                "the link."
            )
            taken = {}
            for order, spot in product(orders, wrong):
                a, b = (right.polygon(order).vertices[end] for end in (p, q))
                place = (positions[spot.point] - positions[p.point]) / axis
                taken[total(order, spot).name] = a + (b - a) * place.conjugate()
            drawing = constructor.draw(Slips(taken=taken))
            yield Mistake("image-mirrored", message, drawing, total(orders[0], wrong[0]))


def _relative(constructor: Constructor, right: Construction, display: Display) -> Iterator[Mistake]:
    notation, turns_with = display.notation, right.graph.turns_with

    def mistake(
        what: str, relation: Relation, drawing: Construction, flips: Callable[[Quantity], bool]
    ) -> Mistake:
        of, to = relation.head, relation.tail
        message = (
            f"{what} taken backwards. {notation.symbol(total(1, of, to))} runs from "
            f"{notation.vertex(to, 1)} to {notation.vertex(of, 1)}, not the other way, and its "
            f"sense is read with the arrow placed at {point_name(of)}."
        )
        return Mistake("relative-reversed", message, drawing, None, flips)

    def relative(part: Part | None, but: str, q: Quantity) -> bool:
        """Whether `q` is a relative vector or a rate of `part`, and not of the kind `but`."""
        if q.kind in ("ac", but) or (q.of and not q.to):
            return False
        if part and part.kind == q.part.kind == "link":
            return turns_with(q.part.name) == turns_with(part.name)
        return part in (None, q.part)

    read = [
        (step.rate, step.relation)
        for step in right.velocity.steps
        if step.action == "read" and step.rate and step.relation
    ]
    for part, relation in read:
        owner = link_name(part.name) if part.kind == "link" else f"the slider {part.name}"
        what = f"A relative vector of {owner} is"
        yield mistake(what, relation, right, partial(relative, part, ""))
        # The wrong sense may have been carried on into a Coriolis term.
        rate = (
            angular(1, part.name)
            if part.kind == "link"
            else of_slider(right.pose.mechanism, "vs", part.name)
        )
        drawing = constructor.draw(Slips(taken={rate.name: -right.value(rate)}))
        yield mistake(what, relation, drawing, partial(relative, part, rate.kind))
    if read:
        yield mistake("Relative vectors are", read[0][1], right, partial(relative, None, ""))
