"""Random games like those of the paper's experiments. docs/model.md gives the recipe."""

import numpy as np

from poicore.arrays import Floats, normalised
from poicore.curves import Coverage
from poicore.games import Games
from poicore.geo.los_angeles import PAPER_POIS, PAPER_USERS
from poicore.sandbox.rescaling import rescale_costs
from poicore.scenario import Path, Scenario, UserType

_TYPE_COUNT = 6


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
