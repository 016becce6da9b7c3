"""The Mechanisms page's animated charts, driven in a real browser."""

import json

import pytest

from tests.support.browser import CHARTS, charts_json, press, wait_for_new_charts, wait_until_drawn


def drag_chart_slider(page, chart):
    """Drag a chart's own slider to a little past its middle, and keep the button down."""
    rail = chart.locator(".slider-rail-touch-rect")
    rail.scroll_into_view_if_needed()
    box = rail.bounding_box()
    y = box["y"] + box["height"] / 2
    page.mouse.move(box["x"] + 20, y)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.6 * box["width"], y, steps=4)


@pytest.mark.exhaustive
def test_the_keyboard_moves_a_charts_slider(server, visit):
    page = visit(f"{server.url}/mechanisms?preset=two-basins&tab=two-paths")
    before = charts_json(page)
    label = page.locator(".slider-group > .slider-label").first
    assert label.text_content().endswith(" 50")
    page.get_by_role("button", name="CSV").first.press("Tab")
    for _ in range(2):
        page.keyboard.press("ArrowRight")
        traces = wait_for_new_charts(page, before)
        # Written as the browser's JSON.stringify writes a snapshot.
        before = json.dumps(traces, separators=(",", ":"), ensure_ascii=False)
    assert float(label.text_content().split()[-1]) > 50


def test_the_two_path_figures_follow_the_drag_and_the_days_play(server, visit):
    page = visit(f"{server.url}/mechanisms?preset=two-basins")
    press(page, "tab", "Two paths")
    air_traces = page.evaluate(CHARTS)[0]
    dot_counts = [len(trace["x"]) for trace in air_traces if "stable" in trace["name"].lower()]
    assert dot_counts == [2, 1]  # stable equilibria, and the others
    for chart_index in (0, 1):
        before = charts_json(page)
        drag_chart_slider(page, page.get_by_test_id("stPlotlyChart").nth(chart_index))
        assert wait_for_new_charts(page, before)[chart_index] != json.loads(before)[chart_index]
        page.mouse.up()

    press(page, "tab", "Day by day")
    before = charts_json(page)
    page.get_by_text("Play", exact=True).click(force=True)
    wait_for_new_charts(page, before)
    page.get_by_text("Pause", exact=True).click(force=True)
    wait_until_drawn(page)
    paused = charts_json(page)
    page.wait_for_timeout(600)
    assert charts_json(page) == paused
