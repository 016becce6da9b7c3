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
from poicore.files.raw_bytes import unpack_gzip
from poicore.formatting import count_with_noun
from poicore.geo.downloads.certificates import build_opener
from poicore.geo.geometry import EARTH_RADIUS, Bounds, Places, Route, bounds_of
from poicore.geo.readers.common.features import middle_of
from poicore.geo.readers.formats.overpass_json import IncompleteReply
from poicore.geo.readers.step1_open.unpack import open_file
from poicore.geo.readers.step2_recognise.by_content import Format
from poicore.geo.readers.step3_records.by_format import records_of
from poicore.version import __version__

URL = "https://overpass-api.de/api/interpreter"
URL_VARIABLE = "POICORE_OVERPASS_URL"  # in which a host may name a server of its own
CREDIT = "© OpenStreetMap contributors (ODbL)"
USER_AGENT = f"poicore/{__version__} (a dashboard for teaching routing games)"
HOUR = 3600  # seconds
DAY = 24 * HOUR

MAX_SIDE = 25_000  # metres, for the routes' box
BOX_MARGIN_METRES = 1000  # metres around it: the farthest reach that the page offers
GRID = 0.01  # degrees; a box is rounded outward, so that a class's boxes meet in the cache
MAX_CACHED_BOXES = 32
MAX_PLACES = 30_000
# Together these two keep within the 1 GB a day that the Overpass manual allows.
MAX_REQUESTS_A_DAY = 100
MAX_REPLY_BYTES = 10 * MEGABYTE
MAX_QUERY_BYTES = 64 * 2**20  # of memory on the server; an eighth of its default
QUERY_TIMEOUT = 25  # seconds that the server may work; it may also queue a request for some more
MIN_PAUSE = 30  # seconds without requests after the server has said that it is busy
MAX_PAUSE = HOUR

_MIN_COSINE = 0.05  # of the latitude, so that a box at a pole has a finite width in degrees
_TAG_FILTERS = (
    '["amenity"~"^(cafe|restaurant|fast_food|bar|pub|ice_cream)$"]',
    '["shop"]',
    '["tourism"~"^(attraction|museum|gallery|artwork|viewpoint)$"]',
    '["historic"]',
)
_REFUSALS = {429: "has had too many requests from here", 504: "is too busy"}  # by HTTP status


def box_around(routes: Sequence[Route]) -> Bounds:
    """Return the box to ask for: these routes' with a margin, rounded outward to the grid.

    Raises InputError if the routes span more than MAX_SIDE.
    """
    lines = [line for route in routes for line in route.lines]
    south, west, north, east = bounds_of(np.concatenate(lines))
    cosine = max(math.cos(math.radians((south + north) / 2)), _MIN_COSINE)
    metres_per_latitude = math.radians(EARTH_RADIUS)
    metres_per_longitude = metres_per_latitude * cosine
    side = max((north - south) * metres_per_latitude, (east - west) * metres_per_longitude)
    if side > MAX_SIDE:
        raise InputError(
            f"the paths span {side / 1000:,.0f} km, and the limit is {MAX_SIDE // 1000} km: "
            "zoom in to one town, and draw them again"
        )
    margin = BOX_MARGIN_METRES / np.array([metres_per_latitude, metres_per_longitude])  # degrees
    south_west = np.floor((np.array([south, west]) - margin) / GRID) * GRID
    north_east = np.ceil((np.array([north, east]) + margin) / GRID) * GRID
    corners = np.array([np.maximum(south_west, (-90, -180)), np.minimum(north_east, (90, 180))])
    return bounds_of(corners.round(2))


def query_for(box: Bounds) -> str:
    """Return the query for the places in a box: their positions, without names or other tags."""
    edges = ",".join(f"{edge:.2f}" for edge in box)
    settings = f"[out:json][timeout:{QUERY_TIMEOUT}][maxsize:{MAX_QUERY_BYTES}][bbox:{edges}]"
    searches = "".join(f"nwr{tag_filter};" for tag_filter in _TAG_FILTERS)
    # One more than the limit, to tell a result that was cut off from one that just fits.
    return f"{settings};({searches});out skel center {MAX_PLACES + 1};"


class _ServerError(InputError):
    """The server could not do the work, so it should be left alone for `pause` seconds."""

    def __init__(self, message: str, pause: int = MIN_PAUSE) -> None:
        super().__init__(message)
        self.pause = pause


class OverpassClient:
    """Fetches places for all of the app's visitors in turn, and keeps them for a day."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._paused_until = 0.0
        self._request_times: deque[float] = deque(maxlen=MAX_REQUESTS_A_DAY)  # the oldest first
        self._cache: TTLCache[Bounds, Places] = TTLCache(maxsize=MAX_CACHED_BOXES, ttl=DAY)

    def places(self, box: Bounds) -> Places:
        """Return the places in a box, each of weight 1, or raise InputError to say why not."""
        if not self._lock.acquire(timeout=2 * QUERY_TIMEOUT):
            raise InputError("other visitors are fetching PoIs: try again in a minute")
        try:
            if box not in self._cache:
                self._cache[box] = self._fetch(box)
            places: Places = self._cache[box]
            return places
        finally:
            self._lock.release()

    def _fetch(self, box: Bounds) -> Places:
        """Ask the server for the places in a box, and begin a pause if it cannot give them."""
        now = time.monotonic()
        self._refuse_if_too_soon(now)
        request = _build_request(box)
        self._request_times.append(now)
        try:
            return _parse_reply(_send(request))
        except _ServerError as error:
            self._paused_until = time.monotonic() + error.pause
            raise InputError(
                f"OpenStreetMap's server {error}: try again in {error.pause} s"
            ) from None
        except TooLarge:
            raise _too_many_places() from None

    def _refuse_if_too_soon(self, now: float) -> None:
        """Raise InputError if the day's requests are used up, or during a pause."""
        if len(self._request_times) == MAX_REQUESTS_A_DAY:
            next_allowed = self._request_times[0] + DAY
            if now < next_allowed:
                wait = count_with_noun(math.ceil((next_allowed - now) / HOUR), "hour")
                raise InputError(
                    f"this app has made its {MAX_REQUESTS_A_DAY} requests a day to OpenStreetMap's "
                    f"server: upload a file of PoIs, or try again in {wait}"
                )
        if now < self._paused_until:
            seconds = math.ceil(self._paused_until - now)
            raise InputError(f"OpenStreetMap's server needs a rest: try again in {seconds} s")


def _build_request(box: Bounds) -> urllib.request.Request:
    """Return the request for a box, to the host's own server if it names one."""
    address = os.environ.get(URL_VARIABLE, "").strip() or URL
    body = urlencode({"data": query_for(box)}).encode()
    headers = {"User-Agent": USER_AGENT, "Accept-Encoding": "gzip"}
    with suppress(ValueError):  # from an address that is no URL at all
        request = urllib.request.Request(address, body, headers)
        if request.type in ("http", "https"):
            return request
    raise InputError(f"the host's setting {URL_VARIABLE} must be an http:// or https:// address")


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """Makes a redirect an HTTP error, so that only the one address is ever asked."""

    def redirect_request(self, *_: Any) -> None:
        return None


def _send(request: urllib.request.Request) -> bytes:
    """Send a request and return the unpacked body of its reply, within limits of time and size."""
    deadline = time.monotonic() + 4 * QUERY_TIMEOUT
    body = bytearray()
    try:
        with build_opener(_NoRedirects()).open(request, timeout=2 * QUERY_TIMEOUT) as reply:
            while chunk := reply.read1(MEGABYTE):
                body += chunk
                if time.monotonic() > deadline:
                    raise TimeoutError
                if len(body) > MAX_REPLY_BYTES:
                    break  # `unpack_gzip` refuses it
    except urllib.error.HTTPError as error:
        error.close()
        raise _refusal(error) from None
    except TimeoutError:
        raise _ServerError("timed out") from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        reason = getattr(error, "reason", error)
        raise InputError(f"OpenStreetMap's server could not be reached ({reason})") from None
    return unpack_gzip(bytes(body), MAX_REPLY_BYTES)


def _refusal(error: urllib.error.HTTPError) -> _ServerError:
    """Return the error for an HTTP status, with the pause that the server asks for, in bounds."""
    retry_after = error.headers.get("Retry-After", "")
    pause = int(retry_after) if retry_after.isdecimal() else 0
    pause = max(MIN_PAUSE, min(pause, MAX_PAUSE))
    cause = _REFUSALS.get(error.code, "refused")
    return _ServerError(f"{cause} (HTTP {error.code})", pause)


def _parse_reply(reply: bytes) -> Places:
    """Return the places in a reply, which even with status 200 may be an error or incomplete."""
    try:
        positions = _element_positions(reply)
    except IncompleteReply as error:
        if "out of memory" in str(error):
            raise _too_many_places() from None
        raise _ServerError("timed out" if "timed out" in str(error) else "failed") from None
    if len(positions) > MAX_PLACES:
        raise _too_many_places()
    points = np.array(positions).reshape(-1, 2)
    points = points[np.isfinite(points).all(axis=1)]
    if not len(points):
        raise InputError("OpenStreetMap knows of no cafés, shops or sights near these paths")
    return Places(points, weights=np.ones(len(points)))


def _element_positions(reply: bytes) -> list[tuple[float, float]]:
    """Return the latitude and longitude of each of a reply's elements that has any."""
    if reply.lstrip().startswith(b"{"):
        records = records_of(open_file(reply, check_member=records_of))
        if records.format == Format.OVERPASS_JSON:
            assert records.features is not None
            return [middle_of(feature.shapes[:1]) for feature in records.features if feature.shapes]
    raise _ServerError("sent an error instead of PoIs")


def _too_many_places() -> InputError:
    return InputError("there are too many PoIs here to fetch: draw the paths in a smaller area")


service = OverpassClient()
