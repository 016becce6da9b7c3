"""The debrief says where a class left the theory, and what free riding paid."""

import pytest

from poicore.classroom import results
from poicore.classroom.debrief import describe_departures, free_riding
from poicore.classroom.teacher import open_room
from tests.support.rooms import GAME, SUNSET, WILSHIRE, play_round, seat_students


def test_the_debrief_explains_two_generous_students_in_thirty_two(store):
    teacher = open_room(store, GAME, "", ["none", "air"], rounds_each=1)
    students = seat_students(teacher, 32)
    diners_first = sorted(
        students, key=lambda student: student.seat_and_read_turn().seat.type_index
    )
    for on_sunset in (2, 12):
        paths = dict.fromkeys(diners_first[:on_sunset], SUNSET)
        paths |= dict.fromkeys(diners_first[on_sunset:], WILSHIRE)
        play_round(teacher, paths)
    rounds = results.played_rounds(*teacher.history())
    reversal, departure = describe_departures(results.mechanism_averages(rounds), GAME.path_names)
    assert reversal.startswith("No-Mech beat AIR here, 732 to ") and "loses, 498 to" in reversal
    assert "2 seats on Sunset Blvd, where the equilibrium has 0 seats" in departure
    assert "a few generous ones" in departure
    payoffs = free_riding(rounds[:1])
    assert payoffs.free_riders - payoffs.others == pytest.approx(450)


def test_a_class_at_its_equilibrium_has_nothing_to_explain(teacher):
    play_round(teacher, dict.fromkeys(seat_students(teacher, 12), WILSHIRE))
    rounds = results.played_rounds(*teacher.history())
    assert describe_departures(results.mechanism_averages(rounds), GAME.path_names) == []
    assert free_riding(rounds) is None
