"""Why the flows are as they are: what each path costs, and what it is worth."""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats, log
from poicore.games import Games, PathOrder
from poicore.studies.comparison import Comparison


@dataclass(frozen=True, eq=False)
class FlowReasons:
    costs: Floats  # c_j
    interest: Floats  # a_j
    worth: Floats  # k a_j U_j(1/k): what the average trip adds for everyone, at an even split
    next_trip: Floats  # v_j − c_j at the optimum: what one more trip adds, after its cost
    level: float  # that number on the paths that the optimum uses
    avoided: int | None  # the cheapest path that the optimum leaves empty
    first_in_air: int  # the path that AIR's first round sets against the rest


def explain_flows(comparison: Comparison) -> FlowReasons:
    games, best = Games.of(comparison.scenario), comparison.optimum.flow
    k, costs = games.paths, games.costs[0]
    next_trip = np.exp(games.log_marginal(log(best)))[0] - costs
    empty = np.flatnonzero(best == 0)
    return FlowReasons(
        costs,
        games.weights[0],
        k * (games.weights * games.gathered(np.full(k, 1 / k)))[0],
        next_trip,
        float(next_trip[best.argmax()]),
        int(empty[costs[empty].argmin()]) if len(empty) else None,
        int(PathOrder.of_the_paper(games).order[0, 0]),
    )
