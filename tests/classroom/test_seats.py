"""Seating students, and the bots that fill a small class."""

import pytest

from poicore import InputError
from tests.support.rooms import WILSHIRE, csv_rows, play_round, seat_students


@pytest.mark.parametrize(("seated", "playing"), [(0, 0), (9, 8), (20, 3), (13, 12), (14, 14)])
def test_bots_make_twelve_who_play_and_keep_the_types_even(teacher, seated, playing):
    students = seat_students(teacher, seated)
    for _ in range(2):
        play_round(teacher, dict.fromkeys(students[:playing], WILSHIRE))
    last_round_rows = [row for row in csv_rows(teacher) if row["path"] and row["round"] == "2"]
    diners = sum(row["type"] == "Diners" for row in last_round_rows)
    assert len(last_round_rows) == max(playing, 12) == 2 * diners
    assert len({row["seat"] for row in csv_rows(teacher)}) == seated + max(12 - playing, 0)


def test_a_thousand_seats_have_a_thousand_names(teacher):
    with teacher.store.transaction():  # one commit for all
        seat_students(teacher, 1000)
    assert len({seat.nickname for seat in teacher.room().students}) == 1000
    with pytest.raises(InputError, match="full: it has 1,000 seats"):
        seat_students(teacher, 1, first_phone=1000)
