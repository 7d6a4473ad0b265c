"""Which quantities a construction shows for each part."""

from solver.model.mechanism import GROUND, Circle, Mechanism
from solver.model.quantities import Kind, LinkPoint, Quantity, of_contact, of_slider, total
from solver.polygons.construction import Construction


def link_quantities(construction: Construction, link: str) -> list[Quantity]:
    """The relative vectors that the construction draws for a link."""
    return [
        vector.quantity
        for vector in construction.vectors.values()
        if vector.quantity.owner == link and vector.quantity.kind in ("v", "an", "at")
    ]


def slider_quantities(construction: Construction, name: str) -> list[Quantity]:
    m = construction.pose.mechanism
    slider = m.sliders[name]
    kinds: list[Kind] = ["vs", "as"]
    if isinstance(slider.guide, Circle):
        kinds.append("asn")
    if construction.graph.turns_with(slider.on) == GROUND:
        return [of_slider(m, kind, name) for kind in kinds]
    kinds.append("ac")
    under = [total(order, LinkPoint(slider.point, slider.on)) for order in (1, 2)]
    return [*(of_slider(m, kind, name) for kind in kinds), *under]


def rolling_quantities(m: Mechanism, name: str) -> list[Quantity]:
    """On a moving track, the two coincident points share a velocity but not an acceleration."""
    wheel, point = m.rolling[name], m.contacts[name]
    if wheel.on == GROUND:
        return [of_contact(m, name)]
    over, under = LinkPoint(point, wheel.link), LinkPoint(point, wheel.on)
    return [of_contact(m, name), total(1, over), total(2, over), total(2, under)]
