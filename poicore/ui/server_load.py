"""How busy the server is, judged by the runs of its pages. It need not know why."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from cachetools import TTLCache

BUSY_RUN_COUNT = 8  # this many runs under way at once make the server busy
LONG_WAIT_SECONDS = 0.8  # seconds; so does a run that waited longer than this for the processor
BUSY_SECONDS = 1  # for which the server counts as busy after such a run
FEW_VISITORS = 4  # with no more recent visitors than this, the server is quiet
RECENT_SECONDS = 3  # for which a visitor counts as recent, from the start of a run

_lock = threading.Lock()
_runs_under_way = 0
_recent_visitors: TTLCache[str, bool] = TTLCache(maxsize=1000, ttl=RECENT_SECONDS)
_busy_until = 0.0  # on the clock of time.monotonic


@contextmanager
def track_run(visit_token: str) -> Iterator[None]:
    """Count one run of a page while it lasts, and note whether other runs kept it waiting."""
    global _runs_under_way, _busy_until
    start = time.monotonic()
    cpu_at_start = time.thread_time()
    with _lock:
        _runs_under_way += 1
        _recent_visitors[visit_token] = True
    try:
        yield
    finally:
        end = time.monotonic()
        cpu_seconds = time.thread_time() - cpu_at_start
        waited_seconds = (end - start) - cpu_seconds
        with _lock:
            if waited_seconds > LONG_WAIT_SECONDS and _runs_under_way > 1:
                _busy_until = end + BUSY_SECONDS
            _runs_under_way -= 1


def is_busy() -> bool:
    """Whether the server is so loaded that optional work should be skipped."""
    return _runs_under_way >= BUSY_RUN_COUNT or time.monotonic() < _busy_until


def is_quiet() -> bool:
    """Whether visitors are so few that there is time even for work that may never be looked at."""
    with _lock:
        return len(_recent_visitors) <= FEW_VISITORS
