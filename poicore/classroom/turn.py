"""What one seat may see of its room: its own taps and earnings, and the last closed round."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from sqlite3 import Connection

from cachetools import LRUCache

from poicore.classroom import seats
from poicore.classroom.payoffs import Seating
from poicore.classroom.questions import Question, read_answer, read_question
from poicore.classroom.ranking import Standing, read_standings
from poicore.classroom.room import Choices, RoomState, Seat, read_choice, read_choices, with_seats


@dataclass(frozen=True)
class Turn:
    """One seat's view of its room, from which its phone's screen is made."""

    room: RoomState
    seat: Seat
    choice: int | None  # its path in the open round, if it has chosen
    last_seating: Seating | None  # of the last closed round; None if it was not in the room then
    last_path: int | None  # its path in that round; None if it took none
    total: float  # its earnings so far
    rounds_played: int  # the closed rounds in which it took a path
    standing: Standing | None  # once the game is over, if it played a round that counts
    question: Question | None  # the one that is on the phones
    answer: int | None  # its option for that question, if it gave one

    @property
    def version(self) -> int:
        """A number that changes with the room's version and this seat's taps, but no other's."""
        # There are fewer than ten paths, and fewer than ten options.
        choice_digit = 0 if self.choice is None else self.choice + 1
        answer_digit = 0 if self.answer is None else self.answer + 1
        return 100 * self.room.version + 10 * answer_digit + choice_digit


@dataclass(frozen=True)
class _RoomResults:
    """What a room's closed rounds came to, read once for all its phones."""

    last_choices: Choices
    last_seating: Seating
    totals: Mapping[int, float]  # earnings, by seat number
    rounds_played: Mapping[int, int]  # by seat number
    standings: Mapping[int, Standing]  # by seat number; empty until the game is over


# It needs no lock: it is only used inside a transaction, and threads take those in turn.
_results_cache: LRUCache[object, _RoomResults] = LRUCache(maxsize=32)


def read_turn(db: Connection, room: RoomState, seat: Seat) -> Turn:
    """Read a seat's view of its room. A seat that has no seat code yet is given one."""
    if seat.seat_code is None:
        seat = replace(seat, seat_code=seats.renew_seat_code(db, room, seat.number))
    results = _cached_results(db, room)
    was_in_last_round = seat.number in results.last_choices
    question = read_question(db, room.code, room.question_id)
    return Turn(
        room,
        seat,
        choice=read_choice(db, room.code, room.round, seat.number) if room.is_open else None,
        last_seating=results.last_seating if was_in_last_round else None,
        last_path=results.last_choices.get(seat.number),
        total=results.totals.get(seat.number, 0.0),
        rounds_played=results.rounds_played.get(seat.number, 0),
        standing=results.standings.get(seat.number),
        question=question,
        answer=read_answer(db, room.code, question.id, seat.number) if question else None,
    )


def _cached_results(db: Connection, room: RoomState) -> _RoomResults:
    """The room's results, which are read again only when the room has changed."""
    key = (room.code, room.last_used_at, room.version, room.closed_rounds)
    if key not in _results_cache:
        _results_cache[key] = _read_results(db, room)
    return _results_cache[key]


def _read_results(db: Connection, state: RoomState) -> _RoomResults:
    room = with_seats(db, state)
    query = "SELECT seat, TOTAL(payoff), COUNT(payoff) FROM choices WHERE room = ? GROUP BY seat"
    rows = db.execute(query, [room.code]).fetchall()
    totals = {seat_number: total for seat_number, total, _ in rows}
    rounds_played = {seat_number: count for seat_number, _, count in rows}
    standings = read_standings(db, room) if room.over else {}
    last_choices = read_choices(db, room.code, room.closed_rounds)
    return _RoomResults(last_choices, room.seating(last_choices), totals, rounds_played, standings)
