"""A room as it stands in the store, read into immutable records."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from sqlite3 import Connection

import numpy as np

from poicore.classroom.rules import Seating, fitted, seating_of
from poicore.files.scenario_file import read_scenario
from poicore.mechanisms.base import Mechanism
from poicore.scenario import Scenario


@dataclass(frozen=True)
class Seat:
    number: int
    nickname: str
    kind: int  # its type
    bot: bool
    removed: bool


@dataclass(frozen=True)
class Room:
    code: str
    title: str
    scenario: Scenario
    plan: tuple[str, ...]  # each round's mechanism
    round: int  # from 1, or 0 before the start
    is_open: bool
    locked: bool
    seed: int
    seats: Mapping[int, Seat]  # by number, the removed ones too

    @property
    def closed_rounds(self) -> int:
        return self.round - self.is_open

    @property
    def over(self) -> bool:
        return self.closed_rounds == len(self.plan)

    @property
    def students(self) -> list[Seat]:
        return [seat for seat in self.seats.values() if not seat.removed and not seat.bot]

    @property
    def bots(self) -> list[Seat]:
        return [seat for seat in self.seats.values() if not seat.removed and seat.bot]

    def rule(self, round: int) -> Mechanism:
        return fitted(self.scenario, self.plan[round - 1])

    def seating(self, paths: Mapping[int, int | None]) -> Seating:
        counts = np.zeros((len(self.scenario.types), len(self.scenario.paths)), dtype=np.intp)
        for number, path in paths.items():
            if path is not None:
                counts[self.seats[number].kind, path] += 1
        return seating_of(counts)


@lru_cache(maxsize=64)
def _scenario(text: str) -> Scenario:
    return read_scenario(text.encode())[0]


def read_room(db: Connection, code: str) -> Room | None:
    columns = "title, scenario, plan, round, is_open, locked, seed"
    row = db.execute(f"SELECT {columns} FROM rooms WHERE code = ?", [code]).fetchone()
    if row is None:
        return None
    title, scenario, plan, round, is_open, locked, seed = row
    columns = "number, nickname, type, device IS NULL, removed"
    rows = db.execute(f"SELECT {columns} FROM seats WHERE room = ? ORDER BY number", [code])
    seats = {n: Seat(n, name, kind, bool(bot), bool(gone)) for n, name, kind, bot, gone in rows}
    plan = tuple(json.loads(plan))
    return Room(
        code, title, _scenario(scenario), plan, round, bool(is_open), bool(locked), seed, seats
    )


def read_choices(db: Connection, code: str, round: int) -> dict[int, int | None]:
    """Each seat's path. In a closed round every seat is there, with None if it was absent."""
    query = "SELECT seat, path FROM choices WHERE room = ? AND round = ? ORDER BY seat"
    return dict(db.execute(query, [code, round]))
