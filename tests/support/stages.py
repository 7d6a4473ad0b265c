"""Mechanisms made of one stage repeated, all of whose groups are singular at once."""

from solver.model.mechanism import Line, Slider
from tests.support.textbook import G, build, polar, sliding, turning


def scissor(stages, degrees=30, drive="arm"):
    """Arms of length 4 cross at M₁, M₂, …, under a deck. L₀ is the fixed foot."""
    arm = polar(4, degrees)
    points, links = {"L0": 0, "R0": arm.real}, ["ground: L0 Q"]
    for i in range(1, stages + 1):
        floor = 1j * arm.imag * (i - 1)
        points |= {f"M{i}": floor + arm / 2, f"R{i}": floor + arm, f"L{i}": floor + 1j * arm.imag}
        links += [f"a{i}: L{i - 1} R{i} M{i}", f"b{i}: R{i - 1} L{i} M{i}"]
    points |= {"E": points[f"L{stages}"] + 5, "Q": 3 - 3j}
    links.append(f"deck: L{stages} E")
    sliders = {
        "foot": Slider("R0", G, Line("L0")),
        "top": Slider(f"R{stages}", "deck", Line(f"L{stages}")),
    }
    inputs = {
        "arm": turning("a1", degrees),
        "top arm": turning(f"b{stages}", 180 - degrees),
        "foot": sliding("foot", arm.real),
        "ram": sliding("ram", abs(points["M1"] - points["Q"])),
    }
    if drive == "ram":
        points["T"] = (points["Q"] + points["M1"]) / 2
        links.append("barrel: Q T")
        sliders["ram"] = Slider("M1", "barrel", Line("Q"))
    return build(points, "; ".join(links), inputs[drive], sliders=sliders)


def parallelograms(stages, degrees=60, pitch=3):
    """Equal cranks in a row, each joined to the next by a rod. A pitch of 2 makes rhombuses."""
    points, links = {}, []
    for i in range(stages + 1):
        points |= {f"G{i}": pitch * i, f"P{i}": pitch * i + polar(2, degrees)}
        links += [f"crank{i}: G{i} P{i}", *([f"rod{i}: P{i - 1} P{i}"] if i else [])]
    ground = "ground: " + " ".join(name for name in points if name[0] == "G")
    return build(points, "; ".join([ground, *links]), turning("crank0", degrees))


def triads(stages):
    """Each floating link is pushed by a rod from the rocker before, and hangs on two more."""
    points, links, last = {"G": 0, "A": 0.3j}, ["crank: G A"], "A"
    for i in range(stages):
        shape = {"B": 6 + 3j, "C": 8 + 1j, "D": 11 + 4j, "G": 8.5 - 5j, "H": 13 - 3j}
        points |= {f"{name}{i}": 12 * i + z for name, z in shape.items()}
        links += [f"rod{i}: {last} B{i}", f"plate{i}: B{i} C{i} D{i}"]
        links += [f"left{i}: G{i} C{i}", f"right{i}: H{i} D{i}"]
        last = f"D{i}"
    ground = "ground: " + " ".join(name for name in points if name[0] in "GH")
    return build(points, "; ".join([ground, *links]), turning("crank", 90))
