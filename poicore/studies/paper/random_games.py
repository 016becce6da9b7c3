"""Random games like those of the paper's experiments. docs/model.md gives the recipe."""

from dataclasses import replace

import numpy as np

from poicore.arrays import Floats, normalised
from poicore.curves import Coverage
from poicore.games import Games
from poicore.geo.los_angeles import PAPER_POIS, PAPER_USERS
from poicore.sandbox.rescaling import path_weights, rescale_costs
from poicore.scenario import Path, Scenario, UserType

_TYPE_COUNT = 6
_FITTING_STEPS = 60  # enough to meet the target weights to six decimals


def draw_games(rng: np.random.Generator, max_costs: Floats, paths: int = 6) -> Games:
    """Draw one game for each of `max_costs`, with costs that run from 0 to that maximum.

    Shares, preferences and costs are uniform before they are scaled. The PoI counts are the
    paper's, and past six paths they repeat.
    """
    game_count = len(max_costs)
    shares = rng.random((game_count, _TYPE_COUNT))
    preferences = rng.random((game_count, _TYPE_COUNT, paths))
    costs = rng.random((game_count, paths))
    pois = np.resize(np.array(PAPER_POIS, dtype=float), paths)
    return Games(
        shares=normalised(shares),
        preferences=normalised(preferences),
        costs=rescale_costs(costs, max_costs),
        pois=np.tile(pois, (game_count, 1)),
        curve=Coverage(PAPER_USERS),
        curve_parameter=np.full((game_count, 1), float(PAPER_USERS)),
    )


def with_favourite(games: Games, cheap_weights: Floats, part_of_the_rest: float) -> Games:
    """The games with the cheapest path at these weights (B,), and one favourite among the others.

    The favourite is the one with the most weight as drawn. It gets `part_of_the_rest` of the weight
    that the cheapest path leaves, and the remaining paths get equal weights.
    """
    rows = np.arange(len(games))
    cheapest = games.costs.argmin(axis=1)
    favourite = np.where(games.costs > 0, games.weights, 0).argmax(axis=1)
    rest = 1 - cheap_weights
    ordinary_weights = rest * (1 - part_of_the_rest) / (games.paths - 2)
    targets = np.tile(ordinary_weights[:, None], games.paths)
    targets[rows, cheapest] = cheap_weights
    targets[rows, favourite] = rest * part_of_the_rest

    # Scale each path's column to its target, and each type's row back to 1, until both hold.
    # The types still differ from one another, as they would not after a blend.
    preferences = games.preferences
    for _ in range(_FITTING_STEPS):
        factors = targets / path_weights(games.shares, preferences)
        preferences = normalised(preferences * factors[:, None, :])
    return replace(games, preferences=preferences)


def scenario_of_row(games: Games, row: int) -> Scenario:
    """One game of a batch as a scenario, with the names "Path 1", "Type 1" and so on.

    It gets the batch's curve, so every game of the batch must have that curve's parameter.
    """
    costs = games.costs[row].tolist()
    pois = games.pois[row].tolist()
    shares = games.shares[row].tolist()
    preferences = games.preferences[row].tolist()
    paths = [Path(f"Path {j + 1}", costs[j], pois[j]) for j in range(len(costs))]
    types = [UserType(f"Type {i + 1}", shares[i], preferences[i]) for i in range(len(shares))]
    return Scenario(paths, types, games.curve)
