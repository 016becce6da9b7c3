"""A class is played in a browser, from the teacher's page and from phones."""

import re
from urllib.parse import urlsplit

import pytest

from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.teacher import Teacher
from tests.support.browser import download, serious_faults, text_of, wait_until_drawn
from tests.support.class_in_browser import (
    PHONE,
    choose,
    click,
    download_results,
    nickname,
    open_room,
)
from tests.support.rooms import SUNSET, WILSHIRE, play_round, play_splits

RESULT = re.compile(r"^The average driver earned")  # on the screen of a closed round


def test_three_phones_play_a_class(server, visit):
    teacher = visit(f"{server.url}/classroom", alone=True)
    url = open_room(teacher)
    phones = [visit(url, **PHONE) for _ in range(3)]
    names = list(map(nickname, phones))
    assert len(set(names)) == 3
    for page in (teacher, phones[0]):
        page.get_by_text("Sunset Blvd has more to find").wait_for()
    teacher.get_by_text("3 students here, with 9 bots").wait_for()

    click(teacher, "Start")
    teacher.get_by_text("0 of 3 have chosen a path").wait_for()
    wait_until_drawn(teacher)
    before_any_choice = text_of(teacher)
    choose(phones[0], "Sunset Blvd")
    phones[1].get_by_role("button", name="Wilshire Blvd").dblclick()
    teacher.get_by_text("2 of 3 have chosen a path").wait_for()
    assert text_of(teacher) == before_any_choice.replace("0 of 3", "2 of 3")
    assert urlsplit(teacher.url).query == ""
    click(teacher, "Close the round")
    teacher.get_by_text(f"Absent student: {names[2]}").wait_for()
    phones[0].get_by_text("you would have earned").wait_for()
    phones[2].get_by_text("Round 1: you were absent").wait_for()
    rows = {row["seat"]: row for row in download_results(teacher)}
    assert [rows[name]["path"] for name in names] == ["Sunset Blvd", "Wilshire Blvd", ""]
    payoff = float(rows[names[0]]["payoff"])
    phones[0].get_by_text(f"you earned {payoff:,.0f}").wait_for()

    wait_until_drawn(teacher)
    assert "a bot" in teacher.locator(".road-picture").inner_text()
    assert not re.search("equilibrium|optimum|in theory", text_of(teacher), re.IGNORECASE)
    teacher.get_by_text("Reveal the theory").click()
    teacher.get_by_text("would be an equilibrium").first.wait_for()

    for label in ("AIR", "ASP"):
        click(teacher, "Skip to the next mechanism")
        phones[2].get_by_text(f"New rule ({label})").wait_for()
    click(teacher, "Skip to the debrief")
    click(teacher, "Begin the debrief")
    teacher.get_by_text("What you predicted, and what you did").wait_for()
    wait_until_drawn(teacher)
    phones[0].get_by_text("The game is over").wait_for()
    assert phones[0].get_by_role("link").get_attribute("href") == f"{server.url}/lesson"
    assert phones[0].get_by_label("Room code").is_visible()
    assert serious_faults(teacher) == serious_faults(phones[0], "main") == []
    # Only the first round had a player, and so bots.
    assert len(download_results(teacher)) == 13 + 3 + 3


def test_a_clicker_runs_the_class_and_a_double_click_takes_one_step(server, visit):
    teacher = visit(f"{server.url}/classroom", alone=True)
    open_room(teacher)
    for key, expected_text in (
        ("PageDown", "A rehearsal"),
        ("ArrowRight", RESULT),
    ):
        wait_until_drawn(teacher)
        teacher.keyboard.press(key)
        teacher.get_by_text(expected_text).wait_for()
    wait_until_drawn(teacher)
    # The second click comes only once the page shows the next mechanism's own Skip.
    teacher.evaluate("""() => {
      const remove = Element.prototype.remove;
      Element.prototype.remove = function () { if (!this.style.zIndex) remove.call(this); };
    }""")
    box = teacher.get_by_role("button", name="Skip to the next mechanism").bounding_box()
    for _ in range(2):
        teacher.mouse.click(box["x"] + 20, box["y"] + 10)
        teacher.get_by_text("Round 2 of 11: AIR").wait_for()
        wait_until_drawn(teacher)
    click(teacher, "Undo")
    teacher.get_by_text("Round 1 of 15: No-Mech").wait_for()


def class_on_the_projector(server, visit, **size):
    """Open a room in a browser. Returns its page, and a Teacher with which to play behind it."""
    page = visit(f"{server.url}/classroom", alone=True, **size)
    open_room(page)
    page.get_by_text("Seats, lock and recovery").click()
    wait_until_drawn(page)  # a run that follows the click would hide the link again
    click(page, "Reveal the recovery link")
    key = page.get_by_test_id("stCode").inner_text().strip().rpartition("=")[2]
    page.get_by_text("Seats, lock and recovery").click()
    return page, Teacher(Store(server.log.parent / FILE_NAME), key)


def press_key(page, key, expected_text):
    wait_until_drawn(page)
    page.keyboard.press(key)
    page.get_by_text(expected_text).first.wait_for()


def bottom_of_the_projection(page):
    """How far down what the class should see reaches, with the page scrolled to its top."""
    wait_until_drawn(page)
    page.get_by_test_id("stMain").evaluate("(main) => main.scrollTo(0, 0)")
    box = page.locator(".st-key-projector").bounding_box()
    return box["y"] + box["height"]


@pytest.mark.exhaustive
@pytest.mark.parametrize(("width", "height"), [(1920, 1080), (1366, 768)])
def test_a_clicker_steps_through_a_debrief_that_fits_the_screen(server, visit, width, height):
    page, teacher = class_on_the_projector(server, visit, width=width, height=height)
    assert bottom_of_the_projection(page) <= height
    students = play_splits(teacher, 29, on_sunset=[14, 10, 7, 4, 3, 7, 13, 12, 12, 11])
    page.get_by_text("The next rule is ASP").wait_for()
    assert bottom_of_the_projection(page) <= height
    for _ in range(5):
        play_round(teacher, dict.fromkeys(students, SUNSET) | dict.fromkeys(students[:6], WILSHIRE))
    page.get_by_role("button", name="Begin the debrief").wait_for()
    page.get_by_role("img", name=re.compile("paid a charge of 360")).wait_for()

    for step in range(1, 7):
        press_key(page, "PageDown", f"Step {step} of 6")
        assert bottom_of_the_projection(page) <= height
        assert serious_faults(page) == []
    press_key(page, "PageUp", "The mechanisms compared")
    press_key(page, "PageDown", "A version of AIR that hides less")
    report = download(page, page.get_by_role("button", name="Download the report"))
    assert b"A version of AIR that hides less" in report
    lesson_link = page.get_by_role("link", name="Go on to the Lesson")
    assert lesson_link.get_attribute("href").endswith("step=six")
    click(page, "Play lifted AIR")
    page.get_by_text("The next rule is Lifted AIR (beyond the paper)").wait_for()
    press_key(page, "PageDown", "Round 16 of 20: Lifted AIR")


def test_a_press_just_after_the_timer_does_not_hide_the_result(server, visit):
    page, teacher = class_on_the_projector(server, visit)
    teacher.set_timer(120)
    teacher.next_round(0)
    page.get_by_text("The round closes in").wait_for()
    wait_until_drawn(page)
    # The page's clock stands still, so that the press comes at once however slow the machine is.
    page.evaluate("() => { window.now = Date.now(); Date.now = () => window.now; }")
    with teacher.store.transaction() as db:
        db.execute("UPDATE rooms SET closes_at = 0 WHERE code = ?", [teacher.room().code])
    page.get_by_text(RESULT).wait_for()
    press_key(page, "PageDown", "The timer has just closed the round")
    wait_until_drawn(page)
    assert teacher.room().round == 1
    page.evaluate("window.now += 3000")
    press_key(page, "PageDown", "Round 2 of 15")


def test_a_rule_from_a_link_is_added_to_a_room(server, visit):
    teacher = visit(f"{server.url}/classroom?rule=0,1,100,0", alone=True)
    open_room(teacher)
    click(teacher, "Add your rule to the plan")
    teacher.get_by_text("20 rounds").wait_for()
