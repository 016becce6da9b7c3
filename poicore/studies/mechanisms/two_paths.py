"""The paper's two figures for two paths. x is the flow on the costlier path, path 1."""

from dataclasses import dataclass, replace

import numpy as np

from poicore.arrays import Floats, bisect, find_peak
from poicore.equilibria.two_path_enumeration import RestPoint, two_path_flow
from poicore.games import Games
from poicore.mechanisms.air import Air
from poicore.mechanisms.asp import Asp, willing_limit
from poicore.scenario import Scenario

FLOWS = np.linspace(0, 1, 101)


def pair(scenario: Scenario, first: int, second: int) -> Scenario:
    """The game on two paths, the costlier first. A type that values neither is indifferent."""
    kept = sorted(sorted((first, second)), key=lambda j: -scenario.paths[j].cost)
    rows = ([kind.preferences[j] for j in kept] for kind in scenario.types)
    types = [
        replace(kind, preferences=row if any(row) else (1, 1))
        for kind, row in zip(scenario.types, rows, strict=True)
        if kind.share > 0
    ]
    return Scenario([scenario.paths[j] for j in kept], types, scenario.utility)


def utility_curves(scenario: Scenario) -> Floats:
    """u_i at each of FLOWS, one row a type."""
    return Games.of(scenario).utilities(two_path_flow(FLOWS)).T


@dataclass(frozen=True, eq=False)
class Crossing:
    """AIR at one cost c₁."""

    cost: float
    fixed: bool  # whether Algorithm 1 fixes the fractions
    pulls: Floats  # (γ_1 − γ_2) u_i under the fractions in force, one row a type
    points: tuple[RestPoint, ...]


def g_curves(scenario: Scenario) -> Floats:
    """G(x) = (1 − 2x) u_i(x), one row a type."""
    return (1 - 2 * FLOWS) * utility_curves(scenario)


def crossings(scenario: Scenario) -> tuple[list[Crossing], int]:
    """AIR's equilibria as c₁ runs past the top of every G, and the position of the game's c₁."""
    game, utility = Games.of(scenario), utility_curves(scenario)
    own = float(game.costs[0, 0])
    costs = np.union1d(g_curves(scenario).max() * np.linspace(0, 1.06, 27) ** 2, [own])
    rule = Air(replace(game.take([0] * len(costs)), costs=np.column_stack([costs, 0 * costs])))
    by_cost = [
        Crossing(
            cost,
            bool(rule.fixed_round[row] == 0),
            rule.lead(row, FLOWS) * utility,
            tuple(rule.rest_points(row)),
        )
        for row, cost in enumerate(costs.tolist())
    ]
    return by_cost, int(np.searchsorted(costs, own))


@dataclass(frozen=True, eq=False)
class Tolls:
    """ASP as the charge τ runs from 0 to c₁."""

    taus: Floats
    flows: Floats  # τ / c₁
    welfare: Floats
    low: Floats  # x_L: the least x at which every u_i ≥ τ; NaN if there is none
    high: Floats  # x_H: the greatest
    feasible_up_to: float
    best: int  # the position of τ*


def tolls(scenario: Scenario) -> Tolls:
    """Needs c₁ > 0."""
    game = Games.of(scenario)
    cost, best = game.costs[0, 0], Asp(game).tau[0]
    taus = np.union1d(np.linspace(0, cost, 41), [best])

    def least_utility(flow: Floats) -> Floats:
        return game.utilities(two_path_flow(flow)).min(axis=-1)

    top = find_peak(least_utility, 0 * taus, 0 * taus + 1)
    low, high = (
        np.where(
            least_utility(top) >= taus,
            bisect(lambda x: least_utility(x) >= taus, top, 0 * top + end),
            np.nan,
        )
        for end in (0, 1)
    )
    limit, flows = float(cost * willing_limit(game)[0]), taus / cost
    return Tolls(
        taus,
        flows,
        game.welfare(two_path_flow(flows)),
        low,
        high,
        limit,
        int(np.searchsorted(taus, best)),
    )
