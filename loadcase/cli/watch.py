"""Running something again whenever an exercise is saved."""

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from generator.catalogue.finding import sources
from grader.base.errors import InputError
from loadcase.cli.common import note

_PAUSE = 0.15  # s


def watch(path: Path, build: Callable[[], None]) -> None:
    """Until Ctrl+C. A fault is reported, and leaves the last preview in place."""
    note(f"Watching {path}. Stop with Ctrl+C.")
    built = before = None
    with suppress(KeyboardInterrupt):
        while True:
            try:
                now = sources(path)
            except InputError:  # some editors remove the file for a moment
                now = None
            if now and now != built and (now == before or built is None):  # unchanged for a pause, so saved in full
                built = now
                try:
                    build()
                except InputError as error:
                    note(f"Error: {error}")
            before = now
            time.sleep(_PAUSE)
