"""Chooses which cases of a long test the usual run takes. `pytest -m exhaustive` runs the rest."""

import random
from functools import cache

from solver.files.examples import example_names, load_example
from tests.support.textbook import named

#: What sets a mechanism apart that its joints and inputs do not show.
_SPECIAL = ("triad", "parallelogram")


@cache
def traits(name):
    """Each kind of joint, guide and input that a mechanism has."""
    m = load_example(name) if name in example_names() else named(name)
    found = {word for word in _SPECIAL if word in name} | {("inputs", len(m.inputs) > 1)}
    found |= {("input", drive.kind) for drive in m.inputs} | {("forces", m.has_forces)}
    found |= {("joint", part.kind) for part in m.pairs} or {"pins only"}
    found |= {(type(s.guide), s.on == "ground") for s in m.sliders.values()}
    return frozenset(found)


def covering(names, seed):
    """A few of the mechanisms, which have among them every trait that any has."""
    names, chosen = random.Random(seed).sample(names, len(names)), []
    lacking = set().union(*map(traits, names))
    while lacking:
        chosen.append(max(names, key=lambda name: len(traits(name) & lacking)))
        lacking -= traits(chosen[-1])
    return chosen
