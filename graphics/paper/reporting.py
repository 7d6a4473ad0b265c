"""How a long job reports, and how it is stopped."""

from collections.abc import Callable

#: Told how much is done, and of how much. It raises to stop the job, which then leaves no file.
Progress = Callable[[int, int], None]


def unwatched(done: int, total: int) -> None:
    """The progress of a job that nobody watches."""
