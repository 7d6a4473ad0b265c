"""The condition of no slip at each rolling contact, which the loops do not show."""

from graphics.text.blocks import Block, Heading, Maths, Paragraph
from graphics.text.display import Display
from graphics.text.notation import link_name, point_name
from graphics.text.rich import italic
from solver.model.mechanism import GROUND, Circle, Rolling
from solver.model.motion import Motion
from solver.model.quantities import LinkPoint, Quantity, angular
from solver.model.units import Dimension

_SMALL, _BIG = italic("r"), italic("R")


def worked_rolling(motion: Motion, display: Display) -> list[Block]:
    blocks: list[Block] = []
    sums = display.coherent()
    for wheel in motion.mechanism.rolling.values():
        centre = point_name(wheel.centre)
        radii = f"{_SMALL} = {sums.text(wheel.radius, Dimension.LENGTH, exact=True)}"
        tied = f"the travel of {centre} along the track"
        if isinstance(track := wheel.track, Circle):
            radii += f" on {_BIG} = {sums.text(track.radius, Dimension.LENGTH, exact=True)}"
            tied = f"the turn of the line of centres {point_name(track.centre)}{centre}"
        blocks += [
            Heading(f"Rolling: {link_name(wheel.link)} on {link_name(wheel.on)}"),
            Paragraph(
                f"The circle about {centre} rolls with {radii}. No slip ties its turn to {tied}:"
            ),
            *(Maths(_no_slip(motion, wheel, order, sums)) for order in (1, 2)),
        ]
    return blocks


def _no_slip(motion: Motion, wheel: Rolling, order: int, sums: Display) -> str:
    def rate(index: str) -> str:
        return sums.notation.symbol(angular(order, index))

    def over_track(index: str) -> str:
        return rate(index) if wheel.on == GROUND else f"({rate(index)} − {rate(wheel.on)})"

    own, base = (motion.links[k][order] for k in (wheel.link, wheel.on))
    arc, rolled = wheel.radius * (own - base), f"{_SMALL}·{over_track(wheel.link)}"
    if not isinstance(track := wheel.track, Circle):
        slip = Quantity(
            "vs" if order == 1 else "as", LinkPoint(wheel.centre), LinkPoint(wheel.centre, wheel.on)
        )
        return (
            f"|{sums.notation.symbol(slip)}| = |{rolled}| = {sums.text(abs(arc), slip.dimension)}"
        )
    line, sign = track.centre + wheel.centre, -1 if track.inside else 1
    turning = base + arc / (wheel.radius + sign * track.radius)
    turning = 0.0 if abs(turning) < 1e-11 * abs(base) else turning
    values = [
        f"{rate(index)} = {sums.text(value, Dimension.of(True, order))}"
        for index, value in ((wheel.link, own), (line, turning))
    ]
    apart = f"({_SMALL} {'−' if track.inside else '+'} {_BIG})"
    return ",   ".join([f"{rolled} = {apart}·{over_track(line)}", *values])
