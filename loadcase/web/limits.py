"""Limits on size and rate."""

import math
import threading
import time
from dataclasses import dataclass, field

from werkzeug.exceptions import TooManyRequests

MAX_BODY = 256 * 1024  # bytes
MAX_UPLOAD = 1_000_000  # bytes in one request, which proxies allow by default. The script sends scans in pieces
MAX_SCAN = 4_000_000_000  # bytes
MAX_NAME = 200  # characters
MAX_WORDS = 2000  # characters of an objection or its answer

_REMEMBERED = 50_000


class Allowance:
    """A token bucket for each client: ``burst`` at once, and then ``rate`` a second."""

    def __init__(self, burst: int, rate: float) -> None:
        self.burst, self.rate = burst, rate
        self._left: dict[str, tuple[float, float]] = {}  # the longest idle first
        self._lock = threading.Lock()

    def spend(self, client: str) -> None:
        with self._lock:
            now = time.monotonic()
            left, then = self._left.pop(client, (self.burst, now))
            left = min(left + (now - then) * self.rate, self.burst)
            self._left[client] = (left - 1 if left >= 1 else left), now
            if len(self._left) > _REMEMBERED:
                del self._left[next(iter(self._left))]
        if left < 1:
            raise TooManyRequests(retry_after=math.ceil((1 - left) / self.rate))


@dataclass(frozen=True)
class Limits:
    """Those per address leave room for a thousand students behind it. The tight ones are per browser or per link."""

    address: Allowance = field(default_factory=lambda: Allowance(20_000, 500))
    browser: Allowance = field(default_factory=lambda: Allowance(300, 10))
    drills_by_address: Allowance = field(default_factory=lambda: Allowance(5_000, 10))
    drills: Allowance = field(default_factory=lambda: Allowance(40, 1 / 3))
    hand_ins: Allowance = field(default_factory=lambda: Allowance(30, 1 / 10))
