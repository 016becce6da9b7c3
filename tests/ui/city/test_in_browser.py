import numpy as np
import pytest

from tests.support.harness import ROOT, download, map_frame, press, ready, serve, text_of
from tests.support.in_browser import NAMES
from tests.support.overpass_replies import reply_of


@pytest.mark.exhaustive
def test_uploads_reach_the_map_of_their_own_visitor_only(server, visit):
    routes = (
        (ROOT / "data/samples/routes.geojson")
        .read_text()
        .replace("River Road", NAMES[0])
        .replace("Market Street", NAMES[1])
    )
    rows = "lat,lon\n" + "40.742,-73.995\n" * 25_000
    page = visit(f"{server.url}/city")
    for at, text in enumerate((rows, routes)):
        page.locator("input[type=file]").nth(at).set_input_files(
            {"name": "file", "mimeType": "text/plain", "buffer": text.encode()}
        )
        ready(page)
    press(page, "button", "Play the game on this city")
    assert map_frame(page).locator("canvas.poi-layer").first.get_attribute("data-points") == "20000"
    assert "draws 20,000 of 25,000" in text_of(page) and NAMES[0] in text_of(page)
    other = visit(f"{server.url}/map")
    assert (
        map_frame(other).locator("canvas.poi-layer").first.get_attribute("data-points") == "17724"
    )


@pytest.mark.exhaustive
def test_a_city_from_no_file(overpass_reply, visit):
    grid = np.random.default_rng(0).uniform((47.29, 8.11), (47.33, 8.19), (900, 2)).tolist()
    overpass_reply["set"](
        body=reply_of([{"id": n, "lat": y, "lon": x} for n, (y, x) in enumerate(grid)])
    )
    with serve(POICORE_OVERPASS_URL=overpass_reply["url"]) as server:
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
