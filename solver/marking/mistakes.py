"""The known mistakes, each as the construction rerun with one step done wrong."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from solver.kinematics.assembly import Assembly
from solver.model.mechanism import GROUND, Input, Mechanism, Part
from solver.model.quantities import LinkPoint, Quantity, Relation, angular, of_slider, total
from solver.polygons import plan
from solver.polygons.construction import Construction, Constructor, construct
from solver.polygons.polygon import Mistakes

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

    `detail` is what else its message names: an input's number, some links, an image, a factor.
    `flips` tells which quantities may also have been written down with the opposite sense, and
    `spares` which may have been written down rightly though they were not drawn so.
    """

    kind: str
    drawing: Construction
    at: Quantity | None = None
    detail: Any = None
    flips: Callable[[Quantity], bool] = lambda _: False
    spares: Callable[[Quantity], bool] = lambda _: False


def input_quantities(m: Mechanism, given: Input) -> list[Quantity]:
    """The two rates that an input states, unless it is driven relative to a moving link."""
    drive = given.timed
    if drive.kind == "slider":
        return [of_slider(m, "vs", drive.target), of_slider(m, "as", drive.target)]
    if drive.kind == "point":
        return [total(order, LinkPoint(drive.target)) for order in (1, 2)]
    return [angular(k, drive.target) for k in (1, 2) if drive.relative_to in (None, GROUND)]


def known_mistakes(
    assembly: Assembly, constructor: Constructor, right: Construction
) -> Iterator[Mistake]:
    yield from _coriolis(constructor, right)
    yield from _normal(constructor, right)
    for number in range(len(assembly.mechanism.inputs)):
        yield from _input(constructor, number)
    for links, other in assembly.others():
        yield Mistake("other-assembly", construct(other.motion), detail=links)
    yield from _mirrored(constructor, right)
    yield from _relative(constructor, right)


def _coriolis(constructor: Constructor, right: Construction) -> Iterator[Mistake]:
    for name, slider in right.pose.sliders.items():
        at = of_slider(right.pose.mechanism, "ac", name)
        for kind, factor in (("omitted", 0.0), ("reversed", -1.0), ("halved", 0.5)):
            if slider.coriolis:
                drawing = constructor.draw(Mistakes(coriolis={name: factor}))
                yield Mistake(f"coriolis-{kind}", drawing, at, spares=at.__eq__)


def _normal(constructor: Constructor, right: Construction) -> Iterator[Mistake]:
    parts: dict[str, Quantity] = {}
    for quantity, *_ in right.vectors.values():
        if quantity.kind == "an" and quantity.owner:
            parts.setdefault(quantity.owner, quantity)

    def both(link: str, by_formula: bool) -> Iterator[Mistake]:
        for kind, factor in (("normal-omitted", 0.0), ("normal-reversed", -1.0)):
            drawing = _without_normal(constructor, link, by_formula, factor)
            yield Mistake(
                kind, drawing, parts[link], spares=lambda q: (q.kind, q.owner) == ("an", link)
            )

    for link in parts:
        yield from both(link, False)
    for move in _images_of(constructor):
        if move.link in parts:
            yield from both(move.link, True)


def _images_of(constructor: Constructor) -> list[plan.Copy]:
    return [move for move in constructor.moves if isinstance(move, plan.Copy)]


def _without_normal(
    constructor: Constructor, link: str, by_formula: bool, factor: float
) -> Construction:
    """With `by_formula`, further points come from the link's α and its true ω²."""
    mistakes = Mistakes(normal={link: factor})
    drawing = constructor.draw(mistakes)
    if not by_formula:
        return drawing
    part, positions = Part("link", link), constructor.graph.positions
    spin = 1j * drawing.acceleration.rates[part] - drawing.velocity.rates[part] ** 2
    taken = {
        total(2, link_point).name: drawing.acceleration.vertices[base]
        + spin * (positions[link_point.point] - positions[base.point])
        for owner, (base, _), link_points in _images_of(constructor)
        for link_point in link_points
        if owner == link
    }
    return constructor.draw(mistakes._replace(taken=taken))


def _input(constructor: Constructor, number: int) -> Iterator[Mistake]:
    m = constructor.pose.mechanism
    drive = m.inputs[number]

    def mistake(kind: str, **rates: complex) -> Mistake:
        drawing = constructor.draw(inputs=m.with_input(number, **rates).inputs)
        # The given rates may have been copied rightly from the problem.
        return Mistake(kind, drawing, detail=number, spares=input_quantities(m, drive).__contains__)

    for rate in dict.fromkeys((drive.acceleration, -drive.acceleration)):
        yield mistake("input-reversed", velocity=-drive.velocity, acceleration=rate)
    if drive.acceleration:
        yield mistake("input-acceleration-omitted", acceleration=0.0)
    if drive.timed.kind == "link":
        yield mistake("rpm-as-rad-s", velocity=drive.velocity.real * 60 / math.tau)


def _mirrored(constructor: Constructor, right: Construction) -> Iterator[Mistake]:
    """About the line on which the image was drawn, or about the link's first two points."""
    m, positions = right.pose.mechanism, right.graph.positions
    images = [
        (link, base, wrong)
        for link, base, link_points in _images_of(constructor)
        for wrong in (*((link_point,) for link_point in link_points), link_points)
    ]
    for link in m.moving_links:
        link_points = [LinkPoint(point) for point in m.links[link].points]
        images += [
            (link, (link_points[0], link_points[1]), (link_point,))
            for link_point in link_points[2:]
        ]
    for link, (p, q), wrong in dict.fromkeys(images):
        axis = positions[q.point] - positions[p.point]
        for orders in ((1,), (2,), (1, 2)):
            taken = {}
            for order, link_point in product(orders, wrong):
                a, b = (right.polygon(order).vertices[end] for end in (p, q))
                place = (positions[link_point.point] - positions[p.point]) / axis
                taken[total(order, link_point).name] = a + (b - a) * place.conjugate()
            drawing = constructor.draw(Mistakes(taken=taken))
            image = link, (p, q, wrong[0]), orders
            yield Mistake("image-mirrored", drawing, total(orders[0], wrong[0]), image)


def _relative(constructor: Constructor, right: Construction) -> Iterator[Mistake]:
    turns_with = right.graph.turns_with

    def mistake(part: Part | None, relation: Relation, drawing: Construction, but: str) -> Mistake:
        flips = partial(relative, part, but)
        return Mistake("relative-reversed", drawing, None, (part, relation), flips)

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
        yield mistake(part, relation, right, "")
        # The wrong sense may have been carried on into a Coriolis term.
        rate = (
            angular(1, part.name)
            if part.kind == "link"
            else of_slider(right.pose.mechanism, "vs", part.name)
        )
        drawing = constructor.draw(Mistakes(taken={rate.name: -right.value(rate)}))
        yield mistake(part, relation, drawing, rate.kind)
    if read:
        yield mistake(None, read[0][1], right, "")
