"""A teacher and three phones in Chromium."""

import asyncio
import csv
import io
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack
from urllib.parse import urlencode, urlsplit

import pytest
import zxingcpp
from PIL import Image

from poicore.classroom import teacher as teaching
from poicore.classroom.store import FILE_NAME, Store
from poicore.sandbox.draft import Draft
from poicore.sandbox.link import to_link
from poicore.sandbox.presets import case
from poicore.scenario import Path, Scenario
from tests.benchmark.classroom import sit
from tests.harness import download, ready, serious_faults, serve, text_of

PHONE = {"width": 390, "height": 844, "alone": True}


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def open_room(page):
    click(page, "Open a room")
    picture = Image.open(io.BytesIO(page.locator(".join img").screenshot()))
    (code,) = zxingcpp.read_barcodes(picture)
    assert code.text in text_of(page) and re.search(r"/play\?room=[A-Z]{5}$", code.text)
    return code.text


def nickname(phone):
    return phone.get_by_text("one of the").locator("b").inner_text()


def choose(phone, path):
    click(phone, path)
    phone.get_by_text(f"Saved: you chose {path}").wait_for()


def results(page):
    data = download(page, page.get_by_role("button", name="Download results"))
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def test_three_phones_play_a_class(server, visit):
    teacher = visit(f"{server.url}/classroom", alone=True)
    url = open_room(teacher)
    phones = [visit(url, **PHONE) for _ in range(3)]
    names = list(map(nickname, phones))
    scripts = phones[0].evaluate("performance.getEntriesByType('resource').map((r) => r.name)")
    assert len(set(names)) == 3 and not any("plotly" in name.lower() for name in scripts)
    assert phones[0].locator("[data-testid=stSidebar], [data-testid=stTopNavLink]").count() == 0
    teacher.get_by_text("3 students here, with 9 bots").wait_for()

    click(teacher, "Start")
    choose(phones[0], "Sunset Blvd")
    phones[1].get_by_role("button", name="Wilshire Blvd").dblclick()
    teacher.get_by_text("2 of 3 have answered").wait_for()
    assert "on Sunset" not in text_of(teacher) and urlsplit(teacher.url).query == ""
    click(teacher, "Close the round")
    teacher.get_by_text(f"Absent: {names[2]}").wait_for()
    phones[0].get_by_text("you would have earned").wait_for()
    phones[2].get_by_text("Round 1: absent").wait_for()
    rows = {row["seat"]: row for row in results(teacher)}
    assert [rows[name]["path"] for name in names] == ["Sunset Blvd", "Wilshire Blvd", ""]
    assert f"you earned {float(rows[names[0]]['payoff']):,.0f}" in text_of(phones[0])

    for rule in ("AIR", "ASP"):
        click(teacher, "Skip to the next mechanism")
        phones[2].get_by_text(f"Today's rule ({rule})").wait_for()
    click(teacher, "Skip to the debrief")
    teacher.get_by_text("Who paid").wait_for()
    ready(teacher)
    assert serious_faults(teacher) == serious_faults(phones[0]) == []
    assert len(results(teacher)) == 36


@pytest.mark.exhaustive
def test_a_killed_server_and_a_reload_lose_nothing(visit, tmp_path):
    with serve(POICORE_DATA=str(tmp_path)) as first:
        teacher = visit(f"{first.url}/classroom", alone=True)
        phone = visit(open_room(teacher), **PHONE)
        click(teacher, "Start")
        choose(phone, "Sunset Blvd")
        name = nickname(phone)
    with serve(port=urlsplit(first.url).port, POICORE_DATA=str(tmp_path)):
        teacher.reload()
        teacher.get_by_text("1 of 1 have answered").wait_for()
        click(teacher, "Close the round")
        phone.get_by_text("You took Sunset Blvd").wait_for()  # it came back by itself
        phone.reload()
        assert nickname(phone) == name


@pytest.mark.exhaustive
def test_a_typed_code_a_lock_a_removal_and_the_recovery_link(server, visit):
    game = case("class-game")
    odd = Scenario([Path("<b>x</b> **y**", 450, 3875), Path("=1+1", 0, 2116)], game.types)
    teacher = visit(f"{server.url}/classroom?{urlencode(to_link(Draft.of(odd)))}", alone=True)
    teacher.get_by_text("Change the game").click()
    teacher.get_by_text("The sandbox's").click()
    code = open_room(teacher)[-5:]
    teacher.get_by_text("Seats, lock and recovery").click()
    click(teacher, "Lock the room")
    phone = visit(f"{server.url}/play?room=NOPE", **PHONE)
    phone.get_by_text("There is no room 'NOPE'").wait_for()
    phone.get_by_label("Room code").fill(f" {code.lower()} ")
    click(phone, "Join")
    phone.get_by_text("This room is locked").wait_for()
    click(teacher, "Unlock the room")
    ready(teacher)
    click(phone, "Join")
    name = nickname(phone)

    assert "key=" not in teacher.content()
    click(teacher, "Reveal the recovery link")
    second = visit(teacher.get_by_test_id("stCode").inner_text().strip(), alone=True)
    click(second, "Start")
    assert "key" not in second.url
    choose(phone, "<b>x</b> **y**")
    click(teacher, "Close the round")
    teacher.get_by_text("on <b>x</b> **y**").first.wait_for()
    assert "'=1+1" in {row["path"] for row in results(teacher)}
    ready(teacher)
    teacher.get_by_role("combobox", name="Seat").scroll_into_view_if_needed()
    ready(teacher)  # scrolling would close the list again
    teacher.get_by_role("combobox", name="Seat").click()
    teacher.get_by_role("option", name=name).click()
    click(teacher, "Remove this seat")
    phone.get_by_text("has removed this seat").wait_for()


@pytest.mark.exhaustive
def test_a_dropped_tap_is_sent_again_and_a_late_one_is_refused_in_sight(server, visit):
    teacher = visit(f"{server.url}/classroom", alone=True)
    phone = visit(open_room(teacher), **PHONE)
    click(teacher, "Start")
    phone.get_by_text("Tap a path").wait_for()
    phone.evaluate("""() => {
      const send = poicorePhone.send;
      poicorePhone.send = () => (poicorePhone.send = send);
    }""")
    choose(phone, "Sunset Blvd")

    # Hold the phone's messages, as a tunnel would, until the round has closed.
    phone.evaluate("""() => {
      const send = WebSocket.prototype.send, held = [];
      WebSocket.prototype.send = function (data) { held.push([this, data]); };
      window.release = () => {
        WebSocket.prototype.send = send;
        held.forEach(([socket, data]) => socket.send(data));
      };
    }""")
    click(phone, "Wilshire Blvd")
    phone.get_by_text("Sending…").wait_for()
    click(teacher, "Close the round")
    teacher.get_by_text("The average seat earned").wait_for()
    phone.evaluate("release()")
    phone.get_by_text("You took Sunset Blvd").wait_for()
    phone.get_by_text("that tap did not count").wait_for()


def test_a_poll_from_the_last_screen_does_not_redraw_a_phone(server):
    """Late polls are common on a crowded server, and a page for each would stall it for good."""
    store = Store(server.log.parent / FILE_NAME)
    teacher = teaching.open_room(store, case("class-game"), "Late polls")

    async def screens():
        async with AsyncExitStack() as stack:
            phone = await sit(stack, server, teacher.room().code, 0)
            await phone.sees("Wait for your teacher")
            late = phone.poll.fragment_id
            teacher.next_round(0)
            await phone.run(late, automatic=True)
            await phone.sees("Tap a path")
            await phone.send(late, automatic=True)
            await phone.run(phone.poll.fragment_id, automatic=True)
            return phone.markup.count("Tap a path")

    with ThreadPoolExecutor() as pool:  # Playwright has this thread's event loop
        assert pool.submit(asyncio.run, screens()).result() == 1


def test_a_corrected_address_reaches_the_qr_code_and_outlives_a_reload(server, visit):
    teacher = visit(f"{server.url}/classroom", alone=True)
    code = open_room(teacher)[-5:]
    click(teacher, "Change the address")
    teacher.get_by_label("Address of this app").fill("https://example.edu/game")
    click(teacher, "Use it")
    teacher.get_by_text(f"https://example.edu/game/play?room={code}").wait_for()
    ready(teacher)
    teacher.reload()
    teacher.get_by_text(f"https://example.edu/game/play?room={code}").wait_for()
