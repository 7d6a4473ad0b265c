"""How an output depends on the inputs, written out: J and J′, and the four-bar's six equations."""

import math
import re
from typing import NamedTuple

import numpy as np

from solver.analysis.centres import at_unit_rate
from solver.analysis.four_bar import COEFFICIENTS, FourBar, four_bar, velocity_ratios
from solver.analysis.series import Series, input_series
from solver.kinematics.assembly import Assembly
from solver.kinematics.motion import Motion
from solver.model import Mechanism, Part
from solver.units import Dimension
from solver.words.blocks import Block, Curve, Heading, Maths, Paragraph, Table
from solver.words.display import Display, degrees, number, short
from solver.words.notation import link_name, point_name
from solver.words.rich import DOT, DOUBLE_DOT, fraction, italic, sub

_J, _DJ = italic("J"), italic("J") + "′"


class Jacobian(NamedTuple):
    """q̇ = J θ̇ and q̈ = J θ̈ + J′ θ̇², for an output q and the one input θ."""

    j: float
    dj: float

    def steadying(self, velocity: float) -> float:
        """The input's acceleration that holds the output's rate steady; NaN if none can."""
        return -self.dj * velocity**2 / self.j if self.j else math.nan


def _rates(motion: Motion, output: Part) -> tuple[float, ...]:
    rates = motion.links[output.name] if output.kind == "link" else motion.sliders[output.name]
    return tuple(rate.real for rate in rates[:3])


def jacobian(unit_motion: Motion, output: Part) -> Jacobian:
    return Jacobian(*_rates(unit_motion, output)[1:])


def outputs(mechanism: Mechanism) -> list[Part]:
    """What can be an output, the likeliest last. With several inputs, a point."""
    m = mechanism
    if len(m.inputs) > 1 or m.inputs[0].kind == "point":
        sliding = {slider.point for slider in m.sliders.values()}
        moving = [p for p in m.points if p not in m.ground_points]
        farthest = sorted(
            moving,
            key=lambda p: (
                p in sliding and len(m.links) < 4,
                abs(m.points[p] - m.points[next(iter(m.points))]),
            ),
        )
        return [Part("point", p) for p in farthest]
    sliders = [Part("slider", name) for name in m.sliders]
    links = [Part("link", name) for name in m.moving_links]
    last = [p for p in sliders if m.sliders[p.name].on == "ground"]
    parts = [*(p for p in sliders if p not in last), *links, *last]
    driven = Part(m.inputs[0].kind, m.inputs[0].target)
    return sorted(parts, key=lambda part: part != driven)


def _signed(value: float) -> str:
    return f"({number(value)})" if value < 0 else number(value)


def worked_output(assembly: Assembly, output: Part, display: Display) -> list[Block]:
    if output.kind == "point":
        return _matrix(assembly, output.name, display.coherent())
    m, sums, motion = assembly.mechanism, display.coherent(), assembly.motion
    found = jacobian(at_unit_rate(assembly), output)
    name = link_name(output.name) if output.kind == "link" else f"the slider {output.name}"
    blocks: list[Block] = [Heading(f"Input and output: {name}")]
    if not math.isfinite(found.j):
        return [
            *blocks,
            Paragraph(f"At a toggle {_J} is infinite: the input cannot drive this output."),
        ]
    x, x1, x2 = (input_series(m, 0, k) for k in range(3))
    q, q1, q2 = (Series(output, k) for k in range(3))
    sx, sx1, sx2, sq, sq1, sq2 = (s.symbol(display.notation) for s in (x, x1, x2, q, q1, q2))
    per_in, per_out = sums.convert(1.0, x1.dimension), sums.convert(1.0, q1.dimension)
    j, dj = found.j * per_out / per_in, found.dj * per_out / per_in**2
    top, bottom = (sums.unit(s.dimension).removesuffix("/s") for s in (q1, x1))
    drive = m.inputs[0]
    speed, push = drive.velocity.real * per_in, drive.acceleration.real * per_in
    _, velocity, acceleration = _rates(motion, output)
    blocks += [
        Maths(f"{_J} = {fraction('d' + sq, 'd' + sx)} = {number(j)}\u00a0{top}/{bottom}"),
        Maths(f"{_DJ} = {fraction('d' + _J, 'd' + sx)} = {number(dj)}\u00a0{top}/{bottom}²"),
    ]
    blocks += _partials(motion, output, sx, sq)
    blocks += [
        Maths(
            f"{sq1} = {_J}·{sx1} = {_signed(j)} × {_signed(speed)} = {sums.text(velocity, q1.dimension)}"
        ),
        Maths(
            f"{sq2} = {_J}·{sx2} + {_DJ}·{sx1}² = {_signed(j)} × {_signed(push)} + {_signed(dj)} × "
            f"{_signed(speed)}² = {sums.text(acceleration, q2.dimension)}"
        ),
    ]
    if not found.dj:
        return [*blocks, Paragraph(f"{_DJ} is zero here, so a steady input gives a steady output.")]
    steady = sums.text(found.dj * drive.velocity.real**2, q2.dimension)
    blocks.append(
        Paragraph(
            f"The ratio {_J} changes as the mechanism moves. So even with a steady input, the "
            f"output accelerates at {_DJ}·{sx1}² = {steady}."
        )
    )
    if not found.j:
        return [
            *blocks,
            Paragraph(
                f"{_J} is zero: the output is at a dead point, and no acceleration of the input can hold it steady."
            ),
        ]
    needed = sums.text(found.steadying(drive.velocity.real), x2.dimension)
    return [
        *blocks,
        Paragraph("To hold the output steady at this instant, the input needs:"),
        Maths(f"{sx2} = −{fraction(f'{_DJ}·{sx1}²', _J)} = {needed}"),
    ]


def _partials(motion: Motion, output: Part, x: str, q: str) -> list[Block]:
    """For a four-bar's rocker or coupler, J′ split into its two partial derivatives."""
    bar, drive = four_bar(motion.mechanism), motion.mechanism.inputs[0]
    if (
        bar is None
        or drive.target != bar.links[0]
        or drive.relative_to
        or output.name == drive.target
    ):
        return []
    equation, angles = bar.equations()[output.name == bar.links[1]], bar.angles(motion)
    by_input, by_output = equation.ratio_slopes(angles)
    ratio = equation.velocity_ratio(angles)
    if equation.pair == (1, 2):
        # That equation holds the coupler's angle from the crank, not from the ground.
        by_input, ratio = by_input - by_output, ratio + 1
    if not math.isfinite(ratio):
        return []
    return [
        Maths(
            f"{_DJ} = {fraction('∂' + _J, '∂' + x)} + {_J}·{fraction('∂' + _J, '∂' + q)} = "
            f"{number(by_input)} + {_signed(ratio)} × {_signed(by_output)} = "
            f"{number(by_input + ratio * by_output)}"
        )
    ]


def _matrix(assembly: Assembly, point: str, sums: Display) -> list[Block]:
    m, notation = assembly.mechanism, sums.notation
    columns: list[Series] = []
    for i, drive in enumerate(m.inputs):
        one = input_series(m, i, 1)
        columns += (
            [one._replace(component="x"), one._replace(component="y")]
            if drive.kind == "point"
            else [one]
        )
    motions = [at_unit_rate(assembly, i) for i in range(len(columns))]
    scales = [
        sums.convert(1.0, Dimension.VELOCITY) / sums.convert(1.0, c.dimension) for c in columns
    ]
    slopes = [motion.points[point].velocity * s for motion, s in zip(motions, scales, strict=True)]
    blocks: list[Block] = [Heading(f"The Jacobian matrix of {point_name(point)}")]
    if not all(math.isfinite(abs(slope)) for slope in slopes):
        return [
            *blocks,
            Paragraph(
                "This pose is singular: the links are in line, so the inputs cannot move them in every direction and the rates are undefined."
            ),
        ]
    rows = [["", *(c.symbol(notation) for c in columns)]]
    for axis, part in (("x", lambda z: z.real), ("y", lambda z: z.imag)):
        symbol = Series(Part("point", point), 1, "x" if axis == "x" else "y").symbol(notation)
        rows.append([symbol, *(number(part(slope)) for slope in slopes)])
    for link in m.moving_links:
        rates = [
            motion.links[link].omega / sums.convert(1.0, c.dimension)
            for motion, c in zip(motions, columns, strict=True)
        ]
        rows.append([Series(Part("link", link), 1).symbol(notation), *map(number, rates)])
    blocks += [
        Paragraph(
            "Each rate on the left is the sum of its row's numbers, each times the input rate "
            f"above it. The first two rows are {_J}. Lengths are in {sums.unit(Dimension.LENGTH)}."
        ),
        Table(rows),
    ]
    matrix = np.array([[s.real for s in slopes], [s.imag for s in slopes]])
    if len(slopes) == 2:
        blocks.append(Maths(f"det {_J} = {number(float(np.round(np.linalg.det(matrix), 12)))}"))
    values = np.linalg.svd(
        matrix / np.maximum(np.linalg.norm(matrix, axis=0), 1e-300), compute_uv=False
    )
    if values[1] < 0.01:
        how = "is singular" if values[1] < 1e-7 else "is nearly singular"
        blocks.append(
            Paragraph(
                f"This pose {how}: the inputs can move {point_name(point)} along one line only."
            )
        )
    return blocks


def _named(text: str) -> str:
    """A1B2 or −8a1a3 with real subscripts."""
    return re.sub(r"([A-Da])(\d)", lambda found: italic(found[1]) + sub(found[2]), text) or "0"


def _tangent(angle: float) -> str:
    if not math.isfinite(angle):
        return "any value"
    return "∞" if abs(math.cos(angle / 2)) < 1e-8 else number(round(math.tan(angle / 2), 12))


def worked_four_bar(assembly: Assembly, bar: FourBar, display: Display) -> list[Block]:
    motion = assembly.motion
    angles, rates, pushes = (bar.angles(motion, k) for k in range(3))
    per = display.convert(1.0, Dimension.LENGTH)
    shown = bar._replace(
        lengths=(
            bar.lengths[0] * per,
            bar.lengths[1] * per,
            bar.lengths[2] * per,
            bar.lengths[3] * per,
        )
    )
    theta, one, two, v = (
        {i: italic(letter) + sub(str(i)) for i in angles}
        for letter in ("θ", "θ" + DOT, "θ" + DOUBLE_DOT, "v")
    )
    crank, coupler, rocker = map(link_name, bar.links)
    p, q, r, s, t, x, y, f = map(italic, "pqrstxyF")
    blocks: list[Block] = [
        Heading("The six input-output equations"),
        Paragraph(
            f"The crank is {crank}, the coupler {coupler} and the rocker {rocker}. {theta[1]} and "
            f"{theta[4]} are the crank's and the rocker's angles from the line of the pivots, "
            f"{theta[2]} is the coupler's from the crank, and {theta[3]} runs from the coupler to "
            f"the rocker's pivot. With {x} and {y} two of {italic('v')} = tan({italic('θ')}/2):"
        ),
        Maths(f"{f} = {p}{x}²{y}² + {q}{x}² + {r}{y}² + {s}{x}{y} + {t} = 0"),
        Maths(
            f"{fraction(italic('θ' + DOT) + sub('y'), italic('θ' + DOT) + sub('x'))} = −"
            + fraction(
                f"(2{p}{x}{y}² + 2{q}{x} + {s}{y})(1 + {x}²)",
                f"(2{p}{x}²{y} + 2{r}{y} + {s}{x})(1 + {y}²)",
            )
        ),
        Maths(
            f"{f}{sub('x')}{italic('x' + DOUBLE_DOT)} + {f}{sub('y')}{italic('y' + DOUBLE_DOT)} + "
            f"{f}{sub('xx')}{italic('x' + DOT)}² + 2{f}{sub('xy')}{italic('x' + DOT + 'y' + DOT)} + "
            f"{f}{sub('yy')}{italic('y' + DOT)}² = 0"
        ),
        Maths(
            f"{italic('v' + DOT)} = {italic('θ' + DOT)}{fraction('1 + ' + italic('v') + '²', '2')},   "
            f"{italic('v' + DOUBLE_DOT)} = ({italic('θ' + DOUBLE_DOT)} + {italic('θ' + DOT)}²{italic('v')})"
            f"{fraction('1 + ' + italic('v') + '²', '2')}"
        ),
        Paragraph(
            f"At 180°, {italic('v')} is infinite; the values here come from the same equations multiplied out in whole angles. Lengths are in {display.unit(Dimension.LENGTH)}.",
            True,
        ),
        Paragraph(
            ",  ".join(
                f"{_named(f'a{i}')}\u00a0=\u00a0{short(a)}" for i, a in enumerate(shown.lengths, 1)
            )
        ),
    ]
    signs = {
        "A1": "−−+",
        "A2": "+−+",
        "B1": "−++",
        "B2": "+++",
        "C1": "−+−",
        "C2": "++−",
        "D1": "+−−",
        "D2": "−−−",
    }
    for name, value in shown.factors().items():
        formula = "a1" + "".join(f" {sign} a{i}" for i, sign in enumerate(signs[name], 2))
        blocks.append(Maths(f"{_named(name)} = {_named(formula)} = {short(round(value, 10))}"))
    turn = np.linspace(-math.pi, math.pi, 241)
    ratios = velocity_ratios(bar, at_unit_rate(assembly))
    for equation, ratio in zip(shown.equations(), ratios, strict=True):
        i, j = equation.pair
        roots = equation.roots(np.array([angles[i]]))[:, 0]
        push = equation.acceleration(angles, rates[i], pushes[i])
        names = COEFFICIENTS[equation.pair]
        blocks += [
            Heading(f"{x} = {v[i]}, {y} = {v[j]}", 2),
            Table(
                [
                    [p, q, r, s, t],
                    [*map(_named, names)],
                    [short(round(c, 10)) for c in equation[1:]],
                ]
            ),
            Maths(f"{theta[i]} = {degrees(angles[i], 2)},   {v[i]} = {_tangent(angles[i])}"),
            Maths(f"{v[j]} = {' or '.join(map(_tangent, roots))}"),
            Maths(
                f"{theta[j]} = {' or '.join(degrees(root, 2) for root in roots)};  here {degrees(angles[j], 2)}"
            ),
            Maths(
                f"{fraction(one[j], one[i])} = {number(ratio, 5)},   {one[j]} = {number(rates[j], 6)}\u00a0rad/s"
            ),
            Maths(
                f"{two[j]} = {number(push if math.isfinite(push) and abs(push) > 1e-9 else pushes[j], 7)}\u00a0rad/s²"
            ),
            Curve((theta[i], theta[j]), turn, equation.roots(turn), (angles[i], angles[j])),
        ]
    return blocks
