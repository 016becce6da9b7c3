"""The steps that move a room through its plan, and taking the last one back.

A step records the room as it was, for `undo`. The caller checks that the step is due.
"""

import json
import time
from collections.abc import Sequence
from sqlite3 import Connection

from poicore.classroom import predictions, seats
from poicore.classroom.limits import MAX_PLAN_LENGTH, MAX_ROUNDS_PER_MECHANISM
from poicore.classroom.room import Room, RoomState, read_room_state, update_room, with_seats
from poicore.classroom.settlement import settle_round, unsettle_round
from poicore.classroom.store import Store
from poicore.errors import InputError
from poicore.mechanisms import mechanism


def open_next_round(db: Connection, room: Room) -> None:
    """Open the round after the current one, which must have closed."""
    _record_step(db, room, f"opening round {room.round + 1}")
    _open_next(db, room, room.plan)


def close_round(db: Connection, room: Room) -> None:
    """Close the open round, and pay the seats that chose."""
    _record_step(db, room, f"closing round {room.round}")
    _close(db, room)


def skip_mechanism(db: Connection, room: Room) -> None:
    """Drop this mechanism's remaining rounds, and open the next mechanism's first, if any."""
    _record_step(db, room, "the skip")
    if room.is_open:
        _close(db, room)
    current_mechanism = room.plan[room.round - 1]
    later_rounds = [name for name in room.plan[room.round :] if name != current_mechanism]
    plan = [*room.plan[: room.round], *later_rounds]
    if later_rounds:
        _open_next(db, room, plan)
    else:
        _move_on(db, room, plan=json.dumps(plan))


def add_round(db: Connection, room: Room) -> None:
    """Add one more round of the current mechanism, straight after the current round."""
    current_mechanism = room.plan[max(room.round - 1, 0)]
    if room.plan.count(current_mechanism) >= MAX_ROUNDS_PER_MECHANISM:
        raise InputError(f"each mechanism can have at most {MAX_ROUNDS_PER_MECHANISM} rounds")
    _record_step(db, room, "adding a round")
    plan = list(room.plan)
    plan.insert(room.round, current_mechanism)
    _move_on(db, room, plan=json.dumps(plan))


def add_mechanism(db: Connection, room: Room, name: str, round_count: int) -> None:
    """End the plan with this many rounds of a mechanism that it does not have yet."""
    if name in room.plan:
        raise InputError("that rule is in the plan already")
    if len(room.plan) + round_count > MAX_PLAN_LENGTH:
        raise InputError(f"a room can have at most {MAX_PLAN_LENGTH} rounds")
    _record_step(db, room, f"adding rounds of {mechanism(name).label}")
    plan = list(room.plan) + [name] * round_count
    _move_on(db, room, plan=json.dumps(plan))


def remove_seat(db: Connection, room: Room, seat_number: int) -> None:
    """Remove a seat from the room, as a step that can be undone."""
    nickname = room.seats[seat_number].nickname
    _record_step(db, room, f"removing {nickname}", removed_seat=seat_number)
    seats.set_removed(db, room, seat_number, removed=True)
    update_room(db, room)


def last_step(db: Connection, room: RoomState) -> str | None:
    """What `undo` would take back, in words that follow "Undo". None if there is nothing."""
    query = "SELECT action FROM steps WHERE room = ? ORDER BY number DESC LIMIT 1"
    row = db.execute(query, [room.code]).fetchone()
    return row[0] if row else None


def undo(db: Connection, room: Room) -> None:
    """Put the room back as it was before its last step. No student's choice is lost."""
    query = """SELECT number, plan, round, is_open, seat FROM steps
        WHERE room = ? ORDER BY number DESC LIMIT 1"""
    row = db.execute(query, [room.code]).fetchone()
    if row is None:
        return
    step_number, old_plan, old_round, was_open, removed_seat = row
    db.execute("DELETE FROM steps WHERE number = ?", [step_number])
    if removed_seat is not None:
        seats.set_removed(db, room, removed_seat, removed=False)
    first_unsettled = old_round if was_open else old_round + 1
    for round_number in range(first_unsettled, room.round + 1):
        unsettle_round(db, room, round_number)
    closes_at = room.closes_at
    if (old_round, was_open) != (room.round, room.is_open):
        # A round that is opened again gets the timer's whole time.
        closes_at = deadline(room.timer) if was_open else None
    _move_on(db, room, plan=old_plan, round=old_round, is_open=was_open, closes_at=closes_at)


def close_overdue_rounds(store: Store) -> dict[str, int]:
    """Close each round whose timer has run out. Returns every room's version, by its code."""
    with store.transaction(writing=False) as db:  # nearly every call finds nothing to close
        query = "SELECT code FROM rooms WHERE closes_at <= ?"
        for (code,) in db.execute(query, [time.time()]).fetchall():
            if state := read_room_state(db, code):
                close_round(db, with_seats(db, state))
        return dict(db.execute("SELECT code, version FROM rooms"))


def deadline(seconds: int) -> float | None:
    """The Unix time at which a timer started now runs out. None for 0, which means no timer."""
    return time.time() + seconds if seconds else None


def _record_step(db: Connection, room: Room, action: str, removed_seat: int | None = None) -> None:
    """Save the room as it is before a step, with the step's name in words that follow "Undo"."""
    db.execute(
        "INSERT INTO steps (room, action, plan, round, is_open, seat) VALUES (?, ?, ?, ?, ?, ?)",
        [room.code, action, json.dumps(room.plan), room.round, room.is_open, removed_seat],
    )


def _open_next(db: Connection, room: Room, plan: Sequence[str]) -> None:
    """Give the room this plan, open its next round and start the timer. It records no step."""
    next_round = room.round + 1
    # Choices left from before an undo count again, unless the round now has another rule.
    query = "DELETE FROM choices WHERE room = ? AND round = ? AND made_under IS NOT ?"
    db.execute(query, [room.code, next_round, plan[next_round - 1]])
    closes_at = deadline(room.timer)
    _move_on(db, room, plan=json.dumps(plan), round=next_round, is_open=True, closes_at=closes_at)


def _close(db: Connection, room: Room) -> None:
    """Settle the open round, and stop taking choices for it. It records no step."""
    settle_round(db, room)
    _move_on(db, room, is_open=False, closes_at=None)


def _move_on(db: Connection, room: Room, **columns: object) -> None:
    """Change the room's plan or its round, and ask the class for any prediction that is now due."""
    update_room(db, room, **columns)
    predictions.ask_if_due(db, room.code)
