"""`kinegon polygon`: both polygons, by construction."""

from argparse import ArgumentParser, Namespace
from typing import Any

from cli.arguments import add_file, open_assembly
from cli.json_values import pair, print_json
from graphics.text.blocks import Block, Heading, Maths, Paragraph, as_text
from graphics.text.display import Display
from graphics.text.results import results_table
from graphics.text.rich import plain
from graphics.text.steps import Narrator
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
    for order, title in ((1, "Velocity polygon"), (2, "Acceleration polygon")):
        blocks.append(Heading(title))
        narrator, equation = Narrator(construction, order, display), ""
        for number, step in enumerate(construction.polygon(order).steps, 1):
            told = narrator.tell(step)
            if told.equation.terms and told.equation.text != equation:
                equation = told.equation.text
                blocks.append(Heading(equation, 2))
            blocks.append(Paragraph(f"{number}. {told.text}"))
            blocks += [Maths(told.arithmetic)] if told.arithmetic else []
    print(as_text([*blocks, Heading("Results"), results_table(construction, display)]))
    return 0


def _polygon_json(construction: Construction, order: int, display: Display) -> dict[str, Any]:
    polygon, narrator = construction.polygon(order), Narrator(construction, order, display)
    told = [narrator.tell(step) for step in polygon.steps]
    # The file's points come first, in the file's order.
    link_points = [*map(LinkPoint, construction.pose.mechanism.points), *polygon.vertices]
    return {
        "method": polygon.method,
        "vertices": {s.name: pair(polygon.vertices[s]) for s in link_points if s.link != GROUND},
        "vectors": [
            {"name": v.quantity.name, "kind": v.kind, "from": pair(v.tail), "to": pair(v.head)}
            for v in polygon.vectors
        ],
        "steps": [
            {
                "text": plain(t.text),
                "equation": plain(t.equation.text),
                "arithmetic": plain(t.arithmetic),
            }
            for t in told
        ],
    }
