"""Count the students in a room, and how many of them have answered."""

from dataclasses import dataclass
from sqlite3 import Connection

from poicore.classroom import questions
from poicore.classroom.room import Choices, Room, RoomState

MAX_LOBBY_NICKNAMES = 6


@dataclass(frozen=True)
class Attendance:
    """How many students are in a room. What they chose stays hidden until the round closes."""

    room: RoomState
    students: int
    answered: int  # students who have chosen in the open round
    late: int  # students who joined after the start
    predicted: int | None  # students who have made the prediction; None if none is being asked for
    newest_nicknames: tuple[str, ...]  # as many as the lobby shows, the newest first


def read_attendance(db: Connection, room: RoomState) -> Attendance:
    """Count a room's students in SQL, which is quicker than reading all of its seats."""
    from_students = "FROM seats WHERE room = :room AND device IS NOT NULL AND NOT removed"
    has_answered = "number IN (SELECT seat FROM choices WHERE room = :room AND round = :round)"
    open_round = room.round if room.is_open else None  # NULL matches no choice
    parameters = {"room": room.code, "round": open_round}

    query = f"SELECT COUNT(), TOTAL({has_answered}), TOTAL(joined > 0) {from_students}"
    students, answered, late = db.execute(query, parameters).fetchone()
    query = f"SELECT nickname {from_students} ORDER BY number DESC LIMIT {MAX_LOBBY_NICKNAMES}"
    newest_nicknames = tuple(nickname for (nickname,) in db.execute(query, parameters))
    votes = questions.read_current_votes(db, room)
    predicted = votes.total if votes and not votes.question.is_from_lesson else None
    return Attendance(room, students, int(answered), int(late), predicted, newest_nicknames)


@dataclass(frozen=True)
class Turnout:
    """How many students were in the room for a closed round, and how many of them chose a path."""

    students: int
    answered: int

    @property
    def most_missed(self) -> bool:
        """Whether more than half were absent. Such a round is left out of every average."""
        return 2 * self.answered < self.students


def turnout_of(room: Room, choices: Choices) -> Turnout:
    """Count the students in a closed round's choices. Bots are not counted."""
    paths = [path for number, path in choices.items() if not room.seats[number].is_bot]
    return Turnout(students=len(paths), answered=len(paths) - paths.count(None))
