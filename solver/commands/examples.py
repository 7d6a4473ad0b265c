"""`kinegon examples`: the bundled mechanisms."""

from argparse import Namespace

from solver.commands.common import print_json
from solver.files.examples import example_names, load_example
from solver.words.blocks import table_text


def run(arguments: Namespace) -> int:
    examples = {name: load_example(name) for name in example_names()}
    if arguments.json:
        print_json(
            {
                "examples": [
                    {"name": n, "title": m.title, "notes": m.notes} for n, m in examples.items()
                ]
            }
        )
    else:
        print(table_text([[name, m.title] for name, m in examples.items()]))
    return 0
