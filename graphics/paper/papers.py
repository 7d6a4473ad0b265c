"""The sizes of paper."""

from typing import NamedTuple

from solver.model.errors import KinegonError, quoted


class Paper(NamedTuple):
    """`size` is the width and height in millimetres, upright."""

    name: str
    size: complex

    def turned(self, landscape: bool) -> complex:
        return complex(self.size.imag, self.size.real) if landscape else self.size


A4 = Paper("A4", 210 + 297j)
PAPERS = (
    A4,
    Paper("A3", 297 + 420j),
    Paper("A2", 420 + 594j),
    Paper("A1", 594 + 841j),
    Paper("A0", 841 + 1189j),
    Paper("Letter", 215.9 + 279.4j),
    Paper("Tabloid", 279.4 + 431.8j),
)


def paper_named(name: str) -> Paper:
    for paper in PAPERS:
        if paper.name.lower() == name.strip().lower():
            return paper
    raise KinegonError(
        f"{quoted(name)} is not a size of paper on offer. Use A0 to A4, Letter or Tabloid."
    )
