"""The dashboard in a real Chromium that can reach nothing but loopback."""

import json
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl, urlencode, urlsplit

import numpy as np
import pytest

from poicore import los_angeles
from poicore.sandbox.draft import Draft
from poicore.sandbox.link import from_link, to_link
from poicore.ui.shell import PAGES
from tests.harness import ROOT, drag, new_page, serve, settle, slider
from tests.oracle import random_scenario

CHARTS = "[...document.querySelectorAll('.js-plotly-plot')].map((chart) => chart.data)"
NAMES = [
    "<img src=x onerror=top.hit=1>",
    "{{7*7}} ${top.hit=1}",
    "`x` \\ %{y} </script>",
    "**x** :red[x] $x$ | :smile:",
    "=1+1",
    "www.example.com <b>x</b>",
]


@pytest.fixture(scope="module")
def server(browser):
    with serve() as running:
        yield running
        log = running.log.read_text()
    assert not any(word in log for word in ("Warning", "WARNING", "Traceback", "deprecated")), log


@pytest.fixture
def visit(browser):
    """Open a page; any script error in it fails the test."""
    errors, pages = [], []

    def opened(url, **options):
        page = new_page(browser, **options)
        pages.append(page)
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.goto(url)
        ready(page)
        return page

    yield opened
    for page in pages:
        page.context.close()
    # Plotly rejects a promise with no reason when Pause interrupts its animation.
    assert [error for error in errors if error != "undefined"] == []


def ready(page):
    settle(page)
    page.wait_for_function(
        """() => !document.querySelector('[data-testid="stSkeleton"]')
          && [...document.querySelectorAll('[data-testid="stPlotlyChart"]')]
            .every((c) => c.querySelector('.main-svg'))"""
    )
    assert page.get_by_test_id("stException").count() == 0


def press(page, role, name):
    page.get_by_role(role, name=name, exact=True).first.click()
    ready(page)


def map_frame(page):
    frame = page.wait_for_selector("iframe").content_frame()
    frame.wait_for_selector("path.route", state="attached")
    return frame


def text_of(page):
    return page.get_by_test_id("stMain").inner_text().replace("\u2060", "")


def download(page, button):
    with page.expect_download() as waiting:
        button.click()
    return Path(waiting.value.path()).read_bytes()


def drag_chart_slider(page, chart):
    """Move a chart's own slider to its middle, and keep the button down."""
    rail = chart.locator(".slider-rail-touch-rect")
    rail.scroll_into_view_if_needed()
    box = rail.bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + box["height"] / 2, steps=4)


def changes(page, before):
    page.wait_for_function(f"(before) => JSON.stringify({CHARTS}) !== before", arg=before)
    return page.evaluate(CHARTS)


def linked(page):
    return from_link(dict(parse_qsl(urlsplit(page.url).query)))[0].scenario


def snapshot(page):
    return page.evaluate(f"JSON.stringify({CHARTS})")


def test_a_slider_changes_every_home_chart_and_the_first_screen_holds_the_story(server, visit):
    page = visit(server.url)
    for part in (
        page.get_by_test_id("stPlotlyChart").nth(1),
        page.get_by_text("delivers most"),
        page.get_by_role("radio", name="Worst"),
    ):
        box = part.bounding_box()
        assert box["y"] + box["height"] < 768
    before, entries = page.evaluate(CHARTS), page.evaluate("history.length")
    drag(page, "Maximum cost", 0.5)
    ready(page)
    assert [old != new for old, new in zip(before, page.evaluate(CHARTS), strict=True)] == [
        True
    ] * 3
    assert page.evaluate("history.length") == entries


def test_quick_presses_on_one_slider_do_not_edit_the_others(server, visit):
    page = visit(f"{server.url}/?show=all&which=worst")  # slow, so that the browser runs ahead
    page.get_by_text("Each path's cost").click()
    ready(page)
    for pause in (0, 220, 0, 250, 220, 300, 0, 220, 250, 0):
        slider(page, "Maximum cost").get_by_role("slider").press("ArrowRight")
        page.wait_for_timeout(pause)
    ready(page)
    costs = [path.cost for path in linked(page).paths]
    assert costs == pytest.approx([2 * path.cost for path in los_angeles().paths])


def test_flows_and_ratios_follow_the_drag_itself(server, visit):
    page = visit(server.url)
    before, text = page.evaluate(CHARTS), snapshot(page)
    drag_chart_slider(page, page.get_by_test_id("stPlotlyChart").nth(2))
    flows, ratios = changes(page, text)[2][-2:]
    assert flows != before[2][-2] and ratios["text"] != before[2][-1]["text"]


def test_the_keyboard_moves_a_charts_slider(server, visit):
    page = visit(server.url)
    before = snapshot(page)
    page.get_by_role("button", name="CSV").nth(2).press("Tab")
    for _ in range(2):
        page.keyboard.press("ArrowRight")
        before = json.dumps(changes(page, before), separators=(",", ":"), ensure_ascii=False)
    assert "0.3" in page.locator(".slider-group > .slider-label").text_content()


def test_the_two_path_figures_follow_the_drag_and_the_film_plays(server, visit):
    page = visit(f"{server.url}/mechanisms?preset=two-basins")
    press(page, "tab", "Two paths")
    assert [len(trace["x"]) for trace in page.evaluate(CHARTS)[0] if "table" in trace["name"]] == [
        2,
        1,
    ]
    for at in (0, 1):
        before = snapshot(page)
        drag_chart_slider(page, page.get_by_test_id("stPlotlyChart").nth(at))
        assert changes(page, before)[at] != json.loads(before)[at]
        page.mouse.up()
    press(page, "tab", "Day by day")
    before = snapshot(page)
    page.get_by_text("Play", exact=True).click(force=True)
    changes(page, before)
    page.get_by_text("Pause", exact=True).click(force=True)
    ready(page)
    paused = snapshot(page)
    page.wait_for_timeout(600)
    assert snapshot(page) == paused


def test_the_map_draws_its_layers_and_keeps_its_zoom(server, visit):
    page = visit(f"{server.url}/map")
    press(page, "radio", "AIR")
    frame = map_frame(page)
    canvas = frame.locator("canvas.poi-layer")
    assert frame.locator("path.route").count() == 6
    assert canvas.get_attribute("data-points") == "17724"
    assert canvas.evaluate(
        "(c) => c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some(Boolean)"
    )
    assert "Beverly Hills" in frame.locator("body").inner_text()
    start, gathered = frame.evaluate("pois._map.getZoom()"), canvas.get_attribute("data-gathered")
    frame.evaluate("void pois._map.zoomIn(1, { animate: false })")
    drag(page, "Number of drivers", 0.8)
    drag(page, "Number of paths", 1)
    ready(page)
    frame.wait_for_function("document.querySelectorAll('path.route').length === 12")
    assert int(canvas.get_attribute("data-gathered")) > int(gathered) > 0
    assert frame.evaluate("pois._map.getZoom()") == start + 1


def test_an_edited_scenario_shows_the_same_numbers_on_any_page_of_a_cold_server(server, visit):
    page = visit(server.url)
    slider(page, "Number of paths").get_by_role("slider").press("ArrowRight")
    ready(page)
    press(page, "radio", "Worst")
    page.get_by_text("Edit the preference table").click()
    grid = page.get_by_test_id("stDataFrame")
    grid.wait_for()
    ready(page)
    box = grid.bounding_box()
    page.mouse.dblclick(box["x"] + 190, box["y"] + 50)
    page.locator(".gdg-input").fill("777")
    page.keyboard.press("Enter")
    ready(page)
    query, numbers = urlsplit(page.url).query, page.evaluate(CHARTS)
    shared = linked(page)
    assert (len(shared.paths), shared.types[0].preferences[0]) == (7, 777)
    for name in PAGES:
        with serve() as cold:
            other = visit(f"{cold.url}/{'' if name == 'home' else name}?{query}")
            assert "not found" not in other.locator("body").inner_text().lower()
            assert other.title().startswith(PAGES[name])
            press(other, "link", "Sandbox")
            assert other.evaluate(CHARTS) == numbers
            assert slider(other, "Number of paths").get_by_role("slider").input_value() == "7"
            other.context.close()


def test_the_first_click_on_a_cold_server_counts(visit):
    with serve() as cold:
        page = visit(f"{cold.url}/mechanisms")
        press(page, "tab", "ASP")
        assert "adaptive side payments" in text_of(page)
        page.context.close()


def test_a_link_near_the_length_limit_opens(server, visit):
    query = urlencode(to_link(Draft.of(random_scenario(np.random.default_rng(0), 40, 55))))
    assert len(query) > 25_000
    page = visit(f"{server.url}/share?{query}")
    assert slider(page, "Number of paths").get_by_role("slider").input_value() == "40"


def test_names_stay_text_everywhere(server, visit):
    city = los_angeles()
    paths, types = (
        [replace(item, name=name) for item, name in zip(items, NAMES, strict=True)]
        for items in (city.paths, city.types)
    )
    page = visit(
        f"{server.url}/?{urlencode(to_link(Draft.of(replace(city, paths=paths, types=types))))}"
    )

    def assert_inert():
        assert page.evaluate("window.hit") is None
        assert page.locator("img[src=x], a[href*=example]").count() == 0

    key = page.locator(".annotation").first.text_content()
    assert all(name in key for name in NAMES)
    assert "'=1+1" in download(page, page.get_by_role("button", name="CSV").first).decode()
    assert download(page, page.locator(".modebar-btn").first).startswith(b"\x89PNG")
    page.get_by_text("Each path's cost").click()
    ready(page)
    assert all(
        name in page.get_by_test_id("stSidebar").inner_text().replace("\u2060", "")
        for name in NAMES
    )
    assert_inert()

    press(page, "link", "Mechanisms")
    assert all(name in page.locator("table").inner_text().replace("\u2060", "") for name in NAMES)
    for tab in ("ASP", "Two paths", "Day by day"):
        press(page, "tab", tab)
        assert_inert()

    press(page, "link", "Map")
    frame, tips = map_frame(page), ""
    for route in frame.locator("path.route").all():
        route.dispatch_event("mouseover")
        tips += frame.locator(".leaflet-tooltip-pane").inner_text()
    assert all(name in tips and name in text_of(page) for name in NAMES)
    assert_inert()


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
    assert map_frame(page).locator("canvas.poi-layer").get_attribute("data-points") == "20000"
    assert "draws 20,000 of 25,000" in text_of(page) and NAMES[0] in text_of(page)
    other = visit(f"{server.url}/map")
    assert map_frame(other).locator("canvas.poi-layer").get_attribute("data-points") == "17724"


@pytest.mark.parametrize("name", PAGES)
def test_every_page_fits_a_phone_in_the_dark(server, visit, name):
    page = visit(
        f"{server.url}/{'' if name == 'home' else name}", width=390, height=844, color_scheme="dark"
    )
    assert (
        page.get_by_test_id("stMain").evaluate("(main) => main.scrollWidth - main.clientWidth") == 0
    )
