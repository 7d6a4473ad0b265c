"""What a tutor says of each known mistake."""

import math

from graphics.text.display import NOUNS, Display, sense_word
from graphics.text.notation import link_name, point_name
from solver.marking.mistakes import Mistake
from solver.model.digits import short
from solver.model.errors import links_named
from solver.model.quantities import angular, total
from solver.model.units import Dimension
from solver.model.vectors import unit
from solver.polygons.construction import Construction


def mistake_words(mistake: Mistake, right: Construction) -> str:
    """`right` is the construction as it should have been."""
    family = mistake.kind.partition("-")[0]
    return _FAMILIES[family](mistake, right, Display.of(right.pose.mechanism))


def _coriolis(mistake: Mistake, right: Construction, display: Display) -> str:
    at, symbol = mistake.at, display.notation.symbol
    assert at and at.of and at.to and at.to.link
    omega, size = symbol(angular(1, at.to.link)), display.text(abs(right.value(at)), at.dimension)
    formula = f"2·{omega}·{symbol(at._replace(kind='vs'))} = {size}"
    sense = sense_word(right.pose.links[at.to.link].omega)
    turn = f"Turn the slip velocity 90° in the sense of {omega}, here {sense}."
    fault = {
        "coriolis-omitted": f"is missing. The guide turns, so add {formula}. {turn}",
        "coriolis-reversed": f"points the wrong way. {turn}",
        "coriolis-halved": f"is half its size. It has a factor of 2: {formula}.",
    }
    return f"The Coriolis term at {point_name(at.of)} {fault[mistake.kind]}"


def _normal(mistake: Mistake, right: Construction, display: Display) -> str:
    at, notation = mistake.at, display.notation
    assert at and at.owner and at.of and at.to
    head, tail = point_name(at.of), point_name(at.to)
    term = f"The {notation.normal} acceleration {notation.symbol(at)} of {link_name(at.owner)}"
    size = display.text(abs(right.value(at)), at.dimension)
    formula = f"{notation.symbol(angular(1, at.owner))}²·{tail}{head} = {size}"
    inward = f"from {head} toward {tail}"
    if mistake.kind == "normal-omitted":
        return f"{term} is missing. Lay off {formula} {inward} before the tangential line."
    return f"{term} points away from its centre. It always points inward, {inward}."


def _input(mistake: Mistake, right: Construction, display: Display) -> str:
    drive = right.pose.mechanism.inputs[mistake.detail]
    kind, target, _, angle = drive.timed
    what = link_name(target) if kind == "link" else f"the {kind} {target}"

    def given(order: int) -> str:
        value, dimension = drive.values[order], Dimension.of(kind == "link", order)
        if kind == "link":
            return display.text(value.real, dimension, True)
        along = right.graph.guides[target] if kind == "slider" else unit(angle or 0)
        return display.vector(value * along, dimension)

    if mistake.kind == "rpm-as-rad-s":
        return (
            "The speed in rpm is used as rad/s. Multiply by 2π/60 first: "
            f"{short(abs(drive.velocity) * 60 / math.tau, 5)} rpm is "
            f"{short(abs(drive.velocity), 4)} rad/s."
        )
    if mistake.kind == "input-acceleration-omitted":
        return (
            f"The input is taken as steady, but {what} accelerates at {given(2)}. Lay off that "
            "part too."
        )
    if drive.velocity:
        return f"The input is taken in the wrong sense. The velocity of {what} is {given(1)}."
    return f"The input is taken in the wrong sense. It accelerates at {given(2)}."


def _other_assembly(mistake: Mistake, right: Construction, display: Display) -> str:
    return (
        f"These are the right values for the other assembly of {links_named(mistake.detail)}. Draw "
        "the mechanism again with that group on the side that the problem shows."
    )


def _image(mistake: Mistake, right: Construction, display: Display) -> str:
    link, shape, orders = mistake.detail
    return (
        f"The {' and '.join(NOUNS[k] for k in orders)} image of {link_name(link)} is mirrored: "
        f"{point_name(shape[2])} is on the wrong side. Going round "
        f"{', '.join(map(point_name, shape))} must turn the same way on the image as on the link."
    )


def _relative(mistake: Mistake, right: Construction, display: Display) -> str:
    (part, relation), notation = mistake.detail, display.notation
    what, of, to = "Relative vectors are", relation.head, relation.tail
    if part:
        owner = link_name(part.name) if part.kind == "link" else f"the slider {part.name}"
        what = f"A relative vector of {owner} is"
    return (
        f"{what} taken backwards. {notation.symbol(total(1, of, to))} runs from "
        f"{notation.vertex(to, 1)} to {notation.vertex(of, 1)}, not the other way, and its "
        f"sense is read with the arrow placed at {point_name(of)}."
    )


def _scale(mistake: Mistake, right: Construction, display: Display) -> str:
    order, factor = mistake.detail
    return (
        f"Everything read off the {NOUNS[order]} polygon is {short(factor, 3)} times what it "
        "should be, so its shape is right and its scale is not. Check what one centimetre "
        "stands for."
    )


#: By the first word of a mistake's kind.
_FAMILIES = {
    "coriolis": _coriolis,
    "normal": _normal,
    "input": _input,
    "rpm": _input,
    "other": _other_assembly,
    "image": _image,
    "relative": _relative,
    "scale": _scale,
}
