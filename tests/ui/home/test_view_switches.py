"""The switches beside the home page's charts, and its link to the lesson."""

import pytest

from poicore import InputError
from poicore.sandbox.presets import DEFAULT_PRESET, preset
from poicore.ui import sidebar
from poicore.ui.state import Visit
from poicore.ui.view import View
from tests.support.browser import drag, linked_scenario, press, text_of, wait_until_drawn


@pytest.mark.parametrize("key", ["which", "benchmark"])
@pytest.mark.parametrize("value", ["other", ["worst"], None])
def test_a_choice_that_is_not_offered_is_refused(key, value):
    visit = Visit(preset(DEFAULT_PRESET))
    with pytest.raises(InputError):
        sidebar.apply_edit(visit, key, value)
    assert visit.view == View()


def test_a_pin_holds_the_result_at_its_own_place_among_the_edits():
    visit = Visit(preset(DEFAULT_PRESET))
    for key, value in [("paths", 3), ("which", "worst"), ("pin", True), ("paths", 8)]:
        sidebar.apply_edit(visit, key, value)
    assert len(visit.pin.comparison.scenario.paths) == 3
    assert visit.pin.comparison.which == "worst"


def is_chosen(page, name):
    return page.get_by_role("radio", name=name, exact=True).is_checked()


def test_the_switches_work_by_mouse_and_keyboard_and_follow_other_controls(server, visit):
    page = visit(server.url)
    press(page, "radio", "Worst")
    assert "At each mechanism's worst equilibrium" in text_of(page)
    for key, which in [("ArrowDown", "best"), ("ArrowUp", "worst")]:  # the focus must survive
        page.keyboard.press(key)
        wait_until_drawn(page)
        assert f"which={which}" in page.url

    press(page, "radio", "Upper bound")
    press(page, "button", "Pin this result")
    assert "of the upper bound (UB)" in text_of(page)
    assert "the welfare that you pinned" in text_of(page)
    press(page, "checkbox", "Show every mechanism")  # which lays the page out anew
    press(page, "button", "Unpin")
    assert "the welfare that you pinned" not in text_of(page)

    press(page, "link", "Map")
    press(page, "radio", "AIR")
    press(page, "radio", "Best")
    press(page, "link", "Sandbox")
    assert is_chosen(page, "Best")
    press(page, "button", "Reset")
    assert is_chosen(page, "Typical")
    assert is_chosen(page, "Best possible")


def test_a_switchs_help_closes_when_the_other_opens(server, visit):
    page = visit(server.url)
    press(page, "button", "About: Equilibrium")
    assert "A game can have many" in text_of(page)
    press(page, "button", "About: Compare with")
    assert "a simple formula" in text_of(page)
    assert "A game can have many" not in text_of(page)


def test_the_link_to_the_lesson_keeps_the_visit(server, visit):
    page = visit(server.url)
    drag(page, "Number of paths", 0)
    wait_until_drawn(page)
    token = page.evaluate("poicoreDesk.data.visit")
    press(page, "link", "New here? Start the lesson →")
    assert "/lesson" in page.url
    press(page, "link", "Sandbox")
    assert page.evaluate("poicoreDesk.data.visit") == token
    assert len(linked_scenario(page).paths) == 2
