"""Who sits in a room: each newcomer's type, and the bots that keep the room at twelve."""

from sqlite3 import Connection

import numpy as np

from poicore.arrays import normalised
from poicore.classroom.records import Room, read_room

FULL_TABLE = 12


def scarcest_type(room: Room, kinds: list[int]) -> int:
    """The type that one more seat should have, to keep these nearest to the scenario's shares."""
    shares = normalised([kind.share for kind in room.scenario.types])
    return int((shares * (len(kinds) + 1) - np.bincount(kinds, minlength=len(shares))).argmax())


def add_seat(db: Connection, room: Room, device: str | None, nickname: str, kind: int) -> None:
    row = room.code, len(room.seats) + 1, device, nickname, kind
    db.execute("INSERT INTO seats VALUES (?, ?, ?, ?, ?, 0)", row)


def remove_seat(db: Connection, room: Room, number: int) -> None:
    """Its closed rounds stay in the results, but not its choice in an open one."""
    db.execute("UPDATE seats SET removed = 1 WHERE room = ? AND number = ?", [room.code, number])
    db.execute(
        "DELETE FROM choices WHERE room = ? AND seat = ? AND round > ?",
        [room.code, number, room.closed_rounds],
    )


def balance_bots(db: Connection, code: str) -> None:
    while room := read_room(db, code):
        seated = [*room.students, *room.bots]
        kinds = [seat.kind for seat in seated]
        if len(seated) < FULL_TABLE:
            count = sum(seat.bot for seat in room.seats.values())
            add_seat(db, room, None, f"Bot {count + 1}", scarcest_type(room, kinds))
        elif len(seated) > FULL_TABLE and room.bots:
            shares = normalised([kind.share for kind in room.scenario.types])
            excess = np.bincount(kinds, minlength=len(shares)) - shares * len(kinds)
            remove_seat(db, room, max(room.bots, key=lambda b: (excess[b.kind], b.number)).number)
        else:
            return
