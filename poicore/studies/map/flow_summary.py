"""What one flow finds and costs, path by path: the map's numbers."""

from dataclasses import dataclass

from poicore.arrays import Floats
from poicore.games import Games
from poicore.scenario import Scenario
from poicore.studies.comparison import Comparison


@dataclass(frozen=True, eq=False)
class FlowSummary:
    """What the drivers find and get under one mechanism, or at the optimum. Arrays are (k,)."""

    name: str  # the mechanism's, or "optimum"
    flow: Floats  # x_j
    pois_found: Floats  # U_j(x_j)
    hidden_share: float  # the part of the PoIs found that the average driver does not see
    travel_cost: float  # of the average trip, beyond the cheapest path's
    welfare: float
    hidden: float  # the part of welfare that is hidden from drivers
    kept_by_app: float  # the balance; negative if the app pays in
    mean_payoff: float  # what drivers get: the rest of welfare

    @property
    def value_found(self) -> float:
        """The value of all the PoIs found to the average driver: welfare before the trip's cost."""
        return self.welfare + self.travel_cost


def path_weights(scenario: Scenario) -> list[float]:
    """Return each path's weight a_j: the value of one of its PoIs to the average driver."""
    return list(Games.of(scenario).weights[0].tolist())


def summarise_flow(comparison: Comparison, name: str) -> FlowSummary:
    """Summarise the flow under one of the comparison's solved mechanisms, or under "optimum"."""
    outcome = comparison.outcomes.get(name)
    result = outcome or comparison.optimum
    games = Games.of(comparison.scenario)
    return FlowSummary(
        name=name,
        flow=result.flow,
        pois_found=games.gathered(result.flow)[0],
        hidden_share=max(1 - comparison.mean_access(name), 0) if outcome else 0,
        travel_cost=float(result.flow @ games.costs[0]),
        welfare=result.welfare,
        hidden=outcome.withheld if outcome else 0,
        kept_by_app=outcome.balance if outcome else 0,
        mean_payoff=outcome.mean_payoff if outcome else result.welfare,
    )
