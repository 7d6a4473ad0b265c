"""`kinegon worksheets`: problem sheets with their answer keys and mechanism files."""

import shlex
from argparse import Namespace
from pathlib import Path

from graphics.commands.terminal import counting
from graphics.paper.output.headless import start_qt
from graphics.paper.papers import paper_named
from solver.commands.common import open_assembly, print_json


def run(arguments: Namespace) -> int:
    paper, assembly = paper_named(arguments.paper), open_assembly(arguments)
    start_qt()
    from graphics.paper.class_set import FORM, KEYS, PROBLEMS, write_worksheets
    from graphics.paper.output.fonts import require_font

    require_font()
    folder, count = Path(arguments.out), arguments.count
    with counting("Worksheets") as progress:
        notes = write_worksheets(assembly, folder, count, arguments.seed, paper, progress)
    if arguments.json:
        files = sorted(f.name for f in folder.iterdir() if not f.name.startswith("."))
        data = {"folder": str(folder), "count": count, "seed": arguments.seed, "paper": paper.name}
        print_json(data | {"files": files, "notes": notes})
        return 0
    each = "each with its key and" if count > 1 else "with its key and"
    print(f"Wrote {count} worksheet{'s' * (count > 1)} to {folder}, {each} its mechanism file.")
    if count > 1:
        print(f"To print them at once, use {PROBLEMS} and {KEYS}.")
    command = shlex.join(["kinegon", "check", str(folder), str(folder / FORM)])
    print(f"To mark them, fill in {FORM} and run: {command}", *notes, sep="\n")
    return 0
