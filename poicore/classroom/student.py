"""What a student can do. A phone's secret is the way to its seat."""

from bisect import bisect_right, insort
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from sqlite3 import Connection

from cachetools import LRUCache

from poicore.classroom import seats
from poicore.classroom.names import digest
from poicore.classroom.payoffs import Seating
from poicore.classroom.room import (
    KEPT_DAYS,
    Choices,
    Room,
    RoomState,
    Seat,
    read_choices,
    read_room_state,
    read_seats,
    update_room,
    with_seats,
)
from poicore.classroom.store import Store
from poicore.errors import InputError, quoted

MAX_FURTHER_DEVICES = 5  # for one seat
SAME_TOTAL = 1e-6  # totals this close share a place


class WrongCodeError(InputError):
    """No room or seat has the code that was given."""


class RemovedError(InputError):
    """The teacher has removed this phone's seat, and may yet undo that."""


@dataclass(frozen=True)
class Standing:
    """A seat's place by total earnings, among the students of its own type."""

    place: int
    out_of: int


@dataclass(frozen=True)
class Turn:
    """All that one seat may see: its own choice, and the last closed round."""

    room: RoomState
    seat: Seat
    choice: int | None  # in the open round
    last_seating: Seating | None  # None if this seat was not in the room for it
    last_path: int | None
    total: float
    standing: Standing | None  # once the game is over

    @property
    def version(self) -> int:
        """Changes whenever this seat's page should, and never with another seat's choice."""
        own_choice = 0 if self.choice is None else self.choice + 1
        return 10 * self.room.version + own_choice


@dataclass(frozen=True)
class _Results:
    """A room's closed rounds, read once for all its phones."""

    last_choices: Choices
    last_seating: Seating
    totals: Mapping[int, float]  # by seat
    totals_by_type: Mapping[int, list[float]]  # of its students, ascending


# For each state of a room. Only used inside a transaction, and so in turn.
_results: LRUCache[object, _Results] = LRUCache(32)


@dataclass(frozen=True)
class Student:
    store: Store
    code: str
    device: str

    def turn(self) -> Turn:
        """This phone's seat, which it is given if it has none."""
        with self.store.transaction() as db:
            room = self._room(db)
            seat = self._seat(db) or seats.seat_student(db, room, digest(self.device))
            return _turn(db, room, seat)

    def turn_if_seated(self) -> Turn | None:
        with self.store.transaction(writing=False) as db:
            room = self._room(db)
            seat = self._seat(db)
            return _turn(db, room, seat) if seat else None

    def choose(self, round: int, path: int) -> Seat:
        """On disk when this returns. Choosing again replaces the choice, so it counts once."""
        with self.store.transaction() as db:
            room = read_room_state(db, self.code)
            seat = self._seat(db)
            if room is None or seat is None:  # one answer for both, so that it reveals no code
                raise InputError("this phone has no seat in that room")
            if path not in range(len(room.scenario.paths)):
                raise InputError("that is not a choice that this seat can make")
            if (room.round, room.is_open) == (round, True):
                query = "REPLACE INTO choices (room, round, seat, path) VALUES (?, ?, ?, ?)"
                db.execute(query, [self.code, round, seat.number, path])
            elif not 1 <= round <= room.closed_rounds:
                raise InputError(f"round {round} is not open, so that tap did not count")
            elif _choice(db, room, round, seat) != path:  # else the same tap, sent again
                raise InputError(f"round {round} had already closed, so that tap did not count")
            return seat

    def take_seat_back(self, seat_code: str) -> Turn:
        """Sit in the seat with this code, even in a locked room, and give up any other seat."""
        device = digest(self.device)
        with self.store.transaction() as db:
            room = read_room_state(db, self.code)
            number = seats.seat_with_code(db, room, seat_code) if room else None
            if room is None or number is None:
                raise WrongCodeError(
                    f"no seat of room {quoted(self.code)} has the code {quoted(seat_code)}. It is "
                    "on your other browser's page, and your teacher can show it too"
                )
            query = "SELECT COUNT() FROM further_devices WHERE room = ? AND seat = ?"
            if db.execute(query, [self.code, number]).fetchone()[0] >= MAX_FURTHER_DEVICES:
                raise InputError("that seat has been moved too often")
            spare = self._seat_number(db)
            if spare != number:
                if spare is not None:
                    seats.set_removed(db, room, spare, True)
                query = "REPLACE INTO further_devices VALUES (?, ?, ?)"
                db.execute(query, [self.code, device, number])
                # The teacher may have shown the code to the whole class, so it works only once.
                seats.renew_seat_code(db, room, number)
                update_room(db, room)
            return self.turn()

    def _room(self, db: Connection) -> RoomState:
        room = read_room_state(db, self.code)
        if room is None:
            raise WrongCodeError(
                f"there is no room {quoted(self.code)}. Check the code on your teacher's screen; "
                f"a room expires {KEPT_DAYS} days after its last use"
            )
        return room

    def _seat_number(self, db: Connection) -> int | None:
        query = """SELECT COALESCE(
            (SELECT seat FROM further_devices WHERE room = :room AND device = :device),
            (SELECT number FROM seats WHERE room = :room AND device = :device))"""
        number: int | None
        (number,) = db.execute(query, {"room": self.code, "device": digest(self.device)}).fetchone()
        return number

    def _seat(self, db: Connection) -> Seat | None:
        number = self._seat_number(db)
        if number is None:
            return None
        (seat,) = read_seats(db, self.code, only=number)
        if seat.removed:
            raise RemovedError("your teacher has removed this seat from the room")
        return seat


def _choice(db: Connection, room: RoomState, round: int, seat: Seat) -> int | None:
    query = "SELECT path FROM choices WHERE room = ? AND round = ? AND seat = ?"
    row = db.execute(query, [room.code, round, seat.number]).fetchone()
    return row[0] if row else None


def _turn(db: Connection, room: RoomState, seat: Seat) -> Turn:
    if seat.seat_code is None:
        seat = replace(seat, seat_code=seats.renew_seat_code(db, room, seat.number))
    key = room.code, room.touched, room.version, room.closed_rounds
    if key not in _results:
        _results[key] = _read_results(db, with_seats(db, room))
    results = _results[key]
    total = results.totals.get(seat.number, 0.0)
    standing = None
    if room.over:
        rivals = results.totals_by_type[seat.kind]
        ahead = len(rivals) - bisect_right(rivals, total + SAME_TOTAL)
        standing = Standing(ahead + 1, len(rivals))
    return Turn(
        room,
        seat,
        choice=_choice(db, room, room.round, seat) if room.is_open else None,
        last_seating=results.last_seating if seat.number in results.last_choices else None,
        last_path=results.last_choices.get(seat.number),
        total=total,
        standing=standing,
    )


def _read_results(db: Connection, room: Room) -> _Results:
    query = "SELECT seat, TOTAL(payoff) FROM choices WHERE room = ? GROUP BY seat"
    totals = dict(db.execute(query, [room.code]))
    by_type: defaultdict[int, list[float]] = defaultdict(list)
    for seat in room.students:
        insort(by_type[seat.kind], totals.get(seat.number, 0.0))
    last = read_choices(db, room.code, room.closed_rounds)
    return _Results(last, room.seating(last), totals, by_type)
