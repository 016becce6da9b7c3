"""What a teacher can do. The secret key is the only way to a room's controls."""

import json
import secrets
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from sqlite3 import Connection

import numpy as np

from poicore.classroom import bots, seats
from poicore.classroom.names import digest, new_code
from poicore.classroom.records import Room, read_choices, read_room
from poicore.classroom.rules import scored
from poicore.classroom.store import Store
from poicore.errors import InputError
from poicore.files.scenario_file import scenario_to_json
from poicore.mechanisms import DEFAULT_VIEW, mechanism
from poicore.scenario import Scenario

MAX_ROOMS = 200
MAX_PATHS = 6
DEFAULT_ROUNDS, MAX_ROUNDS = 5, 20  # for each mechanism
KEPT_DAYS = 7  # after the teacher's last action
UNUSED = 3600  # seconds after which a full server may reclaim a room that nobody has used


def oldest_kept() -> float:
    return time.time() - KEPT_DAYS * 86_400


def open_room(
    store: Store,
    scenario: Scenario,
    title: str,
    mechanisms: Sequence[str] = DEFAULT_VIEW,
    rounds: int = DEFAULT_ROUNDS,
) -> "Teacher":
    if len(scenario.paths) > MAX_PATHS:
        raise InputError(f"a class can play at most {MAX_PATHS} paths, not {len(scenario.paths)}")
    if not mechanisms or not all(map(mechanism, mechanisms)):
        raise InputError("choose at least one mechanism")
    if not 1 <= rounds <= MAX_ROUNDS:
        raise InputError(f"each mechanism can have 1 to {MAX_ROUNDS} rounds, not {rounds}")
    key, plan = secrets.token_urlsafe(18), [name for name in mechanisms for _ in range(rounds)]
    with store.transaction() as db:
        codes = _make_space(db)
        code = next(code for code in iter(new_code, None) if code not in codes)
        db.execute(
            "INSERT INTO rooms VALUES (?, ?, ?, ?, ?, 0, 0, 0, ?, ?)",
            [code, digest(key), title, scenario_to_json(scenario), json.dumps(plan),
             secrets.randbits(48), time.time()],
        )  # fmt: skip
        seats.balance_bots(db, code)
    return Teacher(store, key)


def _make_space(db: Connection) -> set[str]:
    """Drop expired rooms, and if need be one that never had a student or a round."""
    db.execute("DELETE FROM rooms WHERE touched < ?", [oldest_kept()])
    codes = {code for (code,) in db.execute("SELECT code FROM rooms")}
    reclaim = """DELETE FROM rooms WHERE code = (
        SELECT code FROM rooms WHERE round = 0 AND touched < ?
        AND code NOT IN (SELECT room FROM seats WHERE device IS NOT NULL) ORDER BY touched)"""
    if len(codes) >= MAX_ROOMS and not db.execute(reclaim, [time.time() - UNUSED]).rowcount:
        raise InputError(
            f"this server already holds its limit of {MAX_ROOMS} rooms. Try again in an hour, or "
            "run poicore on your own computer"
        )
    return codes


@dataclass(frozen=True)
class Teacher:
    """A step names the round that the teacher saw, so a double click takes only one step."""

    store: Store
    key: str

    @contextmanager
    def _room(self, writing: bool = True) -> Iterator[tuple[Connection, Room]]:
        with self.store.transaction(writing) as db:
            query = "SELECT code FROM rooms WHERE key = ? AND touched >= ?"
            row = db.execute(query, [digest(self.key), oldest_kept()]).fetchone()
            if not row or not (room := read_room(db, row[0])):
                raise InputError(
                    f"that room is not here. Rooms are kept for {KEPT_DAYS} days after their last "
                    "use, unless the host clears its disk"
                )
            yield db, room
            if writing:
                _set(db, room, touched=time.time())

    def room(self) -> Room:
        with self._room(writing=False) as (_, room):
            return room

    def answered(self) -> set[int]:
        """Who has chosen in the open round. What they chose stays hidden until it closes."""
        with self._room(writing=False) as (db, room):
            return set(read_choices(db, room.code, room.round) if room.is_open else ())

    def history(self) -> tuple[Room, list[dict[int, int | None]]]:
        """The room, and each closed round's choices."""
        with self._room(writing=False) as (db, room):
            return room, [read_choices(db, room.code, n + 1) for n in range(room.closed_rounds)]

    def next_round(self, after: int) -> None:
        with self._room() as (db, room):
            if room.round == after and not room.is_open and not room.over:
                _set(db, room, round=after + 1, is_open=True)

    def close_round(self, round: int) -> None:
        with self._room() as (db, room):
            if room.round == round and room.is_open:
                _close(db, room)

    def skip_ahead(self, round: int) -> None:
        """Drop this mechanism's remaining rounds, and open the next mechanism's first."""
        with self._room() as (db, room):
            if room.round != round or not round:
                return
            if room.is_open:
                _close(db, room)
            later = [name for name in room.plan[round:] if name != room.plan[round - 1]]
            plan = json.dumps([*room.plan[:round], *later])
            _set(db, room, plan=plan, round=round + bool(later), is_open=bool(later))

    def lock(self, locked: bool) -> None:
        with self._room() as (db, room):
            _set(db, room, locked=locked)

    def remove(self, seat: int) -> None:
        with self._room() as (db, room):
            seats.remove_seat(db, room, seat)
            seats.balance_bots(db, room.code)

    def delete_room(self) -> None:
        with self._room() as (db, room):
            db.execute("DELETE FROM rooms WHERE code = ?", [room.code])


def _set(db: Connection, room: Room, **values: object) -> None:
    columns = ", ".join(f"{name} = ?" for name in values)
    db.execute(f"UPDATE rooms SET {columns} WHERE code = ?", [*values.values(), room.code])


def _close(db: Connection, room: Room) -> None:
    """Let the bots choose, mark the absent, and pay everyone."""
    rule, chosen = room.rule(room.round), read_choices(db, room.code, room.round)
    before = read_choices(db, room.code, room.round - 1)
    picks = bots.choose(
        rule,
        [(bot.kind, before.get(bot.number)) for bot in room.bots],
        [(s.kind, path) for s in room.students if (path := before.get(s.number)) is not None],
        np.random.default_rng([room.seed, room.round]),
    )
    paths = {seat.number: chosen.get(seat.number) for seat in room.students}
    paths |= {bot.number: pick for bot, pick in zip(room.bots, picks, strict=True)}
    counts = np.array(room.seating(paths))
    payoffs = scored(rule, counts).payoff[0].tolist() if counts.any() else []
    db.executemany(
        "REPLACE INTO choices VALUES (?, ?, ?, ?, ?)",
        [
            (
                room.code,
                room.round,
                n,
                path,
                None if path is None else payoffs[room.seats[n].kind][path],
            )
            for n, path in paths.items()
        ],
    )
    _set(db, room, is_open=False)
