"""The `kinegon` command: parses the command line and hands over."""

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

__all__ = ["main"]

#: For each command: the module that runs it, and what it does.
_COMMANDS = {
    "solve": ("solver.commands.solve", "position, velocity, acceleration and jerk of everything"),
    "polygon": ("solver.commands.polygon", "construct both polygons, step by step"),
    "sweep": ("solver.commands.sweep", "solve over the whole cycle"),
    "extremes": ("solver.commands.extremes", "the least and greatest rates over the cycle"),
    "explain": ("solver.commands.explain", "loop equations, instant centres, input and output"),
    "check": ("solver.commands.check", "mark answers and name the mistakes"),
    "export": ("graphics.commands.export", "write a sheet at true scale, or an animation"),
    "worksheets": ("graphics.commands.worksheets", "make problem sheets with answer keys"),
    "examples": ("solver.commands.examples", "list the bundled examples"),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"kinegon: {message}. See `{self.prog} --help`.\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="kinegon",
        usage="kinegon [FILE]\n       kinegon COMMAND ...",
        description="Velocity and acceleration polygons of planar mechanisms. With no command, "
        "it opens the window. FILE is a mechanism file or the name of an example.",
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    group = parser.add_subparsers(
        dest="command", title="commands, which need no display", metavar=""
    )
    commands = {
        name: group.add_parser(name, help=summary, description=summary, prog=f"kinegon {name}")
        for name, (_, summary) in _COMMANDS.items()
    }
    for name, command in commands.items():
        if name != "examples":
            command.add_argument("file", metavar="FILE", help="a mechanism file or an example")
        command.add_argument("--json", action="store_true", help="print JSON at full precision")
    for name in ("solve", "polygon", "explain", "check", "export"):
        commands[name].add_argument("--at", metavar="POSITION", help="move the first input there")
    commands["explain"].add_argument("--latex", action="store_true", help="print LaTeX")

    add = commands["sweep"].add_argument
    add("--steps", type=int, default=360, help="how many positions (360)")
    add("--csv", metavar="OUT", help="write every value to a CSV file")

    add = commands["check"].add_argument
    add(
        "answers",
        metavar="ANSWERS",
        help='a CSV or .xlsx file; or, for quick-return, "sample" or "sample-class"',
    )
    add("--tolerance", metavar="PERCENT", help="the error that is still ok, in place of a pencil's")
    add("--csv", metavar="OUT", help="write the marks to a CSV file")

    add = commands["export"].add_argument
    add("out", metavar="OUT", help="a .pdf, .svg, .png, .dxf or .gif file")
    add("--length-scale", metavar="S", help='such as "1 cm = 2 in" or "1:5"')
    add("--dpi", type=int, default=300, help="of a PNG (300)")
    add("--worked", action="store_true", help="every step: a worked solution, or in a GIF")

    add = commands["worksheets"].add_argument
    add("out", metavar="FOLDER", help="a new or empty folder")
    add("--count", type=int, default=1, help="how many variants (1: the problem as it is)")
    add("--seed", type=int, default=1, help="the same seed gives the same variants (1)")

    for name, add in ((n, commands[n].add_argument) for n in ("check", "export")):
        drawn = "that the drawing has" if name == "check" else "to draw at"
        add("--velocity-scale", metavar="S", help=f'the scale {drawn}, such as "1 cm = 2 m/s"')
        add("--acceleration-scale", metavar="S", help='such as "1 in = 2000 ft/s^2"')
    for name in ("export", "worksheets"):
        commands[name].add_argument("--paper", default="A4", help="A4, A3 or Letter (A4)")
    return parser


def _refuse_if_misspelt(words: list[str]) -> None:
    """A first word that is no command is a file to open, unless it was evidently meant as one."""
    from solver.errors import KinegonError, quoted, suggestion

    hint = suggestion(words[0], _COMMANDS)
    if len(words) > 1 or (
        hint.startswith("Did") and words[0].isalpha() and not os.access(words[0], os.F_OK)
    ):
        raise KinegonError(f"There is no command {quoted(words[0])}. {hint}")


def _run(words: list[str]) -> int:
    if words and words[0] not in _COMMANDS and not words[0].startswith("-"):
        _refuse_if_misspelt(words)
    if not words or (words[0] not in _COMMANDS and not words[0].startswith("-")):
        from gui.launch import launch

        return launch(words[0] if words else None)
    # argparse would take a position such as -30deg or -1e-3 for an option.
    for i in range(len(words) - 1, 0, -1):
        if words[i - 1] == "--at" and re.match(r"-[\d.(p]", words[i]):
            words[i - 1 : i + 1] = [f"--at={words[i]}"]
    parser = _parser()
    arguments = parser.parse_args(words)
    if arguments.version:
        from solver.version import VERSION

        print(f"kinegon {VERSION}")
        return 0
    if arguments.command is None:
        parser.error("a command is needed")
    return int(import_module(_COMMANDS[arguments.command][0]).run(arguments))


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line. Returns 0 when done, 1 for a wrong answer, 2 for bad input."""
    # The matrices are tiny, and starting a thread for each core would only delay the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from solver.errors import KinegonError

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and stream.encoding.lower() != "utf-8":
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        status = _run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
    except KinegonError as error:
        print(f"kinegon: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has had enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    return status


if __name__ == "__main__":
    sys.exit(main())
