"""What the class did, beside the theory: by round, by mechanism, and as a table.

Shapes: k paths.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from poicore.arrays import Floats
from poicore.classroom.attendance import Turnout, turnout_of
from poicore.classroom.equilibrium import class_equilibrium
from poicore.classroom.payoffs import Seating, fitted_mechanism, receipt, score_seating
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
FAR = 0.1  # between two equilibria, as a share of the drivers or of the optimal welfare


@dataclass(frozen=True, eq=False)
class PlayedRound:
    """A closed round in which someone chose, with the theory for the very seats that did."""

    round: int
    mechanism: str
    turnout: Turnout
    seating: Seating  # of those that chose, bots included
    score: Score  # of what they chose
    theory: Score | None  # of the equilibrium for these seats, if one was found
    optimum: Optimum  # for these seats' mix of types
    continuum: Outcome | None  # the equilibrium of the scenario itself, as the sandbox shows it

    @property
    def seat_count(self) -> int:
        """How many seats chose a path, bots included."""
        return int(np.sum(self.seating))


def played_rounds(room: Room, history: History) -> list[PlayedRound]:
    """Score each closed round, leaving out those in which nobody chose."""
    rounds = []
    for round_number, choices in enumerate(history, start=1):
        seating = room.seating(choices)
        if np.any(seating):
            name = room.plan[round_number - 1]
            turnout = turnout_of(room, choices)
            rule = room.rule(round_number)
            rounds.append(_score_round(rule, round_number, name, turnout, seating))
    return rounds


@lru_cache(maxsize=512)
def _score_round(
    rule: Mechanism, round_number: int, mechanism_name: str, turnout: Turnout, seating: Seating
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
        turnout=turnout,
        seating=seating,
        score=score_seating(rule, counts),
        theory=score_seating(rule, np.array(nash_seating)) if nash_seating else None,
        optimum=Optimum(flow=best_flow[0], welfare=float(game_as_played.welfare(best_flow)[0])),
        continuum=_continuum_equilibrium(rule),
    )


@lru_cache(maxsize=64)
def _continuum_equilibrium(rule: Mechanism) -> Outcome | None:
    return Outcome.of(equilibrium_of_each(rule))


def is_far_from_continuum(played: PlayedRound) -> bool:
    """Whether the equilibrium for this round's seats is far from the one that the sandbox shows."""
    if played.theory is None or played.continuum is None:
        return False
    flow_gap = np.abs(played.continuum.flow - played.theory.flow[0]).max()
    welfare_gap = abs(played.continuum.welfare - played.theory.welfare[0])
    return bool(flow_gap > FAR or welfare_gap > FAR * abs(played.optimum.welfare))


def featured_path(scenario: Scenario) -> int:
    """The path whose share the class predicts and follows: the costliest, or the first of those.

    It is chosen by cost alone, so that it gives no equilibrium away.
    """
    return int(np.argmax([path.cost for path in scenario.paths]))


@dataclass(frozen=True, eq=False)
class MechanismAverage:
    """The mean of the counted rounds under one mechanism. Amounts are per seat and per round."""

    mechanism: str
    rounds: tuple[PlayedRound, ...]
    flow: Floats  # the share of the seats on each path, (k,)
    welfare: float
    hidden: float  # the part of the welfare that drivers were not shown
    balance: float  # the part that the app kept; negative if it paid in
    optimal_flow: Floats  # (k,)
    optimal_welfare: float
    # At the class's equilibrium. Both are NaN if none was found for some round.
    theory_flow: Floats  # (k,)
    theory_mean_payoff: float

    @property
    def round_count(self) -> int:
        """How many rounds this is the mean of."""
        return len(self.rounds)

    @property
    def mean_payoff(self) -> float:
        """What drivers got: the welfare, less what was hidden and what the app kept."""
        return self.welfare - self.hidden - self.balance


def mechanism_averages(rounds: Sequence[PlayedRound]) -> list[MechanismAverage]:
    """Average the rounds of each mechanism, in the order in which they were first played.

    A round that most students missed is left out.
    """
    rounds_by_mechanism: dict[str, list[PlayedRound]] = {}
    for played in rounds:
        if not played.turnout.most_missed:
            rounds_by_mechanism.setdefault(played.mechanism, []).append(played)
    return [_average(group) for group in rounds_by_mechanism.values()]


def rescored(average: MechanismAverage, scenario: Scenario, name: str) -> MechanismAverage:
    """What the very same choices would have come to under the mechanism with this name."""
    rule = fitted_mechanism(scenario, name)
    rounds = [
        _score_round(rule, played.round, name, played.turnout, played.seating)
        for played in average.rounds
    ]
    return _average(rounds)


def _average(rounds: list[PlayedRound]) -> MechanismAverage:
    """Average rounds that were all played under the same mechanism."""
    scores = [played.score for played in rounds]
    theories = [played.theory for played in rounds]
    no_flow = np.full_like(scores[0].flow[0], np.nan)
    theory_flows = [theory.flow[0] if theory else no_flow for theory in theories]
    theory_payoffs = [theory.mean_payoff[0] if theory else np.nan for theory in theories]
    return MechanismAverage(
        mechanism=rounds[0].mechanism,
        rounds=tuple(rounds),
        flow=np.mean([score.flow[0] for score in scores], axis=0),
        welfare=float(np.mean([score.welfare for score in scores])),
        hidden=float(np.mean([score.withheld for score in scores])),
        balance=float(np.mean([score.balance for score in scores])),
        optimal_flow=np.mean([played.optimum.flow for played in rounds], axis=0),
        optimal_welfare=float(np.mean([played.optimum.welfare for played in rounds])),
        theory_flow=np.mean(theory_flows, axis=0),
        theory_mean_payoff=float(np.mean(theory_payoffs)),
    )


def round_rows(room: Room, rounds: Sequence[PlayedRound]) -> Rows:
    """A row for each played round, with the numbers behind the charts."""
    path_names = unique_labels(room.scenario.path_names)
    rows = []
    for played in rounds:
        row: dict[str, object] = {
            "round": played.round,
            "mechanism": played.mechanism,
            "counted": int(not played.turnout.most_missed),
            "welfare": played.score.welfare[0],
            "delivered": played.score.delivered[0],
            "mean_payoff": played.score.mean_payoff[0],
            "optimum": played.optimum.welfare,
        }
        for name, share in zip(path_names, played.score.flow[0], strict=True):
            row[f"share on {name}"] = share
        rows.append(row)
    return rows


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
