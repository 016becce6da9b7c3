import asyncio
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.teacher import open_room
from poicore.ui.server import long_polling
from tests.support.harness import serve
from tests.support.http_client import PATIENT, held, in_a_loop, phone_of
from tests.support.rooms import GAME, join


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGINT to send")
def test_held_requests_do_not_delay_ctrl_c():
    with ThreadPoolExecutor() as pool, serve(PATIENT) as server:
        teacher = open_room(Store(server.log.parent / FILE_NAME), GAME, "")
        news = held(pool, phone_of(server, teacher))
        server.process.send_signal(signal.SIGINT)
        assert news.result()[0] == 200
        server.process.wait(60)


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
