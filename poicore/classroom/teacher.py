"""What a teacher can do. The secret key is the only way to a room's controls."""

import json
import math
import secrets
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from sqlite3 import Connection

from poicore.classroom import rounds, seats
from poicore.classroom.names import digest, new_code
from poicore.classroom.room import (
    DAY,
    KEPT_DAYS,
    Choices,
    Room,
    RoomState,
    oldest_kept,
    read_choices,
    read_room_state,
    update_room,
    with_seats,
)
from poicore.classroom.rounds import MAX_ROUNDS
from poicore.classroom.store import Store
from poicore.errors import InputError
from poicore.files.scenario_file import scenario_to_json
from poicore.formatting import count_with_noun
from poicore.mechanisms import DEFAULT_MECHANISMS, mechanism
from poicore.scenario import Scenario

MAX_ROOMS = 200
MAX_ROOM_PATHS = 6
DEFAULT_ROUNDS = 5  # for each mechanism
UNUSED = 3600  # seconds after which a full server may reclaim a room that nobody has used
LATEST_NAMES = 12  # nicknames that the lobby has room for
_NEVER_USED = "round = 0 AND code NOT IN (SELECT room FROM seats WHERE device IS NOT NULL)"


def open_room(
    store: Store,
    scenario: Scenario,
    title: str,
    mechanisms: Sequence[str] = DEFAULT_MECHANISMS,
    rounds_each: int = DEFAULT_ROUNDS,
) -> "Teacher":
    if len(scenario.paths) > MAX_ROOM_PATHS:
        raise InputError(
            f"a class can play at most {MAX_ROOM_PATHS} paths, not {len(scenario.paths)}"
        )
    if not mechanisms or not all(map(mechanism, mechanisms)):
        raise InputError("choose at least one mechanism")
    if not 1 <= rounds_each <= MAX_ROUNDS:
        raise InputError(f"each mechanism can have 1 to {MAX_ROUNDS} rounds, not {rounds_each}")
    key = secrets.token_urlsafe(18)
    plan = [name for name in mechanisms for _ in range(rounds_each)]
    with store.transaction() as db:
        taken = _make_space(db)
        code = new_code()
        while code in taken:
            code = new_code()
        db.execute(
            """INSERT INTO rooms (code, key, title, scenario, plan, round, is_open, locked, seed,
            touched) VALUES (?, ?, ?, ?, ?, 0, 0, 0, ?, ?)""",
            [code, digest(key), title, scenario_to_json(scenario), json.dumps(plan),
             secrets.randbits(48), time.time()],
        )  # fmt: skip
    return Teacher(store, key)


def _make_space(db: Connection) -> set[str]:
    """Drop expired rooms, and if need be one that was never used. Returns the codes in use."""
    db.execute("DELETE FROM rooms WHERE touched < ?", [oldest_kept()])
    codes = {code for (code,) in db.execute("SELECT code FROM rooms")}
    if len(codes) < MAX_ROOMS:
        return codes
    query = f"""SELECT code, touched + (CASE WHEN {_NEVER_USED} THEN ? ELSE ? END) AS free_at
        FROM rooms ORDER BY free_at LIMIT 1"""
    code, free_at = db.execute(query, [UNUSED, KEPT_DAYS * DAY]).fetchone()
    if free_at > time.time():
        raise InputError(
            f"this server already holds its limit of {MAX_ROOMS} rooms, and the next will be free "
            f"in {_duration(free_at - time.time())} at the earliest. Delete a room of your own, or "
            "run poicore on your own computer"
        )
    db.execute("DELETE FROM rooms WHERE code = ?", [code])
    return codes


def _duration(seconds: float) -> str:
    if seconds > 2 * DAY:
        return f"about {round(seconds / DAY)} days"
    if seconds > 7200:
        return f"about {round(seconds / 3600)} hours"
    return count_with_noun(math.ceil(seconds / 60), "minute")


@dataclass(frozen=True)
class Attendance:
    """How many are there. What they chose stays hidden until the round closes."""

    room: RoomState
    students: int
    answered: int  # in the open round
    late: int  # students who came after the start
    latest: tuple[str, ...]  # the newest students' nicknames, newest first


@dataclass(frozen=True)
class Teacher:
    """A step names the round or the version that the teacher saw, so it is taken only once."""

    store: Store
    key: str

    def _progress(self, db: Connection) -> RoomState:
        row = db.execute("SELECT code FROM rooms WHERE key = ?", [digest(self.key)]).fetchone()
        progress = read_room_state(db, row[0]) if row else None
        if progress is None:
            raise InputError(
                f"that room is not here. Rooms are kept for {KEPT_DAYS} days after their last "
                "use, unless the host clears its disk"
            )
        return progress

    @contextmanager
    def _changing(self) -> Iterator[tuple[Connection, Room]]:
        with self.store.transaction() as db:
            room = with_seats(db, self._progress(db))
            yield db, room
            db.execute("UPDATE rooms SET touched = ? WHERE code = ?", [time.time(), room.code])
        if self.store.on_change:
            self.store.on_change()

    def room(self) -> Room:
        with self.store.transaction(writing=False) as db:
            return with_seats(db, self._progress(db))

    def attendance(self) -> Attendance:
        present = "FROM seats WHERE room = :room AND device IS NOT NULL AND NOT removed"
        answering = "SELECT seat FROM choices WHERE room = :room AND round = :round"
        with self.store.transaction(writing=False) as db:
            room = self._progress(db)
            values = {"room": room.code, "round": room.round if room.is_open else None}
            query = f"SELECT COUNT(), TOTAL(number IN ({answering})), TOTAL(joined > 0) {present}"
            students, answered, late = db.execute(query, values).fetchone()
            query = f"SELECT nickname {present} ORDER BY number DESC LIMIT {LATEST_NAMES}"
            latest = tuple(nickname for (nickname,) in db.execute(query, values))
        return Attendance(room, students, int(answered), int(late), latest)

    def history(self) -> tuple[Room, list[Choices]]:
        """The room, and each closed round's choices."""
        with self.store.transaction(writing=False) as db:
            room = with_seats(db, self._progress(db))
            return room, [read_choices(db, room.code, n + 1) for n in range(room.closed_rounds)]

    def last_step(self) -> str | None:
        """What `undo` would take back, in words that follow "Undo"."""
        with self.store.transaction(writing=False) as db:
            return rounds.last_step(db, self._progress(db))

    def next_round(self, after: int) -> None:
        with self._changing() as (db, room):
            if room.round == after and not room.is_open and not room.over:
                rounds.open_next(db, room)

    def close_round(self, round: int) -> None:
        with self._changing() as (db, room):
            if room.round == round and room.is_open:
                rounds.close(db, room)

    def skip_ahead(self, round: int) -> None:
        """Drop this mechanism's remaining rounds, and open the next mechanism's first."""
        with self._changing() as (db, room):
            if room.round == round and round > 0 and not room.over:
                rounds.skip(db, room)

    def add_round(self, version: int) -> None:
        with self._changing() as (db, room):
            if room.version == version:
                rounds.add(db, room)

    def add_mechanism(self, name: str) -> None:
        """End the plan with this mechanism, for as many rounds as the default plan gives each."""
        with self._changing() as (db, room):
            rounds.add_mechanism(db, room, name, DEFAULT_ROUNDS)

    def undo(self, version: int) -> None:
        with self._changing() as (db, room):
            if room.version == version:
                rounds.undo(db, room)

    def set_timer(self, seconds: int) -> None:
        """Close each round after so long, the open one counted from now; 0 for no timer."""
        with self._changing() as (db, room):
            closes_at = rounds.deadline(seconds) if room.is_open else None
            update_room(db, room, timer=seconds, closes_at=closes_at)

    def lock(self, locked: bool) -> None:
        with self._changing() as (db, room):
            update_room(db, room, locked=locked)

    def remove(self, seat: int) -> None:
        with self._changing() as (db, room):
            if seat in room.seats and not room.seats[seat].removed:
                rounds.remove_seat(db, room, seat)

    def seat_code(self, seat: int) -> str:
        """What a student types to take this seat back."""
        with self._changing() as (db, room):
            return room.seats[seat].seat_code or seats.renew_seat_code(db, room, seat)

    def delete_room(self) -> None:
        with self._changing() as (db, room):
            db.execute("DELETE FROM rooms WHERE code = ?", [room.code])
