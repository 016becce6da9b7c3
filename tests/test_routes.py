"""The plain routes, as a program would call them."""

import asyncio
import gzip
import http.client
import json
import re
import signal
import sqlite3
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from functools import partial
from urllib.parse import urlsplit

import pytest

from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.teacher import open_room
from poicore.ui.server import long_polling, rate_limit
from poicore.ui.server.json_routes import RefusedError
from tests.harness import patched, serve
from tests.rooms import GAME, SUNSET, WILSHIRE, join

# A held request then ends only for a reason, so no test needs a clock.
PATIENT = patched("from poicore.ui.server import long_polling; long_polling.LONGEST_HOLD = 3600")


@pytest.fixture(scope="module")
def app():
    with serve(PATIENT) as running:
        yield running
        assert "Traceback" not in running.log.read_text()


@pytest.fixture
def teacher(app):
    return open_room(Store(app.log.parent / FILE_NAME), GAME, "")


def request(server, method, path, body=None, **headers):
    with closing(http.client.HTTPConnection(urlsplit(server.url).netloc, timeout=60)) as link:
        link.request(method, path, body, {name.replace("_", "-"): v for name, v in headers.items()})
        response = link.getresponse()
        return response, response.read()


def post(server, route, **fields):
    response, body = request(server, "POST", f"/api/{route}", json.dumps(fields))
    return response.status, json.loads(body)


def phone_of(server, teacher, device="a phone"):
    code = teacher.room().code
    return lambda route, **more: post(server, route, room=code, device=device, **more)


def held(pool, phone):
    """A request that is waiting for news."""
    future = pool.submit(phone, "turn", seen=phone("turn")[1]["version"])
    assert not wait([future], timeout=0.7).done
    return future


def test_a_round_by_the_two_routes(app, teacher):
    phone, other = phone_of(app, teacher), phone_of(app, teacher, "another")
    status, lobby = phone("turn")
    assert status == 200
    assert [lobby[key] for key in ("round", "open", "over", "choice")] == [0, False, False, None]
    other("turn")
    with ThreadPoolExecutor() as pool:
        news = held(pool, phone)
        teacher.next_round(0)
        assert news.result()[1]["open"] and news.result()[1]["nickname"] == lobby["nickname"]

        news, before = held(pool, phone), phone("turn")
        assert other("choose", round=1, path=SUNSET)[0] == 200
        assert phone("turn") == before and not news.done()
        assert phone("choose", round=1, path=WILSHIRE)[0] == 200
        assert teacher.attendance().answered == 2
        assert news.result()[1]["choice"] == WILSHIRE

        news = held(pool, partial(phone, tab=1))
        phone("choose", round=1, path=WILSHIRE, tab=1)
        teacher.close_round(1)
        assert "Round 1: you earned" in news.result()[1]["above"]
    assert str(teacher.room().seed) not in json.dumps(news.result())
    status, refusal = phone("choose", round=1, path=SUNSET)
    assert (status, refusal["error"][:26]) == (409, "Round 1 had already closed")


GOOD = {"room": "CCCCC", "device": "x", "round": 1, "path": 0}
BAD = {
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


@pytest.mark.parametrize("name", BAD)
def test_a_bad_body_is_refused_with_a_sentence(app, name):
    body, status = BAD[name]
    body = body if isinstance(body, bytes) else json.dumps(GOOD | body)
    response, reply = request(app, "POST", "/api/choose", body)
    assert response.status == status and json.loads(reply)["error"].endswith(".")


def test_other_refusals(app, teacher):
    phone = phone_of(app, teacher)
    assert request(app, "GET", "/api/turn")[0].status == 405
    assert post(app, "turn", room="nope", device="x")[0] == 404
    assert phone("choose", round=1, path=0) == post(app, "choose", **GOOD)  # it reveals no room
    assert post(app, "attendance", key=teacher.room().code)[0] == 409
    assert post(app, "frames", visit="x", page="x", slider="x")[0] == 404
    phone("turn")
    teacher.next_round(0)
    assert phone("choose", round=1, path=2)[0] == phone("choose", round=2, path=0)[0] == 409


def test_a_tap_that_the_store_refuses_is_not_acknowledged(app, teacher):
    phone = phone_of(app, teacher)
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


def test_the_server_closes_a_round_when_its_timer_runs_out(app, teacher):
    phone = phone_of(app, teacher)
    phone("turn")
    teacher.next_round(0)
    teacher.set_timer(1)
    turn = phone("turn")[1]
    while turn["open"]:
        turn = phone("turn", seen=turn["version"])[1]
    assert "Round 1: absent" in turn["above"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGINT to send")
def test_held_requests_do_not_delay_ctrl_c():
    with ThreadPoolExecutor() as pool, serve(PATIENT) as server:
        teacher = open_room(Store(server.log.parent / FILE_NAME), GAME, "")
        news = held(pool, phone_of(server, teacher))
        server.process.send_signal(signal.SIGINT)
        assert news.result()[0] == 200
        server.process.wait(60)


def in_a_loop(coroutine):
    with ThreadPoolExecutor() as pool:  # Playwright may have this thread's event loop
        return pool.submit(asyncio.run, coroutine).result()


def test_held_requests_are_bounded_for_a_seat_and_in_all(host):
    turns = [student.turn() for student in join(host, 2)]

    async def crowd():
        room = long_polling.HeldRequests(queue=None)
        room.capacity = 5
        tasks = [asyncio.create_task(room.wait_for_news(turns[at])) for at in (0, 0, 0, 0, 1, 1)]
        await asyncio.wait([tasks[0], tasks[5]])
        ended = [task.done() for task in tasks]
        room.close()
        return ended, await asyncio.gather(*tasks)

    ended, was_held = in_a_loop(crowd())
    assert ended == [True, False, False, False, False, True]
    assert was_held == [True] * 5 + [False]


def test_a_guesser_is_slowed_but_their_campus_still_joins(monkeypatch):
    monkeypatch.setattr(rate_limit, "MISTAKES_A_SECOND", 0)
    monkeypatch.setattr(rate_limit, "PAUSE", 0.01)

    async def refused(limiter, sender, wrong, count):
        tries = (limiter.admit(sender, wrong) for _ in range(count))
        answers = await asyncio.gather(*tries, return_exceptions=True)
        return sum(isinstance(answer, RefusedError) for answer in answers)

    async def day():
        limiter = rate_limit.GuessLimiter()
        return [
            await refused(limiter, "campus", False, 1000),
            await refused(limiter, "campus", True, 1000),
            await refused(limiter, "campus", False, rate_limit.MAX_PAUSED),
            await refused(limiter, "elsewhere", False, 1000),
        ]

    assert in_a_loop(day()) == [0, 1000 - rate_limit.FREE_MISTAKES - rate_limit.MAX_PAUSED, 0, 0]


def test_streamlits_scripts_are_sent_compressed_and_whole(app):
    script = re.search(r'src="\.(/static/js/[^"]+)"', request(app, "GET", "/")[1].decode())[1]
    plain = request(app, "GET", script)[1]
    response, packed = request(app, "GET", script, Accept_Encoding="gzip")
    assert response.getheader("Content-Encoding") == "gzip" and gzip.decompress(packed) == plain


def test_the_students_page_is_one_small_file(app):
    response, page = request(app, "GET", "/play?room=CCCCC")
    assert response.status == 200 and len(page) < 20_000
    assert not re.search(rb'(src|href)="(?!data:)', page)
