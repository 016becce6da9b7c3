"""The steps that move a room through its plan, the timer, and Undo."""

import time

import pytest

from poicore import InputError
from poicore.classroom import results, rounds
from poicore.classroom.teacher import open_room
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.ui.play.screen import screen
from tests.support.rooms import GAME, SUNSET, WILSHIRE, csv_rows, play_round, seat_students

STEPS = {
    "close": lambda teacher: teacher.close_round(2),
    "skip": lambda teacher: teacher.skip_mechanism(2),
    "add": lambda teacher: teacher.add_round(teacher.room().version),
    "remove": lambda teacher: teacher.remove_seat(teacher.room().students[0].number),
}


def undo(teacher):
    """Take back the room's last step."""
    teacher.undo(teacher.room().version)


def visible_state(teacher, students):
    """What the teacher and these students can see of the room, for comparing."""
    room = teacher.room()
    turns = [student.seat_and_read_turn() for student in students]
    phones = [(turn.choice, turn.total, turn.last_path) for turn in turns]
    return (
        room.plan,
        room.round,
        room.is_open,
        csv_rows(teacher),
        phones,
        teacher.attendance().answered,
    )


def test_a_round_that_no_student_plays_is_not_scored_and_holds_nothing_up(teacher):
    seat_students(teacher, 3)
    teacher.next_round(0)
    teacher.skip_mechanism(1)
    teacher.skip_mechanism(1)
    room = teacher.room()
    assert (room.round, room.is_open, room.plan[1], len(room.plan)) == (2, True, "air", 11)
    assert results.played_rounds(*teacher.history()) == [] and len(csv_rows(teacher)) == 3


@pytest.mark.parametrize("step", STEPS)
def test_undo_puts_everything_back(teacher, step):
    students = seat_students(teacher, 3)
    play_round(teacher, dict.fromkeys(students, WILSHIRE))
    teacher.next_round(1)
    students[0].choose(2, SUNSET)
    before = visible_state(teacher, students)
    version = teacher.room().version
    STEPS[step](teacher)
    assert teacher.room().version > version
    undo(teacher)
    assert visible_state(teacher, students) == before


def test_a_whole_game_can_be_undone_and_replayed_with_no_choice_lost(store):
    teacher = open_room(store, GAME, "", ["none", "air"], rounds_each=2)
    students = seat_students(teacher, 2)
    for path in (SUNSET, WILSHIRE, WILSHIRE, SUNSET):
        play_round(teacher, dict.fromkeys(students, path))
    first_rows = csv_rows(teacher)
    while teacher.last_step():
        undo(teacher)
    assert (teacher.room().round, csv_rows(teacher), students[0].seat_and_read_turn().total) == (
        0,
        [],
        0,
    )
    for _ in range(4):
        play_round(teacher, {})
    assert csv_rows(teacher) == first_rows


def test_a_tap_made_under_another_rule_does_not_count_after_an_undo(teacher):
    (student,) = seat_students(teacher, 1)
    teacher.next_round(0)
    teacher.skip_mechanism(1)
    student.choose(2, SUNSET)
    assert teacher.last_step() == "the skip"
    undo(teacher)
    with pytest.raises(InputError, match="round 2 is not open"):
        student.choose(2, SUNSET)
    teacher.close_round(1)
    teacher.next_round(1)
    assert teacher.room().plan[1] == "none" and student.seat_and_read_turn().choice is None


def test_a_second_press_for_the_same_screen_does_nothing(teacher):
    play_round(teacher, {})
    for step in (teacher.add_round, teacher.undo):
        version = teacher.room().version
        step(version)
        step(version)
        assert teacher.room().version == version + 1


def test_a_round_can_be_added_even_at_the_end_but_not_without_limit(store):
    teacher = open_room(store, GAME, "", ["none", "air"], rounds_each=1)
    play_round(teacher, {})
    teacher.add_round(teacher.room().version)
    assert teacher.room().plan == ("none", "none", "air")
    for _ in range(2):
        play_round(teacher, {})
    assert teacher.room().over
    for _ in range(19):
        teacher.add_round(teacher.room().version)
    assert not teacher.room().over
    with pytest.raises(InputError, match="at most 20 rounds"):
        teacher.add_round(teacher.room().version)


def test_the_timer_closes_each_round_and_starts_afresh_after_an_undo(teacher, monkeypatch):
    now = time.time()

    def is_open_after(seconds):
        nonlocal now
        now += seconds
        rounds.close_overdue_rounds(teacher.store)
        return teacher.room().is_open

    monkeypatch.setattr(time, "time", lambda: now)
    teacher.set_timer(30)
    teacher.next_round(0)
    assert is_open_after(29) and teacher.room().seconds_left == 1
    assert not is_open_after(2)
    undo(teacher)
    assert teacher.room().seconds_left == 30
    assert is_open_after(29)
    assert not is_open_after(2)


def test_the_teachers_own_rule_is_added_explained_in_words_and_paid(store):
    teacher = open_room(store, GAME, "", ["none"], rounds_each=1)
    own_rule = RuleSettings(refund=1, toll=100)
    students = seat_students(teacher, 12)
    play_round(teacher, {students[0]: SUNSET})
    teacher.add_mechanism(own_rule.name)
    with pytest.raises(InputError, match="in the plan already"):
        teacher.add_mechanism(own_rule.name)
    assert (
        "The app refunds 100% of each trip’s cost and charges"
        in screen(students[0].seat_and_read_turn())["above"]
    )
    play_round(teacher, dict.fromkeys(students[:3], SUNSET) | dict.fromkeys(students[3:], WILSHIRE))
    row = csv_rows(teacher)[-1]
    # On Wilshire, with nine of twelve: its part of the refunds, and the toll above the mean toll.
    charge = 450 / 4 + 100 * (0.75 - (0.75**2 + 0.25**2))
    assert (row["mechanism"], float(row["charge"])) == (own_rule.name, pytest.approx(charge))
