"""What one flow finds and costs, path by path: the map's numbers."""

from dataclasses import dataclass

from poicore.arrays import Floats
from poicore.games import Games
from poicore.studies.comparison import Comparison


@dataclass(frozen=True, eq=False)
class FlowSummary:
    """What the drivers find and pay under one mechanism, or at the optimum. Arrays are (k,)."""

    name: str  # the mechanism's, or "optimum"
    flow: Floats  # x_j
    pois_found: Floats  # U_j(x_j)
    worth_per_poi: Floats  # a_j: what one PoI on the path is worth to the average driver
    withheld_share: float  # the part of the PoIs found that the average driver does not see
    travel_cost: float  # of the average trip
    welfare: float
    delivered: float

    @property
    def total_worth(self) -> float:
        """What all the PoIs found are worth to the average driver: welfare before travel cost."""
        return self.welfare + self.travel_cost


def summarise_flow(comparison: Comparison, name: str) -> FlowSummary:
    """Summarise the flow under one of the comparison's solved mechanisms, or under "optimum"."""
    if outcome := comparison.outcomes.get(name):
        flow = outcome.flow
        welfare = outcome.welfare
        delivered = outcome.delivered
        withheld_share = max(1 - comparison.mean_access(name), 0)
    else:
        flow = comparison.optimum.flow
        welfare = comparison.optimum.welfare
        delivered = welfare
        withheld_share = 0
    games = Games.of(comparison.scenario)
    return FlowSummary(
        name=name,
        flow=flow,
        pois_found=games.gathered(flow)[0],
        worth_per_poi=games.weights[0],
        withheld_share=withheld_share,
        travel_cost=float(flow @ games.costs[0]),
        welfare=welfare,
        delivered=delivered,
    )
