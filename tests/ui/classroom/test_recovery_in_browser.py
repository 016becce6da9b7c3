"""A class outlives a restart, a reload, a removal, a stale tab and a deleted folder."""

import shutil
import sqlite3
from contextlib import closing
from urllib.parse import urlencode, urlsplit

import pytest

from poicore.classroom.store import FILE_NAME
from poicore.sandbox.draft import Draft
from poicore.sandbox.link import to_link
from poicore.sandbox.presets import load_case
from poicore.scenario import Path, Scenario
from tests.support.browser import wait_until_drawn
from tests.support.class_in_browser import (
    PHONE,
    choose,
    click,
    download_results,
    nickname,
    open_room,
    room_code,
)
from tests.support.servers import serve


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
        teacher.get_by_text("1 of 1 have chosen a path").wait_for()
        click(teacher, "Close the round")
        phone.get_by_text("You took Sunset Blvd").wait_for()  # it came back by itself
        phone.reload()
        assert nickname(phone) == name


@pytest.mark.exhaustive
def test_a_typed_code_a_lock_a_removal_and_the_recovery_link(server, visit):
    game = load_case("class-game")
    oddly_named = Scenario([Path("<b>x</b> **y**", 450, 3875), Path("=1+1", 0, 2116)], game.types)
    query = urlencode(to_link(Draft.of(oddly_named)))
    teacher = visit(f"{server.url}/classroom?{query}", alone=True)
    teacher.get_by_text("Change the game").click()
    teacher.get_by_text("The sandbox's").click()
    code = room_code(open_room(teacher))
    teacher.get_by_text("Seats, lock and recovery").click()
    click(teacher, "Lock the room")
    phone = visit(f"{server.url}/play?room=NOPE", **PHONE)
    phone.get_by_text("There is no room 'NOPE'").wait_for()
    phone.get_by_label("Room code").fill(f" {code.lower()} ")
    click(phone, "Join")
    phone.get_by_text("This room is locked").wait_for()
    click(teacher, "Unlock the room")
    wait_until_drawn(teacher)
    click(phone, "Join")
    name = nickname(phone)

    assert "key=" not in teacher.content()
    click(teacher, "Reveal the recovery link")
    second = visit(teacher.get_by_test_id("stCode").inner_text().strip(), alone=True)
    click(second, "Start")
    assert "key" not in second.url
    choose(phone, "<b>x</b> **y**")
    click(teacher, "Close the round")
    teacher.get_by_text("Share of the class on <b>x</b> **y**", exact=True).wait_for()
    assert "'=1+1" in {row["path"] for row in download_results(teacher)}
    wait_until_drawn(teacher)
    teacher.get_by_role("combobox", name="Seat").scroll_into_view_if_needed()
    wait_until_drawn(teacher)  # scrolling would close the list again
    teacher.get_by_role("combobox", name="Seat").click()
    teacher.get_by_role("option", name=name).click()
    click(teacher, "Remove this seat")
    phone.get_by_text("has removed this seat").wait_for()
    wait_until_drawn(teacher)
    click(teacher, "Undo")
    assert nickname(phone) == name


def test_a_stale_tab_erases_no_room_and_an_old_room_is_not_projected(server, visit):
    stale = visit(f"{server.url}/classroom", alone=True)
    teacher = stale.context.new_page()
    teacher.goto(f"{server.url}/classroom")
    code = room_code(open_room(teacher))
    stale.get_by_text("Change the game").click()
    stale.get_by_text("The sandbox's").click()
    wait_until_drawn(stale)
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
        wait_until_drawn(teacher)
        click(teacher, "Start")
        choose(phone, "Sunset Blvd")
