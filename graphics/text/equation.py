"""The vector equation behind a step, with what is known of each term."""

from typing import NamedTuple

from graphics.text.notation import Notation, point_name
from graphics.text.rich import fraction, italic, signed_sum, styled
from solver.analysis.series import Series
from solver.joints import joint_of
from solver.model.mechanism import GROUND, Circle, Part
from solver.model.quantities import DRAWN_AS, Kind, Quantity, Relation, angular, of_slider, total
from solver.polygons import plan
from solver.polygons.construction import Construction
from solver.polygons.polygon import Step

#: The direction of each known term of a joint.
_DIRECTIONS = {"ac": "⊥ {path}", "asn": "to the centre", "ar": "common normal"}


class Term(NamedTuple):
    """One vector of an equation. `direction` is empty where it is not known."""

    symbol: str
    size_known: bool
    direction: str
    negative: bool = False


class Equation(NamedTuple):
    """`text` is rich text. `terms` lists its vectors, for an equation that is solved by drawing."""

    text: str
    terms: tuple[Term, ...] = ()


def equation_of(step: Step, construction: Construction, order: int, notation: Notation) -> Equation:
    graph, move = construction.graph, step.move
    if isinstance(move, plan.Lay):
        sides = [plan.Side((move.relation,), ())]
    elif isinstance(move, plan.Read):
        sides = [plan.Side((move.relation,), (move.relation,))]
    elif isinstance(move, plan.Close):
        sides = list(move.sides)
    else:
        return Equation(_statement(step, construction, order, notation))
    sought = notation.symbol(total(order, sides[0].path[-1].end))
    found = isinstance(move, plan.Read)
    # What slides on a fixed straight guide is known to move along it.
    m, ends = graph.mechanism, [side.path for side in sides if len(side.path) == 1]
    guides = [m.sliders[r.owner] for [r] in ends if r.kind == "slip" and not r.backward]
    guided = any(s.on == GROUND and not isinstance(s.guide, Circle) for s in guides)
    sums, terms = [sought], [Term(sought, found, "known" if found else "∥ guide" * guided)]
    for side in sides:
        start = side.path[0].start
        mine = []
        if start not in graph.link_points[GROUND]:
            mine.append(Term(notation.symbol(total(order, start)), True, "known"))
        for relation in side.path:
            mine += _terms(relation, relation in side.open, construction, order, notation)
        sums.append(signed_sum((-1 if term.negative else 1, term.symbol) for term in mine))
        terms += mine
    if step.action in ("meet", "read", "place"):
        terms = [t._replace(size_known=True, direction=t.direction or "known") for t in terms]
    return Equation(" = ".join(sums), tuple(terms) if len(terms) > 1 else ())


def _terms(
    relation: Relation, is_open: bool, construction: Construction, order: int, notation: Notation
) -> list[Term]:
    head, tail = point_name(relation.head), point_name(relation.tail)
    graph = construction.graph
    parts: list[tuple[Kind, bool, str]] = []
    if relation.kind == "rigid" and graph.rate(relation):
        if order == 2:
            parts.append(("an", True, f"{head} → {tail}"))
        parts.append(("v" if order == 1 else "at", not is_open, f"⊥ {tail}{head}"))
    elif relation.kind not in ("rigid", "hinge"):
        path, kinds = "path", list[Kind](["ac", "asn"])
        if relation.joint is not None:
            joint = joint_of(graph.mechanism, relation.joint)
            path, kinds = "guide", [kind for kind, _ in joint.known_terms(graph.pose, construction)]
        parts += [(kind, True, _DIRECTIONS[kind].format(path=path)) for kind in kinds if order == 2]
        if relation.kind != "contact":
            parts.append(("vs" if order == 1 else "as", not is_open, f"∥ {path}"))
    terms = []
    for kind, known, direction in parts:
        symbol = notation.symbol(Quantity(kind, relation.head, relation.tail, relation.owner))
        if kind in DRAWN_AS:
            symbol = styled(DRAWN_AS[kind], symbol)
        terms.append(Term(symbol, known, direction, relation.backward))
    return terms


def _statement(step: Step, construction: Construction, order: int, notation: Notation) -> str:
    """The equation of a step that draws no relation."""
    move, m = step.move, construction.pose.mechanism
    if isinstance(move, plan.Copy):
        (p, q), link_point = move.base, move.link_points[0]
        a, b, c = (notation.vertex(s, order) for s in (p, q, link_point))
        first, second, third = map(point_name, (p, q, link_point))
        return f"{a}{c} : {a}{b} = {first}{third} : {first}{second}"
    if isinstance(move, plan.Follow):
        link, leader = (notation.symbol(angular(order, k)) for k in (move.link, move.leader))
        if move.number is None:
            return f"{link} = {leader}"
        drive = m.inputs[move.number].timed
        given = notation.symbol(angular(order, f"{drive.target}/{drive.relative_to}"))
        return f"{link} = {leader} {'+' if drive.target == move.link else '−'} {given}"
    if isinstance(move, plan.Auxiliary):
        symbols = (notation.symbol(total(order, move.link_point, foot)) for foot in move.feet)
        return ",  ".join(
            f"{s} ⊥ {point_name(foot)}{point_name(move.link_point)}"
            for s, foot in zip(symbols, move.feet, strict=True)
        )
    if step.action == "pole":
        fixed = [
            notation.symbol(total(order, link_point))
            for link_point in step.link_points
            if link_point.link is None
        ]
        return " = ".join([*fixed, "0"])
    if step.rate is None:
        quantity = total(order, step.link_points[0])
    elif step.rate.kind == "link":
        quantity = angular(order, step.rate.name)
    else:
        quantity = of_slider(m, "vs" if order == 1 else "as", step.rate.name)
    before = notation.symbol(
        Series(step.rate or Part("point", step.link_points[0].point), order - 1)
    )
    return f"{notation.symbol(quantity)} = {fraction('d' + before, 'd' + italic('t'))}"
