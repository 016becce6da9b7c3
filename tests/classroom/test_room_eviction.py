"""A server's limit on rooms, and their expiry."""

import time

import pytest

from poicore import InputError
from poicore.classroom import room_eviction
from poicore.classroom.limits import UNUSED_ROOM_SECONDS
from poicore.classroom.teacher import open_room
from tests.support.rooms import GAME, seat_students

SECONDS_PER_DAY = 86_400


def test_a_full_server_reclaims_only_unused_rooms_and_old_rooms_expire(store, teacher, monkeypatch):
    monkeypatch.setattr(room_eviction, "MAX_ROOMS", 2)
    (seated,) = seat_students(teacher, 1)
    unused = open_room(store, GAME, "")
    now = time.time()
    with pytest.raises(InputError, match=r"limit of 2 rooms.* free in 60 minutes"):
        open_room(store, GAME, "")
    monkeypatch.setattr(time, "time", lambda: now + 2 * UNUSED_ROOM_SECONDS)
    open_room(store, GAME, "").next_round(0)
    with pytest.raises(InputError, match="not here"):
        unused.room()
    with pytest.raises(InputError, match="free in about 7 days"):
        open_room(store, GAME, "")
    monkeypatch.setattr(time, "time", lambda: now + 6 * SECONDS_PER_DAY)
    with pytest.raises(InputError, match="limit of 2 rooms"):
        open_room(store, GAME, "")
    assert seated.seat_and_read_turn().room.code == teacher.room().code
    monkeypatch.setattr(time, "time", lambda: now + 8 * SECONDS_PER_DAY)
    with pytest.raises(InputError, match="expires 7 days"):
        seated.seat_and_read_turn()
