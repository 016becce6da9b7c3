"""The class game, on which most of the lesson is played, and what one split of its drivers gives.

It has two paths, Sunset and Wilshire, and two types of driver, Diners and Tourists.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

from poicore.games import Games
from poicore.optimum import optimal_flow, optimal_welfare
from poicore.payoff import payoff
from poicore.sandbox.presets import load_case
from poicore.scenario import Scenario
from poicore.scoring import Score
from poicore.studies.lesson.totals import Totals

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
    utility: Sequence[float]  # the value to you of all the PoIs found, were you on that path
    access: Sequence[float]  # the part of those PoIs that the path's drivers see, γ_j
    cost: Sequence[float]
    charge: Sequence[float]  # negative for a reward
    totals: Totals
    your_type: int  # DINER or TOURIST

    @property
    def flow_by_path(self) -> tuple[float, float]:
        """The share of drivers on each path."""
        return self.flow, 1 - self.flow

    @cached_property
    def payoff(self) -> list[float]:
        """What you would earn on each path."""
        terms = zip(self.access, self.utility, self.cost, self.charge, strict=True)
        return [payoff(access, utility, cost, charge) for access, utility, cost, charge in terms]

    @property
    def gain_on_sunset(self) -> float:
        """How much more you would earn on Sunset than on Wilshire."""
        return self.payoff[SUNSET] - self.payoff[WILSHIRE]


def class_game(diners_only: bool = False) -> Scenario:
    """The class game's scenario. With `diners_only`, the Tourists stay at home."""
    scenario = load_case("class-game")
    if diners_only:
        return replace(scenario, types=(scenario.types[DINER],))
    return scenario


@cache
def _as_games() -> Games:
    return Games.of(class_game())


@cache
def preferences(driver_type: int) -> list[float]:
    """The value of one PoI on Sunset, and of one on Wilshire, to a type of driver (w_ij)."""
    return list(_as_games().preferences[0, driver_type].tolist())


@cache
def best_flow() -> float:
    """The share of drivers that the optimum sends down Sunset."""
    return float(optimal_flow(_as_games())[0, SUNSET])


@cache
def best_welfare(diners_only: bool = False) -> float:
    """The welfare of the class game's optimum."""
    return float(optimal_welfare(Games.of(class_game(diners_only)))[0])


def split_outcome(scores: Score, row: int, your_type: int, best: float) -> SplitOutcome:
    """The outcome at one of several scored flows, in a game whose optimum's welfare is `best`."""
    flow = scores.flow[row]
    your_utility = float(scores.utility[row, your_type])
    totals = Totals(
        welfare=float(scores.welfare[row]),
        hidden=float(scores.withheld[row]),
        kept=float(scores.balance[row]),
        best=best,
    )
    return SplitOutcome(
        flow=float(flow[SUNSET]),
        gathered=_as_games().gathered(flow[None])[0].tolist(),
        # In a whole town, the path that one driver takes changes nothing that is found.
        utility=[your_utility, your_utility],
        access=scores.access[row].tolist(),
        cost=scores.cost[row].tolist(),
        charge=scores.charge[row].tolist(),
        totals=totals,
        your_type=your_type,
    )
