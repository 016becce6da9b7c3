"""The class game, on which most of the lesson is played, and what one split of its drivers gives.

It has two paths, Sunset and Wilshire, and two types of driver, Diners and Tourists.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from poicore.arrays import Ints
from poicore.games import Games
from poicore.optimum import optimal_flow, optimal_welfare
from poicore.payoff import payoff
from poicore.sandbox.presets import load_case
from poicore.scenario import Scenario
from poicore.scoring import Score

# The indices of the two paths, and of the two types.
SUNSET = 0
WILSHIRE = 1
DINER = 0
TOURIST = 1


@dataclass(frozen=True)
class SplitOutcome:
    """What one split of the drivers gives the town and "you", the student, who is one of them.

    Each sequence has two values: Sunset's, then Wilshire's.
    """

    flow: float  # the share of drivers on Sunset
    gathered: Sequence[float]  # the number of PoIs found, U_j(x_j)
    utility: Sequence[float]  # what all the PoIs found are worth to you, were you on that path
    access: Sequence[float]  # the part of those PoIs that the path's drivers see, γ_j
    cost: Sequence[float]
    charge: Sequence[float]  # negative for a reward
    welfare: float
    delivered: float
    your_type: int  # DINER or TOURIST
    drift: int  # which way drivers switch: 1 toward Sunset, −1 away, 0 at an equilibrium

    @property
    def is_equilibrium(self) -> bool:
        """Whether no driver gains by switching."""
        return self.drift == 0

    @property
    def flow_by_path(self) -> tuple[float, float]:
        """The share of drivers on each path."""
        return self.flow, 1 - self.flow

    @property
    def payoff(self) -> list[float]:
        """What you would earn on each path."""
        terms = zip(self.access, self.utility, self.cost, self.charge, strict=True)
        return [payoff(access, utility, cost, charge) for access, utility, cost, charge in terms]

    @property
    def gain_on_sunset(self) -> float:
        """How much more you would earn on Sunset than on Wilshire."""
        return self.payoff[SUNSET] - self.payoff[WILSHIRE]

    @property
    def withheld_share(self) -> float:
        """The part of the PoIs found that the average driver does not see."""
        return 1 - self.flow * self.access[SUNSET] - (1 - self.flow) * self.access[WILSHIRE]


def class_game(diners_only: bool = False) -> Scenario:
    """The class game's scenario. With `diners_only`, the Tourists stay at home."""
    scenario = load_case("class-game")
    if diners_only:
        return replace(scenario, types=(scenario.types[DINER],))
    return scenario


@cache
def tastes(driver_type: int) -> list[float]:
    """What one PoI on Sunset, and one on Wilshire, is worth to a type of driver (w_ij)."""
    return list(Games.of(class_game()).preferences[0, driver_type].tolist())


@cache
def best_flow() -> float:
    """The share of drivers that the optimum sends down Sunset."""
    return float(optimal_flow(Games.of(class_game()))[0, SUNSET])


@cache
def best_welfare() -> float:
    """The welfare of the class game's optimum."""
    return float(optimal_welfare(Games.of(class_game()))[0])


def switching_directions(scores: Score) -> Ints:
    """Which way drivers switch at each of B scored flows: (B,).

    It is 1 where more drivers would gain by taking Sunset than are on it, and otherwise −1. It is
    never 0, so the caller must mark any equilibria.
    """
    prefers_sunset = scores.payoff[:, :, SUNSET] > scores.payoff[:, :, WILSHIRE]  # (B, m)
    type_shares = scores.flow_by_type.sum(axis=2)
    share_preferring_sunset = (type_shares * prefers_sunset).sum(axis=1)
    return np.where(share_preferring_sunset > scores.flow[:, SUNSET], 1, -1)


def outcomes_from_scores(
    games: Games, scores: Score, your_types: list[int], drifts: list[int]
) -> list[SplitOutcome]:
    """An outcome for each of B scored flows, given your type and the drift at each."""
    rows = range(len(your_types))
    flow = scores.flow[:, SUNSET].tolist()
    gathered = games.gathered(scores.flow).tolist()
    your_utility = scores.utility[rows, your_types].tolist()
    access = scores.access.tolist()
    cost = scores.cost.tolist()
    charge = scores.charge.tolist()
    welfare = scores.welfare.tolist()
    delivered = scores.delivered.tolist()

    outcomes = []
    for row in rows:
        outcome = SplitOutcome(
            flow=flow[row],
            gathered=gathered[row],
            # In a whole town, the path that one driver takes changes nothing that is found.
            utility=[your_utility[row], your_utility[row]],
            access=access[row],
            cost=cost[row],
            charge=charge[row],
            welfare=welfare[row],
            delivered=delivered[row],
            your_type=your_types[row],
            drift=drifts[row],
        )
        outcomes.append(outcome)
    return outcomes
