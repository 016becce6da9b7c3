"""A teacher projects the lesson to a room, and a phone follows it."""

from urllib.parse import parse_qs, urlsplit

from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.teacher import open_room
from tests.support.browser import serious_faults, text_of, wait_until_drawn
from tests.support.class_in_browser import PHONE, nickname
from tests.support.rooms import GAME, WILSHIRE, play_round, seat_students, votes_on


def open_lesson_as_teacher(server, visit, step):
    """Open a room whose class has played No-Mech, and the lesson in a new tab of its browser."""
    teacher = open_room(Store(server.log.parent / FILE_NAME), GAME, "", ["none"], rounds_each=1)
    play_round(teacher, dict.fromkeys(seat_students(teacher, 12), WILSHIRE))
    projector = visit(f"{server.url}/play", alone=True, dashboard=False)
    projector.evaluate("(key) => localStorage.setItem('poicore.rooms', key)", teacher.key)
    projector.goto(f"{server.url}/lesson?step={step}")
    projector.get_by_text("0 of 12 have answered").wait_for()
    return teacher, projector


def press_clicker(projector, key, expected_text):
    wait_until_drawn(projector)
    projector.keyboard.press(key)
    projector.get_by_text(expected_text).first.wait_for()


def answer(phone, option):
    phone.get_by_text("Tap an answer.").wait_for()
    phone.locator("#options button").nth(option).click()
    phone.get_by_text("Your answer is saved").wait_for()


def test_the_clicker_shows_the_votes_asks_again_and_reveals(server, visit):
    teacher, projector = open_lesson_as_teacher(server, visit, step=3)
    phone = visit(f"{server.url}/play?room={teacher.room().code}", **PHONE)
    answer(phone, 1)
    projector.get_by_text("1 of 13 have answered").wait_for()
    assert projector.locator(".poll .option").count() == 0

    press_clicker(projector, "PageDown", "1 student answered")
    phone.get_by_text("The votes are in").wait_for()
    assert "Your class played" not in text_of(projector)

    press_clicker(projector, "PageUp", "0 of 13 have answered")
    answer(phone, 0)
    press_clicker(projector, "PageDown", "(1 before)")
    assert votes_on(teacher, "lesson:3") == [(0, 1, 0), (1, 0, 0)]
    assert projector.locator(".poll .correct").count() == 0

    press_clicker(projector, "PageDown", "Your class played 1 round under No-Mech")
    assert projector.locator(".poll .correct").count() == 1
    phone.get_by_text("You were right").or_(phone.get_by_text("The right answer is")).wait_for()
    assert serious_faults(projector) == []

    press_clicker(projector, "PageDown", "0 of 13 have answered")
    phone.get_by_text("Tap an answer.").wait_for()
    assert teacher.room().lesson_step == "4"

    projector.get_by_text("Send the questions to the phones").click()
    phone.get_by_text("The game is over").wait_for()


def test_a_phone_that_opens_the_lesson_lands_on_the_step_and_keeps_its_seat(server, visit):
    teacher, _ = open_lesson_as_teacher(server, visit, step=5)
    phone = visit(f"{server.url}/play?room={teacher.room().code}", **PHONE)
    name = nickname(phone)
    first_option = phone.locator("#options button").first.inner_text()
    link = phone.get_by_role("link", name="Open the lesson")
    assert link.get_attribute("href") == f"{server.url}/lesson?step=5"

    phone.goto(f"{server.url}/lesson")
    phone.wait_for_url(lambda url: parse_qs(urlsplit(url).query).get("step") == ["5"])
    phone.get_by_text(f"You are {name}").wait_for()
    wait_until_drawn(phone)
    phone.get_by_text(first_option, exact=True).click()
    phone.get_by_text("Your answer was sent to your class").wait_for()
    assert votes_on(teacher, "lesson:5") == [(1, 0, 0)]

    phone.get_by_role("link", name="Return to the class").click()
    phone.get_by_text("Your answer is saved").wait_for()
    assert nickname(phone) == name
