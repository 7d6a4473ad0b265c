"""The known mistakes, each as the construction rerun with one step done wrong."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from solver.construction import plan
from solver.construction.construct import Construction, Constructor, construct
from solver.construction.polygon import Slips
from solver.errors import links_named
from solver.kinematics.assembly import Assembly
from solver.model import Input, Part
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

    `flips` tells which quantities may also have been written down with the opposite sense.
    """

    kind: str
    message: str
    drawing: Construction
    at: Quantity | None = None
    flips: Callable[[Quantity], bool] | None = None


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
    yield from _images(constructor)
    yield from _relative(constructor, right, display)


def _coriolis(constructor: Constructor, right: Construction, display: Display) -> Iterator[Mistake]:
    m, symbol = right.pose.mechanism, display.notation.symbol
    for name, slider in m.sliders.items():
        if not right.pose.sliders[name].coriolis:
            continue
        term, omega = (
            f"The Coriolis term at {point_name(slider.point)}",
            symbol(angular(1, slider.on)),
        )
        formula = f"2·{omega}·{symbol(of_slider(m, 'vs', name))}"
        size = display.text(abs(right.pose.sliders[name].coriolis), Dimension.ACCELERATION)
        turn = f"Turn the slip velocity 90° in the sense of {omega}, here {sense_word(right.pose.links[slider.on].omega)}."
        for kind, factor, message in (
            (
                "omitted",
                0.0,
                f"{term} is missing. The guide turns, so add {formula} = {size}. {turn}",
            ),
            ("reversed", -1.0, f"{term} points the wrong way. {turn}"),
            ("halved", 0.5, f"{term} is half its size. It has a factor of 2: {formula} = {size}."),
        ):
            drawing = constructor.draw(Slips(coriolis={name: factor}))
            yield Mistake(f"coriolis-{kind}", message, drawing, of_slider(m, "ac", name))


def _normal(constructor: Constructor, right: Construction, display: Display) -> Iterator[Mistake]:
    parts = {
        v.quantity.owner: v for v in reversed(right.vectors.values()) if v.quantity.kind == "an"
    }
    for link, vector in reversed(parts.items()):
        quantity = vector.quantity
        assert link and quantity.of and quantity.to
        head, tail = point_name(quantity.of), point_name(quantity.to)
        term = f"The {display.notation.normal} acceleration {display.notation.symbol(quantity)} of {link_name(link)}"
        size = display.text(abs(vector.value), Dimension.ACCELERATION)
        formula = f"{display.notation.symbol(angular(1, link))}²·{tail}{head}"
        for kind, factor, message in (
            (
                "omitted",
                0.0,
                f"{term} is missing. Lay off {formula} = {size} from {head} toward {tail} before the tangential line.",
            ),
            (
                "reversed",
                -1.0,
                f"{term} points away from its centre. It always points inward, from {head} toward {tail}.",
            ),
        ):
            yield Mistake(
                f"normal-{kind}", message, constructor.draw(Slips(normal={link: factor})), quantity
            )


def _input(constructor: Constructor, number: int, display: Display) -> Iterator[Mistake]:
    inputs = constructor.pose.mechanism.inputs
    drive = inputs[number]
    what = link_name(drive.target) if drive.kind == "link" else f"the {drive.kind} {drive.target}"

    def drawn(changed: Input) -> Construction:
        return constructor.draw(inputs=[*inputs[:number], changed, *inputs[number + 1 :]])

    def given(order: int) -> str:
        value, dimension = drive.values[order], Dimension.of(drive.kind == "link", order)
        return (
            display.vector(value, dimension)
            if drive.kind == "point"
            else display.text(value.real, dimension, True)
        )

    message = f"The input is taken in the wrong sense. The velocity of {what} is {given(1)}."
    for acceleration in dict.fromkeys((drive.acceleration, -drive.acceleration)):
        yield Mistake(
            "input-reversed",
            message,
            drawn(replace(drive, velocity=-drive.velocity, acceleration=acceleration)),
        )
    if drive.acceleration:
        message = f"The input is taken as steady, but {what} accelerates at {given(2)}. Lay off that part too."
        yield Mistake(
            "input-acceleration-omitted", message, drawn(replace(drive, acceleration=0.0))
        )
    if drive.kind == "link":
        rpm = drive.velocity.real * 60 / math.tau
        message = (
            f"The speed in rpm is used as rad/s. Multiply by 2π/60 first: {short(abs(rpm), 5)} rpm "
            f"is {short(abs(drive.velocity), 4)} rad/s."
        )
        yield Mistake("rpm-as-rad-s", message, drawn(replace(drive, velocity=rpm)))


def _images(constructor: Constructor) -> Iterator[Mistake]:
    for move in constructor.moves:
        if not isinstance(move, plan.Copy):
            continue
        for spot in move.spots:
            shape = ", ".join(map(point_name, (*move.base, spot)))
            for orders in ((1,), (2,), (1, 2)):
                which = " and ".join(("velocity", "acceleration")[k - 1] for k in orders)
                message = (
                    f"The {which} image of {link_name(move.link)} is mirrored: {point_name(spot)} is on "
                    f"the wrong side. Going round {shape} must turn the same way on the image as on the link."
                )
                slips = Slips(mirrored=frozenset((k, move.link, spot.point) for k in orders))
                yield Mistake(
                    "image-mirrored", message, constructor.draw(slips), total(orders[0], spot)
                )


def _relative(constructor: Constructor, right: Construction, display: Display) -> Iterator[Mistake]:
    m, notation = right.pose.mechanism, display.notation

    def advice(of: Spot, to: Spot) -> str:
        arrow = f"{notation.symbol(total(1, of, to))} runs from {notation.vertex(to, 1)} to {notation.vertex(of, 1)}"
        return f"{arrow}, not the other way, and its sense is read with the arrow placed at {point_name(of)}."

    def belongs(part: Part) -> Callable[[Quantity], bool]:
        links = {
            k
            for k in m.links
            if part.kind == "link"
            and right.graph.turns_with(k) == right.graph.turns_with(part.name)
        }
        return lambda q: (
            q.kind != "ac" and (q.part == part or (q.part.kind == "link" and q.owner in links))
        )

    steps = [
        step
        for step in right.velocity.steps
        if step.action == "read" and step.relation and step.rate
    ]
    for step in steps:
        assert step.relation and step.rate
        what = (
            link_name(step.rate.name)
            if step.rate.kind == "link"
            else f"the slider {step.rate.name}"
        )
        message = f"A relative vector of {what} is taken backwards. {advice(step.relation.head, step.relation.tail)}"
        yield Mistake("relative-reversed", message, right, None, belongs(step.rate))
        if step.rate.kind == "link":
            # The wrong sense may have been carried on into a Coriolis term.
            omega = angular(1, step.rate.name)
            drawing = constructor.draw(Slips(taken={omega.name: -right.value(omega)}))
            yield Mistake("relative-reversed", message, drawing, None, belongs(step.rate))
    if steps and steps[0].relation:
        message = f"Relative vectors are taken backwards. {advice(steps[0].relation.head, steps[0].relation.tail)}"
        yield Mistake(
            "relative-reversed",
            message,
            right,
            None,
            lambda q: q.kind != "ac" and (q.to is not None or q.of is None),
        )
