"""Keeping variants in stock, so that a whole lecture hall can start at once."""

import hashlib
import threading
import time
from collections.abc import Sequence
from pathlib import Path

from generator.catalogue.finding import sources
from generator.catalogue.release import release
from generator.exercise.authoring.template import Summary
from loadcase.practice.store import DRILLS_KEPT, Drill, PracticeStore
from loadcase.practice.workshop import Delivery, Order, Workshop

SPARE = 3
"""Variants per template that wait for their first student."""

MOST = DRILLS_KEPT + 1
"""Variants per template. This bounds the database, and still leaves each learner one that they have not had."""

_BACKLOG = 8  # with more students waiting than this, "new numbers" may also change the arrangement
_WAITING_THREADS = 2
_WAIT = 3.0  # seconds
_REST = 300  # seconds for which a template that failed is left out
_DAY = 86_400


class Supply:
    """A student gets a variant that nobody has had. When those run out, they get one that is new to them."""

    def __init__(self, store: PracticeStore, summaries: Sequence[Summary], workers: int = 1) -> None:
        self.store = store
        self.summaries = list(summaries)
        self._orders = {s.name: Order(s.path, _edition(s.path)) for s in summaries if s.path}
        self._failed: dict[str, float] = {}
        self._waiting = threading.BoundedSemaphore(_WAITING_THREADS)
        self._tidied = 0.0
        self._tidy()
        self._workshop = Workshop(self._receive, workers)

    def fill(self) -> None:
        """Order in the background what is missing, the easiest of each topic first."""
        for summary in sorted(self.summaries, key=lambda each: min(each.levels)):
            self._restock(self._orders[summary.name])

    def offered(self) -> list[Summary]:
        """The templates that work."""
        now = time.time()
        return [s for s in self.summaries if self._failed.get(self._orders[s.name].edition, 0) < now - _REST]

    def variant_for(self, drill: Drill) -> int | None:
        """None if it is not ready yet. Few threads wait for one, so that the others are free for checks."""
        if (variant := self._issue(drill)) is not None:
            return variant
        done = self._workshop.order(self._order_for(drill), 0)
        if self._waiting.acquire(blocking=False):
            done.wait(_WAIT)
            self._waiting.release()
        return self._issue(drill) if done.is_set() else None

    def close(self) -> None:
        self._workshop.close()

    def _order_for(self, drill: Drill) -> Order:
        plain = self._orders[drill.template]
        model = None if drill.model is None else self.store.variant(drill.model)
        if model is None:
            return plain
        return Order(plain.path, plain.edition, tuple(model.arrangement.items()), model.identity)

    def _issue(self, drill: Drill) -> int | None:
        order = self._order_for(drill)
        variant = None if order.arrangement is None else self.store.issue(drill, order.edition, dict(order.arrangement))
        if variant is None and (order.arrangement is None or self._is_too_much(order)):
            variant = self.store.issue(drill, order.edition)
        if variant is not None:
            self._restock(self._orders[drill.template])
        return variant

    def _is_too_much(self, order: Order) -> bool:
        busy = self._workshop.backlog >= _BACKLOG and not self._workshop.is_pending(order)
        return busy or self.store.stock(order.edition).total >= MOST

    def _restock(self, order: Order) -> None:
        stock = self.store.stock(order.edition)
        if stock.unissued < SPARE and stock.total < MOST:
            self._workshop.order(order, 1 + stock.unissued)

    def _receive(self, order: Order, delivery: Delivery | None) -> None:
        if delivery is None:
            self._failed[order.edition] = time.time()
            return
        # Filed under what was ordered, which differs where the template has no other numbers for that arrangement.
        arrangement = delivery.arrangement if order.arrangement is None else dict(order.arrangement)
        self.store.add_variant(order.edition, arrangement, delivery.packed)
        self._restock(Order(order.path, order.edition))
        self._tidy()

    def _tidy(self) -> None:
        if self._tidied < time.time() - _DAY:
            self._tidied = time.time()
            self.store.tidy()


def _edition(path: Path) -> str:
    """Changes with the template, and with the code that writes its working, its figures and its key."""
    return hashlib.sha256(f"{release()} {path.name}\n".encode() + b"".join(sources(path))).hexdigest()[:24]
