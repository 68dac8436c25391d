"""Starting worker processes from a program that is not ours."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from types import GenericAlias, ModuleType
from typing import TypeVar

MOST_PROCESSES = 61  # Windows waits for no more
_ROOT = Path(__file__).resolve().parents[2]
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_ROOMS = ("generator", "grader")


def can_fork() -> bool:
    """A fork spares the imports. It is safe only on Linux, and with no other thread, be it Python's or a library's."""
    with suppress(OSError):
        return sys.platform == "linux" and len(os.listdir("/proc/self/task")) == 1
    return False


def in_halves(work: Callable[[_Item], _Result], items: Sequence[_Item], kind: type[_Result]) -> list[_Result]:
    """The result for each item, with a fork doing half of them. Ask `can_fork` first.

    The work must have no other effect, and msgspec must know its ``kind``. Where the fork fails, all is done here.
    """
    import msgspec

    half, (ours, theirs) = len(items) // 2, os.pipe()
    if (child := os.fork()) == 0:
        try:
            os.close(ours)
            with open(theirs, "wb") as pipe:
                pipe.write(msgspec.msgpack.encode([*map(work, items[half:])]))
        finally:
            os._exit(0)
    os.close(theirs)
    try:
        with open(ours, "rb") as source:
            first, sent = [*map(work, items[:half])], source.read()
        with suppress(msgspec.DecodeError):
            return first + msgspec.msgpack.decode(sent, type=GenericAlias(list, kind))
        return [*first, *map(work, items[half:])]
    finally:
        os.waitpid(child, 0)


@contextmanager
def own_rooms_first() -> Iterator[None]:
    """Workers, and the pickles sent to them, find our packages by name, also beside a user's own grader.py."""
    path, unknown = sys.path[:], [name for name in _ROOMS if name not in sys.modules]
    sys.path.sort(key=_hides_a_room)
    try:
        yield
    finally:
        sys.path[:] = path
        for name in unknown:
            sys.modules.pop(name, None)


def _hides_a_room(entry: str) -> bool:
    folder = Path(entry).resolve()
    files = [folder / file for name in _ROOMS for file in (f"{name}.py", f"{name}/__init__.py")]
    return folder != _ROOT and any(file.is_file() for file in files)


@contextmanager
def main_hidden() -> Iterator[None]:
    """A process that starts now does not run the user's script again, which may lack ``if __name__ == …``."""
    main = sys.modules["__main__"]
    sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main
