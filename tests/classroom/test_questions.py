"""Asking a room a question, and counting its answers."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from poicore import InputError
from poicore.classroom import questions
from poicore.classroom.teacher import open_room
from tests.support.rooms import GAME, SUNSET, ask, play_round, seat_students, votes_on


def test_the_latest_answer_of_each_seat_counts_once(teacher):
    first, second, _silent = seat_students(teacher, 3)
    question_id = ask(teacher, "weather")
    for option in (0, 2, 2):
        first.answer(question_id, option)
    second.answer(question_id, 1)
    assert votes_on(teacher, "weather") == [(0, 1, 1)]
    assert first.seat_and_read_turn().answer == 2


def test_a_phone_learns_nothing_from_another_seats_answer(teacher):
    first, second = seat_students(teacher, 2)
    question_id = ask(teacher, "weather")
    before = first.seat_and_read_turn()
    second.answer(question_id, 1)
    assert first.seat_and_read_turn() == before
    first.answer(question_id, 0)
    assert first.seat_and_read_turn().version != before.version


def test_a_question_that_comes_back_has_its_votes(teacher):
    (student,) = seat_students(teacher, 1)
    question_id = ask(teacher, "weather")
    student.answer(question_id, 1)
    ask(teacher, "traffic")
    assert student.seat_and_read_turn().answer is None
    assert ask(teacher, "weather") == question_id
    assert student.seat_and_read_turn().answer == 1
    version = teacher.room().version
    ask(teacher, "weather")
    assert teacher.room().version == version


def test_a_late_answer_is_refused_unless_it_repeats_the_counted_one(teacher):
    prompt, late = seat_students(teacher, 2)
    question_id = ask(teacher, "weather")
    prompt.answer(question_id, 1)
    ask(teacher, "traffic")
    prompt.answer(question_id, 1)
    for student, option in ((prompt, 0), (late, 1)):
        with pytest.raises(InputError, match="had already closed"):
            student.answer(question_id, option)
    assert votes_on(teacher, "weather") == [(0, 1, 0)]


def test_an_unknown_question_or_option_is_refused(teacher):
    (student,) = seat_students(teacher, 1)
    question_id = ask(teacher, "weather")
    with pytest.raises(InputError, match="not one of this question's options"):
        student.answer(question_id, 3)
    with pytest.raises(InputError, match="not been asked that question"):
        student.answer(question_id + 1, 0)
    with pytest.raises(InputError, match="2 to 9 options, not 10"):
        ask(teacher, "digits", options=tuple("0123456789"))


def test_an_answer_that_races_the_close_is_counted_or_refused(teacher):
    students = seat_students(teacher, 30)
    question_id = ask(teacher, "weather")

    def is_acknowledged(student):
        if student is students[15]:
            with teacher.store.transaction() as db:
                questions.close(db, teacher.room(), question_id)
        try:
            student.answer(question_id, 0)
        except InputError:
            return False
        return True

    with ThreadPoolExecutor(8) as pool:
        acknowledged = sum(pool.map(is_acknowledged, students))
    assert votes_on(teacher, "weather") == [(acknowledged, 0, 0)]
    assert 0 < acknowledged < 30


def test_a_removed_seats_vote_is_left_out_until_the_removal_is_undone(teacher):
    (student,) = seat_students(teacher, 1)
    seat = student.answer(ask(teacher, "weather"), 0)
    teacher.remove_seat(seat.number)
    assert votes_on(teacher, "weather") == [(0, 0, 0)]
    teacher.undo(teacher.room().version)
    assert votes_on(teacher, "weather") == [(1, 0, 0)]


def test_a_question_never_holds_up_a_round(teacher):
    (student,) = seat_students(teacher, 1)
    ask(teacher, "weather")
    play_round(teacher, {student: SUNSET})
    assert student.seat_and_read_turn().last_path == SUNSET


def test_rooms_keep_their_votes_apart_and_take_them_along_when_deleted(store, teacher):
    other = open_room(store, GAME, "")
    for each_teacher, option in ((teacher, 0), (other, 2)):
        (student,) = seat_students(each_teacher, 1)
        student.answer(ask(each_teacher, "weather"), option)
    assert votes_on(other, "weather") == [(0, 0, 1)]
    teacher.delete_room()
    with store.transaction() as db:
        assert db.execute("SELECT option FROM answers").fetchall() == [(2,)]
