"""Solve every stop of the slider in hand, so that the browser can follow the drag by itself.

The work is shared between visitors. It is also the first thing to go when the server is busy: the
page then looks stale until the release.
"""

import gzip
import json
import threading
from dataclasses import dataclass

from cachetools import LRUCache

from poicore.errors import InputError
from poicore.sandbox.draft import Draft
from poicore.sandbox.sliders import Slider, dependent_values
from poicore.ui import result_cache, server_load
from poicore.ui.state import ComparisonsByStop, FrameRenderer, View

DEFAULT_SLIDER = "max_cost"
SLOW_GAME_SECONDS = (
    0.4  # seconds for one game; a slider's worth of such games is solved only on request
)
SHORT_WAIT = 0.1  # seconds for which a visitor waits for a turn
LONGEST_WAIT = 30  # seconds for which a visitor who insists waits for a turn
KEPT_BYTES = 30_000_000
_IMAGE = "<img"  # texts are cut at this, and browser/live.js joins them with it


@dataclass(frozen=True, eq=False)
class SliderFrames:
    solved: ComparisonsByStop
    reply: bytes  # of `api/frames`: JSON, gzipped
    whole: bool  # whether its frames have what lies below the first screen
    size: int  # roughly, in bytes


_turn = threading.Lock()  # one visitor at a time solves ahead
_guard = threading.Lock()
_known: LRUCache[object, SliderFrames] = LRUCache(KEPT_BYTES, lambda known: known.size)


def fingerprint(*parts: object) -> str:
    """Equal for equal parts, so that the browser can tell whether its frames still fit the page."""
    return f"{hash(parts):x}"


def slider_fingerprint(slider: Slider, view: View, renderer: FrameRenderer) -> str:
    """The same wherever this slider stands, for as long as nothing else changes."""
    return fingerprint(*_all_else(slider, view, renderer))


def _all_else(slider: Slider, view: View, renderer: FrameRenderer) -> tuple[object, ...]:
    return slider.base_draft, slider.key, view.with_slider(slider.key, slider.base_value), renderer


def _key(slider: Slider, view: View, renderer: FrameRenderer) -> tuple[object, ...]:
    return _all_else(slider, view, renderer), slider.stops


def cached_frames(
    slider: Slider, view: View, renderer: FrameRenderer, whole: bool = False
) -> SliderFrames | None:
    """Every stop of a slider, if some visitor has had them solved."""
    with _guard:
        result = _known.get(_key(slider, view, renderer))
    return result if result and (result.whole or not whole) else None


def frames_for(
    slider: Slider, view: View, renderer: FrameRenderer, insist: bool = False, whole: bool = False
) -> SliderFrames | None:
    """Every stop of a slider. None if that is not known yet, and the server is too busy."""
    if result := cached_frames(slider, view, renderer, whole):
        return result
    if server_load.is_busy() and not insist:
        return None
    if not _turn.acquire(timeout=LONGEST_WAIT if insist else SHORT_WAIT):
        return None
    try:
        result = cached_frames(slider, view, renderer, whole) or _solve(
            slider, view, renderer, whole
        )
        if result.size <= KEPT_BYTES:
            with _guard:
                _known[_key(slider, view, renderer)] = result
        return result
    finally:
        _turn.release()


def _solve(slider: Slider, view: View, renderer: FrameRenderer, whole: bool) -> SliderFrames:
    drafts: dict[float, Draft] = {}
    for stop in slider.stops:
        try:
            drafts[stop] = slider.draft_at(stop)
        except InputError:  # a stop that makes no game gets no frame
            continue
    views = {stop: view.with_slider(slider.key, stop) for stop in drafts}
    questions = [(drafts[stop].scenario, renderer.names(views[stop])) for stop in drafts]
    results = result_cache.solve_requests(questions, view.which)
    solved = {stop: each.comparison for stop, each in zip(drafts, results, strict=True)}

    frames = []
    pieces: dict[str, int] = {}
    for stop, comparison in solved.items():
        if frame := renderer.frame(comparison, views[stop], whole):
            frame["texts"] = {
                name: _numbered(text, pieces) for name, text in frame["texts"].items()
            }
            frames.append(frame | {"value": stop, "readings": dependent_values(drafts[stop])})
    reply = {
        "slider": slider.key,
        "fingerprint": slider_fingerprint(slider, view, renderer),
        "frames": frames,
        "pieces": list(pieces),
        "whole": whole,
        **renderer.for_all_frames(slider, solved, view, whole),
    }
    packed = gzip.compress(json.dumps(reply, separators=(",", ":")).encode(), 1)
    return SliderFrames(solved, packed, whole, len(packed) + sum(each.size for each in results))


def _numbered(markup: str, pieces: dict[str, int]) -> list[int]:
    """The markup as the numbers of its pieces. Frames share most images, and each is sent once."""
    return [pieces.setdefault(piece, len(pieces)) for piece in markup.split(_IMAGE)]
