"""Variants are drawn in processes of their own: a second of sympy in a thread would hold up everyone's checks."""

import itertools
import logging
import multiprocessing
import os
import queue
import signal
import sqlite3
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from pathlib import Path

from grader.base.errors import InputError

_PATIENCE = 120  # seconds for one variant
_log = logging.getLogger("loadcase")


@dataclass(frozen=True)
class Order:
    """Orders that are equal are carried out once."""

    path: Path
    edition: str
    arrangement: tuple[tuple[str, str], ...] | None = None
    unlike: str = field(default="", compare=False)


@dataclass(frozen=True)
class Delivery:
    arrangement: dict[str, str]
    packed: bytes


class Workshop:
    """``deliver`` gets each order with its variant, or with None if the template failed."""

    def __init__(self, deliver: Callable[[Order, Delivery | None], None], workers: int) -> None:
        self._deliver = deliver
        self._queue: queue.PriorityQueue[tuple[int, int, Order | None, threading.Event]] = queue.PriorityQueue()
        self._pending: dict[Order, tuple[int, threading.Event]] = {}
        self._started: set[Order] = set()
        self._numbers = itertools.count()
        self._lock = threading.Lock()
        self._closed = False
        self._workers = [_Worker() for _ in range(workers)]
        self._threads = [threading.Thread(target=self._run, args=[each], daemon=True) for each in self._workers]
        for thread in self._threads:
            thread.start()

    def order(self, order: Order, rank: int) -> threading.Event:
        """The lowest rank is served first, and 0 means that somebody waits. The event is set after delivery."""
        with self._lock:
            before, done = self._pending.get(order) or (rank + 1, threading.Event())
            if rank < before:
                self._pending[order] = rank, done
                self._queue.put((rank, next(self._numbers), order, done))
            return done

    def is_pending(self, order: Order) -> bool:
        return order in self._pending

    @property
    def backlog(self) -> int:
        """The orders for which somebody waits."""
        with self._lock:
            return sum(rank == 0 for rank, _ in self._pending.values())

    def close(self) -> None:
        self._closed = True
        for worker in self._workers:
            self._queue.put((-1, next(self._numbers), None, threading.Event()))
            worker.kill()
        for thread in self._threads:
            thread.join()

    def _run(self, worker: "_Worker") -> None:
        while (entry := self._queue.get()) and (order := entry[2]):
            done = entry[3]
            with self._lock:
                if self._pending.get(order, (0, None))[1] is not done or order in self._started:
                    continue  # it was queued a second time, to hurry it
                self._started.add(order)
            result = worker.make(order)
            with self._lock:  # before the delivery, which may order the same again
                self._started.remove(order)
                del self._pending[order]
            if not self._closed:
                self._hand_over(order, result)
            done.set()
        worker.stop()

    def _hand_over(self, order: Order, result: Delivery | str) -> None:
        if isinstance(result, str):
            _log.warning("Left out of practice for now: %s", result)
        try:
            self._deliver(order, None if isinstance(result, str) else result)
        except sqlite3.Error as error:
            _log.error("A practice variant could not be stored: %s", error)


class _Worker:
    """Starts with its first order, and again after a crash."""

    def __init__(self) -> None:
        self._running: tuple[multiprocessing.process.BaseProcess, Connection] | None = None

    def make(self, order: Order) -> Delivery | str:
        if self._running is None:
            context = multiprocessing.get_context("spawn")
            ours, theirs = context.Pipe()
            process = context.Process(target=_work, args=[theirs], daemon=True)
            process.start()
            theirs.close()
            self._running = process, ours
        pipe = self._running[1]
        with suppress(EOFError, OSError):
            pipe.send(order)
            if pipe.poll(_PATIENCE):
                result: Delivery | str = pipe.recv()
                return result
        self.stop()
        return f"{order.path}: crashed, or gave no variant within {_PATIENCE} s. Run `loadcase check` on it."

    def kill(self) -> None:
        if running := self._running:
            running[0].kill()

    def stop(self) -> None:
        if running := self._running:
            running[0].kill()
            running[0].join()
            running[1].close()
        self._running = None


def _work(pipe: Connection) -> None:
    """Ends when the pipe does, so also when the server is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_made(pipe.recv()))


def _made(order: Order) -> Delivery | str:
    from generator.exercise.authoring.template import template_error
    from loadcase.practice.drawing import draw, freeze
    from loadcase.practice.frozen import pack

    try:
        frozen = freeze(draw(order.path, dict(order.arrangement or ()), order.unlike))
    except InputError as error:
        return str(error)
    except Exception as error:
        return str(template_error(order.path, error))
    return Delivery(frozen.arrangement, pack(frozen))
