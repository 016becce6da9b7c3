import json

import pytest

from tests.support.harness import CHARTS, changes, press, ready, snapshot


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
