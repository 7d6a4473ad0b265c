"""An input as a problem states it: an angle from dead centre, say, or a wheel centre's speed."""

import cmath
import math
import re

import numpy as np

from solver.analysis.extremes import extremes
from solver.analysis.four_bar import four_bar
from solver.analysis.jumps import jumps
from solver.analysis.series import Series
from solver.editing.sketch import rounded
from solver.files.linear_rates import read_stated_rate
from solver.joints.outline import BASE, END, NOSE
from solver.kinematics.assembly import Assembly
from solver.model.errors import KinegonError, listing, quoted
from solver.model.mechanism import GROUND, Mechanism, Part
from solver.model.motion import as_driven
from solver.model.units import Dimension, split_sense
from solver.model.view_units import ViewUnits

_DIRECTIONS = {
    r"horizontal|\+?x(?:[- ]axis)?": 0.0,
    r"(?:upward )?vertical|\+?y(?:[- ]axis)?": math.pi / 2,
    r"-x(?:[- ]axis)?": math.pi,
    r"downward vertical|-y(?:[- ]axis)?": -math.pi / 2,
}
_FAR = r"(?:inner |top )?dead[- ]cent(?:re|er)|i\.?d\.?c\.?|t\.?d\.?c\.?"
_LIFT = r"(?:(?:start|beginning) of (?:the )?)?(?:lift|rise|ascent|nose)|end of (?:the )?flank"
_NEAR = r"(?:outer|bottom) dead[- ]cent(?:re|er)|o\.?d\.?c\.?|b\.?d\.?c\.?"
_HEIGHTS = ((_FAR, "highest"), (_NEAR, "lowest"))


def references(m: Mechanism, number: int) -> list[str]:
    """What an input's angle can be measured from."""
    found = ["horizontal", "vertical"]
    if not number and any(cam.nose for cam in m.cams.values()):
        found += ["start of lift", "end of flank", "start of nose"]
    elif not number and m.cams and any(s.on == GROUND for s in m.sliders.values()):
        found += ["lowest position", "highest position"]
    elif not number and (any(s.on == GROUND for s in m.sliders.values()) or four_bar(m)):
        found += ["inner dead centre", "outer dead centre"]
    if len(m.ground_points) > 1:
        found.append("".join(m.ground_points[:2]))
    others = [
        k for k in m.moving_links if k != m.inputs[number].target and len(m.links[k].points) > 1
    ]
    return found + [f"link {name}" for name in others]


def rests_on_dimensions(text: str) -> bool:
    """Whether a position is given by way of the mechanism's own shape."""
    words = re.split(r"\s(?:from|past|after|at)\s+(?:the\s+)?", text.strip().lower())
    return len(words) > 1 and not any(re.fullmatch(way, words[-1]) for way in _DIRECTIONS)


def read_position(text: str, m: Mechanism, number: int, assembly: Assembly | None) -> float:
    """Read "30", "30 cw from vertical", "45 from dead centre" or "link 3 at 60"."""
    drive, units = m.inputs[number], ViewUnits.of(m)
    if not number and (found := re.fullmatch(r"(?i)link +(.+?) +at +(.+)", text.strip())):
        if found[1] not in m.moving_links:
            known = listing(m.moving_links, "or")
            raise KinegonError(f"There is no link {quoted(found[1])}. Use {known}.")
        angle = units.read(found[2], Dimension.ANGLE)
        return _where(_assembled(assembly), Series(Part("link", found[1]), 0), angle)
    amount, *rest = re.split(r"(?i)\s+(?:from|past|after)\s+(?:the\s+)?", text.strip(), maxsplit=1)
    if drive.kind != "link" or not rest:
        return units.read(text, Dimension.of(drive.kind == "link", 0))
    angle, reference = units.read(amount, Dimension.ANGLE), rest[0]
    base = assembly.motion.links[drive.relative_to or GROUND].angle if assembly else 0.0
    for pattern, direction in _DIRECTIONS.items():
        if re.fullmatch(pattern, reference.lower()):
            return (direction + angle - base) % math.tau
    for a in m.ground_points:
        for b in m.ground_points:
            if a != b and re.fullmatch(rf"{re.escape(a)}[-– ]?{re.escape(b)}", reference):
                return (cmath.phase(m.points[b] - m.points[a]) + angle - base) % math.tau
    link = re.sub(r"(?i)^link\s+", "", reference)
    # A follower is said to be high when it is far from its cam, whichever way it faces.
    far, near = (f"{p}|{h}(?: position| point)?" if m.cams else p for p, h in _HEIGHTS)
    dead = re.fullmatch(f"{far}|({near})|({_LIFT})", reference.lower())
    if not dead and (link not in m.moving_links or link == drive.target):
        known = listing(references(m, number), "or")
        raise KinegonError(f"{quoted(reference)} is nothing to measure from. Use {known}.")
    assembly = _assembled(assembly)
    if not dead:
        return _from_link(assembly, number, link, angle)
    if number:
        raise KinegonError("Only the first input has a dead centre. Give the angle from a link.")
    # A crank "has turned" from dead centre in the sense of its own rotation.
    clockwise = as_driven(assembly.motion).inputs[0].velocity.real < 0
    if split_sense(amount)[1] is None and clockwise:
        angle = -angle
    # A plain disc begins to lift its follower where that is lowest.
    is_disc = m.cams and not any(cam.nose for cam in m.cams.values())
    if dead[2] and (dead[2].endswith(("flank", "nose")) or not is_disc):
        return (_junction(assembly, clockwise, dead[2]) + angle) % math.tau
    return (_dead_centre(assembly, far=not (dead[1] or dead[2])) + angle) % math.tau


def _junction(assembly: Assembly, clockwise: bool, wanted: str) -> float:
    """The input's angle where a rising follower leaves the base circle, or meets the nose."""
    (low, high), sense = assembly.cycle[:2], -1 if clockwise else 1
    for jump in jumps(assembly, low - 0.01 * assembly.cycle.full_turn, high):
        left, met = (jump.below, jump.above)[::sense]
        if met == NOSE if wanted.endswith(("flank", "nose")) else left == BASE:
            # A flank is taken to reach a hair beyond its ends, so each is entered by a little more.
            into = -3 if wanted.endswith("flank") else 1
            exact = math.degrees(jump.at + sense * into * END)
            is_round = abs(exact - round(exact, 3)) < 1e-6 and not wanted.endswith("nose")
            return math.radians(round(exact, 3 if is_round else 7))
    raise KinegonError("No cam has such a place here. Give the angle from the horizontal.")


def _assembled(assembly: Assembly | None) -> Assembly:
    if assembly is None:
        raise KinegonError(
            "That needs a mechanism that assembles. Mend it first, or give a plain number."
        )
    return assembly


def read_rate(text: str, m: Mechanism, number: int, order: int) -> float:
    """Read a rate. A wheel's may be its centre's, and a crank's may be its pin's."""
    return read_stated_rate(text, ViewUnits.of(m).read, m, m.inputs[number].subject(order), order)


def _dead_centre(assembly: Assembly, far: bool) -> float:
    """The input's angle with the piston, or a four-bar's rocker pin, farthest from the crank."""
    m = assembly.mechanism
    crank = m.links[m.inputs[0].target].points if m.inputs[0].kind == "link" else ()
    pivots = [point for point in crank if point in m.ground_points]
    ends = [s.point for s in m.sliders.values() if s.on == GROUND]
    ends += [bar.pins[2]] if (bar := four_bar(m)) else []
    if not pivots or not ends:
        raise KinegonError("This mechanism has no dead centre. Give the angle from the horizontal.")
    [found] = extremes(assembly, [Series(Part("point", ends[-1]), 0, relative_to=pivots[0])])
    return math.radians(round(math.degrees(found[far].at), 6))


def _from_link(assembly: Assembly, number: int, link: str, angle: float) -> float:
    """The nearest position at which the driven link stands at `angle` from another."""
    drive, links = assembly.mechanism.inputs[number], assembly.motion.links
    if number:
        return (links[link].angle + angle - links[drive.relative_to or GROUND].angle) % math.tau
    return _where(assembly, Series(Part("link", drive.target), 0, relative_to=link), angle)


def _where(assembly: Assembly, series: Series, angle: float) -> float:
    """The first input's nearest position at which a link has an angle."""
    low, high = assembly.cycle[:2]
    turning, scale = assembly.mechanism.inputs[0].kind == "link", assembly.branch.scale
    for _ in range(6):
        xs = np.linspace(low, high, 361)
        miss = np.angle(np.exp(1j * (series.values(assembly.sweep(xs, 1)) - angle)))
        crossed = np.flatnonzero((miss[:-1] * miss[1:] <= 0) & (abs(np.diff(miss)) < 1))
        if not len(crossed):
            other = f"link {series.relative_to}" if series.relative_to else "+x"
            raise KinegonError(
                f"Link {series.part.name} never stands at that angle from {other}. Try the other "
                "sense, or its other end."
            )
        apart = xs[crossed] - assembly.position
        i = crossed[abs(np.angle(np.exp(1j * apart)) if turning else apart).argmin()]
        low, high = xs[i], xs[i + 1]
        if high - low < 1e-11 * scale:
            break
    middle = float(low + high) / 2
    return math.radians(round(math.degrees(middle), 8)) if turning else rounded(middle, 10, scale)
