"""Sharing papers out among tutors, so that no two get the same one."""

import threading
import time
from collections.abc import Iterable

_HELD_FOR = 15 * 60  # seconds


class Claims:
    """A tutor holds one paper for each task, such as marking 1e, until they take the next or stay away."""

    def __init__(self) -> None:
        self._held: dict[tuple[str, str], tuple[str, float]] = {}  # by task and tutor: the paper, and until when
        self._lock = threading.Lock()

    def take(self, task: str, tutor: str, papers: Iterable[str], keep: bool = True) -> str | None:
        """The first of the papers that nobody else holds. With ``keep``, the tutor's own comes before all others."""
        with self._lock:
            now = time.monotonic()
            self._held = {who: held for who, held in self._held.items() if held[1] > now}
            own = self._held.pop((task, tutor), ("", 0))[0]
            taken = {paper for (other, _), (paper, _) in self._held.items() if other == task}
            free = [paper for paper in papers if paper not in taken]
            if not free:
                return None
            paper = own if keep and own in free else free[0]
            self._held[task, tutor] = paper, now + _HELD_FOR
            return paper
