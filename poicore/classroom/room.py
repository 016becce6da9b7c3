"""A room as it stands in the store, read into immutable records."""

import json
import time
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from sqlite3 import Connection

import numpy as np

from poicore.classroom.payoffs import Seating, fitted_mechanism, seating_of
from poicore.files.scenario_file import read_scenario
from poicore.mechanisms.base import Mechanism
from poicore.scenario import Scenario

KEPT_DAYS = 7  # after the teacher's last action
DAY = 86_400  # seconds

Choices = Mapping[int, int | None]  # each seat's path, or None if it was absent


@dataclass(frozen=True)
class Seat:
    number: int
    nickname: str
    kind: int  # its type
    bot: bool
    removed: bool
    joined: int  # the round that the room had reached by then; 0 before the start
    seat_code: str | None  # lets another browser take it


@dataclass(frozen=True)
class RoomState:
    """A room without its seats, which is all that most requests need, and is quick to read."""

    code: str
    title: str
    scenario: Scenario
    plan: tuple[str, ...]  # each round's mechanism
    round: int  # from 1, or 0 before the start
    is_open: bool
    locked: bool
    seed: int
    touched: float  # the teacher's last action, in Unix time
    version: int  # rises at every change that the phones should see
    timer: int  # seconds for each round, or 0
    closes_at: float | None  # when the timer will close the open round

    @property
    def closed_rounds(self) -> int:
        return self.round - 1 if self.is_open else self.round

    @property
    def over(self) -> bool:
        return self.closed_rounds == len(self.plan)

    @property
    def seconds_left(self) -> float | None:
        if self.closes_at is None:
            return None
        return max(round(self.closes_at - time.time(), 1), 0)

    def rule(self, round: int) -> Mechanism:
        return fitted_mechanism(self.scenario, self.plan[round - 1])

    def changes_rule(self, round: int) -> bool:
        """Whether this round is in the plan, and has another rule than the one before it."""
        return 1 < round <= len(self.plan) and self.plan[round - 1] != self.plan[round - 2]


@dataclass(frozen=True)
class Room(RoomState):
    seats: Mapping[int, Seat]  # by number, the removed ones too

    @property
    def students(self) -> list[Seat]:
        return [seat for seat in self.seats.values() if not seat.removed and not seat.bot]

    def seating(self, choices: Choices) -> Seating:
        counts = np.zeros((len(self.scenario.types), len(self.scenario.paths)), dtype=np.intp)
        for number, path in choices.items():
            if path is not None:
                counts[self.seats[number].kind, path] += 1
        return seating_of(counts)


def oldest_kept() -> float:
    """A room whose teacher last acted before this time has expired."""
    return time.time() - KEPT_DAYS * DAY


@lru_cache(maxsize=64)
def _scenario(text: str) -> Scenario:
    return read_scenario(text.encode())[0]


def read_room_state(db: Connection, code: str) -> RoomState | None:
    """None if there is no such room, or it has expired."""
    query = """SELECT title, scenario, plan, round, is_open, locked,
        seed, touched, version, timer, closes_at FROM rooms WHERE code = ? AND touched >= ?"""
    row = db.execute(query, [code, oldest_kept()]).fetchone()
    if row is None:
        return None
    title, scenario, plan, round, is_open, locked, *numbers = row
    plan = tuple(json.loads(plan))
    return RoomState(
        code, title, _scenario(scenario), plan, round, bool(is_open), bool(locked), *numbers
    )


def with_seats(db: Connection, progress: RoomState) -> Room:
    seats = read_seats(db, progress.code)
    return Room(**vars(progress), seats={seat.number: seat for seat in seats})


def read_seats(db: Connection, code: str, only: int | None = None) -> list[Seat]:
    """All of a room's seats in order, or only the one with this number."""
    query = """SELECT number, nickname, type, device IS NULL, removed, joined, seat_code
        FROM seats WHERE room = ?"""
    if only is None:
        rows = db.execute(f"{query} ORDER BY number", [code])
    else:
        rows = db.execute(f"{query} AND number = ?", [code, only])
    return [
        Seat(number, nickname, kind, bool(bot), bool(removed), joined, seat_code)
        for number, nickname, kind, bot, removed, joined, seat_code in rows
    ]


def read_choices(db: Connection, code: str, round: int) -> Choices:
    """Each seat's path. In a closed round every student is there, with None if absent."""
    query = "SELECT seat, path FROM choices WHERE room = ? AND round = ? ORDER BY seat"
    return dict(db.execute(query, [code, round]))


def update_room(db: Connection, room: RoomState, **values: object) -> None:
    """Set columns of the room, and let the phones know."""
    columns = ["version = version + 1", *(f"{name} = ?" for name in values)]
    query = f"UPDATE rooms SET {', '.join(columns)} WHERE code = ?"
    db.execute(query, [*values.values(), room.code])
