"""The teacher's lock, removals and secret key, and the limits of a room."""

import pytest

from poicore import InputError
from poicore.classroom import seats
from poicore.classroom.store import FILE_NAME
from poicore.classroom.student import Student
from poicore.classroom.teacher import Teacher, open_room
from poicore.sandbox.presets import preset
from tests.support.rooms import GAME, SUNSET, csv_rows, seat_students


def test_a_locked_room_keeps_its_seats_and_a_removed_seat_keeps_its_past(teacher):
    (inside,) = seat_students(teacher, 1)
    teacher.set_locked(True)
    with pytest.raises(InputError, match="locked"):
        seat_students(teacher, 1, first_phone=1)
    teacher.next_round(0)
    inside.choose(1, SUNSET)
    teacher.close_round(1)
    teacher.next_round(1)
    inside.choose(2, SUNSET)
    teacher.remove_seat(inside.seat_and_read_turn().seat.number)
    teacher.close_round(2)
    with pytest.raises(InputError, match="removed"):
        inside.seat_and_read_turn()
    assert [row["round"] for row in csv_rows(teacher) if row["bot"] == "0"] == ["1"]


def test_no_secret_is_in_the_file_and_the_code_gives_no_control(teacher, tmp_path):
    seat_students(teacher, 1)
    data = (tmp_path / FILE_NAME).read_bytes()
    assert teacher.key.encode() not in data and b"phone 0" not in data
    with pytest.raises(InputError, match="not here"):
        Teacher(teacher.store, teacher.room().code).next_round(0)


def test_limits_are_refused_clearly(store, teacher, monkeypatch):
    monkeypatch.setattr(seats, "MAX_SEATS", 2)
    with pytest.raises(InputError, match="full: it has 2 seats"):
        seat_students(teacher, 3)
    with pytest.raises(InputError, match="at most 6 paths"):
        open_room(store, preset("twelve-paths").scenario, "", ["air"])
    with pytest.raises(InputError, match="at least one"):
        open_room(store, GAME, "", mechanisms=[])
    with pytest.raises(InputError, match="no room 'NOPE'"):
        Student(store, "NOPE", "phone").seat_and_read_turn()
