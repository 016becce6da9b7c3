"""What the class did, beside the theory: by round, by mechanism, and as a table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from poicore.arrays import Floats
from poicore.classroom.equilibrium import class_equilibrium
from poicore.classroom.payoffs import Seating, receipt, score_seating
from poicore.classroom.room import Choices, Room
from poicore.files.csv_export import Rows
from poicore.formatting import unique_labels
from poicore.mechanisms.base import Mechanism
from poicore.optimum import optimal_flow
from poicore.results import Optimum, Outcome
from poicore.scoring import Score
from poicore.solver import equilibrium

History = Sequence[Choices]
COLUMNS = (
    "round", "mechanism", "seat", "type", "bot", "path", "payoff",
    "utility", "access", "cost", "charge", "seats_on_path", "seats_playing",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class PlayedRound:
    """A round in which someone chose. The theory is for the very seats that did."""

    round: int
    mechanism: str
    seats: int
    score: Score
    theory: Score | None  # at the equilibrium for this class's size, if one was found
    optimum: Optimum
    continuum: Outcome | None  # the dashboard's equilibrium


@lru_cache(maxsize=64)
def _continuum(rule: Mechanism) -> Outcome | None:
    return Outcome.of(equilibrium(rule))


@lru_cache(maxsize=512)
def _played(rule: Mechanism, round: int, name: str, seating: Seating) -> PlayedRound:
    counts = np.array(seating)
    sizes = counts.sum(axis=1)
    nash = class_equilibrium(rule, tuple(sizes.tolist()))
    present = replace(rule.games, shares=sizes[None] / sizes.sum())
    best = optimal_flow(present)
    return PlayedRound(
        round,
        name,
        int(sizes.sum()),
        score_seating(rule, counts),
        score_seating(rule, np.array(nash)) if nash else None,
        Optimum(best[0], float(present.welfare(best)[0])),
        _continuum(rule),
    )


def played_rounds(room: Room, history: History) -> list[PlayedRound]:
    return [
        _played(room.rule(round), round, room.plan[round - 1], seating)
        for round, seating in enumerate(map(room.seating, history), 1)
        if np.any(seating)
    ]


@dataclass(frozen=True, eq=False)
class MechanismAverage:
    """One mechanism's rounds. Amounts are per seat and per round."""

    mechanism: str
    rounds: int
    flow: Floats
    welfare: float
    delivered: float
    theory: float  # delivered at the class's equilibrium; NaN if none was found for some round
    optimum: float
    charges: Floats  # net, for a seat on each path; NaN for a path that nobody took
    balance: float
    costs: Floats  # each path's
    loads: Floats  # seats on each path
    theory_loads: Floats  # and at the class's equilibrium; NaN where `theory` is

    @property
    def withheld(self) -> float:
        return self.welfare - self.delivered


def averages(rounds: Sequence[PlayedRound]) -> list[MechanismAverage]:
    names = dict.fromkeys(played.mechanism for played in rounds)
    return [_average([p for p in rounds if p.mechanism == name]) for name in names]


def _average(rounds: list[PlayedRound]) -> MechanismAverage:
    flows = np.concatenate([p.score.flow for p in rounds])
    paid = flows * np.where(flows > 0, np.concatenate([p.score.charge for p in rounds]), 0)
    loads = [p.seats * p.score.flow[0] for p in rounds]
    theory_loads = [p.seats * p.theory.flow[0] if p.theory else np.nan * flows[0] for p in rounds]
    return MechanismAverage(
        rounds[0].mechanism,
        len(rounds),
        flows.mean(axis=0),
        float(np.mean([p.score.welfare for p in rounds])),
        float(np.mean([p.score.delivered for p in rounds])),
        float(np.mean([p.theory.delivered[0] if p.theory else np.nan for p in rounds])),
        float(np.mean([p.optimum.welfare for p in rounds])),
        paid.sum(axis=0) / np.where(flows.any(axis=0), flows.sum(axis=0), np.nan),
        float(np.mean([p.score.balance for p in rounds])),
        rounds[0].score.cost[0],
        np.mean(loads, axis=0),
        np.mean(theory_loads, axis=0),
    )


def result_rows(room: Room, history: History) -> Rows:
    """A row for each seat in each closed round."""
    paths, types = unique_labels(room.scenario.path_names), unique_labels(room.scenario.type_names)
    rows = []
    for round, choices in enumerate(history, 1):
        seating = room.seating(choices)
        loads = np.sum(seating, axis=0).tolist()
        for number, path in choices.items():
            seat = room.seats[number]
            row: list[object] = [round, room.plan[round - 1], seat.nickname, types[seat.kind]]
            row.append(int(seat.bot))
            if path is not None:
                paid = receipt(room.rule(round), seating, seat.kind, path)
                row += [paths[path], paid.payoff, paid.utility, paid.access, paid.cost, paid.charge]
                row += [loads[path], sum(loads)]
            rows.append(dict.fromkeys(COLUMNS, "") | dict(zip(COLUMNS, row, strict=False)))
    return rows
