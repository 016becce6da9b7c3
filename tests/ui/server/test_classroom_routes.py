"""The routes of a class, through plain requests to a running server."""

import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial

import pytest

from poicore.classroom import questions_in_lesson
from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.teacher import open_room
from tests.support.http_client import phone_in_room, post, request, start_held_request
from tests.support.rooms import GAME, SUNSET, WILSHIRE, ask, votes_on


@pytest.fixture
def teacher(patient_server):
    return open_room(Store(patient_server.log.parent / FILE_NAME), GAME, "")


GOOD_BODY = {"room": "CCCCC", "device": "x", "round": 1, "path": 0}
# Each is a raw body or a change to the good one, and the status that refuses it.
BAD_BODIES = {
    "not JSON": (b"\xff{", 400),
    "a list": (b"[]", 400),
    "deep": (b"[" * 4000, 400),
    "large": (b" " * 5000, 413),
    "no device": ({"device": ""}, 400),
    "a number for a room": ({"room": 5}, 400),
    "true for a path": ({"path": True}, 400),
    "a fraction": ({"round": 1.5}, 400),
    "a huge round": ({"round": 10**30}, 400),
    "half a letter": ({"room": "\ud800", "device": "\ud800"}, 409),
}


def test_a_round_by_the_two_routes(patient_server, teacher):
    phone = phone_in_room(patient_server, teacher)
    other = phone_in_room(patient_server, teacher, device="another")
    status, lobby = phone("turn")
    assert status == 200
    assert [lobby[key] for key in ("round", "open", "over", "choice")] == [0, False, False, None]
    other("turn")
    with ThreadPoolExecutor() as pool:
        news = start_held_request(pool, phone)
        teacher.next_round(0)
        _, turn = news.result()
        assert turn["open"] and turn["nickname"] == lobby["nickname"]

        news = start_held_request(pool, phone)
        before = phone("turn")
        assert other("choose", round=1, path=SUNSET)[0] == 200
        assert phone("turn") == before and not news.done()
        assert phone("choose", round=1, path=WILSHIRE)[0] == 200
        assert teacher.attendance().answered == 2
        assert news.result()[1]["choice"] == WILSHIRE

        news = start_held_request(pool, partial(phone, tab=1))
        phone("choose", round=1, path=WILSHIRE, tab=1)
        teacher.close_round(1)
        assert "Round 1: you earned" in news.result()[1]["above"]
    assert str(teacher.room().seed) not in json.dumps(news.result())
    status, refusal = phone("choose", round=1, path=SUNSET)
    assert status == 409 and refusal["error"].startswith("Round 1 had already closed")


def test_a_question_by_its_route(patient_server, teacher):
    phone = phone_in_room(patient_server, teacher)
    other = phone_in_room(patient_server, teacher, device="another")
    question_id = ask(teacher, "weather")
    other("turn")
    before = phone("turn")
    assert before[1]["question"] == {
        "id": question_id,
        "text": "What comes tomorrow?",
        "options": ["Sun", "Rain", "Snow"],
        "answer": None,
    }
    with ThreadPoolExecutor() as pool:
        news = start_held_request(pool, phone)
        assert other("answer", question=question_id, option=2)[0] == 200
        assert phone("turn") == before and not news.done()
        assert phone("answer", question=question_id, option=1)[0] == 200
        assert votes_on(teacher, "weather") == [(0, 1, 1)]
        assert news.result()[1]["question"]["answer"] == 1

        news = start_held_request(pool, phone)
        questions_in_lesson.show_votes(teacher, question_id)
        assert news.result()[1]["question"] is None
    status, refusal = phone("answer", question=question_id, option=0)
    assert status == 409 and refusal["error"].startswith("The question had already closed")


@pytest.mark.parametrize(
    ("change", "status"),
    [({"option": 5}, 409), ({"option": -1}, 400), ({"option": True}, 400), ({"question": 9}, 409)],
)
def test_a_bad_answer_is_refused_and_changes_nothing(patient_server, teacher, change, status):
    phone = phone_in_room(patient_server, teacher)
    good_answer = {"question": phone("turn")[1]["question"]["id"], "option": 3}
    phone("answer", **good_answer)
    given_status, refusal = phone("answer", **good_answer | change)
    assert given_status == status and refusal["error"].endswith(".")
    assert phone("turn")[1]["question"]["answer"] == 3


def test_only_the_teacher_can_count_the_answers_and_not_by_option(patient_server, teacher):
    phone = phone_in_room(patient_server, teacher)
    question_id = phone("turn")[1]["question"]["id"]
    phone_in_room(patient_server, teacher, device="another")("turn")

    def count_after_answering(option):
        phone("answer", question=question_id, option=option)
        return post(patient_server, "votes", key=teacher.key, question=question_id)

    assert "1 of 2" in count_after_answering(0)[1]["text"]
    assert count_after_answering(0) == count_after_answering(1)
    assert post(patient_server, "votes", key=teacher.room().code, question=question_id)[0] == 409


@pytest.mark.parametrize("name", BAD_BODIES)
def test_a_bad_body_is_refused_with_a_sentence(patient_server, name):
    body, status = BAD_BODIES[name]
    if not isinstance(body, bytes):
        body = json.dumps(GOOD_BODY | body)
    response, reply = request(patient_server, "POST", "/api/choose", body)
    assert response.status == status and json.loads(reply)["error"].endswith(".")


def test_other_refusals(patient_server, teacher):
    phone = phone_in_room(patient_server, teacher)
    assert request(patient_server, "GET", "/api/turn")[0].status == 405
    assert post(patient_server, "turn", room="nope", device="x")[0] == 404
    # A phone with no seat is refused alike whether its room exists or not.
    assert phone("choose", round=1, path=0) == post(patient_server, "choose", **GOOD_BODY)
    assert post(patient_server, "attendance", key=teacher.room().code)[0] == 409
    assert post(patient_server, "frames", visit="x", page="x", slider="x")[0] == 404
    phone("turn")
    teacher.next_round(0)
    assert phone("choose", round=1, path=2)[0] == phone("choose", round=2, path=0)[0] == 409


def test_a_tap_that_the_store_refuses_is_not_acknowledged(patient_server, teacher):
    phone = phone_in_room(patient_server, teacher)
    phone("turn")
    teacher.next_round(0)
    phone("choose", round=1, path=SUNSET)
    with closing(sqlite3.connect(teacher.store.file)) as db:
        db.execute(
            "CREATE TRIGGER full BEFORE INSERT ON choices BEGIN SELECT RAISE(ROLLBACK, 'full'); END"
        )
        status, refusal = phone("choose", round=1, path=WILSHIRE)
        db.execute("DROP TRIGGER full")
    assert status == 503 and "cannot be used (full)" in refusal["error"]
    assert phone("turn")[1]["choice"] == SUNSET


def test_an_answer_that_the_store_refuses_is_not_acknowledged(patient_server, teacher):
    phone = phone_in_room(patient_server, teacher)
    question_id = phone("turn")[1]["question"]["id"]
    with closing(sqlite3.connect(teacher.store.file)) as db:
        db.execute(
            "CREATE TRIGGER full BEFORE INSERT ON answers BEGIN SELECT RAISE(ROLLBACK, 'full'); END"
        )
        status, _ = phone("answer", question=question_id, option=0)
        db.execute("DROP TRIGGER full")
    assert status == 503
    assert phone("turn")[1]["question"]["answer"] is None


def test_the_server_closes_a_round_when_its_timer_runs_out(patient_server, teacher):
    phone = phone_in_room(patient_server, teacher)
    phone("turn")
    teacher.next_round(0)
    teacher.set_timer(1)
    _, turn = phone("turn")
    while turn["open"]:
        _, turn = phone("turn", seen=turn["version"])
    assert "Round 1: you were absent" in turn["above"]
