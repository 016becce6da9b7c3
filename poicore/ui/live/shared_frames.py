"""The frames of any page's sliders: how they are asked for, made once, and shared by all visitors.

A frame is the page's picture at one stop. Making frames is the first thing to go when the server is
busy: the page then looks stale until the release.
"""

import gzip
import threading
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Protocol

import orjson
from cachetools import LRUCache

from poicore.ui import server_load
from poicore.ui.browser import to_json
from poicore.ui.frame_renderer import ComparisonsByStop, Frame

MAX_WAIT_SECONDS = 0.1  # for a turn at solving
MAX_BUSY_WAIT_SECONDS = 30  # for a turn at solving, with `even_if_busy`
MAX_CACHE_BYTES = 30_000_000


@dataclass(frozen=True, eq=False)
class SliderFrames:
    """One slider, solved and drawn at every stop."""

    reply: bytes  # of `api/frames`: JSON, gzipped
    with_details: bool  # whether its frames have the whole page, and not only the first screen
    size: int  # roughly, in bytes
    solved: ComparisonsByStop = field(default_factory=dict)  # for a page that charts every stop


class FrameJob(Protocol):
    """The work of making one slider's frames.

    It is immutable, and equal jobs make equal frames, so that visitors can share them. Where the
    slider stands now makes no difference.
    """

    @property
    def key(self) -> str:
        """The slider's key."""

    @property
    def fingerprint(self) -> str:
        """A fingerprint that stays the same as this slider moves, until something else changes."""

    def solve_and_draw(self, with_details: bool) -> SliderFrames:
        """Make the frames. Without `with_details`, only the page's first screen is needed."""


_solving_lock = threading.Lock()  # one visitor at a time solves ahead
_cache_lock = threading.Lock()
_cache: LRUCache[FrameJob, SliderFrames] = LRUCache(
    MAX_CACHE_BYTES, getsizeof=lambda frames: frames.size
)


def frames_for(
    job: FrameJob, even_if_busy: bool = False, with_details: bool = False
) -> SliderFrames | None:
    """A job's frames, from the cache or made now; None if the server is too busy for that.

    With `even_if_busy` they are made even on a busy server, after a wait that may be long.
    `with_details` asks for the whole page, and not only its first screen.
    """
    if frames := cached_frames(job, with_details):
        return frames
    if server_load.is_busy() and not even_if_busy:
        return None
    timeout = MAX_BUSY_WAIT_SECONDS if even_if_busy else MAX_WAIT_SECONDS
    if not _solving_lock.acquire(timeout=timeout):
        return None
    try:
        # The visitor who held the lock before may have made them.
        frames = cached_frames(job, with_details)
        if frames is None:
            frames = job.solve_and_draw(with_details)
        if frames.size <= MAX_CACHE_BYTES:
            with _cache_lock:
                _cache[job] = frames
        return frames
    finally:
        _solving_lock.release()


def cached_frames(job: FrameJob, with_details: bool = False) -> SliderFrames | None:
    """A job's frames, if some visitor has had them made; otherwise None.

    If asked `with_details`, frames that cover only the page's first screen do not count.
    """
    with _cache_lock:
        frames = _cache.get(job)
    if frames is None or (with_details and not frames.with_details):
        return None
    return frames


def fingerprint(*parts: object) -> str:
    """A hash of the parts as short text, by which the browser can tell whether two things match.

    Equal parts give equal text, but only within one process.
    """
    return f"{hash(parts):x}"


def pack_reply(job: FrameJob, frames: Iterable[Frame], with_details: bool, shared: Frame) -> bytes:
    """The reply of `api/frames`, as gzipped JSON. `shared` holds any further fields of it.

    Each frame has the slider's `value`, a `stamp`, its `texts`, and the `dependent_values` that
    the page's other sliders show meanwhile.
    """
    reply = {
        "slider": job.key,
        "fingerprint": job.fingerprint,
        # Each is encoded as it comes, so that its many small objects are freed at once.
        "frames": [orjson.Fragment(to_json(frame)) for frame in frames],
        "with_details": with_details,
        **shared,
    }
    return gzip.compress(to_json(reply), compresslevel=1)
