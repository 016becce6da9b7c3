"""Held requests are bounded in number, and end when the server stops."""

import asyncio
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.teacher import open_room
from poicore.ui.server import long_polling
from tests.support.http_client import PATIENT_COMMAND, phone_in_room, run_async, start_held_request
from tests.support.rooms import GAME, seat_students
from tests.support.servers import serve


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGINT to send")
def test_held_requests_do_not_delay_ctrl_c():
    with ThreadPoolExecutor() as pool, serve(PATIENT_COMMAND) as server:
        teacher = open_room(Store(server.log.parent / FILE_NAME), GAME, "")
        news = start_held_request(pool, phone_in_room(server, teacher))
        server.process.send_signal(signal.SIGINT)
        assert news.result()[0] == 200
        server.process.wait(60)


def test_held_requests_are_bounded_for_a_seat_and_in_all(teacher):
    first, second = seat_students(teacher, 2)
    turns = [first.seat_and_read_turn()] * 4 + [second.seat_and_read_turn()] * 2

    async def hold_all():
        requests = long_polling.HeldRequests(queue=None)
        requests.capacity = 5
        tasks = [asyncio.create_task(requests.wait_for_news(turn)) for turn in turns]
        # The first is one too many for its seat, and the last is one too many for the server.
        await asyncio.wait([tasks[0], tasks[5]])
        ended = [task.done() for task in tasks]
        requests.close()
        return ended, await asyncio.gather(*tasks)

    ended, was_held = run_async(hold_all())
    assert ended == [True, False, False, False, False, True]
    assert was_held == [True] * 5 + [False]
