"""`kinegon polygon`: both polygons, by construction."""

from argparse import ArgumentParser, Namespace
from itertools import chain
from typing import Any

from cli.arguments import add_file, open_assembly
from cli.json_values import pair, print_json
from graphics.text.blocks import Block, Heading, as_text
from graphics.text.display import TITLES, Display
from graphics.text.results import results_table
from graphics.text.rich import plain
from graphics.text.steps import Narrator, numbered
from graphics.text.summary import introduction
from solver.model.mechanism import GROUND
from solver.model.quantities import LinkPoint
from solver.polygons.construction import Construction, construct


def add_arguments(parser: ArgumentParser) -> None:
    add_file(parser)


def run(arguments: Namespace) -> int:
    motion = open_assembly(arguments).motion
    construction, display = construct(motion), Display.of(motion.mechanism)
    if arguments.json:
        velocity, acceleration = (_polygon_json(construction, k, display) for k in (1, 2))
        print_json(
            {"unit": motion.mechanism.unit, "velocity": velocity, "acceleration": acceleration}
        )
        return 0
    blocks: list[Block] = introduction(motion, display)
    for order in (1, 2):
        steps = numbered(Narrator(construction, order, display).tell_all())
        blocks += [Heading(TITLES[order]), *chain.from_iterable(steps)]
    print(as_text([*blocks, Heading("Results"), results_table(construction, display)]))
    return 0


def _polygon_json(construction: Construction, order: int, display: Display) -> dict[str, Any]:
    polygon, narrator = construction.polygon(order), Narrator(construction, order, display)
    # The file's points come first, in the file's order.
    link_points = [*map(LinkPoint, construction.pose.mechanism.points), *polygon.vertices]
    return {
        "method": polygon.method,
        "scale": narrator.scale.typed(display),
        "vertices": {s.name: pair(polygon.vertices[s]) for s in link_points if s.link != GROUND},
        "vectors": [
            {"name": v.quantity.name, "kind": v.kind, "from": pair(v.tail), "to": pair(v.head)}
            for v in polygon.vectors
        ],
        "steps": [
            {
                "text": plain(t.sentences).replace("\u00a0", " "),
                "equation": plain(t.equation.text),
                "arithmetic": plain(t.arithmetic),
            }
            for t in narrator.tell_all()
        ],
    }
