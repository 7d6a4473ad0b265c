"""Marks as text for a page."""

from solver.checking.marker import Marks, Result
from solver.checking.report import ROLES, error_words, summary
from solver.words.blocks import Block, Paragraph, Table
from solver.words.display import Display

SIGNS = {"ok": "✓ ok", "imprecise": "≈ imprecise", "wrong": "✗ wrong"}


def comment(result: Result) -> str:
    return "; ".join(filter(None, (error_words(result), ROLES[result.role])))


def tutor(marks: Marks, display: Display) -> list[Block]:
    """The mistake, and where it came in."""
    blocks: list[Block] = [Paragraph(summary(marks))]
    symbols = {
        role: [display.notation.symbol(r.answer.quantity) for r in marks.results if r.role == role]
        for role in ROLES
    }
    if symbols["first"]:
        first = next(r for r in marks.results if r.role == "first")
        text = f"The first wrong value is {symbols['first'][0]}: {error_words(first)}."
        if symbols["follows"]:
            text += f" These follow correctly from it: {', '.join(symbols['follows'])}."
        blocks.append(Paragraph(text))
    return blocks + [
        Paragraph(f"Or else: {mistake.message}", True) for mistake in marks.mistakes[1:3]
    ]


def with_table(marks: Marks, display: Display) -> list[Block]:
    rows = [
        [display.notation.symbol(r.answer.quantity), SIGNS[r.verdict], error_words(r)]
        for r in marks.results
    ]
    return [*tutor(marks, display), Table([["", "verdict", "error"], *rows])]
