"""A student chooses a path, and takes a seat back."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from poicore import InputError
from poicore.classroom.student import Student
from tests.support.rooms import (
    SUNSET,
    WILSHIRE,
    csv_rows,
    payoff_by_hand,
    play_round,
    seat_students,
)


def test_a_round_with_a_double_tap_an_absentee_and_a_late_joiner(teacher):
    keen, absent = seat_students(teacher, 2)
    teacher.next_round(0)
    for path in (WILSHIRE, SUNSET, SUNSET):
        keen.choose(1, path)
    (late,) = seat_students(teacher, 1, first_phone=2)
    late.choose(1, WILSHIRE)
    assert (
        teacher.attendance().answered == 2
        and csv_rows(teacher) == []
        and teacher.history()[1] == []
    )
    for _ in range(2):
        teacher.close_round(1)
    with pytest.raises(InputError, match="round 1 had already closed"):
        absent.choose(1, SUNSET)
    keen.choose(1, SUNSET)  # sent again after the close, and already counted
    rows = csv_rows(teacher)
    assert list(rows[0])[:7] == ["round", "mechanism", "seat", "type", "bot", "path", "payoff"]
    people = {row["seat"]: row for row in rows if row["bot"] == "0"}
    paths = [
        people[student.seat_and_read_turn().seat.nickname]["path"]
        for student in (keen, absent, late)
    ]
    assert len(rows) == 13 and paths == ["Sunset Blvd", "", "Wilshire Blvd"]
    on_sunset = sum(row["path"] == "Sunset Blvd" for row in rows)
    expected = payoff_by_hand("none", type_index=0, path=SUNSET, on_sunset=on_sunset, seat_count=12)
    assert keen.seat_and_read_turn().total == pytest.approx(expected)
    for _ in range(2):
        teacher.next_round(1)
    with pytest.raises(InputError, match="round 1 had already closed"):
        absent.choose(1, SUNSET)
    assert (teacher.room().round, teacher.attendance().answered) == (2, 0)
    assert [seat.joined_in_round for seat in teacher.room().students] == [0, 0, 1]
    assert teacher.attendance().late == 1


def test_a_choice_that_races_the_close_is_counted_or_refused(teacher):
    students = seat_students(teacher, 30)
    teacher.next_round(0)

    def tap(student):
        try:
            if student is students[15]:
                teacher.close_round(1)
            student.choose(1, SUNSET)
        except InputError:
            return None
        return student.seat_and_read_turn().seat.nickname

    with ThreadPoolExecutor(8) as pool:
        acknowledged = set(pool.map(tap, students)) - {None}
    counted = {row["seat"] for row in csv_rows(teacher) if row["path"] and row["bot"] == "0"}
    assert acknowledged == counted
    assert 0 < len(acknowledged) < 30


def test_a_seat_is_taken_back_once_with_its_code_even_in_a_locked_room(teacher):
    first_browser, second_browser = seat_students(teacher, 2)
    play_round(teacher, {first_browser: SUNSET})
    original = first_browser.seat_and_read_turn()
    teacher.set_locked(True)
    with pytest.raises(InputError, match="no seat of room"):
        second_browser.take_seat_back("CCCCCC")
    moved = second_browser.take_seat_back(original.seat.seat_code)
    assert (moved.seat.nickname, moved.total) == (original.seat.nickname, original.total)
    assert teacher.room().students == [moved.seat] == [first_browser.seat_and_read_turn().seat]
    third_browser = Student(teacher.store, second_browser.room_code, "a third browser")
    with pytest.raises(InputError, match="no seat of room"):
        third_browser.take_seat_back(original.seat.seat_code)
    new_code = teacher.seat_code(original.seat.number)
    assert third_browser.take_seat_back(new_code).total == original.total
