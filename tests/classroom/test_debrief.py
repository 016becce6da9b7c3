import pytest

from poicore.classroom import results
from poicore.classroom.debrief import departures, free_riding
from poicore.classroom.teacher import open_room
from tests.support.rooms import GAME, WILSHIRE, join, play_round


def test_the_debrief_explains_two_generous_students_in_thirty_two(store):
    host = open_room(store, GAME, "", ["none", "air"], 1)
    students = join(host, 32)
    diners_first = sorted(students, key=lambda student: student.turn().seat.kind)
    for on_sunset in (2, 12):
        play_round(host, {s: int(at >= on_sunset) for at, s in enumerate(diners_first)})
    played = results.played_rounds(*host.history())
    reversal, departure = departures(results.averages(played), GAME.path_names)
    assert reversal.startswith("No-Mech beat AIR here, 732 to ") and "loses, 498 to" in reversal
    assert "2 seats on Sunset Blvd, where the equilibrium has 0 seats" in departure
    assert "a few generous ones" in departure
    earned = free_riding(played[:1])
    assert earned.free_riders - earned.others == pytest.approx(450)


def test_a_class_at_its_equilibrium_has_nothing_to_explain(host):
    play_round(host, dict.fromkeys(join(host, 12), WILSHIRE))
    played = results.played_rounds(*host.history())
    assert departures(results.averages(played), GAME.path_names) == []
    assert free_riding(played) is None
