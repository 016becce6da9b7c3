"""The dashboard in a real Chromium that can reach nothing but loopback."""

import itertools
import json
from dataclasses import replace
from urllib.parse import urlencode, urlsplit

import numpy as np
import pytest

from poicore import los_angeles
from poicore.sandbox.draft import Draft
from poicore.sandbox.link import to_link
from poicore.ui.shell import PAGES
from tests.harness import (
    CHARTS,
    ROOT,
    changes,
    download,
    drag,
    linked,
    map_frame,
    press,
    ready,
    sampled,
    serious_faults,
    serve,
    slider,
    snapshot,
    text_of,
)
from tests.oracle import random_scenario
from tests.test_pages import TABS

NAMES = [
    "<img src=x onerror=top.hit=1>",
    "{{7*7}} ${top.hit=1}",
    "`x` \\ %{y} </script>",
    "**x** :red[x] $x$ | :smile:",
    "=1+1",
    "www.example.com <b>x</b>",
]


def drag_chart_slider(page, chart):
    """Move a chart's own slider to its middle, and keep the button down."""
    rail = chart.locator(".slider-rail-touch-rect")
    rail.scroll_into_view_if_needed()
    box = rail.bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + box["height"] / 2, steps=4)


@pytest.mark.exhaustive
def test_the_keyboard_moves_a_charts_slider(server, visit):
    page = visit(f"{server.url}/mechanisms?preset=two-basins&tab=two-paths")
    before, label = snapshot(page), page.locator(".slider-group > .slider-label").first
    assert label.text_content().endswith(" 50")
    page.get_by_role("button", name="CSV").first.press("Tab")
    for _ in range(2):
        page.keyboard.press("ArrowRight")
        before = json.dumps(changes(page, before), separators=(",", ":"), ensure_ascii=False)
    assert float(label.text_content().split()[-1]) > 50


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
    page = visit(f"{server.url}/map?mechanism=air")
    frame = map_frame(page)
    canvas, beside = frame.locator("canvas.poi-layer").all()
    assert (
        frame.locator("#map_div path.route").count()
        == frame.locator(".twin path.route").count()
        == 6
    )
    assert canvas.get_attribute("data-points") == "17724"
    assert (
        int(canvas.get_attribute("data-withheld")) > 1000
        and beside.get_attribute("data-withheld") == "0"
    )
    assert canvas.evaluate(
        "(c) => c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some(Boolean)"
    )
    text = frame.locator("body").inner_text()
    assert all(words in text for words in ("Beverly Hills", "Beverly Blvd: 86%", "The optimum"))
    assert frame.evaluate("""() => {
      const height = (pane) => +getComputedStyle(pois.map.getPane(pane)).zIndex;
      return height('overlayPane') > height('pois');
    }""")
    links = frame.locator(".leaflet-control-attribution a").all()
    assert [link.get_attribute("target") for link in links] == ["_blank"] * 2
    assert frame.locator("img.leaflet-tile").first.get_attribute("referrerpolicy") == "origin"

    cars = frame.locator("#map_div path.cars")
    gaps = [float(car.get_attribute("stroke-dasharray").split()[1]) for car in cars.all()]
    assert max(1000 / gap for gap in gaps) / 48 == pytest.approx(0.86, abs=0.02)
    for motion, animation in (("no-preference", "drive"), ("reduce", "none")):
        page.emulate_media(reduced_motion=motion)
        frame.wait_for_function(
            f"getComputedStyle(document.querySelector('.cars')).animationName === '{animation}'"
        )

    start, gathered = frame.evaluate("pois.map.getZoom()"), canvas.get_attribute("data-gathered")
    frame.evaluate("void pois.map.zoomIn(1, { animate: false })")
    drag(page, "Number of drivers", 0.8)
    frame.wait_for_function(f"document.querySelector('.poi-layer').dataset.gathered > {gathered}")
    drag(page, "Number of paths", 1)
    frame.wait_for_function("document.querySelectorAll('#map_div path.route').length === 12")
    assert int(gathered) > 0
    assert frame.evaluate("pois.views.map(({ map }) => map.getZoom())") == [start + 1] * 2


@pytest.mark.exhaustive
def test_a_schematic_lights_up_and_a_reload_keeps_the_mechanism_and_the_tab(server, visit):
    page = visit(f"{server.url}/map?preset=six-linear&utm_source=mail")
    assert page.get_by_test_id("stAlert").count() == 0
    press(page, "radio", "ASP")
    page.reload()
    frame = map_frame(page)
    assert "ASP delivers 73%" in frame.locator("body").inner_text()
    assert int(frame.locator("canvas.poi-layer").first.get_attribute("data-gathered")) > 100
    press(page, "link", "Mechanisms")
    press(page, "tab", "Two paths")
    page.reload()
    page.get_by_text("Keep only this path").wait_for()


def test_a_phones_menu_is_labelled_and_closes_after_a_choice(server, visit):
    page = visit(f"{server.url}/lesson", width=390, height=844, alone=True)
    menu = page.get_by_test_id("stExpandSidebarButton")
    assert menu.evaluate("(button) => getComputedStyle(button, '::after').content") == '"Menu"'
    menu.click()
    press(page, "link", "Classroom")
    assert menu.is_visible() and page.get_by_test_id("stSidebar").bounding_box()["x"] < -100
    assert "Play it with your class" in text_of(page)


VIEWS = [
    *PAGES,
    "lesson?step=5",
    "lesson?step=10",
    "lesson?step=six",
    "lesson?step=recap",
    "paper?tab=heatmaps",
    "lesson?step=anarchy",
    "lesson?step=pay",
    *(f"mechanisms?tab={tab}" for tab in TABS["mechanisms"][1:]),
]


@pytest.mark.parametrize("scheme", sampled(["light", "dark"], 1))
@pytest.mark.parametrize("view", sampled(VIEWS, 1))
def test_axe_finds_nothing_serious_in_what_we_draw(server, visit, view, scheme):
    page = visit(f"{server.url}/{view.removeprefix('home')}", color_scheme=scheme)
    assert serious_faults(page) == []
    if view == "map":
        assert serious_faults(map_frame(page), "body") == []


@pytest.mark.exhaustive
def test_an_edited_scenario_shows_the_same_numbers_on_any_page_of_a_cold_server(server, visit):
    page = visit(server.url)
    slider(page, "Number of paths").press("ArrowRight")
    ready(page)
    press(page, "radio", "Worst")
    page.get_by_text("More settings").click()
    page.get_by_text("Edit the preference table").click()
    grid = page.get_by_test_id("stDataFrame")
    grid.wait_for()
    ready(page)
    box = grid.bounding_box()
    page.mouse.dblclick(box["x"] + 190, box["y"] + 50)
    page.locator(".gdg-input").fill("777")
    page.keyboard.press("Enter")
    ready(page)
    query, numbers = urlsplit(page.url).query, page.evaluate(CHARTS)[:2]
    shared = linked(page)
    assert (len(shared.paths), shared.types[0].preferences[0]) == (7, 777)
    for name in PAGES:
        with serve() as cold:
            other = visit(f"{cold.url}/{'' if name == 'home' else name}?{query}")
            assert "not found" not in other.locator("body").inner_text().lower()
            assert other.title().startswith(PAGES[name])
            press(other, "link", "Sandbox")
            assert other.evaluate(CHARTS)[:2] == numbers
            assert slider(other, "Number of paths").input_value() == "7"
            other.close()


def test_the_first_click_on_a_cold_server_counts(visit):
    with serve() as cold:
        page = visit(f"{cold.url}/mechanisms")
        press(page, "tab", "ASP")
        assert "adaptive side payments" in text_of(page)
        page.close()


@pytest.mark.exhaustive
def test_a_link_near_the_length_limit_opens(server, visit):
    query = urlencode(to_link(Draft.of(random_scenario(np.random.default_rng(0), 40, 55))))
    assert len(query) > 25_000
    page = visit(f"{server.url}/share?{query}")
    assert slider(page, "Number of paths").input_value() == "40"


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
    for route in frame.locator("#map_div path.route").all():
        route.dispatch_event("mouseover")
        tips += frame.locator(".leaflet-map-pane").first.text_content()
    assert all(name in tips and name in text_of(page) for name in NAMES)
    assert_inert()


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


@pytest.mark.parametrize("name", sampled(PAGES, 1))
def test_every_page_fits_a_phone_in_the_dark(server, visit, name):
    page = visit(
        f"{server.url}/{'' if name == 'home' else name}", width=390, height=844, color_scheme="dark"
    )
    assert (
        page.get_by_test_id("stMain").evaluate("(main) => main.scrollWidth - main.clientWidth") == 0
    )


@pytest.mark.parametrize("width", sampled([1366, 390], 1))
def test_names_on_the_map_do_not_overlap(server, visit, width):
    frame = map_frame(visit(f"{server.url}/map?preset=twelve-paths&mechanism=asp", width))
    boxes = frame.locator(".sign:not(.end)").evaluate_all(
        "(signs) => signs.map((sign) => sign.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) >= 12  # on two maps
    for one, other in itertools.combinations(boxes, 2):
        assert any(
            max(one[at], other[at]) + 1 >= min(one[at] + one[size], other[at] + other[size])
            for at, size in (("x", "width"), ("y", "height"))
        )


def test_six_tabs_and_the_ways_to_all_else(server, visit):
    page = visit(f"{server.url}/share?preset=two-basins")
    assert page.get_by_test_id("stTopNavLink").all_inner_texts() == [
        "Sandbox", "Lesson", "Classroom", "Map", "Mechanisms", "The paper",
    ]  # fmt: skip
    assert "preset=two-basins" in page.get_by_role("dialog").inner_text()
    page.keyboard.press("Escape")
    ready(page)
    press(page, "link", "Map")
    press(page, "radio", "AIR")
    press(page, "button", "Share")
    assert "/map?mechanism=air&" in page.get_by_role("dialog").inner_text()
    page.keyboard.press("Escape")
    ready(page)
    page.get_by_role("link", name="Your city").click()
    page.get_by_text("Play the game on your own city").wait_for()


def test_on_a_large_screen_the_charts_and_the_map_grow_and_still_answer_the_pointer(server, visit):
    page = visit(server.url, width=1920, height=1080)
    chart = page.locator(".st-key-welfare .main-svg").first.bounding_box()
    assert chart["height"] == pytest.approx(1.4 * 300) and chart["x"] + chart["width"] < 1920
    assert page.locator("[data-live=verdict]").bounding_box()["y"] >= chart["y"] + chart["height"]
    bar = page.locator(".st-key-welfare .barlayer .trace").nth(1).locator("path").last
    bar.hover(force=True)
    page.locator(".hovertext", has_text="Welfare 100.0%").wait_for()
    press(page, "link", "Map")
    assert map_frame(page).locator("#map_div path.route").first.bounding_box()["width"] > 650
