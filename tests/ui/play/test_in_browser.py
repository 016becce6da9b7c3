"""The student's page in a browser: saving a tap, and keeping a seat."""

import json

from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.student import Student
from poicore.classroom.teacher import open_room
from poicore.sandbox.presets import load_case
from tests.support.class_in_browser import PHONE, choose, click, nickname


def start_room(server):
    """Open a room in the server's store and start it. Returns its teacher and its code."""
    teacher = open_room(Store(server.log.parent / FILE_NAME), load_case("class-game"), "")
    teacher.next_round(0)
    return teacher, teacher.room().code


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
    second_browser.get_by_text("Take it back").first.click()
    seat_code = first_browser.locator("#own-code b").inner_text()
    second_browser.get_by_label("Seat code").fill(seat_code.lower())
    click(second_browser, "Take my seat back")
    assert nickname(second_browser) == name
    choose(second_browser, "Sunset Blvd")
    assert (teacher.attendance().students, teacher.attendance().answered) == (1, 1)
