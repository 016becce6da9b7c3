"""A room as it stands in the store, read into immutable records."""

import json
import time
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from sqlite3 import Connection, Row

import numpy as np

from poicore.classroom.limits import EXPIRY_DAYS, SECONDS_PER_DAY
from poicore.classroom.payoffs import Seating, fitted_mechanism, seating_of
from poicore.files.scenario_file import read_scenario
from poicore.mechanisms.base import Mechanism
from poicore.scenario import Scenario

Choices = Mapping[int, int | None]  # by seat number: the path's index, or None if it was absent


@dataclass(frozen=True)
class Seat:
    """One player in a room, a student or a bot."""

    number: int  # from 1, within its room
    nickname: str
    type_index: int  # into the scenario's driver types
    is_bot: bool
    removed: bool
    joined_in_round: int  # 0 if it joined before the start
    seat_code: str | None  # lets another browser take the seat; None until first needed


@dataclass(frozen=True)
class RoomState:
    """A room without its seats, which is all that most requests need, and is quick to read."""

    code: str
    title: str
    scenario: Scenario
    plan: tuple[str, ...]  # the name of each round's mechanism
    round: int  # from 1, or 0 before the start
    is_open: bool  # whether that round still takes choices
    locked: bool  # whether newcomers are refused
    seed: int  # for the bots
    last_used_at: float  # the teacher's last action, in Unix time
    version: int  # rises at every change that the phones should see
    timer: int  # seconds for each round, or 0 for no timer
    closes_at: float | None  # when the timer will close the open round, in Unix time
    question_id: int | None  # of the question that is on the phones
    lesson_step: str | None  # the address of the lesson's step that the teacher is projecting

    @property
    def closed_rounds(self) -> int:
        """How many rounds have closed, which is also the number of the last one that did."""
        return self.round - 1 if self.is_open else self.round

    @property
    def over(self) -> bool:
        """Whether every round of the plan has closed."""
        return self.closed_rounds == len(self.plan)

    @property
    def seconds_left(self) -> float | None:
        """The time until the timer closes the open round, or None if no timer is running."""
        if self.closes_at is None:
            return None
        return max(round(self.closes_at - time.time(), 1), 0)

    def rule(self, round_number: int) -> Mechanism:
        """The mechanism of this round, counted from 1, fitted to the room's scenario."""
        return fitted_mechanism(self.scenario, self.plan[round_number - 1])

    def has_new_rule(self, round_number: int) -> bool:
        """Whether this round is in the plan, and has another rule than the one before it."""
        if not 1 < round_number <= len(self.plan):
            return False
        return self.plan[round_number - 1] != self.plan[round_number - 2]


@dataclass(frozen=True)
class Room(RoomState):
    """A room with all of its seats."""

    seats: Mapping[int, Seat]  # by number, the removed ones too

    @property
    def students(self) -> list[Seat]:
        """The seats that are neither bots nor removed."""
        return [seat for seat in self.seats.values() if not seat.removed and not seat.is_bot]

    def seating(self, choices: Choices) -> Seating:
        """Count how many seats of each type chose each path. Absent seats are left out."""
        counts = np.zeros((len(self.scenario.types), len(self.scenario.paths)), dtype=np.intp)
        for seat_number, path in choices.items():
            if path is not None:
                counts[self.seats[seat_number].type_index, path] += 1
        return seating_of(counts)


def expiry_cutoff() -> float:
    """A Unix time: the rooms that were last used before it have expired."""
    return time.time() - EXPIRY_DAYS * SECONDS_PER_DAY


@lru_cache(maxsize=64)
def _parse_scenario(text: str) -> Scenario:
    return read_scenario(text.encode())[0]


def read_room_state(db: Connection, code: str) -> RoomState | None:
    """Read the room with this code, without its seats. None if there is none, or it has expired."""
    query = """SELECT title, scenario, plan, round, is_open, locked, seed, touched, version,
        timer, closes_at, question, lesson_step FROM rooms WHERE code = ? AND touched >= ?"""
    cursor = db.cursor()
    cursor.row_factory = Row
    row = cursor.execute(query, [code, expiry_cutoff()]).fetchone()
    if row is None:
        return None
    return RoomState(
        code=code,
        title=row["title"],
        scenario=_parse_scenario(row["scenario"]),
        plan=tuple(json.loads(row["plan"])),
        round=row["round"],
        is_open=bool(row["is_open"]),
        locked=bool(row["locked"]),
        seed=row["seed"],
        last_used_at=row["touched"],
        version=row["version"],
        timer=row["timer"],
        closes_at=row["closes_at"],
        question_id=row["question"],
        lesson_step=row["lesson_step"],
    )


def with_seats(db: Connection, state: RoomState) -> Room:
    """Read a room's seats, to make the whole `Room` from its state."""
    seats = read_seats(db, state.code)
    return Room(**vars(state), seats={seat.number: seat for seat in seats})


def read_seats(db: Connection, code: str, only_number: int | None = None) -> list[Seat]:
    """Read all of a room's seats in order, or only the one with this number."""
    query = """SELECT number, nickname, type, device IS NULL, removed, joined, seat_code
        FROM seats WHERE room = ?"""
    if only_number is None:
        rows = db.execute(f"{query} ORDER BY number", [code])
    else:
        rows = db.execute(f"{query} AND number = ?", [code, only_number])
    return [
        Seat(number, nickname, type_index, bool(is_bot), bool(removed), joined_in_round, seat_code)
        for number, nickname, type_index, is_bot, removed, joined_in_round, seat_code in rows
    ]


def read_choices(db: Connection, code: str, round_number: int) -> Choices:
    """Read each seat's path in a round. A closed round lists every student, with None if absent."""
    query = "SELECT seat, path FROM choices WHERE room = ? AND round = ? ORDER BY seat"
    return dict(db.execute(query, [code, round_number]))


def read_choice(db: Connection, code: str, round_number: int, seat_number: int) -> int | None:
    """Read one seat's path in a round. None if it chose none."""
    query = "SELECT path FROM choices WHERE room = ? AND round = ? AND seat = ?"
    row = db.execute(query, [code, round_number, seat_number]).fetchone()
    return row[0] if row else None


def update_room(db: Connection, room: RoomState, **columns: object) -> None:
    """Set any of the room's columns, and raise its version so that the phones refresh."""
    assignments = ["version = version + 1"]
    assignments += [f"{name} = ?" for name in columns]
    query = f"UPDATE rooms SET {', '.join(assignments)} WHERE code = ?"
    db.execute(query, [*columns.values(), room.code])
