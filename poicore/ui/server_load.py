"""How busy the server is, judged by the runs of its pages. It need not know why."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from cachetools import TTLCache

CROWD = 5  # runs under way at once
LONG_WAIT = 0.4  # seconds that a run spent waiting for the processor
FEW_VISITORS = 4  # who have run a page in the last few seconds
MEMORY = 1  # seconds for which a long wait counts

_guard = threading.Lock()
_running = 0
_visitors: TTLCache[str, bool] = TTLCache(1000, ttl=3)
_busy_until = 0.0


@contextmanager
def running(visitor: str) -> Iterator[None]:
    """Count one run of a page."""
    global _running, _busy_until
    began = time.monotonic()
    worked_before = time.thread_time()
    with _guard:
        _running += 1
        _visitors[visitor] = True
    try:
        yield
    finally:
        ended = time.monotonic()
        waited = (ended - began) - (time.thread_time() - worked_before)
        with _guard:
            if waited > LONG_WAIT and _running > 1:
                _busy_until = ended + MEMORY
            _running -= 1


def is_busy() -> bool:
    """Whether work that can be done without should wait."""
    return _running >= CROWD or time.monotonic() < _busy_until


def is_quiet() -> bool:
    """Whether there is time even for work that may never be looked at."""
    with _guard:
        return len(_visitors) <= FEW_VISITORS
