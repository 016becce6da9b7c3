"""The rooms' file: earlier versions of it, and what can befall it."""

import csv
import shutil
import sqlite3
import time
from contextlib import closing

import pytest

from poicore import InputError
from poicore.classroom import store as store_module
from poicore.classroom.schema import MIGRATIONS
from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.student import Student
from poicore.classroom.teacher import Teacher, open_room
from tests.support.locations import ROOT
from tests.support.rooms import GAME, SUNSET, ask, csv_rows, play_round, seat_students, votes_on

FIXTURES = ROOT / "tests/fixtures"


def write_released_store(version, folder):
    """Write the store that an earlier release left behind, and return its file."""
    with closing(sqlite3.connect(folder / FILE_NAME)) as db:
        db.executescript((FIXTURES / f"classroom-v{version}.sql").read_text())
    return folder / FILE_NAME


def read_tables(file):
    """Each table's rows by its name, with a dictionary for each row."""
    with closing(sqlite3.connect(file)) as db:
        db.row_factory = sqlite3.Row
        names = [
            name for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
        ]
        return {name: [dict(row) for row in db.execute(f"SELECT * FROM {name}")] for name in names}


def open_released_store(version, folder, monkeypatch):
    """The teacher and the code of the room in a released store, at the time of its last use."""
    with closing(sqlite3.connect(write_released_store(version, folder))) as db:
        ((code, touched),) = db.execute("SELECT code, touched FROM rooms")
    monkeypatch.setattr(time, "time", lambda: touched)
    return Teacher(Store(folder / FILE_NAME), "the teacher's key"), code


def test_a_store_of_version_1_opens_whole(tmp_path, monkeypatch):
    teacher, code = open_released_store(1, tmp_path, monkeypatch)
    turn = Student(teacher.store, code, "phone 0").seat_and_read_turn()
    assert (turn.room.round, turn.choice, teacher.attendance().answered) == (3, 1, 1)
    with (FIXTURES / "classroom-v1.csv").open() as file:
        for row, saved in zip(csv_rows(teacher), csv.DictReader(file), strict=True):
            payoff = float(row.pop("payoff") or 0)  # an absent seat's is empty
            saved_payoff = float(saved.pop("payoff") or 0)
            assert payoff == pytest.approx(saved_payoff)
            assert saved.items() <= row.items()
    teacher.close_round(3)
    assert teacher.room().over
    teacher.undo(teacher.room().version)
    assert Student(teacher.store, code, "phone 0").seat_and_read_turn().choice == 1


def test_a_store_of_version_2_opens_whole(tmp_path, monkeypatch):
    teacher, code = open_released_store(2, tmp_path, monkeypatch)
    turn = Student(teacher.store, code, "another browser").seat_and_read_turn()
    assert (turn.seat.number, turn.choice, turn.room.seconds_left) == (1, SUNSET, 30)
    assert (turn.room.plan[-1], teacher.attendance().late) == ("sliders:0,1,100,0", 1)
    assert (len(csv_rows(teacher)), teacher.last_step()) == (12, "opening round 2")


@pytest.mark.parametrize("version", [1, 2])
def test_an_upgrade_keeps_every_stored_value(tmp_path, version):
    file = write_released_store(version, tmp_path)
    before = read_tables(file)
    with Store(file).transaction() as db:
        assert db.execute("PRAGMA user_version").fetchone() == (3,)
    after = read_tables(file)
    assert before["choices"]
    for name, old_rows in before.items():
        for old_row, new_row in zip(old_rows, after[name], strict=True):
            assert old_row.items() <= new_row.items()


@pytest.mark.parametrize(("version", "device"), [(1, "phone 0"), (2, "another browser")])
def test_an_upgraded_room_can_be_asked_a_question(tmp_path, monkeypatch, version, device):
    teacher, code = open_released_store(version, tmp_path, monkeypatch)
    student = Student(teacher.store, code, device)
    assert student.read_turn_if_seated().question is None
    student.answer(ask(teacher, "weather"), 2)
    after_restart = Teacher(Store(teacher.store.file), teacher.key)
    assert votes_on(after_restart, "weather") == [(0, 0, 1)]


def test_an_upgrade_that_fails_midway_leaves_the_file_as_it_was(tmp_path, monkeypatch):
    file = write_released_store(1, tmp_path)
    before = file.read_bytes()
    monkeypatch.setattr(store_module, "MIGRATIONS", (*MIGRATIONS, "a step that fails"))
    with pytest.raises(InputError, match="cannot be used"):
        Store(file)
    assert file.read_bytes() == before


@pytest.mark.parametrize("fault", ["newer", "damaged", "folder"])
def test_a_store_that_cannot_be_used_is_named_and_left_alone(tmp_path, fault):
    file = tmp_path / FILE_NAME
    with closing(sqlite3.connect(file)) as db:
        db.execute("PRAGMA user_version = 99")
    if fault == "damaged":
        file.write_bytes(b"not a database" * 99)
    before = file.read_bytes()
    location = file / "below" if fault == "folder" else file
    message = "newer release" if fault == "newer" else "POICORE_DATA"
    with pytest.raises(InputError, match=message):
        Store(location)
    assert file.read_bytes() == before


def test_a_deleted_folder_is_written_again_with_its_rooms(tmp_path):
    store = Store(tmp_path / "data" / FILE_NAME)
    teacher = open_room(store, GAME, "")
    (student,) = seat_students(teacher, 1)
    assert store.restored_at is None
    shutil.rmtree(tmp_path / "data")
    play_round(teacher, {student: SUNSET})
    assert store.restored_at
    assert csv_rows(Teacher(Store(store.file), teacher.key))[0]["path"] == "Sunset Blvd"


def test_a_file_that_is_put_in_its_place_is_used(store, tmp_path):
    other = open_room(Store(tmp_path / "other.sqlite3"), GAME, "From a backup")
    shutil.copy(tmp_path / "other.sqlite3", tmp_path / "copy").replace(store.file)
    assert Teacher(store, other.key).room().title == "From a backup"


def test_a_refusal_inside_a_transaction_undoes_only_its_own_part(teacher):
    with teacher.store.transaction() as db:
        seat_students(teacher, 1)
        with pytest.raises(InputError), teacher.store.transaction():
            db.execute("DELETE FROM seats")
            raise InputError("no")
    assert len(teacher.room().students) == 1
