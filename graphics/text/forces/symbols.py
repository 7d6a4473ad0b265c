"""What each force is called. F_23 is the force of link 2 on link 3, and the ground is 1."""

import re

from graphics.text.display import Display
from graphics.text.notation import link_indices, link_name, point_name
from graphics.text.rich import italic, sub, sup
from solver.model.errors import listing
from solver.model.mechanism import Mechanism, Part
from solver.model.units import METRES, Dimension
from solver.statics.cycle import ForceSeries
from solver.statics.quantities import ForceQuantity


def force_symbol(m: Mechanism, quantity: ForceQuantity) -> str:
    kind, of, on, by, component = quantity
    couple = component == "couple"
    if kind == "load":
        if found := re.fullmatch(r"([A-Za-z])_?(\d*|[A-Z])", of):
            return italic(found[1]) + (sub(found[2]) if found[2] else "")
        return italic("T" if couple else "F") + sub(of)
    if kind == "weight":
        return italic("W") + sub(of)
    if kind == "inertia":
        return italic("T" if couple else "F") + sub(f"i{'' if of.isdigit() else ','}{of}")
    if kind == "shaking":
        return italic("M" if couple else "F") + sub("s")
    mark = sup(component) if component in ("n", "t") else ""
    if kind == "effort" and not couple:
        return italic("P") + mark + sub(m.inputs[int(of)].target)
    if kind == "effort":
        return italic("T") + link_indices(m, (by, on))
    if kind == "friction" or (kind == "pin" and couple):
        return italic("M" if couple else "F") + sup("f") + sub(of)
    letter = italic("M" if couple else "F") + mark
    # Two words would make too long a subscript, so the joint's name stands for the first.
    if by and all(len(link) < 3 or link == "ground" for link in (by, on)):
        return letter + link_indices(m, (by, on))
    return letter + sub(f"{of},{on}")


def series_symbol(m: Mechanism, series: ForceSeries) -> str:
    axis = f" {italic(series.component)}" if series.component in ("x", "y") else ""
    return force_symbol(m, series.quantity) + axis


def joint_name(m: Mechanism, part: Part) -> str:
    """Such as "pin A" or "the slider at B"."""
    if part.kind in ("pin", "spin"):
        return f"pin {point_name(part.name)}"
    if part.kind == "link":
        return link_name(part.name)
    if part.kind == "effort":
        return f"input {int(part.name) + 1}"
    if part.kind == "slider":
        return f"the guide at {point_name(m.sliders[part.name].point)}"
    return f"the {'contact' if part.kind == 'rolling' else part.kind} “{part.name}”"


def links_words(links: tuple[str, ...]) -> str:
    if len(links) > 1 and all(link.isdigit() for link in links):
        return f"links {listing(links)}"
    return listing(map(link_name, links))


def force_words(m: Mechanism, quantity: ForceQuantity) -> str:
    """What it is, in a few words."""
    kind, of, on, by, component = quantity
    noun = "couple" if component == "couple" else "force"
    if kind == "shaking":
        return "shaking moment about the origin" if noun == "couple" else "shaking force"
    if kind == "inertia":
        return f"inertia {noun} of {link_name(on)}"
    if kind == "effort":
        return f"effort on {link_name(on)}"
    if kind == "pin":
        return f"force of {link_name(by)} on {link_name(on)} at {point_name(of)}"
    if kind in ("load", "weight"):
        return f"{kind} on {link_name(on)}"
    return f"{noun} of {joint_name(m, Part(kind, of))} on {link_name(on)}"


def arm_text(display: Display, length: float) -> str:
    """A lever arm, in the unit of length that the display's torques have."""
    unit = display.unit(Dimension.TORQUE).rpartition("·")[2]
    return f"{length * METRES[display.own] / METRES[unit]:.4g}\u00a0{unit}"
