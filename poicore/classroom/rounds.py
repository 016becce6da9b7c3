"""The steps that move a room through its plan, and taking the last one back."""

import json
import time
from collections.abc import Sequence
from dataclasses import replace
from sqlite3 import Connection

import numpy as np

from poicore.classroom import bots, seats
from poicore.classroom.payoffs import score_seating
from poicore.classroom.room import (
    Choices,
    Room,
    RoomState,
    read_choices,
    read_room_state,
    update_room,
    with_seats,
)
from poicore.classroom.store import Store
from poicore.errors import InputError
from poicore.mechanisms import mechanism

MAX_ROUNDS = 20  # for each mechanism
MAX_PLAN = 200  # beyond this, no further mechanism can be added


def open_next(db: Connection, room: Room) -> None:
    _remember(db, room, f"opening round {room.round + 1}")
    _open(db, room, room.plan)


def close(db: Connection, room: Room) -> None:
    _remember(db, room, f"closing round {room.round}")
    _close(db, room)


def skip(db: Connection, room: Room) -> None:
    """Drop this mechanism's remaining rounds, and open the next mechanism's first."""
    _remember(db, room, "the skip")
    if room.is_open:
        _close(db, room)
    current = room.plan[room.round - 1]
    later = [name for name in room.plan[room.round :] if name != current]
    plan = [*room.plan[: room.round], *later]
    if later:
        _open(db, room, plan)
    else:
        update_room(db, room, plan=json.dumps(plan))


def add(db: Connection, room: Room) -> None:
    """One more round of the current mechanism, straight after the current round."""
    current = room.plan[max(room.round - 1, 0)]
    if room.plan.count(current) >= MAX_ROUNDS:
        raise InputError(f"each mechanism can have at most {MAX_ROUNDS} rounds")
    _remember(db, room, "adding a round")
    plan = [*room.plan[: room.round], current, *room.plan[room.round :]]
    update_room(db, room, plan=json.dumps(plan))


def add_mechanism(db: Connection, room: Room, name: str, count: int) -> None:
    """So many rounds of another mechanism, at the end of the plan."""
    if name in room.plan:
        raise InputError("that rule is in the plan already")
    if len(room.plan) + count > MAX_PLAN:
        raise InputError(f"a room can have at most {MAX_PLAN} rounds")
    _remember(db, room, f"adding {mechanism(name).label.lower()}")
    update_room(db, room, plan=json.dumps([*room.plan, *[name] * count]))


def remove_seat(db: Connection, room: Room, number: int) -> None:
    _remember(db, room, f"removing {room.seats[number].nickname}", number)
    seats.set_removed(db, room, number, True)
    update_room(db, room)


def last_step(db: Connection, room: RoomState) -> str | None:
    """What `undo` would take back, in words that follow "Undo"."""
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
    number, plan, round, is_open, seat = row
    db.execute("DELETE FROM steps WHERE number = ?", [number])
    if seat is not None:
        seats.set_removed(db, room, seat, False)
    first_unsettled = round if is_open else round + 1
    for unsettled in range(first_unsettled, room.round + 1):
        _unscore(db, room, unsettled)
    # A round that is opened again waits for the teacher, since its timer may have run out.
    same_round = (round, is_open) == (room.round, room.is_open)
    closes_at = room.closes_at if same_round else None
    update_room(db, room, plan=plan, round=round, is_open=is_open, closes_at=closes_at)


def keep_time(store: Store) -> dict[str, int]:
    """Close each round whose timer has run out. Returns every room's version, by its code."""
    with store.transaction(writing=False) as db:
        query = "SELECT code FROM rooms WHERE closes_at <= ?"
        for (code,) in db.execute(query, [time.time()]).fetchall():
            if progress := read_room_state(db, code):
                close(db, with_seats(db, progress))
        return dict(db.execute("SELECT code, version FROM rooms"))


def deadline(seconds: int) -> float | None:
    """When a timer of this length, started now, runs out."""
    return time.time() + seconds if seconds else None


def _remember(db: Connection, room: Room, action: str, seat: int | None = None) -> None:
    db.execute(
        "INSERT INTO steps (room, action, plan, round, is_open, seat) VALUES (?, ?, ?, ?, ?, ?)",
        [room.code, action, json.dumps(room.plan), room.round, room.is_open, seat],
    )


def _open(db: Connection, room: Room, plan: Sequence[str]) -> None:
    round = room.round + 1
    # Choices left from before an undo count again, unless the round now has another rule.
    query = "DELETE FROM choices WHERE room = ? AND round = ? AND made_under IS NOT ?"
    db.execute(query, [room.code, round, plan[round - 1]])
    closes_at = deadline(room.timer)
    update_room(db, room, plan=json.dumps(plan), round=round, is_open=True, closes_at=closes_at)


def _unscore(db: Connection, room: Room, round: int) -> None:
    """Leave only the students' own choices of a round."""
    db.execute(
        """DELETE FROM choices WHERE room = :room AND round = :round AND (path IS NULL
        OR seat IN (SELECT number FROM seats WHERE room = :room AND device IS NULL))""",
        {"room": room.code, "round": round},
    )
    query = "UPDATE choices SET payoff = NULL, made_under = ? WHERE room = ? AND round = ?"
    db.execute(query, [room.plan[round - 1], room.code, round])


def _close(db: Connection, room: Room) -> None:
    """Mark the absent, let bots make up the table, and pay everyone."""
    chosen = read_choices(db, room.code, room.round)
    paths = {seat.number: chosen.get(seat.number) for seat in room.students}
    playing = [seat for seat in room.students if seat.number in chosen]
    rehearsal = not room.students
    if playing or rehearsal:
        joining = seats.seat_bots(db, room, playing)
        before = read_choices(db, room.code, room.round - 1)
        picks = bots.choose(
            room.rule(room.round),
            [(bot.kind, before.get(bot.number)) for bot in joining],
            [(seat.kind, before.get(seat.number)) for seat in playing],
            np.random.default_rng([room.seed, room.round]),
        )
        for bot, pick in zip(joining, picks, strict=True):
            paths[bot.number] = pick
        room = replace(room, seats={**room.seats, **{bot.number: bot for bot in joining}})

    payoffs = _payoffs(room, paths)
    db.execute("DELETE FROM choices WHERE room = ? AND round = ?", [room.code, room.round])
    db.executemany(
        "INSERT INTO choices (room, round, seat, path, payoff) VALUES (?, ?, ?, ?, ?)",
        [(room.code, room.round, seat, path, payoffs.get(seat)) for seat, path in paths.items()],
    )
    update_room(db, room, is_open=False, closes_at=None)


def _payoffs(room: Room, paths: Choices) -> dict[int, float]:
    """What each seat that chose earns."""
    taken = {seat: path for seat, path in paths.items() if path is not None}
    if not taken:
        return {}
    payoff = score_seating(room.rule(room.round), np.array(room.seating(taken))).payoff[0].tolist()
    return {seat: payoff[room.seats[seat].kind][path] for seat, path in taken.items()}
