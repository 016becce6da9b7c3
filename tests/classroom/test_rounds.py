import time

import pytest

from poicore import InputError
from poicore.classroom import results, rounds
from poicore.classroom.teacher import open_room
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.ui.play.screen import screen
from tests.support.rooms import GAME, SUNSET, WILSHIRE, join, play_round, rows_of

STEPS = {
    "close": lambda host: host.close_round(2),
    "skip": lambda host: host.skip_ahead(2),
    "add": lambda host: host.add_round(host.room().version),
    "remove": lambda host: host.remove(host.room().students[0].number),
}


def undo(host):
    host.undo(host.room().version)


def all_that_shows(host, students):
    room = host.room()
    turns = [(turn.choice, turn.total, turn.last_path) for turn in (s.turn() for s in students)]
    return room.plan, room.round, room.is_open, rows_of(host), turns, host.attendance().answered


def test_a_round_that_no_student_plays_is_not_scored_and_holds_nothing_up(host):
    join(host, 3)
    host.next_round(0)
    host.skip_ahead(1)
    host.skip_ahead(1)
    room = host.room()
    assert (room.round, room.is_open, room.plan[1], len(room.plan)) == (2, True, "air", 11)
    assert results.played_rounds(*host.history()) == [] and len(rows_of(host)) == 3


@pytest.mark.parametrize("step", STEPS)
def test_undo_puts_everything_back(host, step):
    students = join(host, 3)
    play_round(host, dict.fromkeys(students, WILSHIRE))
    host.next_round(1)
    students[0].choose(2, SUNSET)
    before, version = all_that_shows(host, students), host.room().version
    STEPS[step](host)
    assert host.room().version > version
    undo(host)
    assert all_that_shows(host, students) == before


def test_a_whole_game_can_be_undone_and_replayed_with_no_choice_lost(store):
    host = open_room(store, GAME, "", ["none", "air"], 2)
    students = join(host, 2)
    for path in (SUNSET, WILSHIRE, WILSHIRE, SUNSET):
        play_round(host, dict.fromkeys(students, path))
    results = rows_of(host)
    while host.last_step():
        undo(host)
    assert (host.room().round, rows_of(host), students[0].turn().total) == (0, [], 0)
    for _ in range(4):
        play_round(host, {})
    assert rows_of(host) == results


def test_a_tap_made_under_another_rule_does_not_count_after_an_undo(host):
    (student,) = join(host, 1)
    host.next_round(0)
    host.skip_ahead(1)
    student.choose(2, SUNSET)
    assert host.last_step() == "the skip"
    undo(host)
    with pytest.raises(InputError, match="round 2 is not open"):
        student.choose(2, SUNSET)
    host.close_round(1)
    host.next_round(1)
    assert host.room().plan[1] == "none" and student.turn().choice is None


def test_a_second_press_for_the_same_screen_does_nothing(host):
    play_round(host, {})
    for step in (host.add_round, host.undo):
        version = host.room().version
        step(version)
        step(version)
        assert host.room().version == version + 1


def test_a_round_can_be_added_even_at_the_end_but_not_without_limit(store):
    host = open_room(store, GAME, "", ["none", "air"], 1)
    play_round(host, {})
    host.add_round(host.room().version)
    assert host.room().plan == ("none", "none", "air")
    for _ in range(2):
        play_round(host, {})
    assert host.room().over
    for _ in range(19):
        host.add_round(host.room().version)
    assert not host.room().over
    with pytest.raises(InputError, match="at most 20 rounds"):
        host.add_round(host.room().version)


def test_the_timer_closes_each_round_but_not_one_that_was_opened_again(host, monkeypatch):
    now = time.time()

    def wait(seconds):
        nonlocal now
        now += seconds
        rounds.keep_time(host.store)
        return host.room().is_open

    monkeypatch.setattr(time, "time", lambda: now)
    host.set_timer(30)
    host.next_round(0)
    assert wait(29) and host.room().seconds_left == 1
    assert not wait(2)
    undo(host)
    assert wait(100)


def test_the_teachers_own_rule_is_added_explained_in_words_and_paid(store):
    host, own = open_room(store, GAME, "", ["none"], 1), RuleSettings(refund=1, toll=100)
    students = join(host, 12)
    play_round(host, {students[0]: SUNSET})
    host.add_mechanism(own.name)
    with pytest.raises(InputError, match="in the plan already"):
        host.add_mechanism(own.name)
    assert "The app refunds 100% of the fuel and charges" in screen(students[0].turn())["above"]
    play_round(host, {each: int(at >= 3) for at, each in enumerate(students)})
    row = rows_of(host)[-1]
    # On Wilshire, with nine of twelve: its part of the refunds, and the toll above the mean toll.
    charge = 450 / 4 + 100 * (0.75 - (0.75**2 + 0.25**2))
    assert (row["mechanism"], float(row["charge"])) == (own.name, pytest.approx(charge))
