"""Random games like those of the paper's experiments. docs/model.md gives the recipe."""

import numpy as np

from poicore.arrays import Floats, normalised
from poicore.curves import Coverage
from poicore.games import Games
from poicore.geo.los_angeles import PAPER_POIS, PAPER_USERS
from poicore.sandbox.rescaling import rescale_costs
from poicore.scenario import Path, Scenario, UserType

TYPES = 6


def draw_games(random: np.random.Generator, max_costs: Floats, paths: int = 6) -> Games:
    """One game for each maximum cost. Past six paths, the paper's PoI counts repeat."""
    count = len(max_costs)
    return Games(
        shares=normalised(random.random((count, TYPES))),
        preferences=normalised(random.random((count, TYPES, paths))),
        costs=rescale_costs(random.random((count, paths)), max_costs),
        pois=np.tile(np.resize(np.array(PAPER_POIS, dtype=float), paths), (count, 1)),
        curve=Coverage(PAPER_USERS),
        curve_parameter=np.full((count, 1), float(PAPER_USERS)),
    )


def scenario_of_row(games: Games, row: int) -> Scenario:
    """One game of a batch whose curve has a single parameter value, under plain names."""
    paths = zip(games.costs[row].tolist(), games.pois[row].tolist(), strict=True)
    types = zip(games.shares[row].tolist(), games.preferences[row].tolist(), strict=True)
    return Scenario(
        [Path(f"Path {j + 1}", *path) for j, path in enumerate(paths)],
        [UserType(f"Type {i + 1}", *kind) for i, kind in enumerate(types)],
        games.curve,
    )
