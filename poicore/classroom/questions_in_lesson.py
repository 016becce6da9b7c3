"""What a teacher does with a room while projecting the lesson.

A step's question is open, then closed with its votes on show, and then revealed. It can be asked
again, which keeps the earlier votes for comparison.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from sqlite3 import Connection

from poicore.classroom import predictions, questions
from poicore.classroom.questions import Votes, lesson_topic
from poicore.classroom.room import RoomState, update_room
from poicore.classroom.teacher import Teacher


@dataclass(frozen=True)
class StepQuestion:
    """The question of one step of the lesson, in plain text."""

    text: str
    options: Sequence[str]
    correct: int  # the right option's position


def show_step(teacher: Teacher, address: str, question: StepQuestion | None) -> list[Votes]:
    """Bring the phones to the step at this address, and put any question that it has on them.

    Returns the votes of each time that this question has been asked, the present one last.
    """
    with teacher.edit_room() as (db, room):
        is_arriving = room.lesson_step != address
        if is_arriving:
            update_room(db, room, lesson_step=address)
        if question is None:
            predictions.ask_if_due(db, room.code)
            return []
        topic = lesson_topic(address)
        questions.ask(db, room, topic, question.text, question.options)
        latest = _read_askings(db, room, topic, question)[-1]
        was_only_rehearsed = latest.total == 0 and not latest.question.is_open
        if is_arriving and was_only_rehearsed:
            questions.ask_afresh(db, room, topic, question.text, question.options)
        return _read_askings(db, room, topic, question)


def show_votes(teacher: Teacher, question_id: int) -> None:
    """Close this question, if it is still open, so that its votes can be shown."""
    with teacher.edit_room() as (db, room):
        question = questions.read_question(db, room.code, question_id)
        if question and question.is_open:
            questions.close(db, room, question_id)


def ask_again(teacher: Teacher, question_id: int) -> None:
    """Ask this question afresh, unless a second press finds that done already."""
    with teacher.edit_room() as (db, room):
        question = questions.read_question(db, room.code, question_id)
        if question and _is_latest_asking(db, room, question):
            questions.ask_afresh(db, room, question.topic, question.text, question.options)


def reveal(teacher: Teacher, question_id: int, correct: int) -> None:
    """Tell the phones which option of this question is right."""
    with teacher.edit_room() as (db, room):
        questions.close(db, room, question_id, correct)


def leave(teacher: Teacher) -> None:
    """Bring the phones back from the lesson, to whatever the game has to ask them."""
    with teacher.store.transaction(writing=False) as db:
        if teacher.read_state(db).lesson_step is None:
            return
    with teacher.edit_room() as (db, room):
        update_room(db, room, lesson_step=None)
        predictions.ask_if_due(db, room.code)


def _read_askings(
    db: Connection, room: RoomState, topic: str, question: StepQuestion
) -> list[Votes]:
    """The votes of each asking in these very words. An earlier release may have used others."""
    wording = (question.text, tuple(question.options))
    return [
        votes
        for votes in questions.read_votes(db, room.code, topic)
        if (votes.question.text, votes.question.options) == wording
    ]


def _is_latest_asking(db: Connection, room: RoomState, question: questions.Question) -> bool:
    askings = questions.read_votes(db, room.code, question.topic)
    return askings[-1].question.id == question.id
