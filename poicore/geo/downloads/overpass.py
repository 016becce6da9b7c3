"""Cafés, shops and sights from OpenStreetMap's Overpass API, which volunteers run for everyone.

So we ask one address, for positions in a bounded box, one request at a time, and keep what we get.
"""

import http.client
import math
import os
import ssl
import threading
import time
import urllib.error
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import urlencode

import numpy as np
from cachetools import TTLCache

from poicore.errors import InputError
from poicore.files.limits import MEGABYTE, TooLarge
from poicore.files.raw_bytes import unpack_gzip
from poicore.formatting import count_with_noun
from poicore.geo.downloads.allowance import DAY, HOUR, DailyAllowance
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

MAX_SIDE = 25_000  # metres, for the routes' box
BOX_MARGIN_METRES = 1000  # metres around it: the farthest reach that the page offers
GRID = 0.01  # degrees; a box is rounded outward, so that a class's boxes meet in the cache
MAX_CACHED_BOXES = 32
MAX_PLACES = 30_000
# The Overpass wiki asks an app to keep within these two, over all of its users.
MAX_REQUESTS_A_DAY = 100
MAX_BYTES_A_DAY = 10 * MEGABYTE  # on the wire, so a compressed reply counts as it arrives
REQUEST_OVERHEAD = 10_000  # bytes that we allow for the handshake, the query and the headers
MIN_ROOM = 100_000  # bytes of the day's allowance, with fewer of which no request is begun
MAX_REPLY_BYTES = 10 * MEGABYTE  # once unpacked
MAX_QUERY_BYTES = 64 * 2**20  # of memory on the server; an eighth of its default
QUERY_TIMEOUT = 25  # seconds that the server may work; it may also queue a request for some more
MIN_PAUSE = 30  # seconds without requests after the server has refused or failed
MAX_PAUSE = HOUR

_MIN_COSINE = 0.05  # of the latitude, so that a box at a pole has a finite width in degrees
_TAG_FILTERS = (
    '["amenity"~"^(cafe|restaurant|fast_food|bar|pub|ice_cream)$"]',
    '["shop"]',
    '["tourism"~"^(attraction|museum|gallery|artwork|viewpoint)$"]',
    '["historic"]',
)
_BUSY_CAUSES = {429: "has had too many requests from here", 504: "is too busy"}  # by HTTP status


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
            f"the paths span {side / 1000:,.0f} km, and the limit is {MAX_SIDE // 1000} km. "
            "Zoom in to one town, and draw them again"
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

    def for_user(self, seconds_left: int) -> InputError:
        """Return the error that a visitor sees, with so many seconds of the pause left."""
        return InputError(f"OpenStreetMap's server {self}. Try again in {seconds_left} seconds")


class _ShutOut(_ServerError):
    """The server will not talk to this host. The public one shuts out some cloud hosts for good."""

    def for_user(self, seconds_left: int) -> InputError:
        return InputError(
            f"OpenStreetMap's server {self}. Upload a file of PoIs if you have one, or try again "
            f"in {seconds_left} seconds. If it keeps happening, the person who runs this app can "
            f"choose another server, with the setting {URL_VARIABLE}"
        )


class _NotConnected(_ShutOut):
    """No request reached the server, so none is counted."""


class OverpassClient:
    """Fetches places for all of the app's visitors in turn, and keeps them for a day."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._paused_until = 0.0
        self._pause_cause = _ServerError("needs a rest")
        self._allowance = DailyAllowance(MAX_REQUESTS_A_DAY, MAX_BYTES_A_DAY)
        self._cache: TTLCache[Bounds, Places] = TTLCache(maxsize=MAX_CACHED_BOXES, ttl=DAY)

    def places(self, box: Bounds) -> Places:
        """Return the places in a box, each of weight 1, or raise InputError to say why not."""
        if not self._lock.acquire(timeout=2 * QUERY_TIMEOUT):
            raise InputError("other visitors are fetching PoIs. Try again in a minute")
        try:
            if box not in self._cache:
                self._cache[box] = self._fetch(box)
            places: Places = self._cache[box]
            return places
        finally:
            self._lock.release()

    def _fetch(self, box: Bounds) -> Places:
        """Ask the server for the places in a box, and begin a pause if it cannot give them."""
        self._refuse_if_too_soon(time.monotonic())
        try:
            reply = self._send_and_count(_build_request(box))
            return _parse_reply(unpack_gzip(reply, MAX_REPLY_BYTES))
        except _ServerError as error:
            self._paused_until = time.monotonic() + error.pause
            self._pause_cause = type(error)(str(error))  # a copy, whose traceback holds no reply
            raise error.for_user(error.pause) from None
        except TooLarge:
            raise _too_many_places() from None

    def _send_and_count(self, request: urllib.request.Request) -> bytes:
        """Return a reply's body as it arrived. Whatever arrives counts, even if it is of no use."""
        now = time.monotonic()
        room = self._allowance.bytes_left(now) - REQUEST_OVERHEAD
        body = bytearray()
        was_sent = True
        try:
            for chunk in _reply_chunks(request, max_bytes=room):
                body += chunk
        except _NotConnected:
            was_sent = False
            raise
        finally:
            if was_sent:
                self._allowance.record(now, REQUEST_OVERHEAD + len(body))
        if len(body) >= room:  # the reply was cut off
            raise self._allowance_used_up(now)
        return bytes(body)

    def _refuse_if_too_soon(self, now: float) -> None:
        """Raise InputError if the day's allowance is used up, or during a pause."""
        if self._allowance.seconds_until_room(now, MIN_ROOM) > 0:
            raise self._allowance_used_up(now)
        if now < self._paused_until:
            raise self._pause_cause.for_user(math.ceil(self._paused_until - now))

    def _allowance_used_up(self, now: float) -> InputError:
        if self._allowance.has_requests_left(now):
            limit = f"{MAX_BYTES_A_DAY // MEGABYTE} MB a day"
        else:
            limit = f"{MAX_REQUESTS_A_DAY} requests a day"
        hours = math.ceil(self._allowance.seconds_until_room(now, MIN_ROOM) / HOUR)
        return InputError(
            f"this app has used the {limit} that OpenStreetMap's server allows it. "
            f"Upload a file of PoIs, or try again in {count_with_noun(hours, 'hour')}"
        )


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


def _reply_chunks(request: urllib.request.Request, max_bytes: int) -> Iterator[bytes]:
    """Send a request and yield the first `max_bytes` of its reply's body, within a time limit."""
    deadline = time.monotonic() + 4 * QUERY_TIMEOUT
    try:
        with build_opener(_NoRedirects()).open(request, timeout=2 * QUERY_TIMEOUT) as reply:
            while max_bytes > 0 and (chunk := reply.read1(min(max_bytes, MEGABYTE))):
                max_bytes -= len(chunk)
                yield chunk
                if time.monotonic() > deadline:
                    raise TimeoutError
    except urllib.error.HTTPError as error:
        error.close()
        raise _refusal(error) from None
    except urllib.error.URLError as error:  # which urllib raises only before the request is sent
        raise _connection_failure(error.reason) from None
    except TimeoutError:
        raise _ServerError("timed out") from None
    except (OSError, ValueError, http.client.HTTPException):
        raise _ShutOut("broke off the connection") from None


def _connection_failure(reason: object) -> _NotConnected:
    """Return the error for a connection that could not be made, in words and not error numbers."""
    if isinstance(reason, ConnectionError):
        return _NotConnected("refused the connection")
    if isinstance(reason, ssl.SSLCertVerificationError):
        return _NotConnected(f"has a certificate that is not trusted ({reason.reason})")
    return _NotConnected("could not be reached")


def _refusal(error: urllib.error.HTTPError) -> _ServerError:
    """Return the error for an HTTP status, with the pause that the server asks for, in bounds."""
    retry_after = error.headers.get("Retry-After", "")
    pause = int(retry_after) if retry_after.isdecimal() else 0
    pause = max(MIN_PAUSE, min(pause, MAX_PAUSE))
    if error.code == http.HTTPStatus.FORBIDDEN:
        return _ShutOut(f"refused the request (HTTP {error.code})", pause)
    cause = _BUSY_CAUSES.get(error.code, "refused the request")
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
    return InputError("there are too many PoIs here to fetch. Draw the paths in a smaller area")


service = OverpassClient()
