"""Ask a room a question, and count its answers.

The phones are shown one question at a time. Earlier ones stay in the store, with their votes.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from sqlite3 import Connection

from poicore.classroom.limits import MAX_OPTIONS
from poicore.classroom.room import RoomState, update_room
from poicore.errors import InputError

_LESSON_TOPIC_PREFIX = "lesson:"


@dataclass(frozen=True)
class Question:
    """One asking of a question. To ask again after a discussion makes a new one."""

    id: int  # from 1, within its room
    topic: str  # what the asker knows it by, such as "prediction:air"
    text: str
    options: tuple[str, ...]
    is_open: bool  # whether it takes answers while it is on the phones
    correct: int | None  # the right option, once the teacher has revealed it

    @property
    def is_from_lesson(self) -> bool:
        """Whether a step of the lesson asked it."""
        return self.topic.startswith(_LESSON_TOPIC_PREFIX)


@dataclass(frozen=True)
class Votes:
    """How many students chose each option of a question. Removed seats are left out."""

    question: Question
    counts: tuple[int, ...]

    @property
    def total(self) -> int:
        """How many students answered."""
        return sum(self.counts)

    def share(self, option: int) -> float:
        """The share of the answers that chose this option, or 0 if nobody answered."""
        return self.counts[option] / self.total if self.total else 0.0


def lesson_topic(address: str) -> str:
    """The topic of the question that the lesson's step at this address asks."""
    return f"{_LESSON_TOPIC_PREFIX}{address}"


def ask(db: Connection, room: RoomState, topic: str, text: str, options: Sequence[str]) -> None:
    """Put a question on the phones. If it was asked before, it comes back as it was left."""
    query = """SELECT MAX(id) FROM questions
        WHERE room = ? AND topic = ? AND text = ? AND options = ?"""
    (question_id,) = db.execute(query, [room.code, topic, text, json.dumps(options)]).fetchone()
    if question_id is None:
        ask_afresh(db, room, topic, text, options)
    else:
        _show_on_phones(db, room, question_id)


def ask_afresh(
    db: Connection, room: RoomState, topic: str, text: str, options: Sequence[str]
) -> None:
    """Put a question on the phones with no answers yet, even if it was asked before."""
    if not 2 <= len(options) <= MAX_OPTIONS:
        raise InputError(f"a question needs 2 to {MAX_OPTIONS} options, not {len(options)}")
    query = "SELECT COUNT() + 1 FROM questions WHERE room = ?"
    (question_id,) = db.execute(query, [room.code]).fetchone()
    db.execute(
        "INSERT INTO questions (room, id, topic, text, options, is_open) VALUES (?, ?, ?, ?, ?, 1)",
        [room.code, question_id, topic, text, json.dumps(options)],
    )
    _show_on_phones(db, room, question_id)


def withdraw(db: Connection, room: RoomState) -> None:
    """Take any question off the phones. Its votes are kept."""
    _show_on_phones(db, room, None)


def close(db: Connection, room: RoomState, question_id: int, correct: int | None = None) -> None:
    """Take no more answers to a question. With `correct`, the phones are told the right option."""
    query = "UPDATE questions SET is_open = 0, correct = ? WHERE room = ? AND id = ?"
    db.execute(query, [correct, room.code, question_id])
    update_room(db, room)


def store_answer(
    db: Connection, room: RoomState, seat_number: int, question_id: int, option: int
) -> None:
    """Store a seat's answer to the open question, in place of any other.

    An answer to any other question is refused, unless it repeats one that has been counted.
    """
    question = read_question(db, room.code, question_id)
    if question is None:
        raise InputError("this room has not been asked that question")
    if option not in range(len(question.options)):
        raise InputError("that is not one of this question's options")
    if question.is_open and question.id == room.question_id:
        query = "REPLACE INTO answers (room, question, seat, option) VALUES (?, ?, ?, ?)"
        db.execute(query, [room.code, question_id, seat_number, option])
    elif read_answer(db, room.code, question_id, seat_number) != option:
        raise InputError("the question had already closed, so that answer did not count")


def read_question(db: Connection, code: str, question_id: int | None) -> Question | None:
    """Read one of a room's questions. None if it has none with this id."""
    query = "SELECT topic, text, options, is_open, correct FROM questions WHERE room = ? AND id = ?"
    row = db.execute(query, [code, question_id]).fetchone()
    if row is None or question_id is None:
        return None
    topic, text, options, is_open, correct = row
    return Question(question_id, topic, text, tuple(json.loads(options)), bool(is_open), correct)


def read_answer(db: Connection, code: str, question_id: int, seat_number: int) -> int | None:
    """Read one seat's option for a question. None if it gave none."""
    query = "SELECT option FROM answers WHERE room = ? AND question = ? AND seat = ?"
    row = db.execute(query, [code, question_id, seat_number]).fetchone()
    return row[0] if row else None


def read_votes(db: Connection, code: str, topic: str | None = None) -> list[Votes]:
    """Count the votes on each of a room's questions in order, or only on those of one topic."""
    query = "SELECT id FROM questions WHERE room = ? AND topic = COALESCE(?, topic) ORDER BY id"
    ids = [question_id for (question_id,) in db.execute(query, [code, topic])]
    asked = [read_question(db, code, question_id) for question_id in ids]
    return [_count_votes(db, code, question) for question in asked if question]


def read_current_votes(db: Connection, room: RoomState) -> Votes | None:
    """Count the votes on the question that is on the phones. None if there is none."""
    question = read_question(db, room.code, room.question_id)
    return _count_votes(db, room.code, question) if question else None


def _count_votes(db: Connection, code: str, question: Question) -> Votes:
    query = """SELECT option, COUNT() FROM answers
        JOIN seats ON seats.room = answers.room AND seats.number = answers.seat
        WHERE answers.room = ? AND question = ? AND NOT removed GROUP BY option"""
    counts = dict(db.execute(query, [code, question.id]))
    return Votes(question, tuple(counts.get(option, 0) for option in range(len(question.options))))


def _show_on_phones(db: Connection, room: RoomState, question_id: int | None) -> None:
    """Make this the room's question, and have the phones refresh unless it already was."""
    # `room` may have been read earlier in this transaction, so the store is asked.
    query = "SELECT question FROM rooms WHERE code = ?"
    (current_id,) = db.execute(query, [room.code]).fetchone()
    if current_id != question_id:
        update_room(db, room, question=question_id)
