"""Making very many small objects quickly."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

_Thing = TypeVar("_Thing")
_left: list[object] = []


class Same(Generic[_Thing]):
    """The key of a cache that goes by identity, where a hash is impossible or would cost as much as the work."""

    __slots__ = ("it",)

    def __init__(self, it: _Thing) -> None:
        self.it = it

    def __hash__(self) -> int:
        return id(self.it)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and self.it is other.it


def collect_seldom() -> None:
    """For a whole process. Most objects are imports and caches, which each full collection would walk in vain."""
    gc.set_threshold(50_000, 20, 50)
    atexit.unregister(gc.freeze)
    atexit.register(gc.freeze)
    _left[:] = [_left]  # only a collection frees a cycle, and there is none at the exit


def leave_to_exit(thing: object) -> None:
    """After `collect_seldom`, the last thing left here is never freed. For a class's marks that saves a tenth."""
    if _left:
        _left[1:] = [thing]
        gc.freeze()


@contextmanager
def collector_paused() -> Iterator[None]:
    """Keys, marks and documents hold few cycles, yet collecting among them can take as long as making them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
