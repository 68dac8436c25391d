"""Sharing batches of work between this process and others."""

import gc
import math
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import ExitStack
from itertools import pairwise
from multiprocessing import get_context, parent_process
from typing import TypeVar

from grader.base.bulk import collect_seldom
from grader.base.errors import InputError
from grader.base.processes import MOST_PROCESSES, can_fork, main_hidden, own_rooms_first

_SMALL_BATCH = 10
_LARGE_BATCH = 20, 150  # least and most
_IN_ALL_LARGE_BATCHES = 300  # which bounds the memory
_LARGE_CLASS = 1000  # beyond this, the key needs so much memory that the batches get half
_HEAD_START = 20  # students that are done before another process has started

_working, _interrupted = threading.Event(), threading.Event()  # of a worker

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class Workers:
    """This process works too, as it has loaded everything already. The others live until the `with` block ends."""

    def __init__(self, students: int, jobs: int | None = None) -> None:
        wanted = jobs or min(_cores(), students // _HEAD_START)
        self._others = max(min(wanted, math.ceil(students / _SMALL_BATCH), MOST_PROCESSES) - 1, 0)
        method, self._head_start = ("fork", 0) if can_fork() else ("spawn", _HEAD_START)
        self._pool = ProcessPoolExecutor(self._others, get_context(method), _start) if self._others else None
        self._context = ExitStack()

    def __enter__(self) -> "Workers":
        self._context.enter_context(own_rooms_first())
        return self

    def __exit__(self, *_: object) -> None:
        with self._context:
            if self._pool:
                self._pool.shutdown(cancel_futures=True)

    def map(
        self, work: Callable[[Sequence[_Item]], list[_Result]], items: Sequence[_Item], large: bool = False
    ) -> Iterator[_Result]:
        """The results for all items, in no particular order. Batches are ``large`` for work that gains by it."""
        small = (items[start : start + _SMALL_BATCH] for start in range(0, len(items), _SMALL_BATCH))
        waiting = deque(large_batches(items, self._others + 1, self._head_start) if large else small)
        running: list[Future[list[_Result]]] = []
        try:
            while waiting:
                # Two each keep the others busy while this process is; the last are shared out evenly.
                while self._pool and len(running) < min(2 * self._others, (len(waiting) - 1) * self._others):
                    _hold_interrupts(True)  # a process that starts now inherits this, until it can handle them
                    try:
                        with main_hidden():
                            running.append(self._pool.submit(_unless_interrupted, work, waiting.pop()))
                    finally:
                        _hold_interrupts(False)
                yield from work(waiting.popleft())
                for future in [future for future in running if future.done()]:
                    running.remove(future)
                    yield from future.result()
            for future in running:
                yield from future.result()
        except BrokenExecutor:
            raise InputError(
                "A worker process was ended, perhaps for lack of memory. Try again with --jobs 1."
            ) from None


def large_batches(items: Sequence[_Item], processes: int, head_start: int = _HEAD_START) -> list[Sequence[_Item]]:
    """As many for each process, and of one size. Only the first, which this process takes, gets ``head_start`` more."""
    rest = max(len(items) - head_start, 0)
    in_all = _IN_ALL_LARGE_BATCHES // (2 if len(items) > _LARGE_CLASS else 1)
    size = min(max(in_all // processes, _LARGE_BATCH[0]), _LARGE_BATCH[1])
    count = processes * math.ceil(max(rest, 1) / (processes * size))
    ends = [len(items) - rest * later // count for later in reversed(range(count))]
    return [items[start:end] for start, end in pairwise([0, *ends]) if end > start]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start() -> None:
    """Ctrl-C is reported by the main process alone, and no worker outlives that."""
    gc.freeze()  # what a fork inherits is not its to clean up
    collect_seldom()
    signal.signal(signal.SIGINT, _interrupt)
    _hold_interrupts(False)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _hold_interrupts(hold: bool) -> None:
    if hasattr(signal, "pthread_sigmask"):  # Windows has none
        signal.pthread_sigmask(signal.SIG_BLOCK if hold else signal.SIG_UNBLOCK, {signal.SIGINT})


def _interrupt(*_: object) -> None:
    _interrupted.set()
    if _working.is_set():
        raise KeyboardInterrupt


def _unless_interrupted(work: Callable[[Sequence[_Item]], list[_Result]], batch: Sequence[_Item]) -> list[_Result]:
    """Ctrl-C ends this batch and those that wait, so the main process need not wait for them."""
    try:
        _working.set()
        if _interrupted.is_set():
            raise KeyboardInterrupt
        return work(batch)
    finally:
        _working.clear()


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)
