"""The student's page behind a host that keeps its requests from the app, or cannot hold them."""

import pytest

from tests.support.class_in_browser import PHONE, choose, click
from tests.support.proxy import Host, like_cloud
from tests.support.rooms import start_room, votes_on

# What the host answers, and the words that must name it.
CAUSES = {
    "html": "its own web page",
    "303": "redirects",
    "405": "refuses requests (HTTP 405)",
    "503": "is not answering (HTTP 503)",
}


def is_plain_turn(request):
    """Whether a request asks for the turn without asking to be held."""
    return request.url.endswith("/api/turn") and "seen" not in request.post_data_json


def test_a_phone_names_what_the_host_does_and_joins_once_that_ends(server, visit):
    _, code = start_room(server)
    host = Host(answer="html", held="allowed")
    with like_cloud(server, host) as cloud:
        phone = visit(f"{cloud}/~/+/play?room={code}", **PHONE)
        for answer, cause in CAUSES.items():
            host.answer = answer
            phone.reload()
            phone.get_by_text(cause).wait_for()
            assert not phone.get_by_text("Joining…").is_visible()
        host.answer = None
        phone.get_by_text("Tap a path.").wait_for()
        assert phone.locator(".problem:visible").count() == 0


def test_a_tap_that_the_host_answers_is_not_called_saved_and_is_sent_again(server, visit):
    teacher, code = start_room(server)
    host = Host(answer="html", blocked="/api/choose", held="allowed")
    with like_cloud(server, host) as cloud:
        phone = visit(f"{cloud}/~/+/play?room={code}", **PHONE)
        click(phone, "Sunset Blvd")
        phone.get_by_text("Not saved. The game is blocked").wait_for()
        assert phone.locator("#status").inner_text() == "Sending…"
        host.answer = None
        phone.get_by_text("Saved: you chose Sunset Blvd").wait_for()
    assert teacher.attendance().answered == 1


@pytest.mark.parametrize("held", ["cut", "dropped", "refused"])
def test_a_phone_polls_where_a_request_cannot_be_held(server, visit, held):
    teacher, code = start_room(server)
    with like_cloud(server, Host(held=held, patience=0.2)) as cloud:
        phone = visit(f"{cloud}/~/+/play?room={code}", **PHONE)
        phone.get_by_text("Tap a path.").wait_for()
        for _ in range(3):  # one after each of two failed holds, and then the first poll
            phone.wait_for_event("request", is_plain_turn)
        later_requests = []
        phone.on("request", lambda request: later_requests.append(request))

        choose(phone, "Sunset Blvd")
        click(phone, "0–20%")
        phone.get_by_text("Your answer is saved").wait_for()
        teacher.close_round(1)
        phone.get_by_text("You took Sunset Blvd").wait_for()
        assert phone.locator(".problem:visible").count() == 0

    turns = [request for request in later_requests if request.url.endswith("/api/turn")]
    assert turns and all(map(is_plain_turn, turns))
    assert votes_on(teacher, "prediction:none") == [(1, 0, 0, 0, 0)]


def test_a_phone_goes_on_holding_after_one_lost_request(server, visit):
    teacher, code = start_room(server)
    with like_cloud(server, Host(held="allowed")) as cloud:
        phone = visit(f"{cloud}/~/+/play?room={code}", **PHONE)
        phone.get_by_text("Tap a path.").wait_for()
        phone.route("**/api/turn", lambda route: route.abort(), times=1)
        with phone.expect_request(is_plain_turn):
            teacher.set_locked(True)  # any news, so that the phone sends its next request
        phone.wait_for_event("request", lambda request: not is_plain_turn(request))
