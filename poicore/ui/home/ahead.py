"""Solve every stop of the slider in hand, so that the browser can follow the drag by itself.

The work is shared between visitors. It is also the first thing to go when the server is busy: the
charts then redraw on release.
"""

import base64
import json
import threading
import time
import zlib
from dataclasses import dataclass

from cachetools import LRUCache

from poicore.errors import InputError
from poicore.sandbox.dials import Dial, readings
from poicore.sandbox.draft import Draft
from poicore.studies.comparison import Comparison
from poicore.ui import cache
from poicore.ui.charts.base import Chart, Spec
from poicore.ui.home.picture import picture
from poicore.ui.home.what_if import cursor_at, what_if_chart
from poicore.ui.state import Pin, View

HEAVY = 0.4  # seconds for one game; a slider's worth of such games is solved only on request
PATIENCE = 1  # seconds to wait for another visitor's turn to end, divided among the visitors
# After a turn the server rests this many times as long for each other visitor, up to a limit. It is
# wall time, so a throttled or crowded server rests longer without having to know why.
REST_PER_VISITOR, LONGEST_REST = 0.25, 6
KEPT_BYTES = 30_000_000
_MOVING = ("annotations", "shapes", "margin", "yaxis")  # all that differs between frames' layouts


@dataclass(frozen=True)
class Ahead:
    curve: Chart
    frames: str  # JSON, compressed, in base64
    size: int  # roughly, in bytes, with the solved games that the curve keeps for its CSV


class _Turns:
    """One visitor at a time solves ahead."""

    def __init__(self) -> None:
        self.lock, self.rest_until = threading.Lock(), 0.0

    def begin(self, insist: bool) -> bool:
        if not insist and time.monotonic() < self.rest_until:
            return False
        return self.lock.acquire(timeout=30 if insist else PATIENCE / max(cache.visitors(), 1))

    def end(self, seconds: float) -> None:
        rest = min(REST_PER_VISITOR * max(cache.visitors() - 1, 0), LONGEST_REST)
        self.rest_until = time.monotonic() + rest * seconds
        self.lock.release()


_turns, _guard = _Turns(), threading.Lock()
_known: LRUCache[object, Ahead] = LRUCache(KEPT_BYTES, lambda known: known.size)


def ahead(dial: Dial, view: View, pin: Pin | None, heavy: bool, insist: bool) -> Ahead | None:
    """None if it is not known yet, and the server is too busy or the game too heavy."""
    key = dial.basis, dial.key, dial.stops, view, pin
    if (known := _recall(key)) or (heavy and not insist) or not _turns.begin(insist):
        return known
    start = time.monotonic()
    try:
        result = _recall(key) or _solve(dial, view, pin)
        if result.size <= KEPT_BYTES:
            with _guard:
                _known[key] = result
        return result
    finally:
        _turns.end(time.monotonic() - start)


def _recall(key: object) -> Ahead | None:
    with _guard:
        return _known.get(key)


def _solve(dial: Dial, view: View, pin: Pin | None) -> Ahead:
    drafts: dict[float, Draft] = {}
    for stop in dial.stops:
        try:
            drafts[stop] = dial.turned(stop)
        except InputError:  # a stop that makes no game gets no frame
            continue
    scenarios = [draft.scenario for draft in drafts.values()]
    solved = cache.solved(scenarios, view.names, view.which)
    results = [each.comparison for each in solved]
    frames = [
        _frame(stop, draft, comparison, view, pin)
        for (stop, draft), comparison in zip(drafts.items(), results, strict=True)
    ]
    packed = zlib.compress(json.dumps(frames, separators=(",", ":")).encode(), 2)
    curve = what_if_chart(dial, dict(zip(drafts, results, strict=True)), view.benchmark)
    text = base64.b64encode(packed).decode()
    return Ahead(curve, text, len(text) + sum(each.size for each in solved))


def _frame(stop: float, draft: Draft, comparison: Comparison, view: View, pin: Pin | None) -> Spec:
    drawn = picture(comparison, view.benchmark, pin)
    charts = {
        name: {"data": c.spec["data"], "layout": {key: c.spec["layout"][key] for key in _MOVING}}
        for name, c in drawn.charts.items()
    }
    return {
        "value": stop,
        "stamp": drawn.stamp,
        "charts": charts | {"what-if": {"layout": cursor_at(stop)}},
        "texts": drawn.texts,
        "readings": readings(draft),
    }
