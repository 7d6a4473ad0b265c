"""The program's own errors. Each message names the cause and what to try."""

from collections.abc import Iterable, Sequence


class KinegonError(Exception):
    """A fault in what the user gave, fit to show as it is."""


class AssemblyError(KinegonError):
    """The links cannot be put together at this position."""

    def __init__(self, message: str, links: Sequence[str] = (), gap: float | None = None) -> None:
        super().__init__(message)
        self.links = tuple(links)
        self.gap = gap


class MobilityError(KinegonError):
    """The inputs do not match the mechanism's degrees of freedom."""

    def __init__(self, message: str, mobility: int, links: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.mobility = mobility
        self.links = tuple(links)


def listing(words: Iterable[str], last: str = "and", most: int = 12) -> str:
    """Join words as prose: "a, b and c"."""
    items = list(words)
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most} more"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {last} {items[-1]}"


def links_named(names: Sequence[str]) -> str:
    return f"link{'s' if len(names) > 1 else ''} {listing(names)}"


def quoted(text: object) -> str:
    """The user's text for a message: on one line, and not endless."""
    shown = "".join(c if c.isprintable() else " " for c in str(text)[:61])
    return f'"{shown[:57]}..."' if len(shown) > 60 else f'"{shown}"'


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest valid words, or else all of them."""
    from difflib import get_close_matches

    by_folded = {choice.casefold(): choice for choice in choices}
    near = get_close_matches(word[:100].casefold(), by_folded, n=3, cutoff=0.6)
    if near:
        return f"Did you mean {listing((quoted(by_folded[n]) for n in near), 'or')}?"
    if not by_folded:
        return "There are none to choose from."
    return f"Choose from {listing(by_folded.values())}."
