"""In a real browser, the address holds the scenario, and opens it on any page."""

from urllib.parse import urlencode, urlsplit

import numpy as np
import pytest

from poicore.sandbox.draft import Draft
from poicore.sandbox.link import to_link
from poicore.ui.shell import PAGES
from tests.support.browser import CHARTS, linked_scenario, press, slider, wait_until_drawn
from tests.support.oracle import random_scenario
from tests.support.servers import serve


@pytest.mark.exhaustive
def test_an_edited_scenario_shows_the_same_numbers_on_any_page_of_a_cold_server(server, visit):
    page = visit(server.url)
    slider(page, "Number of paths").press("ArrowRight")
    wait_until_drawn(page)
    page.get_by_text("Worst", exact=True).click()
    wait_until_drawn(page)
    page.get_by_text("More settings").click()
    page.get_by_text("Edit the preference table").click()
    grid = page.get_by_test_id("stDataFrame")
    grid.wait_for()
    wait_until_drawn(page)
    box = grid.bounding_box()
    page.mouse.dblclick(box["x"] + 190, box["y"] + 50)
    page.locator(".gdg-input").fill("777")
    page.keyboard.press("Enter")
    wait_until_drawn(page)
    query = urlsplit(page.url).query
    chart_data = page.evaluate(CHARTS)[:2]
    assert chart_data
    shared = linked_scenario(page)
    assert len(shared.paths) == 7
    assert shared.types[0].preferences[0] == 777
    for name in PAGES:
        with serve() as cold:
            path = "" if name == "home" else name
            other = visit(f"{cold.url}/{path}?{query}")
            assert "not found" not in other.locator("body").inner_text().lower()
            assert other.title().startswith(PAGES[name])
            press(other, "link", "Sandbox")
            assert other.evaluate(CHARTS)[:2] == chart_data
            assert slider(other, "Number of paths").input_value() == "7"
            other.close()


@pytest.mark.exhaustive
def test_a_link_near_the_length_limit_opens(server, visit):
    large = random_scenario(np.random.default_rng(0), 40, 55)
    query = urlencode(to_link(Draft.of(large)))
    assert len(query) > 25_000
    page = visit(f"{server.url}/share?{query}")
    assert slider(page, "Number of paths").input_value() == "40"
