"""Cafés, shops and sights from OpenStreetMap's Overpass API, which volunteers run for everyone.

So we ask one address, for positions in a bounded box, one request at a time, and keep what we get.
"""

import http.client
import math
import os
import threading
import time
import urllib.error
import urllib.request
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import urlencode

import numpy as np
from cachetools import TTLCache

from poicore.errors import InputError
from poicore.files.limits import MEGABYTE, TooLarge
from poicore.files.raw_bytes import unpacked
from poicore.formatting import count_with_noun
from poicore.geo.downloads.certificates import opener
from poicore.geo.geometry import EARTH_RADIUS, Bounds, Places, Route, bounds_of
from poicore.geo.readers.formats.overpass_json import IncompleteReply
from poicore.geo.readers.step1_open.unpack import open_file
from poicore.geo.readers.step3_records.by_format import records_of
from poicore.geo.readers.step3_records.features import middle_of
from poicore.version import __version__

URL = "https://overpass-api.de/api/interpreter"
OWN_SERVER = "POICORE_OVERPASS_URL"
CREDIT = "© OpenStreetMap contributors (ODbL)"
USER_AGENT = f"poicore/{__version__} (a dashboard for teaching routing games)"
MAX_SIDE = 25_000  # metres, for the routes' box
MARGIN = 1000  # metres around it: the farthest reach that the page offers
GRID = 0.01  # degrees; a box is rounded outward, so that a class's boxes meet in the cache
MAX_PLACES = 30_000
# Together these two keep within the 1 GB a day that the Overpass manual allows.
MAX_A_DAY = 100
MAX_REPLY = 10 * MEGABYTE
MAX_MEMORY = 64 * 2**20  # bytes that the server may use for a query; an eighth of its default
TIMEOUT = 25  # seconds that the server may work; it may also queue a request for some more
PAUSE = 30  # seconds without requests after the server has said that it is busy
DAY = 86_400  # seconds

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
            f"the paths span {side / 1000:,.0f} km, and the limit is {MAX_SIDE // 1000} km: "
            "zoom in to one town, and draw them again"
        )
    margin = MARGIN / np.array([degree, across])
    low = np.maximum(np.floor(([south, west] - margin) / GRID) * GRID, (-90, -180))
    high = np.minimum(np.ceil((margin + np.array([north, east])) / GRID) * GRID, (90, 180))
    return bounds_of(np.array([low, high]).round(2))


def query_for(box: Bounds) -> str:
    """The query for the places in a box: their positions, without names or other tags."""
    edges = ",".join(f"{edge:.2f}" for edge in box)
    settings = f"[out:json][timeout:{TIMEOUT}][maxsize:{MAX_MEMORY}][bbox:{edges}]"
    searches = "".join(f"nwr{kind};" for kind in _KINDS)
    return f"{settings};({searches});out skel center {MAX_PLACES + 1};"


def _request(box: Bounds) -> urllib.request.Request:
    address = os.environ.get(OWN_SERVER, "").strip() or URL
    body = urlencode({"data": query_for(box)}).encode()
    headers = {"User-Agent": USER_AGENT, "Accept-Encoding": "gzip"}
    with suppress(ValueError):
        request = urllib.request.Request(address, body, headers)
        if request.type in ("http", "https"):
            return request
    raise InputError(f"the host's setting {OWN_SERVER} must be an http:// or https:// address")


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *_: Any) -> None:
        return None


class _ServerError(InputError):
    """The server could not do the work, so it should be left alone for a while."""

    def __init__(self, message: str, pause: int = PAUSE) -> None:
        super().__init__(message)
        self.pause = pause


class Overpass:
    def __init__(self) -> None:
        self._turn, self._rest_until = threading.Lock(), 0.0
        self._asked: deque[float] = deque(maxlen=MAX_A_DAY)
        self._known: TTLCache[Bounds, Places] = TTLCache(32, DAY)

    def places(self, box: Bounds) -> Places:
        if not self._turn.acquire(timeout=2 * TIMEOUT):
            raise InputError("other visitors are fetching PoIs: try again in a minute")
        try:
            if box not in self._known:
                self._known[box] = self._fetch(box)
            places: Places = self._known[box]
            return places
        finally:
            self._turn.release()

    def _fetch(self, box: Bounds) -> Places:
        now = time.monotonic()
        if len(self._asked) == MAX_A_DAY and now < self._asked[0] + DAY:
            hours = math.ceil((self._asked[0] + DAY - now) / 3600)
            raise InputError(
                f"this app has made its {MAX_A_DAY} requests a day to OpenStreetMap's server: "
                f"upload a file of PoIs, or try again in {count_with_noun(hours, 'hour')}"
            )
        if now < self._rest_until:
            seconds = math.ceil(self._rest_until - now)
            raise InputError(f"OpenStreetMap's server needs a rest: try again in {seconds} s")
        request = _request(box)
        self._asked.append(now)
        try:
            return _places(_reply_to(request))
        except _ServerError as error:
            self._rest_until = time.monotonic() + error.pause
            raise InputError(
                f"OpenStreetMap's server {error}: try again in {error.pause} s"
            ) from None
        except TooLarge:
            raise _too_many() from None


def _reply_to(request: urllib.request.Request) -> bytes:
    deadline = time.monotonic() + 4 * TIMEOUT
    data = bytearray()
    try:
        with opener(_NoRedirects()).open(request, timeout=2 * TIMEOUT) as reply:
            while len(data) <= MAX_REPLY and (chunk := reply.read1(MEGABYTE)):
                data += chunk
                if time.monotonic() > deadline:
                    raise TimeoutError
    except urllib.error.HTTPError as error:
        error.close()
        asked = error.headers.get("Retry-After", "")
        pause = max(PAUSE, min(int(asked), 3600) if asked.isdecimal() else 0)
        cause = {429: "has had too many requests from here", 504: "is too busy"}.get(error.code)
        raise _ServerError(f"{cause or 'refused'} (HTTP {error.code})", pause) from None
    except TimeoutError:
        raise _ServerError("timed out") from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        reason = getattr(error, "reason", error)
        raise InputError(f"OpenStreetMap's server could not be reached ({reason})") from None
    return unpacked(bytes(data), MAX_REPLY)


def _too_many() -> InputError:
    return InputError("there are too many PoIs here to fetch: draw the paths in a smaller area")


def _places(reply: bytes) -> Places:
    """A reply with status 200 can still be an error page, or a partial result with a remark."""
    source = records_of(open_file(reply, records_of)) if reply.lstrip()[:1] == b"{" else None
    if source is None or source.format != "Overpass":
        raise _ServerError("sent an error instead of PoIs")
    try:
        points = [middle_of(f.shapes[:1]) for f in source.features or () if f.shapes]
    except IncompleteReply as error:
        if "out of memory" in str(error):
            raise _too_many() from None
        raise _ServerError("timed out" if "timed out" in str(error) else "failed") from None
    if len(points) > MAX_PLACES:
        raise _too_many()
    located = np.array(points).reshape(-1, 2)
    located = located[np.isfinite(located).all(axis=1)]
    if not len(located):
        raise InputError("OpenStreetMap knows of no cafés, shops or sights near these paths")
    return Places(located, np.ones(len(located)))


service = Overpass()
