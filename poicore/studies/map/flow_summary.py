"""What one flow finds and costs, path by path: the map's numbers."""

from dataclasses import dataclass

from poicore.arrays import Floats
from poicore.games import Games
from poicore.studies.comparison import Comparison


@dataclass(frozen=True, eq=False)
class FlowSummary:
    flow: Floats
    gathered: Floats  # U_j(x_j)
    worth_each: Floats  # a_j: what one PoI there is worth to the average driver
    hidden: float  # the part of the finds that the average driver does not see
    cost: float  # of the average trip
    welfare: float
    delivered: float

    @property
    def worth(self) -> float:
        return self.welfare + self.cost


def summarise_flow(comparison: Comparison, name: str) -> FlowSummary:
    """Under one of the comparison's mechanisms, or "optimum"."""
    games, outcome = Games.of(comparison.scenario), comparison.outcomes.get(name)
    result = outcome or comparison.optimum
    return FlowSummary(
        result.flow,
        games.gathered(result.flow)[0],
        games.weights[0],
        max(1 - comparison.mean_access(name), 0) if outcome else 0,
        float(result.flow @ games.costs[0]),
        result.welfare,
        outcome.delivered if outcome else result.welfare,
    )
