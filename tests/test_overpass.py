"""Places from OpenStreetMap, against a stand-in on loopback."""

import gzip
import json
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from urllib.parse import parse_qs

import numpy as np
import pytest

from poicore.errors import InputError
from poicore.geo.downloads import overpass
from poicore.geo.geometry import Route
from tests.harness import download, map_frame, press, ready, serve, stand_in, text_of

BOX = (47.28, 8.1, 47.34, 8.2)
ELEMENTS = [
    {"type": "node", "id": 1, "lat": 47.31, "lon": 8.12},
    {"type": "way", "id": 2, "center": {"lat": 47.32, "lon": 8.15}, "nodes": [7, 8]},
]


def reply_of(elements, **more):
    return json.dumps({"version": 0.6, "elements": elements, **more}).encode()


@pytest.fixture
def reply(monkeypatch):
    with stand_in(body=reply_of(ELEMENTS)) as answer:
        monkeypatch.setattr(overpass, "URL", answer["url"])
        monkeypatch.delenv(overpass.OWN_SERVER, raising=False)
        monkeypatch.setattr(overpass, "service", overpass.Overpass())
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield answer


def test_a_class_that_asks_for_one_box_makes_one_polite_request(reply):
    with ThreadPoolExecutor(5) as pool:
        results = list(pool.map(overpass.service.places, [BOX] * 5))
    ((headers, sent),) = reply["requests"]
    assert results[4].points.tolist() == [[47.31, 8.12], [47.32, 8.15]]
    assert headers["User-Agent"].startswith("poicore/")
    assert headers["Accept-Encoding"] == "gzip"
    (query,) = parse_qs(sent)["data"]
    assert "[timeout:25][maxsize:67108864][bbox:47.28,8.10,47.34,8.20]" in query
    assert query.endswith(";out skel center 30001;")


def test_a_gzipped_reply_is_read_within_a_limit(reply):
    reply["set"](body=gzip.compress(reply_of(ELEMENTS)), headers={"Content-Encoding": "gzip"})
    assert overpass.service.places(BOX).points.tolist() == [[47.31, 8.12], [47.32, 8.15]]
    reply["set"](body=gzip.compress(reply_of(ELEMENTS) + b" " * overpass.MAX_REPLY, 1))
    with pytest.raises(InputError, match="too many PoIs"):
        overpass.service.places((1, *BOX[1:]))


def test_a_hundred_requests_a_day(reply, monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 60.0 * len(reply["requests"]))
    monkeypatch.setattr(overpass, "time", clock)
    opener = overpass.opener()  # loading the certificates a hundred times would be slow
    monkeypatch.setattr(overpass, "opener", lambda handler: opener)
    for n in range(100):
        overpass.service.places((n / 100, *BOX[1:]))
    with pytest.raises(InputError, match=r"100 requests a day.* in 23 hours"):
        overpass.service.places(BOX)
    assert overpass.service.places((0.99, *BOX[1:])).total == 2  # it was kept
    clock.monotonic = lambda: 86_401.0
    assert overpass.service.places(BOX).total == 2
    assert len(reply["requests"]) == 101


def test_a_host_names_its_own_server(reply, monkeypatch):
    with stand_in(body=reply_of(ELEMENTS[:1])) as own:
        monkeypatch.setenv("POICORE_OVERPASS_URL", own["url"])
        assert overpass.service.places(BOX).total == 1
    assert reply["requests"] == []


@pytest.mark.parametrize("address", ["127.0.0.1/api", "ftp://127.0.0.1/api", "http://[::1"])
def test_a_setting_that_is_no_web_address_is_named(reply, monkeypatch, address):
    monkeypatch.setenv("POICORE_OVERPASS_URL", address)
    with pytest.raises(InputError, match="POICORE_OVERPASS_URL must be"):
        overpass.service.places(BOX)


def test_requests_take_turns(reply):
    reply["gate"].clear()
    with ThreadPoolExecutor(3) as pool:
        results = pool.map(overpass.service.places, [(n, *BOX[1:]) for n in (1, 2, 3)])
        while not reply["requests"]:
            time.sleep(0.01)
        time.sleep(0.1)
        at_once = len(reply["requests"])
        reply["gate"].set()
    assert (at_once, len(list(results)), len(reply["requests"])) == (1, 3, 3)


@pytest.mark.parametrize(
    ("fault", "cause", "rests"),
    [
        ({"status": 429}, r"too many requests from here \(HTTP 429\): try again in 30 s", True),
        ({"status": 429, "headers": {"Retry-After": 90}}, "try again in 90 s", True),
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
def test_a_failure_is_named_and_not_kept(reply, fault, cause, rests):
    reply["set"](fault)
    with pytest.raises(InputError, match=cause):
        overpass.service.places(BOX)
    reply["set"](status=200, body=reply_of(ELEMENTS))
    if rests:
        with pytest.raises(InputError, match="needs a rest"):
            overpass.service.places(BOX)
    else:
        assert overpass.service.places(BOX).total == 2
    assert len(reply["requests"]) == 2 - rests


def test_a_result_that_may_have_been_cut_off_is_refused(reply, monkeypatch):
    monkeypatch.setattr(overpass, "MAX_PLACES", 1)
    with pytest.raises(InputError, match="too many PoIs"):
        overpass.service.places(BOX)


def test_the_box_is_bounded():
    town, country = (Route("", (np.array([[47.3, 8.12], [47.32, east]]),)) for east in (8.18, 9))
    assert overpass.box_around([town]) == (47.29, 8.1, 47.33, 8.2)
    with pytest.raises(InputError, match="span 66 km"):
        overpass.box_around([town, country])


@pytest.mark.exhaustive
def test_a_city_from_no_file(reply, visit):
    grid = np.random.default_rng(0).uniform((47.29, 8.11), (47.33, 8.19), (900, 2)).tolist()
    reply["set"](body=reply_of([{"id": n, "lat": y, "lon": x} for n, (y, x) in enumerate(grid)]))
    with serve(POICORE_OVERPASS_URL=reply["url"]) as server:
        page = visit(f"{server.url}/city")
        page.get_by_text("No file? Draw").click()
        frame = page.wait_for_selector("iframe").content_frame()
        frame.wait_for_function("Boolean(window.showDrawing)")
        frame.evaluate("void map.setView([47.31, 8.15], 13, { animate: false })")
        clicks = 0
        for bend in (120, 300):
            for x, y in ((400, 210), (640, bend), (880, 210)):
                frame.locator("#map_div").click(position={"x": x, "y": y})
                clicks += 1
                frame.wait_for_function(
                    f"document.querySelectorAll('[fill=\"#fff\"]').length === {clicks}"
                )
            press(page, "button", "Next path")
        press(page, "button", "Get cafés, shops and sights")
        page.get_by_text("Found 900 PoIs").wait_for()
        counts = page.locator("table").inner_text()
        saved = download(page, page.get_by_role("button", name="Download this city"))
        press(page, "button", "Play the game on this city")
        assert "Path 2" in map_frame(page).locator("body").inner_text()
        assert "OpenStreetMap contributors" in text_of(page)

        other = visit(f"{server.url}/city")
        file = {"name": "city.geojson", "mimeType": "text/plain", "buffer": saved}
        other.locator("input[type=file]").first.set_input_files(file)
        ready(other)
        assert other.locator("table.numbers").inner_text() == counts
        page.close()
        other.close()
