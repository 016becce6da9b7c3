"""Solve every stop of the slider in hand, so that the browser can follow the drag by itself.

The work is shared between visitors. It is also the first thing to go when the server is busy: the
charts then redraw on release.
"""

import gzip
import json
import threading
from dataclasses import dataclass

from cachetools import LRUCache

from poicore.errors import InputError
from poicore.sandbox.dials import Dial, dial, readings
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import DEFAULT, preset
from poicore.studies.comparison import Comparison
from poicore.ui import cache, load
from poicore.ui.charts.base import Chart, Spec
from poicore.ui.home.picture import picture
from poicore.ui.home.what_if import cursor_at, what_if_chart
from poicore.ui.state import Pin, View

FIRST_DIAL = "max_cost"
HEAVY = 0.4  # seconds for one game; a slider's worth of such games is solved only on request
LONGEST_WAIT = 30  # seconds for which a visitor who insists waits for a turn
KEPT_BYTES = 30_000_000
_MOVING = ("annotations", "shapes", "margin", "yaxis")  # all that differs between frames' layouts


@dataclass(frozen=True)
class Ahead:
    curve: Chart
    reply: bytes  # of `api/frames`: JSON, gzipped
    size: int  # roughly, in bytes, with the solved games that the curve keeps for its CSV


_turn = threading.Lock()  # one visitor at a time solves ahead
_guard = threading.Lock()
_known: LRUCache[object, Ahead] = LRUCache(KEPT_BYTES, lambda known: known.size)


def fingerprint(*parts: object) -> str:
    """Equal for equal parts, so that the browser can tell whether its frames still fit the page."""
    return f"{hash(parts):x}"


def slider_fingerprint(slider: Dial, view: View, pin: Pin | None) -> str:
    """The same wherever this slider stands, for as long as nothing else changes."""
    return fingerprint(*_all_else(slider, view, pin))


def _all_else(slider: Dial, view: View, pin: Pin | None) -> tuple[object, ...]:
    return slider.basis, slider.key, view.turned(slider.key, slider.rest), pin


def known(slider: Dial, view: View, pin: Pin | None) -> Ahead | None:
    with _guard:
        return _known.get((_all_else(slider, view, pin), slider.stops))


def ahead(slider: Dial, view: View, pin: Pin | None, insist: bool = False) -> Ahead | None:
    """Every stop of a slider. None if that is not known yet, and the server is too busy."""
    if result := known(slider, view, pin):
        return result
    if load.is_busy() and not insist:
        return None
    if not _turn.acquire(timeout=LONGEST_WAIT if insist else load.LONG_WAIT / 2):
        return None
    try:
        result = known(slider, view, pin) or _solve(slider, view, pin)
        if result.size <= KEPT_BYTES:
            with _guard:
                _known[_all_else(slider, view, pin), slider.stops] = result
        return result
    finally:
        _turn.release()


def warm_default_view() -> None:
    """Solve what the first visitor will see, before they come."""
    slider = dial(preset(DEFAULT), FIRST_DIAL)
    assert slider is not None
    ahead(slider, View(), None, insist=True)


def _solve(slider: Dial, view: View, pin: Pin | None) -> Ahead:
    drafts: dict[float, Draft] = {}
    for stop in slider.stops:
        try:
            drafts[stop] = slider.turned(stop)
        except InputError:  # a stop that makes no game gets no frame
            continue
    questions = [(drafts[stop].scenario, view.turned(slider.key, stop).names) for stop in drafts]
    solved = cache.solved_each(questions, view.which)
    results = {stop: each.comparison for stop, each in zip(drafts, solved, strict=True)}
    curve = what_if_chart(slider, results, view.benchmark)
    reply = {
        "dial": slider.key,
        "fingerprint": slider_fingerprint(slider, view, pin),
        "curve": _moving_parts(curve, ("annotations", "margin", "xaxis", "yaxis")),
        "frames": [_frame(stop, drafts[stop], results[stop], view, pin) for stop in drafts],
    }
    packed = gzip.compress(json.dumps(reply, separators=(",", ":")).encode(), 2)
    return Ahead(curve, packed, len(packed) + sum(each.size for each in solved))


def _moving_parts(chart: Chart, keys: tuple[str, ...]) -> Spec:
    return {"data": chart.spec["data"], "layout": {key: chart.spec["layout"][key] for key in keys}}


def _frame(stop: float, draft: Draft, comparison: Comparison, view: View, pin: Pin | None) -> Spec:
    drawn = picture(comparison, view.benchmark, pin)
    return {
        "value": stop,
        "stamp": drawn.stamp,
        "charts": {name: _moving_parts(chart, _MOVING) for name, chart in drawn.charts.items()},
        "cursor": cursor_at(stop),
        "texts": drawn.texts,
        "readings": readings(draft),
    }
