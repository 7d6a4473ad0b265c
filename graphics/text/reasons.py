"""Why a known vector points as it does, and how long it is."""

from typing import NamedTuple

from graphics.text.display import sense_word
from graphics.text.notation import link_name, point_name
from graphics.text.phrases import Phrases
from graphics.text.rich import fraction, italic
from solver.model.digits import short
from solver.model.mechanism import GROUND, Circle, Line, Part
from solver.model.quantities import Kind, Quantity
from solver.model.units import Dimension
from solver.polygons.graph import Relation


class Reason(NamedTuple):
    """A sentence, the formula for the vector's size, and that formula with numbers."""

    text: str
    formula: str = ""
    figures: str = ""


def reason(say: Phrases, quantity: Quantity, relation: Relation) -> Reason:
    explain = {"rigid": _rigid, "slip": _slip, "roll": _roll, "swing": _swing}[relation.kind]
    return explain(say, say.notation.symbol(quantity), quantity.kind, relation)


def _rigid(say: Phrases, symbol: str, kind: Kind, relation: Relation) -> Reason:
    link, part = say.construction.measured.links[relation.owner], Part("link", relation.owner)
    pair, length = say.pair(relation), say.length(say.graph.arm(relation))
    if kind == "an":
        return Reason(
            f"the {say.notation.normal} part {symbol} points from {point_name(relation.head)} "
            f"toward {point_name(relation.tail)}.",
            f"{say.rate_symbol(part, 1)}²·{pair}",
            f"{short(abs(link.omega))}² × {length}",
        )
    rate, letter = link[say.order], say.rate_symbol(part)
    return Reason(
        f"{'the tangential part ' if kind == 'at' else ''}{symbol} is perpendicular to {pair}, in "
        f"the sense of {letter}, here {sense_word(rate)}.",
        f"{letter}·{pair}",
        f"{short(abs(rate))} × {length}",
    )


def _slip(say: Phrases, symbol: str, kind: Kind, relation: Relation) -> Reason:
    slider, measured = say.mechanism.sliders[relation.owner], say.construction.measured
    slip = say.rate_symbol(Part("slider", relation.owner), 1)
    speed = say.figure(abs(measured.sliders[relation.owner].velocity), Dimension.VELOCITY)
    if kind == "ac":
        omega, letter = measured.links[slider.on].omega, say.rate_symbol(Part("link", slider.on), 1)
        return Reason(
            f"{point_name(relation.head)} slides on {link_name(slider.on)}, which is turning, so "
            f"there is a Coriolis term {symbol}: the slip velocity turned 90° in the sense of "
            f"{letter}, here {sense_word(omega)}.",
            f"2·{letter}·{slip}",
            f"2 × {short(abs(omega))} × {speed}",
        )
    if kind == "asn" and isinstance(slider.guide, Circle):
        return Reason(
            f"the guide is curved, so the slip has a {say.notation.normal} part {symbol} toward "
            f"its centre {point_name(slider.guide.centre)}.",
            fraction(f"({slip})²", italic("ρ")),
            fraction(f"{speed}²", say.length(slider.guide.radius)),
        )
    return Reason(f"{symbol} is known, and lies along the guide.")


def _roll(say: Phrases, symbol: str, _: Kind, relation: Relation) -> Reason:
    wheel, links = say.mechanism.rolling[relation.owner], say.construction.measured.links
    spins = [say.rate_symbol(Part("link", k), 1) for k in (wheel.link, wheel.on) if k != GROUND]
    formula = f"({' − '.join(spins)})²·" if len(spins) > 1 else f"{spins[0]}²·"
    figures = f"{short(abs(links[wheel.link].omega - links[wheel.on].omega))}² × "
    r, small, big = say.length(wheel.radius), italic("r"), italic("R")
    if isinstance(wheel.track, Line):
        formula, figures = formula + small, figures + r
    else:
        sign, ring = " − " if wheel.track.inside else " + ", say.length(wheel.track.radius)
        bar = "|" * (wheel.track.inside and wheel.track.radius < wheel.radius)
        formula += fraction(big + small, f"{bar}{big}{sign}{small}{bar}")
        figures += fraction(f"{ring} × {r}", f"{bar}{ring}{sign}{r}{bar}")
    return Reason(
        f"the two points at the contact, {point_name(relation.head)} and "
        f"{point_name(relation.tail)}, have one velocity, but their accelerations differ by the "
        f"rolling acceleration {symbol}, along the common normal.",
        formula,
        figures,
    )


def _swing(say: Phrases, symbol: str, kind: Kind, relation: Relation) -> Reason:
    reference, pin = say.graph.swings[relation.owner]
    head, radius = point_name(relation.head), point_name(pin) + point_name(relation.head)
    if kind == "ac":
        how = f"the Coriolis term {symbol} is that apparent velocity turned 90° with it"
    elif kind == "asn":
        how = f"the {say.notation.normal} part {symbol} points toward {point_name(pin)}"
    else:
        how = f"the apparent part {symbol} is perpendicular to {radius}"
    return Reason(
        f"the input swings {head} about {point_name(pin)} as seen from {link_name(reference)}, "
        f"so {how}."
    )
