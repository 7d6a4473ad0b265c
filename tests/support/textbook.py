"""Mechanisms from the textbooks, beyond the bundled cases, and a short way to write them."""

import cmath
import json
import math
from dataclasses import replace
from pathlib import Path

from solver import load
from solver.files.validate import validate
from solver.model.mechanism import Cartesian, Circle, Input, Line, Link, Mechanism, Rolling, Slider
from solver.model.shapes import link_shape

_CASES = Path(__file__).parents[1] / "cases"
CASES = sorted(path.stem for path in _CASES.glob("*.toml"))
G = "ground"
UP = math.pi / 2


def case_path(name):
    return str(_CASES / f"{name}.toml")


def expected(name):
    return json.loads((_CASES / f"{name}.expected.json").read_text("utf-8"))


def named(name):
    """A case, or one of `TEXTBOOK`."""
    return TEXTBOOK[name] if name in TEXTBOOK else load(case_path(name))


def polar(length, degrees):
    return cmath.rect(length, math.radians(degrees))


def turning(link, degrees, relative_to=None, rates=(3.0, -2.0, 5.0)):
    return Input("link", link, math.radians(degrees), *rates, relative_to)


def sliding(slider, travel, rates=(2.0, 1.0, -3.0)):
    return Input("slider", slider, travel, *rates)


def build(points, links, *inputs, sliders=None, rolling=None):
    """`links` reads "ground: O Q; 2: O A 3; …", where a closing number is the link's length."""
    table = {}
    for entry in links.split(";"):
        name, words = entry.split(":")
        held = words.split()
        length = float(held.pop()) if held[-1][0].isdigit() else None
        table[name.strip()] = Link(tuple(held), length)
    points = {name: complex(position) for name, position in points.items()}
    mechanism = Mechanism("cm", "", "", points, table, sliders or {}, rolling or {}, inputs)
    validate(mechanism)
    return mechanism


def apex(p, q, a, b, side=1):
    """The point `a` from p and `b` from q, on the left (+1) or right of the way from p to q."""
    d = abs(q - p)
    x = (d * d + a * a - b * b) / (2 * d)
    return p + (q - p) / d * complex(x, side * math.sqrt(max(a * a - x * x, 0)))


def four_bar(crank, coupler, rocker, ground, degrees, side=1, sketched_at=None):
    a = polar(crank, degrees if sketched_at is None else sketched_at)
    points = {"O": 0, "Q": ground, "A": a, "B": apex(a, ground, coupler, rocker, side)}
    links = f"ground: O Q; 2: O A {crank}; 3: A B {coupler}; 4: Q B {rocker}"
    return build(points, links, turning("2", degrees))


def slider_crank(crank, rod, degrees, offset=0.0, side=1):
    a = polar(crank, degrees)
    b = complex(a.real + side * math.sqrt(max(rod**2 - (offset - a.imag) ** 2, 0)), offset)
    return build(
        {"O": 0, "A": a, "B": b},
        f"ground: O; 2: O A {crank}; 3: A B {rod}; 4: B",
        turning("2", degrees),
        sliders={"s": Slider("B", G, Line("O", 0, offset), "4")},
    )


def slotted_lever(crank, apart, degrees, offset=0.0):
    """The lever's pivot Q is `apart` below the crank's."""
    a, q = polar(crank, degrees), -1j * apart
    return build(
        {"O": 0, "Q": q, "A": a, "T": q + 2 * (a - q)},
        f"ground: O Q; 2: O A {crank}; 3: A; 4: Q T",
        turning("2", degrees),
        sliders={"s": Slider("A", "4", Line("Q", 0, offset), "3")},
    )


def rocker_chain(links):
    """A crank that swings a row of rockers, each by a rod from the one before."""
    points, moving = {"G0": 0, "P0": 1j}, ["crank: G0 P0"]
    for i in range(1, links // 2):
        points |= {f"G{i}": 10 * i, f"P{i}": 10 * i + 1j * (4 + i % 2)}
        moving += [f"rod{i}: P{i - 1} P{i}", f"rocker{i}: G{i} P{i}"]
    ground = "ground: " + " ".join(name for name in points if name[0] == "G")
    return build(points, "; ".join([ground, *moving]), turning("crank", 90))


def exact(assembly):
    """The mechanism drawn in this pose with every link's shape stated, so the sketch may stray."""
    m, links = assembly.resketched(), {}
    for name in m.moving_links:
        _, *shape = link_shape(m, name).items()
        place = {point: Cartesian(z.real, z.imag) for point, z in shape[1:]}
        links[name] = replace(
            m.links[name], length=abs(shape[0][1]) if shape else None, place=place
        )
    return replace(m, links={**m.links, **links})


def driven_by(mechanism, *inputs):
    return replace(mechanism, inputs=inputs)


def _whitworth():
    a, q = polar(5, 30), -2j
    t = q - 4 * (a - q) / abs(a - q)
    return build(
        {"O": 0, "Q": q, "A": a, "T": t, "R": 9 - 2j},
        "ground: O Q; 2: O A 5; 3: A; 4: Q T 4; 5: T R 12; 6: R",
        turning("2", 30),
        sliders={"slot": Slider("A", "4", Line("Q"), "3"), "ram": Slider("R", G, Line("Q"), "6")},
    )


def _trammel(drive):
    return build(
        {"O": 0, "A": 4, "B": 3j, "P": 8 - 3j},
        "ground: O; 2: A; 3: B A P 5; 4: B",
        drive,
        sliders={"x": Slider("A", G, Line("O"), "2"), "y": Slider("B", G, Line("O", UP), "4")},
    )


def _oldham():
    u = polar(1, 40)
    return build(
        {"O": 0, "Q": 2, "A": 4 * u, "B": 2 + 4j * u, "C": 2 * u.real * u},
        "ground: O Q; 2: O A; 3: C; 4: Q B",
        turning("2", 40),
        sliders={
            "first": Slider("C", "2", Line("O"), "3"),
            "second": Slider("C", "4", Line("Q"), "3"),
        },
    )


def _peaucellier():
    a = 2 + polar(2, 20)
    b, c = (apex(0, a, 5, 2, side) for side in (1, -1))
    return build(
        {"O": 0, "Q": 2, "A": a, "B": b, "C": c, "P": b + c - a},
        "ground: O Q; 2: Q A 2; 3: O B 5; 4: O C 5; 5: A B 2; 6: A C 2; 7: B P 2; 8: C P 2",
        turning("2", 20),
    )


def _six_bar(links, link, tail, head, **extra):
    points = {"O": 0, "Q": 8, "A": 1 + 2j, "B": 7 + 6j, "C": 3 + 7j, "D": 11 + 4j, "E": 9 + 11j}
    points |= extra
    degrees = math.degrees(cmath.phase(points[head] - points[tail]))
    points = {name: p for name, p in points.items() if f" {name}" in links}
    return build(points, links, turning(link, degrees))


_WATT_1 = "ground: O Q; 2: O A; 3: A B C; 4: Q B D; 5: C E; 6: D E"
_WATT_2 = "ground: O Q R; 2: O A; 3: A B; 4: Q B D; 5: D E; 6: R E"
_STEPHENSON_1 = "ground: O Q; 2: O A C; 3: A B; 4: Q B D; 5: C E; 6: D E"
_STEPHENSON_2 = "ground: O Q; 2: O A C; 3: A B; 4: B D E; 5: C E; 6: Q D"
_STEPHENSON_3 = "ground: O Q R; 2: O A; 3: A B C; 4: Q B; 5: C E; 6: R E"


def _triad(slider_leads):
    """A floating link on a crank's rod and two more leads, of which some are blocks."""
    points = {"O": 0, "Q": 17 - 2j, "R": 29 + 4j, "A": polar(2, 50), "B": 13 + 11j}
    points |= {"C": 16 + 8.5j, "D": 21.5 + 15j}
    leads = ["5: Q C", "6: R D"]
    sliders = {}
    for i, (link, point, angle) in enumerate([("5", "C", 0.1), ("6", "D", 0.9)][:slider_leads]):
        leads[i] = f"{link}: {point}"
        offset = (points[point] / cmath.rect(1, angle)).imag
        sliders[f"s{link}"] = Slider(point, G, Line("O", angle, offset), link)
    links = f"ground: O Q R; 2: O A; 3: A B; 4: B C D; {'; '.join(leads)}"
    return build(points, links, turning("2", 50), sliders=sliders)


def _gears(inside=False):
    return build(
        {"O": 0, "Q": 4 if inside else 8, "A": 2, "B": 10},
        "ground: O Q; 2: O A; 3: Q B",
        turning("2", 0),
        rolling={"mesh": Rolling("2", "O", 2, "3", Circle("Q", 6, inside))},
    )


def _epicyclic(ring, *inputs):
    """A sun of radius 2 and a planet of 1.5, in a ring of 5 that is the link `ring`."""
    return build(
        {"O": 0, "C": 3.5, "S": 2j, "P": 3.5 + 1.5j} | ({} if ring == G else {"R": -5}),
        "ground: O; arm: O C; sun: O S; planet: C P" + ("" if ring == G else "; ring: O R"),
        *inputs,
        rolling={
            "inner": Rolling("planet", "C", 1.5, "sun", Circle("O", 2)),
            "outer": Rolling("planet", "C", 1.5, ring, Circle("O", 5, True)),
        },
    )


def _five_bar(*inputs, rolling=None):
    return build(
        {"O": 0, "Q": 6, "A": polar(1, 100), "B": 6 + polar(1.5, 60), "P": 3 + 7j},
        "ground: O Q; 2: O A; 3: A P; 4: B P; 5: Q B",
        *inputs,
        rolling=rolling,
    )


def _rack(drive):
    return build(
        {"O": 0, "A": 2, "R": -3 - 2j},
        "ground: O; pinion: O A; rack: R",
        drive,
        sliders={"s": Slider("R", G, Line("O", 0, -2), "rack")},
        rolling={"mesh": Rolling("pinion", "O", 2, "rack", Line("R"))},
    )


def _wheel(points, links, *inputs, on=G, sliders=None):
    """A wheel of radius 2 about C, on the x axis of a link that holds O."""
    rolling = {"tyre": Rolling("wheel", "C", 2, on, Line("O"))}
    return build({"O": 0, "C": 9 + 2j} | points, links, *inputs, sliders=sliders, rolling=rolling)


def _parallel_cranks(degrees):
    a = polar(2, degrees)
    mechanism = build(
        {"O": 0, "Q": 5, "R": 9, "A": a, "B": a + 5, "C": a + 9},
        "ground: O Q R; 2: O A 2; 3: A B C 5; 4: Q B 2; 5: R C 2",
        turning("2", degrees),
    )
    rod = replace(mechanism.links["3"], place={"C": Cartesian(9, 0)})
    return replace(mechanism, links={**mechanism.links, "3": rod})


_CRANK_ROCKER = four_bar(2, 6, 7, 5, 70)

TEXTBOOK = {
    "parallelogram": four_bar(2, 5, 2, 5, 60),
    "crossed": four_bar(2, 5, 2, 5, 60, side=-1),
    "crossed-long": four_bar(5, 2, 5, 2, 60, side=-1),
    "rhombus": four_bar(3, 3, 3, 3, 60),
    "kite": four_bar(2, 5, 5, 2, 60),
    "kite-rocker": four_bar(2, 2, 5, 5, 60),
    "change-point": four_bar(2, 6, 3, 5, 60),
    "drag-link": four_bar(5, 6, 7, 2, 60),
    "triple-rocker": four_bar(4, 3, 3.5, 5, 40),
    "double-rocker": four_bar(5, 2, 6, 7, 60),
    "coupler-driven": driven_by(four_bar(5, 2, 6, 7, 60), turning("3", 45)),
    "relative-driven": driven_by(_CRANK_ROCKER, turning("3", 10, "2")),
    "rocker-driven": driven_by(_CRANK_ROCKER, turning("4", 100)),
    "knee-driven": driven_by(_CRANK_ROCKER, turning("4", 45, "3")),
    "across-driven": driven_by(_CRANK_ROCKER, turning("4", 30, "2")),
    "knee-driven-kite": driven_by(four_bar(2, 2, 5, 5, 60), turning("3", 20, "2")),
    "knee-driven-slider": driven_by(slider_crank(3, 3, 40), turning("3", -80, "2")),
    "rod-equals-crank": slider_crank(3, 3, 40),
    "short-rod": slider_crank(3, 2, 20),
    "offset-change-point": slider_crank(2, 3, 40, offset=1),
    "through-pivot": slotted_lever(3, 3, 20),
    "ram-through-pivot": driven_by(slotted_lever(3, 3, 20), sliding("s", 5)),
    "offset-lever": slotted_lever(2, 6, 20, offset=1.5),
    "offset-lever-limited": slotted_lever(4, 5, 60, offset=2),
    "whitworth": _whitworth(),
    "trammel": _trammel(turning("3", -40)),
    "ladder": _trammel(sliding("x", 4)),
    "oldham": _oldham(),
    "peaucellier": _peaucellier(),
    "watt-1": _six_bar(_WATT_1, "2", "O", "A"),
    "watt-2": _six_bar(_WATT_2, "2", "O", "A", R=16 + 9j),
    "stephenson-1": _six_bar(_STEPHENSON_1, "2", "O", "A"),
    "class-four": _six_bar(_STEPHENSON_2, "6", "Q", "D", C=-1 + 5j),
    "stephenson-2": _six_bar(_STEPHENSON_2, "2", "O", "A", C=-1 + 5j),
    "stephenson-3": _six_bar(_STEPHENSON_3, "2", "O", "A", R=14 + 2j),
    "limited-triad": _six_bar(_STEPHENSON_3, "6", "R", "E", R=14 + 2j),
    "triad-one-block": _triad(1),
    "triad-two-blocks": _triad(2),
    "boom": build(
        {"O": 0, "Q": 1 - 2j, "H": 4 + 2j, "T": 10 + 5j, "M": 2.5},
        "ground: O Q; boom: O T H; barrel: Q M; rod: H",
        sliding("ram", 5),
        sliders={"ram": Slider("H", "barrel", Line("Q"), "rod")},
    ),
    "five-bar": _five_bar(turning("2", 100), turning("5", 60, rates=(-1.0, 4.0, 2.0))),
    "five-bar-tip": _five_bar(Input("point", "P", 3 + 7j, 1 + 2j, -3 + 1j, 2j)),
    "geared-five-bar": _five_bar(
        turning("2", 100), rolling={"mesh": Rolling("2", "O", 4, "5", Circle("Q", 2))}
    ),
    "gears": _gears(),
    "ring-gear": _gears(inside=True),
    "epicyclic": _epicyclic(G, turning("sun", 90)),
    "differential": _epicyclic(
        "ring", turning("sun", 90), turning("ring", 180, rates=(-1.0, 4.0, 2.0))
    ),
    "pinion-driven": _rack(turning("pinion", 0)),
    "rack-driven": _rack(sliding("s", -3)),
    "driven-wheel": _wheel({"P": 9 + 4j}, "ground: O; wheel: C P", turning("wheel", 90)),
    "pulled-wheel": _wheel(
        {"Q": 3j, "A": 3j + polar(1, 60), "P": 9.5 + 3j},
        "ground: O Q; 2: Q A; 3: A P; wheel: C P",
        turning("2", 60),
    ),
    "wheel-on-lever": _wheel(
        {"T": 14, "Q": 4 + 5j},
        "ground: O Q; lever: O T; arm: Q C; wheel: C",
        turning("lever", 0),
        on="lever",
    ),
    "cam-and-roller": build(
        {"O": 0, "Q": 7 + 5j, "K": 1, "C": 1 + 4j},
        "ground: O Q; cam: O K; roller: C; follower: Q C",
        turning("cam", 0),
        rolling={"contact": Rolling("roller", "C", 1, "cam", Circle("K", 3))},
    ),
    "curved-guide": build(
        {"O": 0, "Q": 5, "A": polar(2, 70), "B": apex(polar(2, 70), 5, 6, 7)},
        "ground: O Q; 2: O A 2; 3: A B 6; 4: B",
        turning("2", 70),
        sliders={"s": Slider("B", G, Circle("Q", 7), "4")},
    ),
    "bead-on-hoop": build(
        {"O": 0, "K": 3, "B": 3 + 2j},
        "ground: O; hoop: O K; bead: B",
        sliding("s", math.pi),
        turning("hoop", 0),
        sliders={"s": Slider("B", "hoop", Circle("K", 2), "bead")},
    ),
    "wedge": build(
        {"O": 0, "W": 2, "F": 5 + 3j},
        "ground: O; wedge: W; follower: F",
        sliding("base", 2),
        sliders={
            "base": Slider("W", G, Line("O"), "wedge"),
            "face": Slider("F", "wedge", Line("W", UP / 2)),
            "lift": Slider("F", G, Line("O", UP, -5), "follower"),
        },
    ),
    "wheel-by-its-centre": _wheel(
        {"P": 9 + 4j},
        "ground: O; wheel: C P",
        sliding("s", 9),
        sliders={"s": Slider("C", G, Line("O", 0, 2))},
    ),
    "rod-over-a-corner": build(
        {"O": 0, "C": 3j, "A": 4, "T": -4 + 6j},
        "ground: O C; 2: A T",
        sliding("floor", 4),
        sliders={"floor": Slider("A", G, Line("O")), "corner": Slider("C", "2", Line("A"))},
    ),
    "sun-and-planet": build(
        {"O": 0, "C": 4, "S": 2j, "B": 3 + 9j, "Q": 10 + 9j},
        "ground: O Q; sun: O S; rod: C B; beam: Q B; arm: O C",
        turning("sun", 90),
        rolling={"mesh": Rolling("rod", "C", 2, "sun", Circle("O", 2))},
    ),
    "two-parallelograms": build(
        {"O": 0, "Q": 2, "R": 4, "A": 3j, "B": 2 + 3j, "C": 4 + 3j},
        "ground: O Q R; 2: O A; 3: A B; 4: Q B; 5: B C; 6: R C",
        turning("2", 90),
    ),
    "crank": build({"O": 0, "A": 3}, "ground: O; 2: O A", turning("2", 30)),
    "coupling-rod": _parallel_cranks(50),
}
EVERY = [*CASES, *TEXTBOOK]
