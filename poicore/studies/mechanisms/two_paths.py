"""The numbers behind the paper's two figures for two paths, one for AIR and one for ASP.

Path 1 is the costlier path, x is the flow on it, and c₁ is how much more it costs. Every function
after `keep_two_paths` takes a scenario that has two paths in that order.
"""

from dataclasses import dataclass, replace

import numpy as np

from poicore.arrays import Floats, Mask, bisect, find_peak
from poicore.equilibria.splits import two_path_flow
from poicore.equilibria.two_path_enumeration import RestPoint
from poicore.games import Games
from poicore.mechanisms.air import Air
from poicore.mechanisms.asp import Asp, max_flow_without_loss
from poicore.optimum import optimal_welfare
from poicore.scenario import Scenario

FLOW_GRID = np.linspace(0, 1, 101)  # the values of x at which every curve is computed
# The costs that AIR is solved at, as multiples of the highest gain. They are closest together near
# 0, and the last is above every gain.
_RELATIVE_COSTS = np.linspace(0, 1.06, 27) ** 2
_CHARGE_COUNT = 41  # evenly spaced charges that ASP is solved at


def costlier_first(scenario: Scenario, first: int, second: int) -> list[int]:
    """These two indices of paths, with the costlier path's first."""
    in_input_order = sorted([first, second])  # which decides a tie in cost
    return sorted(in_input_order, key=lambda j: -scenario.paths[j].cost)


def keep_two_paths(scenario: Scenario, first: int, second: int) -> Scenario:
    """The scenario with only the paths at these two indices, the costlier first.

    Types with no drivers are dropped. A type that values neither path now values both alike.
    """
    indices = costlier_first(scenario, first, second)
    types = []
    for user_type in scenario.types:
        if user_type.share > 0:
            preferences = [user_type.preferences[j] for j in indices]
            if not any(preferences):
                preferences = [1, 1]
            types.append(replace(user_type, preferences=preferences))
    paths = [scenario.paths[j] for j in indices]
    return Scenario(paths, types, scenario.utility)


def utility_curves(scenario: Scenario) -> Floats:
    """Each type's utility u_i(x) at each x of FLOW_GRID, one row a type."""
    return Games.of(scenario).utilities(two_path_flow(FLOW_GRID)).T


def gain_curves(scenario: Scenario) -> Floats:
    """The paper's G(x) = (1 − 2x) u_i(x) at each x of FLOW_GRID, one row a type.

    It is what the costlier path's access is worth over the other's, when AIR's fractions adapt.
    """
    return (1 - 2 * FLOW_GRID) * utility_curves(scenario)


@dataclass(frozen=True, eq=False)
class AirAtCost:
    """AIR's gains and equilibria at one value of the cost c₁."""

    cost: float
    fixed_fractions: bool  # whether Algorithm 1 fixes the fractions at this cost
    gains: Floats  # (γ_1 − γ_2) u_i over FLOW_GRID under the fractions in force, one row a type
    equilibria: tuple[RestPoint, ...]


@dataclass(frozen=True, eq=False)
class CostSweep:
    """AIR at a rising series of costs c₁, of which one is the scenario's own."""

    steps: tuple[AirAtCost, ...]
    actual_index: int  # of the step at the scenario's own cost


def sweep_costs(scenario: Scenario) -> CostSweep:
    """Solve AIR as c₁ runs from 0 to past the top of every type's gain curve."""
    games = Games.of(scenario)
    actual_cost = float(games.costs[0, 0])
    highest_gain = gain_curves(scenario).max()
    costs = np.union1d(highest_gain * _RELATIVE_COSTS, [actual_cost])

    # One batch holds a copy of the game for each cost.
    copies = games.take([0] * len(costs))
    rule = Air(replace(copies, costs=np.column_stack([costs, np.zeros_like(costs)])))
    utilities = utility_curves(scenario)
    steps = []
    for row, cost in enumerate(costs.tolist()):
        step = AirAtCost(
            cost=cost,
            fixed_fractions=bool(rule.fixed_round[row] == 0),
            gains=rule.access_difference(row, FLOW_GRID) * utilities,
            equilibria=tuple(rule.rest_points(row)),
        )
        steps.append(step)
    return CostSweep(tuple(steps), actual_index=int(np.searchsorted(costs, actual_cost)))


@dataclass(frozen=True, eq=False)
class ChargeSweep:
    """ASP at a rising series of charges τ, from 0 to c₁. Each array has an entry for each charge.

    A type is willing to take part if its utility covers the charge. A charge is feasible if every
    type is willing at the flow that it causes.
    """

    charges: Floats  # τ
    flows: Floats  # x = τ / c₁
    welfare: Floats
    optimum: float  # the optimal welfare
    min_willing_flows: Floats  # x_L: the least x at which every type is willing, or else NaN
    max_willing_flows: Floats  # x_H: the greatest such x
    max_feasible_charge: float
    best_index: int  # of `best_charge`

    @property
    def best_charge(self) -> float:
        """The paper's τ*: the feasible charge that gives most welfare."""
        return self.charges[self.best_index]


def sweep_charges(scenario: Scenario) -> ChargeSweep:
    """Solve ASP as the charge τ runs from 0 to c₁. The two paths must differ in cost."""
    games = Games.of(scenario)
    cost = games.costs[0, 0]
    best_charge = Asp(games).tau[0]
    charges = np.union1d(np.linspace(0, cost, _CHARGE_COUNT), [best_charge])
    flows = charges / cost
    min_willing_flows, max_willing_flows = _willing_range(games, charges)
    return ChargeSweep(
        charges=charges,
        flows=flows,
        welfare=games.welfare(two_path_flow(flows)),
        optimum=float(optimal_welfare(games)[0]),
        min_willing_flows=min_willing_flows,
        max_willing_flows=max_willing_flows,
        max_feasible_charge=float(cost * max_flow_without_loss(games)[0]),
        best_index=int(np.searchsorted(charges, best_charge)),
    )


def _willing_range(games: Games, charges: Floats) -> tuple[Floats, Floats]:
    """For each charge, the least and the greatest x at which every type's utility covers it.

    Both are NaN where no x will do. The least of the types' utilities is concave in x, so the range
    is an interval about its peak, and each end is found by bisecting outward from there.
    """

    def least_utility(flows: Floats) -> Floats:
        return games.utilities(two_path_flow(flows)).min(axis=-1)

    def all_willing(flows: Floats) -> Mask:
        return least_utility(flows) >= charges

    zeros = np.zeros_like(charges)
    ones = np.ones_like(charges)
    peak = find_peak(least_utility, zeros, ones)
    has_range = all_willing(peak)
    lower_ends = bisect(all_willing, peak, zeros)
    upper_ends = bisect(all_willing, peak, ones)
    return np.where(has_range, lower_ends, np.nan), np.where(has_range, upper_ends, np.nan)
