"""In a real browser, pages follow a slider during the drag, and the release commits it."""

import pytest

from poicore import los_angeles
from poicore.sandbox.presets import preset
from poicore.sandbox.sliders import find_slider, move_slider
from poicore.studies.comparison import compare
from poicore.ui.home.flows_chart import flow_marks
from poicore.ui.home.welfare_chart import welfare_marks
from poicore.ui.view import View
from tests.support.browser import (
    CHARTS,
    drag,
    grab,
    linked_scenario,
    map_frame,
    point_on_track,
    press,
    slider,
    text_of,
    wait_until_drawn,
)
from tests.support.drafts import DEFAULT_DRAFT as CITY
from tests.support.servers import BUSY, patched, serve

# A server on which every run of a page takes half a second longer.
SLOW_SIDEBAR = """
import time
from poicore.ui import sidebar
draw = sidebar.draw
def draw_slowly(visit):
    time.sleep(0.35)
    draw(visit)
    time.sleep(0.15)
sidebar.draw = draw_slowly
"""
DRAWN_BARS = """() => [...document.querySelectorAll('.js-plotly-plot')]
.slice(0, 2).flatMap((chart) => {
  const area = chart.querySelector('.nsewdrag').getBoundingClientRect();
  const [[x0, x1], [y0, y1]] = [chart.layout.xaxis.range, chart.layout.yaxis.range];
  const x = (pixel) => x0 + (x1 - x0) * (pixel - area.left) / area.width;
  const y = (pixel) => y0 + (y1 - y0) * (area.bottom - pixel) / area.height;
  const sketched = [...chart.querySelectorAll('.sketch > .box')]
    .filter((bar) => bar.checkVisibility());
  const plotted = [...chart.querySelectorAll('.barlayer .point > path')]
    .filter((bar) => getComputedStyle(bar.closest('.barlayer')).opacity !== '0');
  return [...sketched, ...plotted].flatMap((bar) => {
    const box = bar.getBoundingClientRect();
    return [x(box.left + box.width / 2), y(box.bottom), y(box.top)];
  });
})"""


def drawn_bars(page):
    """Each bar on the screen as its middle, foot and top, read off against its chart's axes."""
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done, 50)))")
    return page.evaluate(DRAWN_BARS)


def expected_bars(draft):
    """What `drawn_bars` should find for this draft."""
    comparison = compare([draft.scenario], View().names)[0]
    boxes = flow_marks(comparison, None).boxes + welfare_marks(comparison, "optimum", None).boxes
    ends = []
    for box in boxes:
        ends += [box.centre, *sorted([box.bottom, box.bottom + box.height])]
    return pytest.approx(ends, abs=0.02)  # two or three pixels


def looks_stale(page):
    return page.locator("html.stale").count() == 1


def hold(page, label, key):
    """Take hold of a slider, and wait until its frames have arrived."""
    grab(page, label)
    page.wait_for_function(f"poicoreLive.fetched?.slider === '{key}'")


def value_of(page, label):
    """The number that a slider shows."""
    text = slider(page, label).get_attribute("aria-valuetext")
    return float(text.strip("%").replace(",", ""))


def test_the_charts_follow_the_hand_and_release_commits(server, visit):
    page = visit(server.url)
    for part in (
        page.get_by_test_id("stPlotlyChart").nth(1),
        page.locator("[data-live=verdict]"),
        page.locator(".road-picture"),
        page.get_by_role("radio", name="Worst"),
        page.get_by_role("link", name="Start the lesson"),
        page.get_by_role("link", name="Li and Duan"),
        slider(page, "Night owls"),
    ):
        box = part.bounding_box()
        assert box["y"] + box["height"] < 768

    history_length = page.evaluate("history.length")
    draft = CITY
    for label, key in (
        ("Maximum cost", "max_cost"),
        ("Diners", "share0"),
        ("Number of paths", "paths"),
    ):
        hold(page, label, key)
        for fraction in (0.1, 0.9):
            roads = page.locator(".road-picture").inner_text()
            page.mouse.move(*point_on_track(page, label, fraction))
            moved = move_slider(draft, key, value_of(page, label))
            assert drawn_bars(page) == expected_bars(moved)
            assert page.locator(".road-picture").inner_text() != roads
            assert linked_scenario(page) == draft.scenario != moved.scenario
        verdict = page.locator("[data-live=verdict]").inner_text()
        roads = page.locator(".road-picture").inner_text()
        draft = moved
        page.mouse.up()
        wait_until_drawn(page)
        assert linked_scenario(page) == draft.scenario
        assert verdict in text_of(page)
        assert page.locator(".road-picture").inner_text() == roads
        assert drawn_bars(page) == expected_bars(draft)
        assert len(page.evaluate(CHARTS)[2][0]["x"]) == len(find_slider(draft, key).stops)
    assert page.evaluate("history.length") == history_length

    press(page, "button", "Reset")
    start_fraction = slider(page, "Diners").evaluate("(s) => s.value / s.max")
    start = point_on_track(page, "Diners", start_fraction)
    hold(page, "Diners", "share0")
    page.mouse.move(*point_on_track(page, "Diners", 1))
    assert value_of(page, "Tourists") == 0
    assert page.locator(".sketch").count() == 2
    page.mouse.move(*start)
    page.mouse.up()
    page.wait_for_function("!document.querySelector('.sketch')")
    assert drawn_bars(page) == expected_bars(CITY)


def test_quick_presses_on_a_slow_server_all_count_and_edit_nothing_else(visit):
    with serve(patched(SLOW_SIDEBAR)) as slow:
        page = visit(f"{slow.url}/?preset=twelve-paths")
        page.get_by_role("button", name="Reset").click()
        for count, pause in enumerate((100, 400, 250, 100, 330, 180), start=7):
            slider(page, "Number of paths").press("ArrowRight")
            page.wait_for_timeout(pause)
            assert value_of(page, "Number of paths") == count
        wait_until_drawn(page)
        assert linked_scenario(page) == preset("twelve-paths").scenario
        assert page.get_by_label("Scenario", exact=True).input_value() == "twelve-paths"

        page.get_by_role("button", name="Reset").click()
        page.get_by_text("Each path's cost").click()
        for pause in (220, 0):
            slider(page, "Maximum cost").press("ArrowRight")
            page.wait_for_timeout(pause)
        wait_until_drawn(page)
        costs = [path.cost for path in linked_scenario(page).paths]
        assert costs == pytest.approx([2 * path.cost for path in los_angeles().paths])
        page.close()


@pytest.mark.exhaustive
def test_a_busy_server_redraws_on_release(visit):
    with serve(patched(BUSY)) as busy:
        page = visit(busy.url)
        drag(page, "Number of drivers", 1, release=False)
        wait_until_drawn(page)
        assert drawn_bars(page) == expected_bars(CITY)
        assert looks_stale(page)
        page.mouse.up()
        wait_until_drawn(page)
        assert drawn_bars(page) == expected_bars(move_slider(CITY, "drivers", 20_000))
        assert "The server is busy" in text_of(page)
        assert not looks_stale(page)
        page.close()


def test_a_phone_shows_a_slider_with_both_its_charts(server, visit):
    page = visit(server.url, width=390, height=844)
    page.get_by_label("Slider to show").select_option("drivers")
    dock = page.locator(".dock").bounding_box()
    page.locator(".dock").get_by_role("slider").click()
    wait_until_drawn(page)
    for chart in page.get_by_test_id("stPlotlyChart").all()[:2]:
        box = chart.bounding_box()
        assert box["y"] >= 60
        assert box["y"] + box["height"] <= dock["y"]
    page.locator(".dock").get_by_role("slider").press("End")
    wait_until_drawn(page)
    assert linked_scenario(page) == preset("rush-hour").scenario


def test_the_map_follows_the_hand_and_a_page_that_cannot_looks_stale(server, visit):
    page = visit(f"{server.url}/map?mechanism=asp")
    frame = map_frame(page)

    def signs_and_numbers():
        numbers = page.locator("[data-live=numbers]").text_content()
        return frame.locator("#map_div .sign").all_inner_texts(), numbers

    before = signs_and_numbers()
    hold(page, "Number of paths", "paths")
    page.mouse.move(*point_on_track(page, "Number of paths", 1))
    assert frame.locator("#map_div path.route").count() == 12
    assert not looks_stale(page)
    page.mouse.move(*point_on_track(page, "Number of paths", 0.4))
    assert signs_and_numbers() == before
    page.mouse.move(*point_on_track(page, "Number of paths", 0.1))
    during = signs_and_numbers()
    assert during != before
    assert linked_scenario(page) == CITY.scenario
    page.mouse.up()
    wait_until_drawn(page)
    assert signs_and_numbers() == during
    page.reload()
    frame = map_frame(page)
    assert signs_and_numbers() == during

    press(page, "link", "Mechanisms")
    drag(page, "Maximum cost", 0.9, release=False)
    assert looks_stale(page)
    page.mouse.up()
    wait_until_drawn(page)
    assert not looks_stale(page)
