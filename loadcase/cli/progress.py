"""Showing how far a long command has come."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from loadcase.cli.common import note

_LINE_EVERY = 5  # seconds


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """Yields a function of (done, total). A terminal gets a bar, a log a line now and then."""
    from rich.console import Console

    console = Console(stderr=True)
    if not console.is_terminal:
        yield _lines(label)
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    # No thread redraws the bar, as workers start much faster from a process that has only one.
    with Progress(label, *columns, console=console, transient=True, auto_refresh=False) as bar:
        task = bar.add_task(label, total=None)

        def report(done: int, total: int) -> None:
            bar.update(task, completed=done, total=total, refresh=done == total or done % (total // 100 or 1) == 0)

        yield report


def _lines(label: str) -> Callable[[int, int], None]:
    last = time.monotonic()

    def report(done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last >= _LINE_EVERY:
            last = time.monotonic()
            note(f"{label}: {done} of {total}")

    return report
