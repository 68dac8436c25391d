"""How large a model may be. docs/model-files.md states these limits."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from generator.modelfile.schema import PolygonTable, SectionFile, StructureFile
from grader.base.errors import InputError
from grader.base.tomlfile import error_at

MOST_PARTS = 1000  # each of nodes, members, supports and loads
MOST_REDUNDANTS = 300
MOST_SHAPES = 200
MOST_CORNERS = 2000
MOST_SYMBOLS = 40
LONGEST_FORMULA = 5000  # characters
MOST_SECONDS = 60  # of processor time, for what no count foretells


def refuse_above(limit: int, count: int, what: str, path: Path, *key: str) -> None:
    if count > limit:
        raise error_at(path, key, f"there are {count:,} {what}, and the limit is {limit:,}. Simplify the model.")


def refuse_too_large(path: Path, file: StructureFile | SectionFile) -> None:
    if isinstance(file, SectionFile):
        corners = sum(len(shape.points) for shape in file.shapes if isinstance(shape, PolygonTable))
        refuse_above(MOST_SHAPES, len(file.shapes), "shapes", path, "shapes")
        refuse_above(MOST_CORNERS, corners, "points of polygons", path, "shapes")
    else:
        refuse_above(MOST_PARTS, len(file.beams) + len(file.bars), "members", path, "beams" if file.beams else "bars")
        for name in ("nodes", "supports", "loads"):
            refuse_above(MOST_PARTS, len(getattr(file, name)), name, path, name)


@contextmanager
def within_reach(path: Path) -> Iterator[None]:
    """For the command, in the main thread: formulas on which sympy fails or never ends are refused as well."""
    remedy = "Put in numbers for symbols, and check for values of extreme size."
    ended, overdue, deadline = threading.Event(), threading.Event(), time.process_time() + MOST_SECONDS

    def watch() -> None:
        while not ended.wait(0.2):
            if time.process_time() > deadline:
                overdue.set()
                return signal.raise_signal(signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
    (watcher := threading.Thread(target=watch, daemon=True)).start()
    try:
        try:
            yield
        finally:
            ended.set()
            watcher.join()
    except KeyboardInterrupt:
        if not overdue.is_set():
            raise
        raise InputError(f"{path}: is not solved within the limit of {MOST_SECONDS} seconds. {remedy}") from None
    except InputError:
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {error}".splitlines()[0][:100]
        raise InputError(f"{path}: cannot be computed with these values ({cause}). {remedy}") from error
    finally:
        signal.signal(signal.SIGINT, before)
