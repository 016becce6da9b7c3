"""The report is one file that needs no network, and in which names stay text."""

from dataclasses import replace

import pytest

from poicore.classroom.teacher import open_room
from poicore.scenario import Scenario
from poicore.ui.classroom.debrief import slides_of
from poicore.ui.classroom.report import report_html
from tests.classroom.test_store import open_released_store
from tests.support.hostile_names import HOSTILE_NAMES
from tests.support.projector import record_of, words_of
from tests.support.rooms import GAME, ask, play_splits, play_to_the_end, seat_students


def test_the_report_holds_the_debrief_and_the_votes_but_no_secret(store):
    teacher = open_room(store, GAME, "Monday", rounds_each=1)
    students = play_splits(teacher, 12, on_sunset=[2, 5, 9])
    question_id = ask(teacher, "lesson:2")
    for student, option in zip(students, [0, 2, 2], strict=False):
        student.answer(question_id, option)
    record = record_of(teacher)
    report = report_html(record)
    assert all(slide.body_html() in report for slide in slides_of(record))
    assert "What comes tomorrow?Sun: 1 voteRain: 0 votesSnow: 2 votes" in words_of(report)
    secrets = [teacher.key, *(seat.seat_code for seat in record.room.students)]
    assert not any(secret in report for secret in secrets)


def test_a_report_can_be_made_before_the_first_round(teacher):
    seat_students(teacher, 1)
    assert "1 student joined. The class played 0 of 15 rounds." in report_html(record_of(teacher))


@pytest.mark.parametrize("version", [1, 2])
def test_a_room_stored_before_there_were_votes_gets_a_debrief(version, tmp_path, monkeypatch):
    teacher, _ = open_released_store(version, tmp_path, monkeypatch)
    report = report_html(record_of(teacher))
    assert "Nobody made a prediction." in report and "The mechanisms compared" in report


@pytest.mark.parametrize("name", [HOSTILE_NAMES[0], HOSTILE_NAMES[2]])
def test_the_file_opens_with_no_request_and_names_stay_text(store, visit, tmp_path, name):
    paths = [replace(GAME.paths[0], name=name), GAME.paths[1]]
    types = [replace(GAME.types[0], name=name), GAME.types[1]]
    teacher = open_room(store, Scenario(paths, types), name, rounds_each=1)
    play_to_the_end(teacher)
    file = tmp_path / "report.html"
    file.write_text(report_html(record_of(teacher)), encoding="utf-8")

    page = visit(file.as_uri(), alone=True, dashboard=False)
    page.wait_for_function("document.querySelectorAll('.road-picture > svg').length === 4")
    assert page.locator("[src], [href], link").count() == 0
    assert page.evaluate("top.hit") is None
    assert page.locator("h1").inner_text().startswith(name)
    assert f"of the class would end up on {name}" in page.locator("main").inner_text()
