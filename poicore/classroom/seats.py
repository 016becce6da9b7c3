"""Who sits in a room: each newcomer's type and name, and the bots that fill a small class."""

from collections import Counter
from collections.abc import Mapping
from sqlite3 import Connection

import numpy as np

from poicore.arrays import normalised
from poicore.classroom.codes import new_seat_code
from poicore.classroom.limits import MAX_EVER_SEATED, MAX_SEATS
from poicore.classroom.nicknames import new_nickname
from poicore.classroom.room import Room, RoomState, Seat, read_seats
from poicore.errors import InputError

MIN_PLAYERS = 12  # in a round; bots make up the number


def bots_needed(student_count: int) -> int:
    """How many bots join a round in which this many students play."""
    return max(MIN_PLAYERS - student_count, 0)


def seat_student(db: Connection, room: RoomState, device_digest: str) -> Seat:
    """Give a phone a new seat. Raises InputError if the room is locked, over or full."""
    if room.locked:
        raise InputError("this room is locked. Ask your teacher to unlock it")
    if room.over and room.lesson_step is None:  # a latecomer may still answer the lesson
        raise InputError("this room's game is over")
    query = "SELECT nickname, type, removed FROM seats WHERE room = ? AND device IS NOT NULL"
    rows = db.execute(query, [room.code]).fetchall()
    seats_by_type = Counter(type_index for _, type_index, removed in rows if not removed)
    if seats_by_type.total() >= MAX_SEATS or len(rows) >= MAX_EVER_SEATED:
        raise InputError(f"this room is full: it has {MAX_SEATS:,} seats")
    nickname = new_nickname(taken={nickname for nickname, _, _ in rows})
    type_index = _scarcest_type(room, seats_by_type)
    return _add_seat(db, room, nickname, type_index, device_digest)


def seat_bots(db: Connection, room: Room, playing: list[Seat]) -> list[Seat]:
    """Pick the bots that join these students for one round, adding seats only if need be."""
    all_bots = [seat for seat in room.seats.values() if seat.is_bot]
    idle_bots = [bot for bot in all_bots if not bot.removed]
    seats_by_type = Counter(seat.type_index for seat in playing)
    joining = []
    for _ in range(bots_needed(len(playing))):
        type_index = _scarcest_type(room, seats_by_type)
        bot = next((idle for idle in idle_bots if idle.type_index == type_index), None)
        if bot:
            idle_bots.remove(bot)
        else:
            bot = _add_seat(db, room, f"Bot {len(all_bots) + 1}", type_index, device_digest=None)
            all_bots.append(bot)
        joining.append(bot)
        seats_by_type[type_index] += 1
    return joining


def set_removed(db: Connection, room: RoomState, seat_number: int, removed: bool) -> None:
    """Remove a seat, or put it back.

    A removed seat's closed rounds stay in the results, but not its choice in an open one.
    """
    query = "UPDATE seats SET removed = ? WHERE room = ? AND number = ?"
    db.execute(query, [removed, room.code, seat_number])


def renew_seat_code(db: Connection, room: RoomState, seat_number: int) -> str:
    """Give a seat a code that no other seat of its room has. Any earlier one stops working."""
    seat_code = new_seat_code()
    while find_seat_number(db, room, seat_code) is not None:
        seat_code = new_seat_code()
    query = "UPDATE seats SET seat_code = ? WHERE room = ? AND number = ?"
    db.execute(query, [seat_code, room.code, seat_number])
    return seat_code


def find_seat_number(db: Connection, room: RoomState, seat_code: str) -> int | None:
    """The number of the room's seat that has this code, or None if none has."""
    query = "SELECT number FROM seats WHERE room = ? AND seat_code = ?"
    row = db.execute(query, [room.code, seat_code]).fetchone()
    return row[0] if row else None


def _scarcest_type(room: RoomState, seats_by_type: Mapping[int, int]) -> int:
    """The index of the type to give one more seat, to keep nearest to the scenario's shares."""
    shares = normalised([driver_type.share for driver_type in room.scenario.types])
    seated = np.array([seats_by_type.get(i, 0) for i in range(len(shares))])
    fair_numbers = shares * (seated.sum() + 1)
    return int((fair_numbers - seated).argmax())


def _add_seat(
    db: Connection, room: RoomState, nickname: str, type_index: int, device_digest: str | None
) -> Seat:
    """Store a seat under the room's next number. A seat with no device is a bot."""
    query = "SELECT MAX(number) FROM seats WHERE room = ?"
    (last_number,) = db.execute(query, [room.code]).fetchone()
    number = (last_number or 0) + 1
    db.execute(
        """INSERT INTO seats (room, number, device, nickname, type, removed, joined)
        VALUES (?, ?, ?, ?, ?, 0, ?)""",
        [room.code, number, device_digest, nickname, type_index, room.round],
    )
    (seat,) = read_seats(db, room.code, only_number=number)
    return seat
