"""What the class did, beside the theory: by round, by mechanism, and as a table.

Shapes: k paths.
"""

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
from poicore.scenario import Scenario
from poicore.scoring import Score
from poicore.solver import equilibrium_of_each

History = Sequence[Choices]  # the choices of each closed round, in order
RESULT_COLUMNS = (
    "round", "mechanism", "seat", "type", "bot", "path", "payoff",
    "utility", "access", "cost", "charge", "seats_on_path", "seats_playing",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class PlayedRound:
    """A closed round in which someone chose, with the theory for the very seats that did."""

    round: int
    mechanism: str
    seat_count: int  # of those that chose, bots included
    score: Score  # of what they chose
    theory: Score | None  # of the equilibrium for these seats, if one was found
    optimum: Optimum  # for these seats' mix of types
    continuum: Outcome | None  # the equilibrium of the scenario itself, as the sandbox shows it


def played_rounds(room: Room, history: History) -> list[PlayedRound]:
    """Score each closed round, leaving out those in which nobody chose."""
    rounds = []
    for round_number, choices in enumerate(history, start=1):
        seating = room.seating(choices)
        if np.any(seating):
            rule = room.rule(round_number)
            rounds.append(_score_round(rule, round_number, room.plan[round_number - 1], seating))
    return rounds


@lru_cache(maxsize=512)
def _score_round(
    rule: Mechanism, round_number: int, mechanism_name: str, seating: Seating
) -> PlayedRound:
    """Score one round's seating, and work out the theory for its seats."""
    counts = np.array(seating)
    seats_by_type = counts.sum(axis=1)
    nash_seating = class_equilibrium(rule, tuple(seats_by_type.tolist()))
    game_as_played = replace(rule.games, shares=seats_by_type[None] / seats_by_type.sum())
    best_flow = optimal_flow(game_as_played)
    return PlayedRound(
        round=round_number,
        mechanism=mechanism_name,
        seat_count=int(seats_by_type.sum()),
        score=score_seating(rule, counts),
        theory=score_seating(rule, np.array(nash_seating)) if nash_seating else None,
        optimum=Optimum(flow=best_flow[0], welfare=float(game_as_played.welfare(best_flow)[0])),
        continuum=_continuum_equilibrium(rule),
    )


@lru_cache(maxsize=64)
def _continuum_equilibrium(rule: Mechanism) -> Outcome | None:
    return Outcome.of(equilibrium_of_each(rule))


def featured_path(scenario: Scenario) -> int:
    """The path whose share the class predicts and follows: the costliest, or the first of those.

    It is chosen by cost alone, so that it gives no equilibrium away.
    """
    return int(np.argmax([path.cost for path in scenario.paths]))


@dataclass(frozen=True, eq=False)
class MechanismAverage:
    """The mean of the rounds played under one mechanism. Amounts are per seat and per round."""

    mechanism: str
    round_count: int
    flow: Floats  # the share of the seats on each path, (k,)
    loads: Floats  # the number of seats on each path, (k,)
    costs: Floats  # of each path, (k,)
    charges: Floats  # net, for a seat on each path, (k,); NaN for a path that nobody took
    balance: float  # what the operator kept
    welfare: float
    delivered: float
    optimal_welfare: float
    # At the class's equilibrium. Both are NaN if none was found for some round.
    theory_delivered: float
    theory_loads: Floats

    @property
    def withheld(self) -> float:
        """The welfare that was lost because the mechanism hid PoIs."""
        return self.welfare - self.delivered


def mechanism_averages(rounds: Sequence[PlayedRound]) -> list[MechanismAverage]:
    """Average the rounds of each mechanism, in the order in which they were first played."""
    rounds_by_mechanism: dict[str, list[PlayedRound]] = {}
    for played in rounds:
        rounds_by_mechanism.setdefault(played.mechanism, []).append(played)
    return [_average(group) for group in rounds_by_mechanism.values()]


def _average(rounds: list[PlayedRound]) -> MechanismAverage:
    """Average rounds that were all played under the same mechanism."""
    scores = [played.score for played in rounds]
    flows = np.concatenate([score.flow for score in scores])  # (rounds, k)
    charges = np.concatenate([score.charge for score in scores])  # (rounds, k)
    loads = [played.seat_count * played.score.flow[0] for played in rounds]

    theory_delivered = []
    theory_loads = []
    for played in rounds:
        if played.theory is None:
            theory_delivered.append(np.nan)
            theory_loads.append(np.full_like(flows[0], np.nan))
        else:
            theory_delivered.append(played.theory.delivered[0])
            theory_loads.append(played.seat_count * played.theory.flow[0])

    return MechanismAverage(
        mechanism=rounds[0].mechanism,
        round_count=len(rounds),
        flow=flows.mean(axis=0),
        loads=np.mean(loads, axis=0),
        costs=scores[0].cost[0],
        charges=_mean_charges(charges, flows),
        balance=float(np.mean([score.balance for score in scores])),
        welfare=float(np.mean([score.welfare for score in scores])),
        delivered=float(np.mean([score.delivered for score in scores])),
        optimal_welfare=float(np.mean([played.optimum.welfare for played in rounds])),
        theory_delivered=float(np.mean(theory_delivered)),
        theory_loads=np.mean(theory_loads, axis=0),
    )


def _mean_charges(charges: Floats, flows: Floats) -> Floats:
    """Each path's charge (k,), weighted by its flow in each round; NaN if it was never taken.

    Both arguments are (rounds, k).
    """
    payments = flows * np.where(flows > 0, charges, 0)  # an empty path's charge may be infinite
    total_flow = np.where(flows.any(axis=0), flows.sum(axis=0), np.nan)
    return payments.sum(axis=0) / total_flow


def result_rows(room: Room, history: History) -> Rows:
    """A row of `RESULT_COLUMNS` for each seat in each closed round.

    An absent seat's row is blank from `path` on.
    """
    path_names = unique_labels(room.scenario.path_names)
    type_names = unique_labels(room.scenario.type_names)
    rows = []
    for round_number, choices in enumerate(history, start=1):
        seating = room.seating(choices)
        loads = np.sum(seating, axis=0).tolist()
        for seat_number, path in choices.items():
            seat = room.seats[seat_number]
            row: dict[str, object] = dict.fromkeys(RESULT_COLUMNS, "")
            row.update(
                round=round_number,
                mechanism=room.plan[round_number - 1],
                seat=seat.nickname,
                type=type_names[seat.type_index],
                bot=int(seat.is_bot),
            )
            if path is not None:
                seat_receipt = receipt(room.rule(round_number), seating, seat.type_index, path)
                row.update(
                    path=path_names[path],
                    payoff=seat_receipt.payoff,
                    utility=seat_receipt.utility,
                    access=seat_receipt.access,
                    cost=seat_receipt.cost,
                    charge=seat_receipt.charge,
                    seats_on_path=loads[path],
                    seats_playing=sum(loads),
                )
            rows.append(row)
    return rows
