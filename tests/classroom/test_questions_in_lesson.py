"""A teacher projects the lesson, and its questions go to the phones."""

import pytest

from poicore import InputError
from poicore.classroom import questions_in_lesson
from poicore.classroom.questions_in_lesson import StepQuestion
from poicore.classroom.teacher import open_room
from tests.support.rooms import GAME, play_round, seat_students

QUESTION = StepQuestion("Who takes the detour?", ["Nobody", "Half", "Everybody"], correct=0)


def show_question(teacher, question=QUESTION):
    """Project step 3, and return the votes of each time that its question was asked."""
    return questions_in_lesson.show_step(teacher, "3", question)


def test_a_class_votes_discusses_votes_again_and_is_told_the_answer(teacher):
    first, second = seat_students(teacher, 2)
    first_id = show_question(teacher)[-1].question.id
    first.answer(first_id, 1)
    second.answer(first_id, 0)
    questions_in_lesson.show_votes(teacher, first_id)
    question = first.seat_and_read_turn().question
    assert (question.is_open, question.correct) == (False, None)

    for _press in range(2):
        questions_in_lesson.ask_again(teacher, first_id)
    turn = first.seat_and_read_turn()
    assert (turn.question.is_open, turn.answer) == (True, None)
    first.answer(turn.question.id, 0)
    second.answer(turn.question.id, 0)
    questions_in_lesson.reveal(teacher, turn.question.id, QUESTION.correct)
    assert [votes.counts for votes in show_question(teacher)] == [(1, 1, 0), (2, 0, 0)]
    assert first.seat_and_read_turn().question.correct == 0


def test_a_press_in_a_stale_window_does_not_take_the_answer_back(teacher):
    question_id = show_question(teacher)[-1].question.id
    questions_in_lesson.reveal(teacher, question_id, QUESTION.correct)
    questions_in_lesson.show_votes(teacher, question_id)
    assert show_question(teacher)[-1].question.correct == 0


@pytest.mark.parametrize("was_answered", [False, True])
def test_a_revealed_step_is_asked_anew_only_if_nobody_answered_it(teacher, was_answered):
    (student,) = seat_students(teacher, 1)
    question_id = show_question(teacher)[-1].question.id
    if was_answered:
        student.answer(question_id, 1)
    questions_in_lesson.reveal(teacher, question_id, QUESTION.correct)
    questions_in_lesson.leave(teacher)
    assert show_question(teacher)[-1].question.is_open == (not was_answered)


def test_drawing_the_same_step_again_does_not_wake_the_phones(teacher):
    show_question(teacher)
    version = teacher.room().version
    show_question(teacher)
    assert teacher.room().version == version


def test_a_reworded_question_does_not_take_over_the_old_votes(teacher):
    (student,) = seat_students(teacher, 1)
    student.answer(show_question(teacher)[-1].question.id, 2)
    reworded = StepQuestion(QUESTION.text, ["Few", "Many"], correct=0)
    assert [votes.counts for votes in show_question(teacher, reworded)] == [(0, 0)]


def test_leaving_the_lesson_brings_back_the_prediction_with_its_answer(teacher):
    (student,) = seat_students(teacher, 1)
    prediction = student.seat_and_read_turn().question
    student.answer(prediction.id, 4)
    show_question(teacher)
    turn = student.seat_and_read_turn()
    assert (turn.room.lesson_step, turn.question.text) == ("3", QUESTION.text)

    questions_in_lesson.leave(teacher)
    turn = student.seat_and_read_turn()
    assert (turn.room.lesson_step, turn.question, turn.answer) == (None, prediction, 4)


def test_a_latecomer_may_join_a_finished_game_only_during_the_lesson(store):
    teacher = open_room(store, GAME, "", ["none"], rounds_each=1)
    play_round(teacher, {})
    with pytest.raises(InputError, match="game is over"):
        seat_students(teacher, 1)
    question_id = show_question(teacher)[-1].question.id
    (latecomer,) = seat_students(teacher, 1)
    latecomer.answer(question_id, 1)
    assert show_question(teacher)[-1].counts == (0, 1, 0)

    questions_in_lesson.show_step(teacher, "recap", None)
    assert latecomer.seat_and_read_turn().question is None
