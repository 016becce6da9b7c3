"""The Mechanisms page's steps and sliders, driven in a real browser."""

import json

from playwright.sync_api import expect

from tests.support.browser import (
    CHARTS,
    charts_json,
    drag,
    press,
    slider,
    wait_for_new_charts,
    wait_until_drawn,
)


def test_the_keyboard_steps_through_air_and_the_step_outlives_a_new_scenario(server, visit):
    page = visit(f"{server.url}/mechanisms")
    heading = page.locator(".step-words h2")
    picture = page.locator(".step-through .road-picture > svg")
    page.get_by_role("button", name="Next", exact=True).focus()
    for _ in range(3):
        page.keyboard.press("Enter")
    expect(heading).to_contain_text("Round 2: Sunset Blvd")
    expect(picture).to_contain_text("24%")

    before = picture.text_content()
    drag(page, "Maximum cost", 0.2)
    wait_until_drawn(page)
    expect(picture).not_to_have_text(before)
    expect(heading).to_contain_text("Round 2")

    press(page, "button", "The result")
    press(page, "button", "Try lifted AIR (beyond the paper)")
    expect(picture).to_contain_text("Lifted AIR")


def test_the_two_path_figures_follow_their_sliders(server, visit):
    page = visit(f"{server.url}/mechanisms?preset=two-basins&tab=two-paths")
    air_traces = page.evaluate(CHARTS)[0]
    dot_counts = [len(trace["x"]) for trace in air_traces if "stable" in trace["name"].lower()]
    assert dot_counts == [2, 1]  # stable equilibria, and the others
    for index, label in enumerate(["Extra cost", "Charge"]):
        before = charts_json(page)
        drag(page, label, 0.7, release=False)
        assert wait_for_new_charts(page, before)[index] != json.loads(before)[index]
        page.mouse.up()


def test_the_keyboard_plays_the_days_and_moves_through_them(server, visit):
    page = visit(f"{server.url}/mechanisms?tab=day-by-day")
    day = slider(page, "Day")
    before = charts_json(page)
    page.get_by_role("button", name="CSV").focus()
    play = page.get_by_role("button", name="Play", exact=True)
    for _ in range(3):  # the chart's camera may come between
        if not play.evaluate("(button) => button === document.activeElement"):
            page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    wait_for_new_charts(page, before)
    page.keyboard.press("Enter")
    expect(play).to_be_focused()

    page.keyboard.press("Tab")
    page.keyboard.press("Home")
    page.keyboard.press("ArrowRight")
    expect(day).to_have_attribute("aria-valuetext", "Day 2")
    page.wait_for_function(f"{CHARTS}[0].at(-3).x[0] === 2")  # the cursor on the chart

    press(page, "radio", "AIR")
    expect(day).to_have_attribute("aria-valuetext", "Day 1")
    page.wait_for_function(f"{CHARTS}[0].at(-3).x[0] === 1")
