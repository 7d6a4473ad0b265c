"""`kinegon solve`: the analytic results at one position."""

from argparse import ArgumentParser, Namespace

from cli.arguments import add_file, open_assembly
from cli.json_values import motion_json, print_json


def add_arguments(parser: ArgumentParser) -> None:
    add_file(parser)


def run(arguments: Namespace) -> int:
    motion = open_assembly(arguments).motion
    if arguments.json:
        print_json(motion_json(motion))
    else:
        # Imported here, so that the JSON form starts sooner.
        from graphics.text.blocks import as_text
        from graphics.text.results import motion_tables

        print(as_text(motion_tables(motion)))
    return 0
