"""A visitor's own city in a browser, from uploaded files or from paths clicked on a map."""

import numpy as np
import pytest

from tests.support.browser import download, map_frame, press, text_of, wait_until_drawn
from tests.support.hostile_names import HOSTILE_NAMES
from tests.support.locations import ROOT
from tests.support.overpass_replies import reply_of
from tests.support.servers import serve


def upload_file(page, box_index, data, name="file"):
    """Put a file in the PoI box (0) or the route box (1), and wait for the page."""
    file = {"name": name, "mimeType": "text/plain", "buffer": data}
    page.locator("input[type=file]").nth(box_index).set_input_files(file)
    wait_until_drawn(page)


def points_on_map(page):
    """The number of PoIs that the page's map draws."""
    canvas = map_frame(page).locator("canvas.poi-layer").first
    return int(canvas.get_attribute("data-points"))


def click_out_two_paths(page):
    """Draw two paths of three clicks each, with the same ends, near 47.31° N, 8.15° E."""
    frame = page.wait_for_selector("iframe").content_frame()
    frame.wait_for_function("Boolean(window.showDrawing)")
    frame.evaluate("void map.setView([47.31, 8.15], 13, { animate: false })")
    clicks = 0
    for middle_y in (120, 300):
        for x, y in ((400, 210), (640, middle_y), (880, 210)):
            frame.locator("#map_div").click(position={"x": x, "y": y})
            clicks += 1
            # Each click comes back from the server as a white dot.
            frame.wait_for_function(
                f"document.querySelectorAll('[fill=\"#fff\"]').length === {clicks}"
            )
        press(page, "button", "Next path")


@pytest.mark.exhaustive
def test_uploads_reach_the_map_of_their_own_visitor_only(server, visit):
    routes = (ROOT / "data/samples/routes.geojson").read_text()
    routes = routes.replace("River Road", HOSTILE_NAMES[0]).replace(
        "Market Street", HOSTILE_NAMES[1]
    )
    pois = "lat,lon\n" + "40.742,-73.995\n" * 25_000
    page = visit(f"{server.url}/city")
    upload_file(page, 0, pois.encode())
    upload_file(page, 1, routes.encode())
    press(page, "button", "Play the game on this city")
    assert points_on_map(page) == 20_000
    assert "draws 20,000 of 25,000" in text_of(page)
    assert HOSTILE_NAMES[0] in text_of(page)
    other_page = visit(f"{server.url}/map")
    assert points_on_map(other_page) == 17_724


@pytest.mark.exhaustive
def test_a_city_from_no_file(overpass_reply, visit):
    rng = np.random.default_rng(0)
    positions = rng.uniform(low=(47.29, 8.11), high=(47.33, 8.19), size=(900, 2)).tolist()
    nodes = [
        {"id": index, "lat": latitude, "lon": longitude}
        for index, (latitude, longitude) in enumerate(positions)
    ]
    overpass_reply["set"](body=reply_of(nodes))
    with serve(POICORE_OVERPASS_URL=overpass_reply["url"]) as server:
        page = visit(f"{server.url}/city")
        page.get_by_text("No file? Draw").click()
        click_out_two_paths(page)
        press(page, "button", "Get cafés, shops and sights")
        page.get_by_text("Your city has").wait_for()
        counts = page.locator("table").inner_text()
        saved_city = download(page, page.get_by_role("button", name="Download this city"))
        press(page, "button", "Play the game on this city")
        assert "Path 2" in map_frame(page).locator("body").inner_text()
        assert "OpenStreetMap contributors" in text_of(page)

        other_page = visit(f"{server.url}/city")
        upload_file(other_page, 0, saved_city, name="city.geojson")
        assert other_page.locator("table.numbers").inner_text() == counts
        page.close()
        other_page.close()
