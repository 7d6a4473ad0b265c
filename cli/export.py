"""`kinegon export`: a sheet at true scale, a worked solution or an animation."""

from argparse import ArgumentParser, Namespace
from typing import Any

from cli.arguments import add_file, add_scales, open_assembly, stated_scales
from cli.json_values import print_json
from cli.terminal import counting
from graphics.paper.papers import paper_named
from graphics.paper.writers.headless import start_qt
from solver.files.output import write_atomically
from solver.model.errors import KinegonError


def add_arguments(parser: ArgumentParser) -> None:
    add_file(parser)
    add = parser.add_argument
    add("out", metavar="OUT", help="a .pdf, .svg, .png, .dxf or .gif file")
    add("--length-scale", metavar="S", help='such as "1 cm = 2 in" or "1:5"')
    add_scales(parser, "to draw at")
    add("--dpi", type=int, default=300, help="of a PNG (300)")
    add("--worked", action="store_true", help="every step: a worked solution, or in a GIF")
    add("--paper", default="A4", help="A0 to A4, Letter or Tabloid (A4)")


def run(arguments: Namespace) -> int:
    paper, assembly = paper_named(arguments.paper), open_assembly(arguments)
    chosen, out = stated_scales(arguments, assembly.mechanism), arguments.out
    start_qt()
    from graphics.paper.sheet import sheet
    from graphics.paper.subject import Subject
    from graphics.paper.writers.fonts import require_font
    from graphics.paper.writers.formats import SHEET_FORMATS, save_pages
    from graphics.text.display import NOUNS
    from solver.files.output import format_of

    suffix, subject = format_of(out, (*SHEET_FORMATS, ".gif")), Subject(assembly)
    require_font()
    if suffix == ".gif":
        if chosen:
            raise KinegonError(
                "A GIF has no size on paper, so it takes no scale: its scale bars show the one "
                "that fits. Leave the scale out, or write a .png."
            )
        from graphics.paper.animation import construction_shots, cycle_shots, gif

        shots = (construction_shots if arguments.worked else cycle_shots)(subject)
        with counting("Frames") as progress:
            write_atomically(out, gif(shots, progress))
        return _report(arguments, {"frames": len(shots)}, [f"{len(shots)} frames, looping"])
    if not arguments.worked:
        made = sheet(subject, paper, chosen)
    elif suffix == ".pdf":
        from graphics.paper.worked import worked_solution

        with counting("Steps") as progress:
            made = worked_solution(subject, paper, chosen, progress)
    else:
        raise KinegonError("A worked solution has many pages. Write it as a .pdf, or as a .gif.")
    notes = made.notes + save_pages(made.pages, out, assembly.mechanism.title, arguments.dpi)
    scales = {NOUNS[k]: made.scales[k].typed(subject.display) for k in sorted(made.scales)}
    count = len(made.pages)
    lines = [f"{count} page{'s' * (count > 1)} of {paper.name}"]
    lines += [f"  {noun:<13} {words}" for noun, words in scales.items()]
    data = {"paper": paper.name, "pages": count, "scales": scales, "notes": notes}
    return _report(arguments, data, lines + notes)


def _report(arguments: Namespace, data: dict[str, Any], lines: list[str]) -> int:
    if arguments.json:
        print_json({"file": arguments.out} | data)
    else:
        print(f"Wrote {arguments.out}: " + "\n".join(lines))
    return 0
