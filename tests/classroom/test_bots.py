import itertools

import pytest

from poicore.classroom import bots, results
from poicore.classroom.teacher import open_room
from tests.support.rooms import GAME, WILSHIRE, join, play_out, play_round


def test_bots_alone_rehearse_the_lesson(store, monkeypatch):
    seeds = itertools.count()
    monkeypatch.setattr("secrets.randbits", lambda bits: next(seeds))
    rounds = [played for _ in range(6) for played in play_out(open_room(store, GAME, ""))]
    none, air, asp = results.averages(rounds)
    assert none.delivered < air.delivered < asp.delivered and air.withheld > 800
    assert [12 * mean.flow[0] for mean in (none, air, asp)] == pytest.approx([0, 5, 9], abs=0.7)
    assert len({p.score.flow[0, 0] for p in rounds if p.mechanism == "air"}) > 1
    assert asp.charges[1] == pytest.approx(360.3, abs=0.1) and asp.charges[0] < 0


def test_one_absentee_does_not_reverse_the_lesson_and_bots_count_the_students(store, monkeypatch):
    monkeypatch.setattr(bots, "NOISE", 0)
    for _ in range(5):
        host = open_room(store, GAME, "")
        play_round(host, dict.fromkeys(join(host, 9)[:8], WILSHIRE))
        (played,) = results.played_rounds(*host.history())
        assert played.score.delivered[0] == pytest.approx(498, abs=0.5)
        assert played.theory.delivered[0] == pytest.approx(498, abs=0.5)
