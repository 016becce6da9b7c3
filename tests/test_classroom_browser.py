"""A teacher and three phones in Chromium."""

import csv
import io
import json
import re
import shutil
import sqlite3
from contextlib import closing
from urllib.parse import urlencode, urlsplit

import pytest
import zxingcpp
from PIL import Image

from poicore.classroom import teacher as teaching
from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.student import Student
from poicore.sandbox.draft import Draft
from poicore.sandbox.link import to_link
from poicore.sandbox.presets import load_case
from poicore.scenario import Path, Scenario
from tests.harness import DASHBOARD, download, press, ready, serious_faults, serve, slider, text_of
from tests.proxy import like_cloud

PHONE = {"width": 390, "height": 844, "alone": True, "dashboard": False}


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def open_room(page):
    click(page, "Open a room")
    picture = Image.open(io.BytesIO(page.locator(".join img").screenshot()))
    (code,) = zxingcpp.read_barcodes(picture)
    assert code.text in text_of(page) and re.search(r"/play\?room=[A-Z]{5}$", code.text)
    return code.text


def nickname(phone):
    return phone.locator("p:visible", has_text="one of the").locator("b").inner_text()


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
    assert len(set(names)) == 3
    for page in (teacher, phones[0]):
        page.get_by_text("Sunset Blvd has more to find").wait_for()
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
    phones[0].get_by_text(f"you earned {float(rows[names[0]]['payoff']):,.0f}").wait_for()

    ready(teacher)
    assert "bots" in teacher.locator(".tally").inner_text()
    assert not re.search("equilibrium|optimum|in theory", text_of(teacher), re.IGNORECASE)
    teacher.get_by_text("Reveal the theory").click()
    teacher.get_by_text("would be an equilibrium").first.wait_for()

    for rule in ("AIR", "ASP"):
        click(teacher, "Skip to the next mechanism")
        phones[2].get_by_text(f"New rule ({rule})").wait_for()
    click(teacher, "Skip to the debrief")
    teacher.get_by_text("Who paid").wait_for()
    ready(teacher)
    phones[0].get_by_text("among the Diners").wait_for()
    assert phones[0].get_by_role("link").get_attribute("href") == f"{server.url}/lesson"
    assert phones[0].get_by_label("Room code").is_visible()
    assert serious_faults(teacher) == serious_faults(phones[0], "main") == []
    assert len(results(teacher)) == 13 + 3 + 3  # only the first round had a player, and so bots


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
    game = load_case("class-game")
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
    ready(teacher)
    click(teacher, "Undo")
    assert nickname(phone) == name


def room_on(server):
    """A room that the test runs itself, with its first round open."""
    teacher = teaching.open_room(Store(server.log.parent / FILE_NAME), load_case("class-game"), "")
    teacher.next_round(0)
    return teacher, teacher.room().code


def test_a_tap_is_sent_until_it_is_answered_and_a_refusal_is_shown(server, visit):
    teacher, code = room_on(server)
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
    teacher, code = room_on(server)
    name = Student(teacher.store, code, "1-2-3-4-5").turn().seat.nickname
    teacher.lock(True)
    scanner = visit(f"{server.url}/Play", **PHONE)
    scanner.evaluate("localStorage.setItem('poicore.seat', '1-2-3-4-5')")
    scanner.goto(f"{server.url}/play/{code.lower()}")
    assert nickname(scanner) == name

    own = visit(f"{server.url}/?room={code}", **PHONE)
    own.get_by_text("This room is locked").wait_for()
    own.get_by_text("Take it back").first.click()
    own.get_by_label("Seat code").fill(scanner.locator("#own-code b").inner_text().lower())
    click(own, "Take my seat back")
    assert nickname(own) == name
    choose(own, "Sunset Blvd")
    assert (teacher.attendance().students, teacher.attendance().answered) == (1, 1)


def test_a_clicker_runs_the_class_and_a_double_click_takes_one_step(server, visit):
    teacher = visit(f"{server.url}/classroom", alone=True)
    open_room(teacher)
    for key, then in (("PageDown", "A rehearsal"), ("ArrowRight", "The average seat earned")):
        ready(teacher)
        teacher.keyboard.press(key)
        teacher.get_by_text(then).wait_for()
    ready(teacher)
    # The second click comes only once the page shows the next mechanism's own Skip.
    teacher.evaluate("""() => {
      const remove = Element.prototype.remove;
      Element.prototype.remove = function () { if (!this.style.zIndex) remove.call(this); };
    }""")
    box = teacher.get_by_role("button", name="Skip to the next mechanism").bounding_box()
    for _ in range(2):
        teacher.mouse.click(box["x"] + 20, box["y"] + 10)
        teacher.get_by_text("Round 2 of 11: AIR").wait_for()
        ready(teacher)
    click(teacher, "Undo")
    teacher.get_by_text("Round 1 of 15: No-Mech").wait_for()


def test_a_stale_tab_erases_no_room_and_an_old_room_is_not_projected(server, visit):
    stale = visit(f"{server.url}/classroom", alone=True)
    teacher = stale.context.new_page()
    teacher.goto(f"{server.url}/classroom")
    code = open_room(teacher)[-5:]
    stale.get_by_text("Change the game").click()
    stale.get_by_text("The sandbox's").click()
    ready(stale)
    teacher.reload()
    teacher.get_by_text(f"Room {code}").wait_for()

    with closing(sqlite3.connect(server.log.parent / FILE_NAME)) as db, db:
        db.execute("UPDATE rooms SET touched = touched - 86400 WHERE code = ?", [code])
    for tab in (teacher, stale):
        tab.reload()
        tab.get_by_role("button", name="Open a room").wait_for()
        click(tab, f"Back to room {code}")
        tab.get_by_text("Scan the code to join").wait_for()


@pytest.mark.exhaustive
def test_a_deleted_folder_is_told_of_and_the_game_goes_on(visit, tmp_path):
    with serve(POICORE_DATA=str(tmp_path / "rooms")) as server:
        teacher = visit(f"{server.url}/classroom", alone=True)
        phone = visit(open_room(teacher), **PHONE)
        nickname(phone)
        shutil.rmtree(tmp_path / "rooms")
        teacher.get_by_text("was deleted while the app was running").wait_for()
        ready(teacher)
        click(teacher, "Start")
        choose(phone, "Sunset Blvd")


def test_a_class_under_a_base_path(visit):
    with serve([*DASHBOARD, "--server.baseUrlPath=games/poi"]) as server:
        home = visit(f"{server.url}/games/poi", alone=True)
        slider(home, "Number of drivers").hover()
        home.mouse.down()
        home.wait_for_function("poicoreLive.fetched?.slider === 'drivers'")
        home.mouse.up()
        teacher = visit(f"{server.url}/games/poi/classroom", alone=True)
        url = open_room(teacher)
        assert url.startswith(f"{server.url}/games/poi/play")
        home.get_by_label("Room code").fill(url[-5:])
        click(home, "Join")
        teacher.get_by_text("1 student here").wait_for()
        press(teacher, "button", "Start")
        choose(home, "Sunset Blvd")


def test_a_class_behind_a_proxy_like_community_clouds(server, visit):
    with like_cloud(server) as cloud:
        outer = visit(f"{cloud}/classroom", alone=True, dashboard=False)
        teacher = outer.frame_locator("iframe")
        click(teacher, "Open a room")
        url = teacher.locator(".join p").first.inner_text()
        assert url[:-5] == f"{cloud}/~/+/play?room="
        direct = visit(url, **PHONE)
        framed = visit(f"{cloud}/play/{url[-5:]}", **PHONE).frame_locator("iframe")
        teacher.get_by_text("2 students here").wait_for()
        with direct.expect_response(lambda response: response.status == 504):
            pass
        assert direct.locator("#offline").is_hidden()
        click(teacher, "Start")
        for phone in (direct, framed):
            choose(phone, "Sunset Blvd")
        click(teacher, "Close the round")
        for phone in (direct, framed):
            phone.get_by_text("You took Sunset Blvd").wait_for()


def test_a_rule_from_a_link_is_added_to_a_room(server, visit):
    teacher = visit(f"{server.url}/classroom?rule=0,1,100,0", alone=True)
    open_room(teacher)
    click(teacher, "Add your rule to the plan")
    teacher.get_by_text("20 rounds").wait_for()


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
