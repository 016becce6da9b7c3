"""Why the flows are as they are: what one more trip adds, and which path each rule favours."""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats, log
from poicore.games import PathOrder
from poicore.studies.comparison import Comparison


@dataclass(frozen=True, eq=False)
class FlowReasons:
    """The numbers that explain the flows of the optimum, AIR and ASP. Each array is (k,)."""

    marginal_welfare: Floats  # v_j − c_j at the optimum: what one more trip adds, after its cost
    marginal_welfare_in_use: float  # the same, on every path that the optimum uses
    cheapest_empty_path: int | None  # of those that the optimum leaves empty, if any
    air_first_path: int  # the path that AIR's first round sets against the rest
    asp_rewarded_path: int | None  # on three paths or more, the one that shares ASP's tolls


def explain_flows(comparison: Comparison) -> FlowReasons:
    """Work out the numbers that explain a comparison's flows."""
    games = comparison.game
    optimal_flow = comparison.optimum.flow
    costs = games.costs[0]

    marginal_value = np.exp(games.log_marginal(log(optimal_flow)))[0]
    marginal_welfare = marginal_value - costs

    empty_paths = np.flatnonzero(optimal_flow == 0)
    cheapest_empty_path = None
    if len(empty_paths):
        cheapest_empty_path = int(empty_paths[costs[empty_paths].argmin()])

    first_path = int(PathOrder.of_the_paper(games).order[0, 0])
    # If the two highest costs are equal, ASP's second tier collects nothing.
    collects_tolls = games.paths > 2 and np.count_nonzero(costs == costs.max()) == 1

    return FlowReasons(
        marginal_welfare=marginal_welfare,
        marginal_welfare_in_use=float(marginal_welfare[optimal_flow.argmax()]),
        cheapest_empty_path=cheapest_empty_path,
        air_first_path=first_path,
        asp_rewarded_path=first_path if collects_tolls else None,
    )
