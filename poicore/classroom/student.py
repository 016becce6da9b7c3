"""What a student can do. A phone's secret is the way to its seat."""

from dataclasses import dataclass
from sqlite3 import Connection

from poicore.classroom import questions, seats
from poicore.classroom.codes import digest
from poicore.classroom.limits import EXPIRY_DAYS, MAX_FURTHER_DEVICES
from poicore.classroom.room import (
    RoomState,
    Seat,
    read_choice,
    read_room_state,
    read_seats,
    update_room,
)
from poicore.classroom.store import Store
from poicore.classroom.turn import Turn, read_turn
from poicore.errors import InputError, quoted


class WrongCodeError(InputError):
    """No room or seat has the code that was given."""


class RemovedError(InputError):
    """The teacher has removed this phone's seat, and may yet undo that."""


@dataclass(frozen=True)
class Student:
    """One phone in one room. Its methods raise RemovedError if its seat has been removed."""

    store: Store
    room_code: str
    device: str  # the phone's secret

    def seat_and_read_turn(self) -> Turn:
        """Read this phone's view of the room, first giving it a seat if it has none."""
        with self.store.transaction() as db:
            room = self._read_room(db)
            seat = self._read_seat(db)
            if seat is None:
                seat = seats.seat_student(db, room, digest(self.device))
            return read_turn(db, room, seat)

    def read_turn_if_seated(self) -> Turn | None:
        """Read this phone's view of the room. None if it has no seat."""
        with self.store.transaction(writing=False) as db:
            room = self._read_room(db)
            seat = self._read_seat(db)
            return read_turn(db, room, seat) if seat else None

    def choose(self, round_number: int, path: int) -> Seat:
        """Store this phone's path for the open round, in place of any other, and return its seat.

        A choice for any other round is refused, unless it repeats one that has been counted.
        """
        with self.store.transaction() as db:
            room, seat = self._read_room_and_seat(db)
            if path not in range(len(room.scenario.paths)):
                raise InputError("that is not a choice that this seat can make")
            if room.is_open and room.round == round_number:
                query = "REPLACE INTO choices (room, round, seat, path) VALUES (?, ?, ?, ?)"
                db.execute(query, [self.room_code, round_number, seat.number, path])
            elif not 1 <= round_number <= room.closed_rounds:
                raise InputError(f"round {round_number} is not open, so that tap did not count")
            elif read_choice(db, room.code, round_number, seat.number) != path:
                raise InputError(
                    f"round {round_number} had already closed, so that tap did not count"
                )
            return seat

    def answer(self, question_id: int, option: int) -> Seat:
        """Store this phone's answer to the open question, and return its seat."""
        with self.store.transaction() as db:
            room, seat = self._read_room_and_seat(db)
            questions.store_answer(db, room, seat.number, question_id, option)
            return seat

    def take_seat_back(self, seat_code: str) -> Turn:
        """Sit in the seat with this code, even in a locked room, and give up any other seat."""
        with self.store.transaction() as db:
            room = read_room_state(db, self.room_code)
            seat_number = seats.find_seat_number(db, room, seat_code) if room else None
            if room is None or seat_number is None:
                raise WrongCodeError(
                    f"no seat of room {quoted(self.room_code)} has the code {quoted(seat_code)}. "
                    "It is on your other browser's page, and your teacher can show it too"
                )
            query = "SELECT COUNT() FROM further_devices WHERE room = ? AND seat = ?"
            (device_count,) = db.execute(query, [self.room_code, seat_number]).fetchone()
            if device_count >= MAX_FURTHER_DEVICES:
                raise InputError("that seat has been moved too often")
            self._move_to_seat(db, room, seat_number)
            return self.seat_and_read_turn()

    def _move_to_seat(self, db: Connection, room: RoomState, seat_number: int) -> None:
        """Tie this phone to a seat, unless it is there already, and remove the seat that it had."""
        old_number = self._read_seat_number(db)
        if old_number == seat_number:
            return
        if old_number is not None:
            seats.set_removed(db, room, old_number, removed=True)
        query = "REPLACE INTO further_devices VALUES (?, ?, ?)"
        db.execute(query, [self.room_code, digest(self.device), seat_number])
        # The teacher may have shown the code to the whole class, so it works only once.
        seats.renew_seat_code(db, room, seat_number)
        update_room(db, room)

    def _read_room(self, db: Connection) -> RoomState:
        """Read the room, or raise WrongCodeError if there is none."""
        room = read_room_state(db, self.room_code)
        if room is None:
            raise WrongCodeError(
                f"there is no room {quoted(self.room_code)}. Check the code on your teacher's "
                f"screen; a room expires {EXPIRY_DAYS} days after its last use"
            )
        return room

    def _read_room_and_seat(self, db: Connection) -> tuple[RoomState, Seat]:
        """Read the room and this phone's seat, or raise InputError if either is missing."""
        room = read_room_state(db, self.room_code)
        seat = self._read_seat(db)
        if room is None or seat is None:  # one answer for both, so that it reveals no code
            raise InputError("this phone has no seat in that room")
        return room, seat

    def _read_seat_number(self, db: Connection) -> int | None:
        """The seat that this phone took back, or else the one that it was given, if any."""
        query = """SELECT COALESCE(
            (SELECT seat FROM further_devices WHERE room = :room AND device = :device),
            (SELECT number FROM seats WHERE room = :room AND device = :device))"""
        parameters = {"room": self.room_code, "device": digest(self.device)}
        (seat_number,) = db.execute(query, parameters).fetchone()
        return seat_number

    def _read_seat(self, db: Connection) -> Seat | None:
        """Read this phone's seat, if it has one. Raises RemovedError if that was removed."""
        seat_number = self._read_seat_number(db)
        if seat_number is None:
            return None
        (seat,) = read_seats(db, self.room_code, only_number=seat_number)
        if seat.removed:
            raise RemovedError("your teacher has removed this seat from the room")
        return seat
