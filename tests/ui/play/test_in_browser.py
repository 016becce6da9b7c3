"""The student's page in a browser: saving a tap or an answer, and keeping a seat."""

import json

from poicore.classroom.student import Student
from tests.support.browser import serious_faults
from tests.support.class_in_browser import PHONE, choose, click, nickname
from tests.support.rooms import start_room, votes_on


def test_a_tap_is_sent_until_it_is_answered_and_a_refusal_is_shown(server, visit):
    teacher, code = start_room(server)
    phone = visit(f"{server.url}/play?room={code}", **PHONE)
    phone.route("**/api/choose", lambda route: route.abort(), times=1)
    choose(phone, "Sunset Blvd")

    failure = {"status": 503, "body": json.dumps({"error": "The disk is full."})}
    phone.route("**/api/choose", lambda route: route.fulfill(**failure))
    click(phone, "Wilshire Blvd")
    phone.get_by_text("Not saved. The disk is full.").wait_for()
    assert "Saved" not in phone.locator("main").inner_text()
    teacher.close_round(1)
    phone.unroute("**/api/choose")
    phone.get_by_text("You took Sunset Blvd").wait_for()
    phone.get_by_text("that tap did not count").wait_for()


def test_a_prediction_is_saved_survives_a_reload_and_does_not_hold_up_the_round(server, visit):
    teacher, code = start_room(server)
    phone = visit(f"{server.url}/play?room={code}", **PHONE)
    phone.route("**/api/answer", lambda route: route.abort(), times=1)
    click(phone, "21–40%")
    phone.get_by_text("Your answer is saved").wait_for()
    assert votes_on(teacher, "prediction:none") == [(0, 1, 0, 0, 0)]

    phone.reload()
    assert phone.get_by_role("button", pressed=True).inner_text() == "21–40%"
    assert serious_faults(phone, "main") == []
    choose(phone, "Sunset Blvd")
    teacher.close_round(1)
    phone.get_by_text("You took Sunset Blvd").wait_for()
    phone.locator(".road-picture svg").wait_for()
    assert not phone.locator("#question").is_visible()


def test_a_phone_of_the_last_release_keeps_its_seat_and_another_browser_takes_it(server, visit):
    teacher, code = start_room(server)
    name = Student(teacher.store, code, "1-2-3-4-5").seat_and_read_turn().seat.nickname
    teacher.set_locked(True)
    first_browser = visit(f"{server.url}/Play", **PHONE)
    first_browser.evaluate("localStorage.setItem('poicore.seat', '1-2-3-4-5')")
    first_browser.goto(f"{server.url}/play/{code.lower()}")
    assert nickname(first_browser) == name

    second_browser = visit(f"{server.url}/?room={code}", **PHONE)
    second_browser.get_by_text("This room is locked").wait_for()
    second_browser.get_by_text("Continue here").first.click()
    seat_code = first_browser.locator("#own-code b").inner_text()
    second_browser.get_by_label("Seat code").fill(seat_code.lower())
    click(second_browser, "Use this code")
    assert nickname(second_browser) == name
    choose(second_browser, "Sunset Blvd")
    assert (teacher.attendance().students, teacher.attendance().answered) == (1, 1)
