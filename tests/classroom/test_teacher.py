import time

import pytest

from poicore import InputError
from poicore.classroom import seats, teacher
from poicore.classroom.store import FILE_NAME
from poicore.classroom.student import Student
from poicore.classroom.teacher import Teacher, open_room
from poicore.sandbox.presets import preset
from tests.support.rooms import GAME, join, rows_of


def test_a_locked_room_keeps_its_seats_and_a_removed_seat_keeps_its_past(host):
    (inside,) = join(host, 1)
    host.lock(True)
    with pytest.raises(InputError, match="locked"):
        join(host, 1, 1)
    host.next_round(0)
    inside.choose(1, 0)
    host.close_round(1)
    host.next_round(1)
    inside.choose(2, 0)
    host.remove(inside.turn().seat.number)
    host.close_round(2)
    with pytest.raises(InputError, match="removed"):
        inside.turn()
    assert [row["round"] for row in rows_of(host) if row["bot"] == "0"] == ["1"]


def test_no_secret_is_in_the_file_and_the_code_gives_no_control(host, tmp_path):
    join(host, 1)
    data = (tmp_path / FILE_NAME).read_bytes()
    assert host.key.encode() not in data and b"phone 0" not in data
    with pytest.raises(InputError, match="not here"):
        Teacher(host.store, host.room().code).next_round(0)


def test_limits_are_refused_clearly(store, host, monkeypatch):
    monkeypatch.setattr(seats, "MAX_SEATS", 2)
    with pytest.raises(InputError, match="full: it has 2 seats"):
        join(host, 3)
    for scenario, names, cause in (
        (preset("twelve-paths").scenario, ["air"], "at most 6 paths"),
        (GAME, [], "at least one"),
    ):
        with pytest.raises(InputError, match=cause):
            open_room(store, scenario, "", names)
    with pytest.raises(InputError, match="no room 'NOPE'"):
        Student(store, "NOPE", "phone").turn()


def test_a_full_server_reclaims_only_unused_rooms_and_old_rooms_expire(store, host, monkeypatch):
    monkeypatch.setattr(teacher, "MAX_ROOMS", 2)
    (seated,), unused, now = join(host, 1), open_room(store, GAME, ""), time.time()
    with pytest.raises(InputError, match=r"limit of 2 rooms.* free in 60 minutes"):
        open_room(store, GAME, "")
    monkeypatch.setattr(time, "time", lambda: now + 2 * teacher.UNUSED)
    open_room(store, GAME, "").next_round(0)
    with pytest.raises(InputError, match="not here"):
        unused.room()
    with pytest.raises(InputError, match="free in about 7 days"):
        open_room(store, GAME, "")
    monkeypatch.setattr(time, "time", lambda: now + 6 * 86_400)
    with pytest.raises(InputError, match="limit of 2 rooms"):
        open_room(store, GAME, "")
    assert seated.turn().room.code == host.room().code
    monkeypatch.setattr(time, "time", lambda: now + 8 * 86_400)
    with pytest.raises(InputError, match="expires 7 days"):
        seated.turn()
