"""The lesson's sliders, pictures, history and keyboard, in a real browser."""

import re

import pytest

from tests.support.browser import drag, press, serious_faults, slider, wait_until_drawn


def wait_for_heading(page, name):
    page.get_by_role("heading", name=name).wait_for()
    wait_until_drawn(page)


def wait_for_roads(page, words):
    """Wait until the road picture's description holds these words."""
    page.locator(f'.road-picture svg[aria-label*="{words}"]').wait_for()


def guess(page, option):
    page.get_by_text(option, exact=True).click()
    page.locator(".st-key-reveal button:enabled").first.wait_for()


def test_a_challenge_follows_the_slider_in_hand(server, visit):
    page = visit(f"{server.url}/lesson?step=9")
    drag(page, "Hide from the crowd", 1, release=False)
    wait_for_roads(page, "37% of drivers")
    page.get_by_text("Challenge met").wait_for()
    page.mouse.up()
    page.wait_for_url(re.compile("rule=1%2C0"))
    page.get_by_role("link", name="Hide done").wait_for()

    press(page, "button", "Next")
    page.get_by_text("Not yet").wait_for()
    assert slider(page, "Hide from the crowd").get_attribute("aria-valuetext") == "1"
    drag(page, "Refund the cost", 1, release=False)
    page.get_by_text("drivers get 74%").wait_for()
    page.mouse.up()
    wait_until_drawn(page)
    assert serious_faults(page) == []


def test_asps_answer_comes_with_a_slider_for_the_charge(server, visit):
    page = visit(f"{server.url}/lesson?step=7")
    guess(page, "Most")
    press(page, "button", "Reveal the answer")
    wait_for_roads(page, "80% of drivers")
    drag(page, "Charge on Wilshire", 0.5, release=False)
    wait_for_roads(page, "50% of drivers")
    wait_for_roads(page, "pays 225")
    page.mouse.up()


def test_a_clicker_steps_through_and_a_phone_sees_the_answer(server, visit):
    page = visit(f"{server.url}/lesson?step=6", width=390, height=700)
    page.wait_for_function("window.poicoreClicker")
    page.keyboard.press("PageDown")
    page.wait_for_function(
        """() => {
          const box = document.querySelector('[data-testid=stAlert]')?.getBoundingClientRect();
          return box && box.top > 0 && box.bottom <= innerHeight;
        }"""
    )
    wait_until_drawn(page)
    for key, heading in (("PageDown", "From two paths to six"), ("PageUp", "AIR's price")):
        page.keyboard.press(key)
        wait_for_heading(page, heading)


def test_back_goes_back_a_step_and_a_reload_keeps_the_answers(server, visit):
    page = visit(f"{server.url}/lesson")
    press(page, "button", "Sunset")
    press(page, "button", "Next")
    guess(page, "Exactly twice as many")
    press(page, "button", "Reveal the answer")
    page.get_by_role("link", name="Optimum").click()
    wait_for_heading(page, "The best that the town could do")

    page.go_back()
    wait_for_heading(page, "Drivers find the same PoIs")
    page.reload()
    page.get_by_text("No, the answer is “Less than twice as many”").wait_for()
    assert page.url.endswith("/lesson?step=2")
    assert page.get_by_role("radio", name="Exactly twice as many").is_checked()

    page.go_back()
    page.get_by_text("You earned 1,520 on Sunset").wait_for()
    wait_until_drawn(page)
    page.go_forward()
    wait_for_heading(page, "Drivers find the same PoIs")
    page.go_forward()
    wait_for_heading(page, "The best that the town could do")


def test_the_keyboards_focus_stays_in_place(server, visit):
    page = visit(f"{server.url}/lesson?step=3")
    guess(page, "Nobody")
    page.get_by_role("button", name="Reveal the answer").press("Enter")
    page.get_by_text("one driver adds almost nothing").wait_for()
    wait_until_drawn(page)
    assert page.locator(":focus").inner_text() == "Hide the answer"
    page.get_by_role("button", name="Next").press("Enter")
    wait_for_heading(page, "The best that the town could do")
    assert page.locator(":focus").inner_text() == "Next"

    page.get_by_role("link", name="Play").click()
    for day in range(1, 6):
        page.get_by_text(f"Day {day} of 5").wait_for()
        wait_until_drawn(page)
        page.get_by_role("button", name="Wilshire").press("Enter")
    page.locator(":focus", has_text="Your earnings fell").wait_for()


def test_the_picture_follows_the_split_and_fits_a_projector(server, visit):
    page = visit(f"{server.url}/lesson?step=5", width=1920, height=1080)
    drag(page, "Drivers on Sunset", 1, release=False)
    wait_for_roads(page, "100% of drivers")
    page.mouse.up()

    guess(page, "Most")
    press(page, "button", "Reveal the answer")
    wait_for_roads(page, "37% of drivers")
    assert page.locator(".payoff").all_inner_texts() == ["633", "633"]
    control = page.locator(".scene .control").bounding_box()
    assert control["width"] > 950
    assert control["y"] + control["height"] < 1080

    bars = [bar.bounding_box()["x"] for bar in page.locator(".payoffs .earned").all()]
    captions = page.locator(".payoffs small").evaluate_all(
        """(captions) => captions.map((caption) => {
          const text = new Range();
          text.selectNodeContents(caption);
          return text.getBoundingClientRect().left;
        })"""
    )
    assert captions == pytest.approx(bars, abs=2)
