"""What the dashboard does behind a host that keeps requests from our routes."""

import re

import pytest

from poicore.ui.browser import asset
from tests.support.browser import drag, linked_scenario, wait_until_drawn
from tests.support.class_in_browser import click
from tests.support.proxy import Host, like_cloud
from tests.support.sampling import sampled
from tests.support.servers import patched, serve, stand_in

# What the host answers, and the words that must name it.
CAUSES = {"html": "its own web page", "303": "redirects", "405": "HTTP 405"}
# A server that takes 127.0.0.1 for an address on the network, since tests may use no other.
ON_A_NETWORK = patched("from poicore.ui import public_url; public_url.is_local = lambda _: False")


def open_room_at(visit, root):
    """The teacher's page, with a new room."""
    teacher = visit(f"{root}/classroom", alone=True)
    click(teacher, "Open a room")
    return teacher


def wait_for_finding(teacher, words):
    """Wait until the host check's line has these words, and return the whole line."""
    with_its_capitals = re.compile(re.escape(words))  # Playwright ignores the case of plain text
    return teacher.locator(".host-check", has_text=with_its_capitals).inner_text()


def change_address(teacher, address):
    field = teacher.get_by_label("Address of this app")
    wait_until_drawn(teacher)
    if not field.is_visible():
        click(teacher, "Change the address")
    field.fill(address)
    click(teacher, "Use it")


def test_post_tells_the_apps_refusal_from_the_hosts(server, visit):
    host = Host()
    with like_cloud(server, host) as cloud:
        page = visit(f"{cloud}/~/+/play", dashboard=False)
        ask = f"() => {{ {asset('api.js')}; return post('attendance', {{}}, '{cloud}/~/+/') }}"
        refusal = page.evaluate(ask)
        assert refusal["status"] == 400 and "intercepted" not in refusal

        for answer, cause in CAUSES.items():
            host.answer = answer
            reply = page.evaluate(ask)
            assert reply["status"] == 0 and reply["intercepted"] and cause in reply["error"]

        host.answer = "503"
        reply = page.evaluate(ask)
        assert "HTTP 503" in reply["error"] and "intercepted" not in reply
    assert page.evaluate(ask) == {"status": 0}


@pytest.mark.parametrize("answer", sampled(list(CAUSES), {"405"}))
def test_the_teacher_is_told_that_the_host_answers_in_the_apps_place(server, visit, answer):
    with like_cloud(server, Host(answer)) as cloud:
        teacher = open_room_at(visit, f"{cloud}/~/+")
        finding = wait_for_finding(teacher, "Phones probably cannot join")
        assert CAUSES[answer] in finding
        assert "run it on your laptop" in finding
        teacher.locator(".attendance", has_text=CAUSES[answer]).wait_for()


@pytest.mark.exhaustive
@pytest.mark.parametrize("answer", CAUSES)
def test_a_blocked_students_page_is_reported_until_the_host_is_mended(server, visit, answer):
    host = Host(answer, blocked="/play", held="allowed")
    with like_cloud(server, host) as cloud:
        teacher = open_room_at(visit, f"{cloud}/~/+")
        assert CAUSES[answer] in wait_for_finding(teacher, "Phones probably cannot join")
        host.answer = None
        # An address on loopback is of no use to a phone, however well it answers.
        assert "can join" not in wait_for_finding(teacher, "only this computer has tried it")


@pytest.mark.exhaustive
def test_a_teacher_who_is_signed_in_learns_that_the_app_is_private(server, visit):
    with like_cloud(server, Host(private=True)) as cloud:
        outer = visit("about:blank", alone=True, dashboard=False)
        outer.context.add_cookies([{"name": "signed_in", "value": "1", "url": cloud}])
        outer.goto(f"{cloud}/classroom")
        teacher = outer.frame_locator("iframe")
        click(teacher, "Open a room")
        finding = wait_for_finding(teacher, "Phones probably cannot join")
        assert "sign-in page" in finding and "make it public" in finding


@pytest.mark.exhaustive
@pytest.mark.parametrize("held", ["cut", "dropped", "refused"])
def test_the_teacher_is_told_that_the_host_does_not_hold_requests(server, visit, held):
    with like_cloud(server, Host(held=held)) as cloud:
        teacher = open_room_at(visit, f"{cloud}/~/+")
        assert "phones may lag" in wait_for_finding(teacher, "The app answers")


def test_the_check_tries_the_address_in_the_qr_code_once(visit):
    host = Host(held="allowed")
    with serve(ON_A_NETWORK) as server, like_cloud(server, host) as cloud:
        teacher = open_room_at(visit, server.url)
        finding = wait_for_finding(teacher, "Phones can join")
        assert "campus network" in finding and "lag" not in finding

        # To a browser another port is another site, as a laptop's network address is to localhost.
        change_address(teacher, f"{cloud}/~/+/")
        wait_for_finding(teacher, "Checking")
        assert wait_for_finding(teacher, "Phones can join") == finding
        click(teacher, "Use it")  # runs the page again
        wait_until_drawn(teacher)
        assert host.requests == ["/play", "/api/check", "/api/check"]


@pytest.mark.exhaustive
def test_the_teacher_is_told_of_a_wrong_address(server, visit):
    teacher = open_room_at(visit, server.url)
    with stand_in(body=b"Sign in") as other_site:
        change_address(teacher, other_site["url"])
        assert "Scan the code" in wait_for_finding(teacher, "could not be checked")
    with serve() as other_copy:
        change_address(teacher, other_copy.url)
        wait_for_finding(teacher, "another copy of this app")
    wait_for_finding(teacher, "gets no answer from this address")


@pytest.mark.parametrize("answer", sampled(list(CAUSES), {"html"}))
def test_the_sandbox_stops_asking_for_frames_and_redraws_on_release(server, visit, answer):
    host = Host(answer)
    with like_cloud(server, host) as cloud:
        page = visit(f"{cloud}/~/+/", alone=True)
        verdict = page.locator("[data-live=verdict]")
        for fraction in (1, 0.1):
            scenario = linked_scenario(page)
            sentence = verdict.inner_text()
            drag(page, "Maximum cost", fraction, release=False)
            page.wait_for_selector("html.stale", state="attached")
            page.mouse.up()
            wait_until_drawn(page)
            assert linked_scenario(page) != scenario
            assert verdict.inner_text() != sentence
            assert page.locator("html.stale").count() == 0
        assert host.requests.count("/api/frames") == 1
