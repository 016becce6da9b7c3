"""The lesson's sliders, pictures and clicker, in a real browser."""

import re

from tests.support.browser import (
    drag,
    point_on_track,
    press,
    serious_faults,
    slider,
    text_of,
    wait_until_drawn,
)


def test_the_lessons_pictures_follow_a_rules_slider(server, visit):
    page = visit(f"{server.url}/lesson?step=9")
    drag(page, "Hide from the crowd", 1, release=False)
    assert "37% of drivers" in text_of(page)
    assert "Challenge met" in text_of(page)
    page.mouse.up()
    page.wait_for_url(re.compile("rule=1%2C0"))
    press(page, "button", "Next")
    assert slider(page, "Hide from the crowd").get_attribute("aria-valuetext") == "1"
    before = page.locator(".lanes").inner_text()
    drag(page, "Refund the fuel", 1, release=False)
    assert page.locator(".lanes").inner_text() != before
    page.mouse.up()
    wait_until_drawn(page)
    assert serious_faults(page) == []


def test_asps_charge_can_be_dragged_and_the_answer_is_for_the_questions(server, visit):
    page = visit(f"{server.url}/lesson?step=7")
    drag(page, "Charge on Wilshire", 0.5)
    wait_until_drawn(page)
    assert "Wilshire pays 225 each" in page.locator(".money").text_content()
    page.get_by_text("With most on Sunset").click()
    press(page, "button", "Reveal the answer")
    page.get_by_text("80% of drivers find").wait_for()
    drag(page, "Charge on Wilshire", 0.5, release=False)
    assert "50% equilibrium" in text_of(page)
    page.mouse.up()
    wait_until_drawn(page)
    assert "50% equilibrium" in text_of(page)
    assert "50% take Sunset" in text_of(page)


def test_a_clicker_steps_through_and_a_phone_sees_the_answer(server, visit):
    page = visit(f"{server.url}/lesson?step=6", width=390, height=700)
    page.keyboard.press("PageDown")
    wait_until_drawn(page)
    answer = page.get_by_test_id("stAlert").bounding_box()
    assert answer["y"] > 0
    assert answer["y"] + answer["height"] <= 700
    for key, heading in (("PageDown", "From two paths to six"), ("PageUp", "AIR's price")):
        page.keyboard.press(key)
        page.get_by_role("heading", name=heading).wait_for()
        wait_until_drawn(page)


def test_the_picture_follows_the_drag_and_a_reload_keeps_the_step(server, visit):
    page = visit(f"{server.url}/lesson?step=4", width=1920, height=1080)
    press(page, "button", "Next")
    page.reload()
    wait_until_drawn(page)
    assert page.url.endswith("/lesson?step=5")
    assert page.get_by_test_id("stSidebar").count() == 0

    payoffs = page.locator("[data-payoff]")
    withheld_icons = page.locator(".find.withheld")
    payoffs_before = payoffs.all_inner_texts()
    withheld_before = withheld_icons.count()
    page.mouse.move(*point_on_track(page, "Drivers on Sunset", 0.1))
    page.mouse.down()
    page.mouse.move(*point_on_track(page, "Drivers on Sunset", 0.7))
    assert payoffs.all_inner_texts() != payoffs_before
    assert withheld_icons.count() != withheld_before
    page.mouse.up()

    page.get_by_text("With most on Sunset").click()
    press(page, "button", "Reveal the answer")
    page.get_by_text("37% equilibrium").wait_for()
    assert payoffs.all_inner_texts() == ["633", "633"]
    picture = page.locator(".scene").bounding_box()
    assert picture["width"] > 1050
    assert 900 < picture["y"] + picture["height"] < 1080

    page.set_viewport_size({"width": 390, "height": 844})
    wait_until_drawn(page)
    picture = page.locator(".scene").bounding_box()
    next_button = page.get_by_role("button", name="Next").bounding_box()
    assert picture["y"] + picture["height"] < next_button["y"]
