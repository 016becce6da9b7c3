"""Fetching PoIs from a stand-in for the Overpass server: politely, within limits, and in turn."""

import gzip
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from types import SimpleNamespace
from urllib.parse import parse_qs

import numpy as np
import pytest

from poicore.errors import InputError
from poicore.geo.downloads import overpass
from poicore.geo.geometry import Route
from tests.support.overpass_replies import ELEMENTS, reply_of
from tests.support.servers import stand_in

BOX = (47.28, 8.1, 47.34, 8.2)
FOUR_MEGABYTES = reply_of(ELEMENTS, **dict.fromkeys("abcd", " " * 1_000_000))


def box_with_south(south):
    """Return another box than BOX, so that the cache does not have it."""
    return (south, *BOX[1:])


def test_a_class_that_asks_for_one_box_makes_one_polite_request(overpass_reply):
    with ThreadPoolExecutor(5) as pool:
        results = list(pool.map(overpass.service.places, [BOX] * 5))
    ((headers, body),) = overpass_reply["requests"]
    assert results[4].points.tolist() == [[47.31, 8.12], [47.32, 8.15]]
    assert headers["User-Agent"].startswith("poicore/")
    assert headers["Accept-Encoding"] == "gzip"
    (query,) = parse_qs(body)["data"]
    assert "[timeout:25][maxsize:67108864][bbox:47.28,8.10,47.34,8.20]" in query
    assert query.endswith(";out skel center 30001;")


def test_a_gzipped_reply_is_read_within_a_limit(overpass_reply):
    overpass_reply["set"](
        body=gzip.compress(reply_of(ELEMENTS)), headers={"Content-Encoding": "gzip"}
    )
    assert overpass.service.places(BOX).points.tolist() == [[47.31, 8.12], [47.32, 8.15]]
    overpass_reply["set"](
        body=gzip.compress(reply_of(ELEMENTS) + b" " * overpass.MAX_REPLY_BYTES, 1)
    )
    with pytest.raises(InputError, match="too many PoIs"):
        overpass.service.places(box_with_south(1))


def test_a_hundred_requests_a_day(overpass_reply, monkeypatch):
    # Each request takes a minute.
    clock = SimpleNamespace(monotonic=lambda: 60.0 * len(overpass_reply["requests"]))
    monkeypatch.setattr(overpass, "time", clock)
    opener = overpass.build_opener()  # loading the certificates a hundred times would be slow
    monkeypatch.setattr(overpass, "build_opener", lambda handler: opener)
    for index in range(100):
        overpass.service.places(box_with_south(index / 100))
    with pytest.raises(InputError, match=r"100 requests a day.* in 23 hours"):
        overpass.service.places(BOX)
    assert overpass.service.places(box_with_south(0.99)).total == 2  # it was kept
    clock.monotonic = lambda: 86_401.0
    assert overpass.service.places(BOX).total == 2
    assert len(overpass_reply["requests"]) == 101


@pytest.fixture
def clock(monkeypatch):
    """Stop the client's clock at `clock.now`, for the test to move."""
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(overpass, "time", SimpleNamespace(monotonic=lambda: clock.now))
    return clock


@pytest.mark.parametrize(
    "first_reply", [FOUR_MEGABYTES, b"<html>" + FOUR_MEGABYTES], ids=["useful", "useless"]
)
def test_ten_megabytes_a_day(overpass_reply, clock, first_reply):
    overpass_reply["set"](body=first_reply)
    with suppress(InputError):
        overpass.service.places(box_with_south(1))
    overpass_reply["set"](body=FOUR_MEGABYTES)
    clock.now = 2 * 3600
    assert overpass.service.places(box_with_south(2)).total == 2
    for _ in range(2):  # the third reply is cut off, and a fourth is not asked for
        with pytest.raises(InputError, match=r"10 MB a day.* in 22 hours"):
            overpass.service.places(BOX)
    assert len(overpass_reply["requests"]) == 3
    clock.now = 24 * 3600
    overpass_reply["set"](body=reply_of(ELEMENTS))
    assert overpass.service.places(BOX).total == 2


def test_a_compressed_reply_counts_as_it_arrives(overpass_reply):
    overpass_reply["set"](body=gzip.compress(FOUR_MEGABYTES, 1))
    assert [overpass.service.places(box_with_south(n)).total for n in range(4)] == [2] * 4


def test_a_refused_connection_starts_a_pause_and_is_not_counted(overpass_reply, clock, monkeypatch):
    monkeypatch.setattr(overpass, "MAX_REQUESTS_A_DAY", 1)
    client = overpass.OverpassClient()
    advice = r"refused the connection\. Upload a file.* in {} seconds.*POICORE_OVERPASS_URL"
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        _, port = not_listening.getsockname()
        monkeypatch.setenv("POICORE_OVERPASS_URL", f"http://127.0.0.1:{port}/")
        with pytest.raises(InputError, match=advice.format(30)):
            client.places(BOX)

    monkeypatch.setenv("POICORE_OVERPASS_URL", overpass_reply["url"])
    clock.now = 10
    with pytest.raises(InputError, match=advice.format(20)):
        client.places(BOX)
    assert overpass_reply["requests"] == []
    clock.now = 30
    assert client.places(BOX).total == 2


def test_a_host_names_its_own_server(overpass_reply, monkeypatch):
    with stand_in(body=reply_of(ELEMENTS[:1])) as own_server:
        monkeypatch.setenv("POICORE_OVERPASS_URL", own_server["url"])
        assert overpass.service.places(BOX).total == 1
    assert overpass_reply["requests"] == []


@pytest.mark.parametrize("address", ["127.0.0.1/api", "ftp://127.0.0.1/api", "http://[::1"])
def test_a_setting_that_is_no_web_address_is_named(overpass_reply, monkeypatch, address):
    monkeypatch.setenv("POICORE_OVERPASS_URL", address)
    with pytest.raises(InputError, match="POICORE_OVERPASS_URL must be"):
        overpass.service.places(BOX)


def test_requests_take_turns(overpass_reply):
    overpass_reply["gate"].clear()
    with ThreadPoolExecutor(3) as pool:
        results = pool.map(overpass.service.places, map(box_with_south, [1, 2, 3]))
        while not overpass_reply["requests"]:
            time.sleep(0.01)
        time.sleep(0.1)
        at_once = len(overpass_reply["requests"])
        overpass_reply["gate"].set()
    assert at_once == 1
    assert len(list(results)) == 3
    assert len(overpass_reply["requests"]) == 3


@pytest.mark.parametrize(
    ("fault", "cause", "pauses"),
    [
        ({"status": 429}, r"too many requests from here \(HTTP 429\). Try again in 30 s", True),
        ({"status": 429, "headers": {"Retry-After": 90}}, "Try again in 90 s", True),
        ({"status": 403}, "Upload a file.*POICORE_OVERPASS_URL", True),
        ({"status": 504}, "too busy", True),
        ({"status": 302, "headers": {"Location": "/elsewhere"}}, "HTTP 302", True),
        ({"body": reply_of(ELEMENTS, remark="runtime error: Query timed out")}, "timed out", True),
        ({"body": reply_of([], remark="runtime error: Query timed out")}, "again in 30 s", True),
        ({"body": reply_of([], remark="runtime error: Query run out of memory")}, "smaller", False),
        ({"body": b"<html><p>Error: runtime error</p></html>"}, "an error instead", True),
        ({"body": reply_of(ELEMENTS)[:-20]}, "not valid JSON", False),
        ({"body": reply_of([])}, "knows of no cafés", False),
    ],
)
def test_a_failure_is_named_and_not_kept(overpass_reply, fault, cause, pauses):
    overpass_reply["set"](fault)
    with pytest.raises(InputError, match=cause):
        overpass.service.places(BOX)
    overpass_reply["set"](status=200, body=reply_of(ELEMENTS))
    if pauses:
        with pytest.raises(InputError, match=r"again in \d+ seconds"):
            overpass.service.places(BOX)
        assert len(overpass_reply["requests"]) == 1
    else:
        assert overpass.service.places(BOX).total == 2
        assert len(overpass_reply["requests"]) == 2


def test_a_result_that_may_have_been_cut_off_is_refused(overpass_reply, monkeypatch):
    monkeypatch.setattr(overpass, "MAX_PLACES", 1)
    with pytest.raises(InputError, match="too many PoIs"):
        overpass.service.places(BOX)


def test_the_box_is_bounded():
    town = Route("", (np.array([[47.3, 8.12], [47.32, 8.18]]),))
    country = Route("", (np.array([[47.3, 8.12], [47.32, 9]]),))
    assert overpass.box_around([town]) == (47.29, 8.1, 47.33, 8.2)
    with pytest.raises(InputError, match="span 66 km"):
        overpass.box_around([town, country])
