"""Students are ranked by their average in the rounds that they played."""

import pytest

from poicore.classroom.ranking import read_standings
from tests.support.rooms import SUNSET, WILSHIRE, payoff_by_hand, play_round, seat_students


def standings_of(teacher):
    room = teacher.room()
    with teacher.store.transaction(writing=False) as db:
        return read_standings(db, room)


def test_a_latecomer_can_come_first(teacher):
    students = seat_students(teacher, 12)
    for _ in range(3):
        play_round(teacher, dict.fromkeys(students, SUNSET))
    (latecomer,) = seat_students(teacher, 1, first_phone=12)
    play_round(teacher, dict.fromkeys(students, SUNSET) | {latecomer: WILSHIRE})
    standings = standings_of(teacher)
    assert (standings[13].place, standings[13].out_of, standings[13].rounds_played) == (1, 7, 1)
    assert standings[13].average == pytest.approx(payoff_by_hand("none", 0, WILSHIRE, 12, 13))
    other_diners = [standings[number].place for number in range(1, 12, 2)]
    assert other_diners == [2] * 6


def test_a_round_that_most_students_missed_is_in_no_average(teacher):
    students = seat_students(teacher, 29)
    play_round(teacher, dict.fromkeys(students[:2], SUNSET))
    assert standings_of(teacher) == {}
    play_round(teacher, dict.fromkeys(students[:15], WILSHIRE))
    standings = standings_of(teacher)
    assert len(standings) == 15
    assert standings[1].average == pytest.approx(payoff_by_hand("none", 0, WILSHIRE, 0, 15))
