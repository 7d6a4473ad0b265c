"""Progress on a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from graphics.paper.progress import Progress


@contextmanager
def counting(what: str) -> Iterator[Progress]:
    """A count that rewrites its own line. Nothing is shown where stderr is a file or a pipe."""
    shown = ""

    def show(done: int, total: int) -> None:
        nonlocal shown
        if sys.stderr.isatty():
            shown = f"{what}: {done} of {total} (Ctrl+C cancels)"
            print(f"\r{shown}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if shown:
            print(f"\r{' ' * (len(shown) + 2)}\r", end="", file=sys.stderr, flush=True)
