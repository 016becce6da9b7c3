"""What a student can do. A phone's secret is the only way to its seat."""

from dataclasses import dataclass
from sqlite3 import Connection

from poicore.classroom import seats
from poicore.classroom.names import NICKNAMES, digest, new_nickname
from poicore.classroom.records import Room, Seat, read_choices, read_room
from poicore.classroom.rules import Seating
from poicore.classroom.store import Store
from poicore.classroom.teacher import KEPT_DAYS, oldest_kept
from poicore.errors import InputError, quoted

MAX_SEATS = 200


@dataclass(frozen=True)
class Turn:
    """All that one seat may see: its own choice, and the last closed round."""

    room: Room
    seat: Seat
    choice: int | None  # in the open round
    last_seating: Seating | None  # None if this seat was not in the room for it
    last_path: int | None
    total: float
    pulse: tuple[object, ...]


@dataclass(frozen=True)
class Student:
    store: Store
    code: str
    device: str

    def _find(self, db: Connection) -> tuple[Room, Seat | None]:
        kept = "SELECT 1 FROM rooms WHERE code = ? AND touched >= ?"
        room = read_room(db, self.code)
        if not room or not db.execute(kept, [self.code, oldest_kept()]).fetchone():
            raise InputError(
                f"there is no room {quoted(self.code)}. Check the code on your teacher's screen; "
                f"a room expires {KEPT_DAYS} days after its last use"
            )
        query = "SELECT number FROM seats WHERE room = ? AND device = ?"
        row = db.execute(query, [self.code, digest(self.device)]).fetchone()
        seat = room.seats[row[0]] if row else None
        if seat and seat.removed:
            raise InputError("your teacher has removed this seat from the room")
        return room, seat

    def _join(self, db: Connection, room: Room) -> None:
        names = {seat.nickname for seat in room.seats.values() if not seat.bot}
        if room.locked:
            raise InputError("this room is locked. Ask your teacher to unlock it")
        if room.over:
            raise InputError("this room's game is over")
        if len(room.students) >= MAX_SEATS or len(names) == len(NICKNAMES):
            raise InputError(f"this room is full: it has {MAX_SEATS} seats")
        kind = seats.scarcest_type(room, [seat.kind for seat in room.students])
        seats.add_seat(db, room, digest(self.device), new_nickname(names), kind)
        seats.balance_bots(db, self.code)

    def turn(self) -> Turn:
        """This phone's seat, which it is given if it has none."""
        with self.store.transaction() as db:
            room, seat = self._find(db)
            if seat is None:
                self._join(db, room)
                room, seat = self._find(db)
            assert seat is not None
            last, pulse = read_choices(db, self.code, room.closed_rounds), self._pulse(db)
            query = "SELECT TOTAL(payoff) FROM choices WHERE room = ? AND seat = ?"
            (total,) = db.execute(query, [self.code, seat.number]).fetchone()
        seating = room.seating(last) if seat.number in last else None
        choice = pulse[-1] if room.is_open else None
        return Turn(room, seat, choice, seating, last.get(seat.number), total, pulse)

    def _pulse(self, db: Connection) -> tuple[int | None, ...]:
        query = """SELECT rooms.round, is_open, length(plan), removed, path
            FROM rooms JOIN seats ON seats.room = code AND device = ?
            LEFT JOIN choices
                ON choices.room = code AND choices.round = rooms.round AND seat = number
            WHERE code = ?"""
        return tuple(db.execute(query, [digest(self.device), self.code]).fetchone() or ())

    def pulse(self) -> tuple[object, ...]:
        """Changes just when this seat's page should. Cheap, since every phone keeps asking."""
        with self.store.transaction(writing=False) as db:
            return self._pulse(db)

    def choose(self, round: int, path: int) -> None:
        """On disk when this returns. Choosing again replaces the choice, so it counts once."""
        with self.store.transaction() as db:
            room, seat = self._find(db)
            if seat is None or path not in range(len(room.scenario.paths)):
                raise InputError("that is not a choice that this seat can make")
            if read_choices(db, self.code, round).get(seat.number) == path:
                return  # the same tap, sent again
            if (room.round, room.is_open) != (round, True):
                raise InputError(f"round {round} had already closed, so that tap did not count")
            row = self.code, round, seat.number, path
            db.execute("REPLACE INTO choices VALUES (?, ?, ?, ?, NULL)", row)
