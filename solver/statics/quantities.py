"""The forces and couples that have names, such as F_23 or the effort."""

from typing import NamedTuple

from solver.model.mechanism import GROUND, Part
from solver.model.units import Dimension
from solver.model.vectors import Value
from solver.statics.actions import Action
from solver.statics.equilibrium import Forces
from solver.statics.frame import Connection

#: The kinds that are known before any reaction is.
APPLIED = ("load", "weight", "inertia")


class ForceQuantity(NamedTuple):
    """What the link `by` exerts `on` another, or what is applied to it.

    `kind` is one of `APPLIED`, "shaking", or the kind of a connection, and `of` says which one.
    `component` is "n" along a line, "t" across it, "couple", or nothing for a whole force.
    """

    kind: str
    of: str
    on: str
    by: str = ""
    component: str = ""

    @property
    def dimension(self) -> Dimension:
        return Dimension.TORQUE if self.component == "couple" else Dimension.FORCE

    @property
    def name(self) -> str:
        """As an answers file spells it."""
        couple = self.component == "couple"
        if self.kind == "effort":
            return f"effort_{int(self.of) + 1}"
        if self.kind in ("inertia", "shaking"):
            return f"{'T' if couple else 'F'}{self.kind[0]}_{self.of}".rstrip("_")
        return f"{'M' if couple else 'F' + self.component}_{self.of}@{self.on}"

    @property
    def part(self) -> Part:
        """What to highlight for it."""
        if self.kind in ("weight", "inertia", "effort", "shaking"):
            return Part("link", self.on)
        return Part("point" if self.kind == "pin" else self.kind, self.of)

    def reversed(self) -> "ForceQuantity":
        """The reaction to it."""
        return self._replace(on=self.by, by=self.on)


def of_connection(c: Connection, component: str = "") -> ForceQuantity:
    return ForceQuantity(*c.part, c.link, c.by, component)


def of_action(action: Action, component: str = "") -> ForceQuantity:
    return ForceQuantity(action.kind, action.name, action.link, "", component)


def force_quantities(forces: Forces) -> list[ForceQuantity]:
    """Everything that is found: the efforts, the reactions from the output back, and inertia."""
    m, efforts, found = forces.pose.mechanism, [], []
    for c in (c for group in reversed(forces.frame.groups) for c in group.connections):
        if c.part.kind == "effort":
            efforts.append(of_connection(c, "couple" if c.reactions[0].force is None else ""))
        elif c.part.kind != "spin":
            found.append(of_connection(c))
            if c.part.kind == "slider" and len(c.reactions) > 1:
                found.append(of_connection(c, "couple"))
    for action in forces.applied:
        if action.kind == "inertia":
            mass = m.masses[action.link]
            found += [of_action(action)] * bool(mass.mass)
            found += [of_action(action, "couple")] * bool(mass.moment_of_inertia(1.0))
    if forces.inertia:
        found += [ForceQuantity("shaking", "", GROUND, "", part) for part in ("", "couple")]
    return [*sorted(efforts, key=lambda effort: int(effort.of)), *found]


def force_value(forces: Forces, quantity: ForceQuantity) -> Value:
    """A force as a vector, or a couple as a signed number."""
    kind, of, on, by, component = quantity
    couple = component == "couple"
    if kind == "shaking":
        return forces.shaking[couple]
    if kind in APPLIED:
        own = [a for a in forces.applied if (a.kind, a.name) == (kind, of)]
        return sum(a.couple if couple else a.force for a in own)
    if kind == "pin" and not couple and not by:
        return forces.pins[of][on]
    part = Part(kind, of)
    sign, link = (1, on) if (part, on) in forces.carried else (-1, by)
    return sign * forces.carried[part, link][couple]
