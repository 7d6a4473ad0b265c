"""A worked text as a list of blocks, which can be typeset, printed or copied."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.kinematics.state import Reals
from solver.words import rich


class Heading(NamedTuple):
    text: str
    level: int = 1


class Paragraph(NamedTuple):
    text: str
    quiet: bool = False


class Maths(NamedTuple):
    text: str


class Table(NamedTuple):
    """The first row is the header."""

    rows: Sequence[Sequence[str]]


class Curve(NamedTuple):
    """Two angles against each other from −180° to 180°, with the present pose on them."""

    labels: tuple[str, str]
    xs: Reals
    ys: Reals
    here: tuple[float, float]


Block = Heading | Paragraph | Maths | Table | Curve


def table_text(rows: Sequence[Sequence[str]]) -> str:
    cells = [[rich.plain(cell) for cell in row] for row in rows]
    widths = [max(len(row[i]) for row in cells) for i in range(len(cells[0]))]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def as_text(blocks: Sequence[Block]) -> str:
    lines = []
    for block in blocks:
        match block:
            case Heading(text, level):
                lines += ["", rich.plain(text), *["-" * len(rich.plain(text))] * (level == 1)]
            case Paragraph(text):
                lines.append(rich.plain(text))
            case Maths(text):
                lines.append("    " + rich.plain(text))
            case Table(rows):
                lines += ["", table_text(rows)]
    return "\n".join(lines).strip("\n").replace("\u00a0", " ")


def as_latex(blocks: Sequence[Block]) -> str:
    def prose(text: str) -> str:
        words = rich.words(text)
        return " ".join(
            w if w.strip(".,:;()").isalpha() and w.isascii() else f"${rich.latex(w)}$"
            for w in words
            if w
        )

    lines = []
    for block in blocks:
        match block:
            case Heading(text, level):
                lines.append(rf"\{'sub' * level}section*{{{prose(text)}}}")
            case Paragraph(text):
                lines.append(prose(text) + "\n")
            case Maths(text):
                lines.append(rf"\[ {rich.latex(text)} \]")
            case Table(rows):
                lines.append(rf"\begin{{tabular}}{{{'l' * len(rows[0])}}}")
                lines += [" & ".join(map(prose, row)) + r" \\" for row in rows]
                lines.append("\\end{tabular}\n")
    return "\n".join(lines)
