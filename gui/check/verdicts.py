"""Marks as text for a page."""

from solver.checking.marker import Marks, Result
from solver.checking.report import ROLES, error_words, summary, value_words
from solver.words.blocks import Block, Paragraph, Table
from solver.words.display import Display

_SIGNS = {"ok": "✓ ok", "imprecise": "≈ imprecise", "wrong": "✗ wrong"}


def sign(result: Result) -> str:
    verdict = _SIGNS[result.verdict]
    return f"{verdict[0]} follows" if result.role == "follows" else verdict


def comment(result: Result) -> str:
    return "; ".join(filter(None, (error_words(result), ROLES[result.role])))


def tutor(marks: Marks, display: Display, blank: int = 0) -> list[Block]:
    """The mistake, and where it came in."""
    blocks: list[Block] = [Paragraph(summary(marks, blank))]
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


def with_table(marks: Marks, display: Display, blank: int = 0, exact: bool = True) -> list[Block]:
    """With `exact`, each value that is not ok is set beside the right one."""
    rows = [
        [display.notation.symbol(r.answer.quantity), sign(r), error_words(r)] for r in marks.results
    ]
    compared = [
        Paragraph(
            f"{display.notation.symbol(r.answer.quantity)}: given "
            f"{value_words(r.answer.value, r.answer.directed, r, display)}, exact "
            f"{value_words(r.exact, True, r, display)}.",
            True,
        )
        for r in marks.results
        if exact and r.verdict != "ok"
    ]
    return [*tutor(marks, display, blank), Table([["", "verdict", "error"], *rows]), *compared]
