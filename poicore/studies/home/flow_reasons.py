"""Why the flows are as they are: what each path costs, and what it is worth."""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats, log
from poicore.games import Games, PathOrder
from poicore.studies.comparison import Comparison


@dataclass(frozen=True, eq=False)
class FlowReasons:
    """The numbers that explain the optimum's flow and AIR's. Each array is (k,)."""

    costs: Floats  # c_j
    interest: Floats  # a_j, the utility weights
    trip_worth: Floats  # k a_j U_j(1/k): what the average trip adds for everyone, at an even split
    marginal_welfare: Floats  # v_j − c_j at the optimum: what one more trip adds, after its cost
    marginal_welfare_in_use: float  # the same, on every path that the optimum uses
    cheapest_empty_path: int | None  # of those that the optimum leaves empty, if any
    air_first_path: int  # the path that AIR's first round sets against the rest


def explain_flows(comparison: Comparison) -> FlowReasons:
    """Work out the numbers that explain a comparison's flows."""
    games = Games.of(comparison.scenario)
    optimal_flow = comparison.optimum.flow
    k = games.paths
    costs = games.costs[0]

    even_split = np.full(k, 1 / k)
    trip_worth = k * (games.weights * games.gathered(even_split))[0]
    marginal_worth = np.exp(games.log_marginal(log(optimal_flow)))[0]
    marginal_welfare = marginal_worth - costs

    empty_paths = np.flatnonzero(optimal_flow == 0)
    cheapest_empty_path = None
    if len(empty_paths):
        cheapest_empty_path = int(empty_paths[costs[empty_paths].argmin()])

    return FlowReasons(
        costs=costs,
        interest=games.weights[0],
        trip_worth=trip_worth,
        marginal_welfare=marginal_welfare,
        marginal_welfare_in_use=float(marginal_welfare[optimal_flow.argmax()]),
        cheapest_empty_path=cheapest_empty_path,
        air_first_path=int(PathOrder.of_the_paper(games).order[0, 0]),
    )
