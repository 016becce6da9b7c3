"""Bots play near the class's equilibrium, alone or beside students."""

import itertools

import pytest

from poicore.classroom import bots, results
from poicore.classroom.teacher import open_room
from tests.support.rooms import GAME, SUNSET, WILSHIRE, play_round, play_to_the_end, seat_students


def test_bots_alone_rehearse_the_lesson(store, monkeypatch):
    seeds = itertools.count()
    monkeypatch.setattr("secrets.randbits", lambda bits: next(seeds))
    rounds = []
    for _ in range(6):
        rounds += play_to_the_end(open_room(store, GAME, ""))
    none, air, asp = results.mechanism_averages(rounds)
    assert none.mean_payoff < air.mean_payoff < asp.mean_payoff and air.hidden > 800
    seats_on_sunset = [12 * average.flow[SUNSET] for average in (none, air, asp)]
    assert seats_on_sunset == pytest.approx([0, 5, 9], abs=0.7)
    air_flows = {played.score.flow[0, SUNSET] for played in rounds if played.mechanism == "air"}
    assert len(air_flows) > 1


def test_one_absentee_does_not_reverse_the_lesson_and_bots_count_the_students(store, monkeypatch):
    monkeypatch.setattr(bots, "NOISE", 0)
    for _ in range(5):
        teacher = open_room(store, GAME, "")
        students = seat_students(teacher, 9)
        play_round(teacher, dict.fromkeys(students[:8], WILSHIRE))
        (played,) = results.played_rounds(*teacher.history())
        assert played.score.delivered[0] == pytest.approx(498, abs=0.5)
        assert played.theory.delivered[0] == pytest.approx(498, abs=0.5)
