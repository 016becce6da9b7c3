"""Cafés, shops and sights from OpenStreetMap's Overpass API, which volunteers run for everyone.

So we ask one fixed address, for a bounded box, one request at a time, and keep what we get.
"""

import http.client
import math
import threading
import time
import urllib.error
import urllib.request
from collections import deque
from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

import numpy as np
from cachetools import TTLCache

from poicore.errors import InputError
from poicore.files.text import MEGABYTE
from poicore.geo.geometry import EARTH_RADIUS, Bounds, Places, Route, bounds_of
from poicore.geo.readers.downloads import opener
from poicore.geo.readers.features import middle
from poicore.geo.readers.sources import open_source
from poicore.version import __version__

URL = "https://overpass-api.de/api/interpreter"
CREDIT = "© OpenStreetMap contributors (ODbL)"
USER_AGENT = f"poicore/{__version__} (a dashboard for teaching routing games)"
MAX_SIDE = 25_000  # metres, for the routes' box
MARGIN = 1000  # metres around it: the farthest reach that the page offers
GRID = 0.01  # degrees; a box is rounded outward, so that a class's boxes meet in the cache
MAX_PLACES, MAX_REPLY = 30_000, 25 * MEGABYTE
TIMEOUT = 25  # seconds that the server may work; it may also queue a request for some more
PAUSE = 30  # seconds without requests after the server has said that it is busy
MAX_AN_HOUR = 60

_KINDS = (
    '["amenity"~"^(cafe|restaurant|fast_food|bar|pub|ice_cream)$"]',
    '["shop"]',
    '["tourism"~"^(attraction|museum|gallery|artwork|viewpoint)$"]',
    '["historic"]',
)


def box_around(routes: Sequence[Route]) -> Bounds:
    south, west, north, east = bounds_of(np.concatenate([line for r in routes for line in r.lines]))
    degree = math.radians(EARTH_RADIUS)
    across = degree * max(math.cos(math.radians((south + north) / 2)), 0.05)
    if (side := max((north - south) * degree, (east - west) * across)) > MAX_SIDE:
        raise InputError(
            f"the routes span {side / 1000:,.0f} km, and the limit is {MAX_SIDE // 1000} km: "
            "zoom in to one town, and draw them again"
        )
    margin = MARGIN / np.array([degree, across])
    low = np.maximum(np.floor(([south, west] - margin) / GRID) * GRID, (-90, -180))
    high = np.minimum(np.ceil((margin + np.array([north, east])) / GRID) * GRID, (90, 180))
    return bounds_of(np.array([low, high]).round(2))


def query_for(box: Bounds) -> str:
    settings = f"[out:json][timeout:{TIMEOUT}][bbox:{','.join(f'{edge:.2f}' for edge in box)}]"
    return f"{settings};({''.join(f'nwr{kind};' for kind in _KINDS)});out center {MAX_PLACES + 1};"


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *_: Any) -> None:
        return None


class Overpass:
    def __init__(self) -> None:
        self._turn, self._rest_until = threading.Lock(), 0.0
        self._asked: deque[float] = deque(maxlen=MAX_AN_HOUR)
        self._known: TTLCache[Bounds, Places] = TTLCache(32, 86_400)

    def places(self, box: Bounds) -> Places:
        if not self._turn.acquire(timeout=2 * TIMEOUT):
            raise InputError("other visitors are fetching places: try again in a minute")
        try:
            if box not in self._known:
                self._known[box] = _places(self._ask(box))
            places: Places = self._known[box]
            return places
        finally:
            self._turn.release()

    def _ask(self, box: Bounds) -> bytes:
        now = time.monotonic()
        hourly = self._asked[0] + 3600 if len(self._asked) == MAX_AN_HOUR else 0
        if (wait := max(self._rest_until, hourly) - now) > 0:
            raise InputError(
                f"OpenStreetMap's server needs a rest: try again in {math.ceil(wait)} s"
            )
        self._asked.append(now)
        body = urlencode({"data": query_for(box)}).encode()
        request = urllib.request.Request(URL, body, {"User-Agent": USER_AGENT})
        try:
            with opener(_NoRedirects()).open(request, timeout=2 * TIMEOUT) as reply:
                data = bytearray()
                while chunk := reply.read1(MEGABYTE):
                    data += chunk
                    if len(data) > MAX_REPLY or time.monotonic() > now + 4 * TIMEOUT:
                        raise _too_many()
                return bytes(data)
        except urllib.error.HTTPError as error:
            error.close()
            asked = error.headers.get("Retry-After", "")
            pause = max(PAUSE, min(int(asked), 3600) if asked.isdecimal() else 0)
            self._rest_until = time.monotonic() + pause
            cause = {429: "has had too many requests from here", 504: "is too busy"}.get(error.code)
            raise InputError(
                f"OpenStreetMap's server {cause or 'refused'} (HTTP {error.code}): "
                f"try again in {pause} s"
            ) from None
        except (OSError, http.client.HTTPException) as error:
            reason = getattr(error, "reason", error)
            raise InputError(f"OpenStreetMap's server could not be reached ({reason})") from None


def _too_many() -> InputError:
    return InputError("there are too many places here to fetch: draw the routes in a smaller area")


def _places(reply: bytes) -> Places:
    """A reply with status 200 can still be an error page, or a partial result with a remark."""
    source = open_source(reply, lambda source: None) if reply.lstrip()[:1] == b"{" else None
    if source is None or source.format != "Overpass":
        raise InputError("OpenStreetMap's server sent an error instead of places: try again later")
    points = [middle(f.shapes[:1])[::-1] for f in source.features or () if f.shapes]
    if len(points) > MAX_PLACES:
        raise _too_many()
    located = np.array(points).reshape(-1, 2)
    located = located[np.isfinite(located).all(axis=1)]
    if not len(located):
        raise InputError("OpenStreetMap knows of no cafés, shops or sights near these routes")
    return Places(located, np.ones(len(located)))


service = Overpass()
