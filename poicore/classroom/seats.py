"""Who sits in a room: each newcomer's type and name, and the bots that make twelve who play."""

from collections import Counter
from collections.abc import Mapping
from sqlite3 import Connection

import numpy as np

from poicore.arrays import normalised
from poicore.classroom.names import new_nickname, new_seat_code
from poicore.classroom.room import Room, RoomState, Seat, read_seats
from poicore.errors import InputError

MIN_PLAYERS = 12
MAX_SEATS = 1000
MAX_EVER_SEATED = 1500  # with the removed ones, whose nicknames stay taken


def bots_needed(playing: int) -> int:
    """How many bots make up the table, when this many students play."""
    return max(MIN_PLAYERS - playing, 0)


def _scarcest_type(room: RoomState, seated: Mapping[int, int]) -> int:
    """The type for one more seat, given how many each has, to keep nearest to the shares."""
    shares = normalised([kind.share for kind in room.scenario.types])
    counts = np.array([seated.get(kind, 0) for kind in range(len(shares))])
    return int((shares * (counts.sum() + 1) - counts).argmax())


def _add_seat(db: Connection, room: RoomState, device: str | None, name: str, kind: int) -> Seat:
    (last,) = db.execute("SELECT MAX(number) FROM seats WHERE room = ?", [room.code]).fetchone()
    number = (last or 0) + 1
    db.execute(
        """INSERT INTO seats (room, number, device, nickname, type, removed, joined)
        VALUES (?, ?, ?, ?, ?, 0, ?)""",
        [room.code, number, device, name, kind, room.round],
    )
    return read_seats(db, room.code, only=number)[0]


def seat_student(db: Connection, room: RoomState, device: str) -> Seat:
    """A new seat for the phone with this digest, if the room takes one."""
    if room.locked:
        raise InputError("this room is locked. Ask your teacher to unlock it")
    if room.over:
        raise InputError("this room's game is over")
    query = "SELECT nickname, type, removed FROM seats WHERE room = ? AND device IS NOT NULL"
    rows = db.execute(query, [room.code]).fetchall()
    seated = Counter(kind for _, kind, removed in rows if not removed)
    if seated.total() >= MAX_SEATS or len(rows) >= MAX_EVER_SEATED:
        raise InputError(f"this room is full: it has {MAX_SEATS:,} seats")
    nickname = new_nickname({nickname for nickname, _, _ in rows})
    return _add_seat(db, room, device, nickname, _scarcest_type(room, seated))


def seat_bots(db: Connection, room: Room, playing: list[Seat]) -> list[Seat]:
    """The bots that join these students for one round. Earlier bots are used again."""
    all_bots = [seat for seat in room.seats.values() if seat.bot]
    waiting = [bot for bot in all_bots if not bot.removed]
    seated = Counter(seat.kind for seat in playing)
    chosen = []
    for _ in range(bots_needed(len(playing))):
        kind = _scarcest_type(room, seated)
        bot = next((bot for bot in waiting if bot.kind == kind), None)
        if bot:
            waiting.remove(bot)
        else:
            bot = _add_seat(db, room, None, f"Bot {len(all_bots) + 1}", kind)
            all_bots.append(bot)
        chosen.append(bot)
        seated[kind] += 1
    return chosen


def set_removed(db: Connection, room: RoomState, number: int, removed: bool) -> None:
    """A removed seat's closed rounds stay in the results, but not its choice in an open one."""
    query = "UPDATE seats SET removed = ? WHERE room = ? AND number = ?"
    db.execute(query, [removed, room.code, number])


def renew_seat_code(db: Connection, room: RoomState, number: int) -> str:
    """Give a seat a code that no other seat of its room has. Any earlier one stops working."""
    code = new_seat_code()
    while seat_with_code(db, room, code) is not None:
        code = new_seat_code()
    query = "UPDATE seats SET seat_code = ? WHERE room = ? AND number = ?"
    db.execute(query, [code, room.code, number])
    return code


def seat_with_code(db: Connection, room: RoomState, code: str) -> int | None:
    """The number of the seat that has this code."""
    query = "SELECT number FROM seats WHERE room = ? AND seat_code = ?"
    row = db.execute(query, [room.code, code]).fetchone()
    return row[0] if row else None
