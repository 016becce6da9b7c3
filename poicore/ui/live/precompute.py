"""Solve every stop of the slider in hand, so that the browser can follow the drag by itself.

A frame is the page's picture at one stop. Frames are shared between visitors. Making them is the
first thing to go when the server is busy: the page then looks stale until the release.
"""

import gzip
import json
import threading
from contextlib import suppress
from dataclasses import dataclass

from cachetools import LRUCache

from poicore.errors import InputError
from poicore.sandbox.draft import Draft
from poicore.sandbox.sliders import Slider, dependent_values
from poicore.ui import result_cache, server_load
from poicore.ui.frame_renderer import ComparisonsByStop, FrameRenderer
from poicore.ui.view import View

DEFAULT_SLIDER = "max_cost"
SLOW_GAME_SECONDS = 0.4  # if one game takes longer, a slider's stops are solved only on request
MAX_WAIT_SECONDS = 0.1  # for a turn at solving
MAX_BUSY_WAIT_SECONDS = 30  # for a turn at solving, with `even_if_busy`
MAX_CACHE_BYTES = 30_000_000
_IMAGE_TAG = "<img"  # texts are cut at this, and browser/live.js joins them with it


@dataclass(frozen=True, eq=False)
class SliderFrames:
    """One slider, solved and drawn at every stop."""

    solved: ComparisonsByStop
    reply: bytes  # of `api/frames`: JSON, gzipped
    with_details: bool  # whether its frames have the whole page, and not only the first screen
    size: int  # roughly, in bytes


_solving_lock = threading.Lock()  # one visitor at a time solves ahead
_cache_lock = threading.Lock()
_cache: LRUCache[object, SliderFrames] = LRUCache(
    MAX_CACHE_BYTES, getsizeof=lambda frames: frames.size
)


def frames_for(
    slider: Slider,
    view: View,
    renderer: FrameRenderer,
    even_if_busy: bool = False,
    with_details: bool = False,
) -> SliderFrames | None:
    """A slider's frames, from the cache or solved now; None if the server is too busy for that.

    With `even_if_busy` they are solved even on a busy server, after a wait that may be long.
    `with_details` asks for the whole page, and not only its first screen.
    """
    if frames := cached_frames(slider, view, renderer, with_details):
        return frames
    if server_load.is_busy() and not even_if_busy:
        return None
    timeout = MAX_BUSY_WAIT_SECONDS if even_if_busy else MAX_WAIT_SECONDS
    if not _solving_lock.acquire(timeout=timeout):
        return None
    try:
        # The visitor who held the lock before may have made them.
        frames = cached_frames(slider, view, renderer, with_details)
        if frames is None:
            frames = _solve_and_draw(slider, view, renderer, with_details)
        if frames.size <= MAX_CACHE_BYTES:
            with _cache_lock:
                _cache[_cache_key(slider, view, renderer)] = frames
        return frames
    finally:
        _solving_lock.release()


def cached_frames(
    slider: Slider, view: View, renderer: FrameRenderer, with_details: bool = False
) -> SliderFrames | None:
    """A slider's frames, if some visitor has had them made; otherwise None.

    If asked `with_details`, frames that cover only the page's first screen do not count.
    """
    with _cache_lock:
        frames = _cache.get(_cache_key(slider, view, renderer))
    if frames is None or (with_details and not frames.with_details):
        return None
    return frames


def fingerprint(*parts: object) -> str:
    """A hash of the parts as short text, by which the browser can tell whether two things match.

    Equal parts give equal text, but only within one process.
    """
    return f"{hash(parts):x}"


def page_fingerprint(draft: Draft, view: View, renderer: FrameRenderer) -> str:
    """A fingerprint of what a page was drawn from. Frames are sent only while it still holds."""
    return fingerprint(draft, view, renderer)


def slider_fingerprint(slider: Slider, view: View, renderer: FrameRenderer) -> str:
    """A fingerprint that stays the same as this slider moves, until something else changes."""
    return fingerprint(*_frame_inputs(slider, view, renderer))


def _frame_inputs(slider: Slider, view: View, renderer: FrameRenderer) -> tuple[object, ...]:
    """What decides the frame at any one stop of a slider. Where it stands now does not."""
    base_view = view.with_slider(slider.key, slider.base_value)
    return slider.base_draft, slider.key, base_view, renderer


def _cache_key(slider: Slider, view: View, renderer: FrameRenderer) -> tuple[object, ...]:
    return _frame_inputs(slider, view, renderer), slider.stops


def _solve_and_draw(
    slider: Slider, view: View, renderer: FrameRenderer, with_details: bool
) -> SliderFrames:
    """Solve a slider's stops as one batch, draw a frame for each, and pack them as a reply."""
    drafts = _drafts_by_stop(slider)
    views = {stop: view.with_slider(slider.key, stop) for stop in drafts}
    requests = [(drafts[stop].scenario, renderer.names(views[stop])) for stop in drafts]
    results = result_cache.solve_requests(requests, view.which)
    comparisons = {stop: result.comparison for stop, result in zip(drafts, results, strict=True)}

    frames = []
    piece_indices: dict[str, int] = {}
    for stop, comparison in comparisons.items():
        if frame := renderer.frame(comparison, views[stop], with_details):
            texts = {name: _as_pieces(text, piece_indices) for name, text in frame["texts"].items()}
            other_sliders = dependent_values(drafts[stop])
            frames.append(
                frame | {"texts": texts, "value": stop, "dependent_values": other_sliders}
            )

    reply = {
        "slider": slider.key,
        "fingerprint": slider_fingerprint(slider, view, renderer),
        "frames": frames,
        "pieces": list(piece_indices),
        "with_details": with_details,
        **renderer.for_all_frames(slider, comparisons, view, with_details),
    }
    compressed = gzip.compress(json.dumps(reply, separators=(",", ":")).encode(), compresslevel=1)
    size = len(compressed) + sum(result.size for result in results)
    return SliderFrames(solved=comparisons, reply=compressed, with_details=with_details, size=size)


def _drafts_by_stop(slider: Slider) -> dict[float, Draft]:
    """The draft at each of a slider's stops. A stop that makes no valid game is left out."""
    drafts = {}
    for stop in slider.stops:
        with suppress(InputError):
            drafts[stop] = slider.draft_at(stop)
    return drafts


def _as_pieces(markup: str, piece_indices: dict[str, int]) -> list[int]:
    """Cut the markup at each image, and return each piece's index in the reply's `pieces`.

    New pieces are added to `piece_indices`. Frames share most images, so each is sent only once.
    """
    pieces = markup.split(_IMAGE_TAG)
    return [piece_indices.setdefault(piece, len(piece_indices)) for piece in pieces]
