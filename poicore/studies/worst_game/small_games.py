"""Make the small games among which a worst one is sought.

Each game is made from a row of "genes": numbers from 0 to 1, which the search draws and varies.
In order, they stand for the number of drivers, the first type's share, the cost of each path but
the free one, each path's PoIs, and each type's taste for each path.

A game's numbers are rounded as a person would write them, so that the worst game is easy to read.
"""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats, normalised
from poicore.curves import Coverage
from poicore.games import Games
from poicore.scenario import Path, Scenario, UserType

MAX_SEARCH_PATHS = 12
_TYPE_COUNT = 2
_TASTE_EXPONENT = 3  # a taste is its gene to this power, since bad games have lopsided tastes


def gene_count(path_count: int) -> int:
    """How many genes make a game with this many paths."""
    drivers_and_share = 2
    costs = path_count - 1
    pois = path_count
    tastes = _TYPE_COUNT * path_count
    return drivers_and_share + costs + pois + tastes


def random_genes(rng: np.random.Generator, game_count: int, path_count: int) -> Floats:
    """Draw a row of genes for each of `game_count` games: (game_count, gene_count).

    Bad games lie at the edges, so genes are drawn from wider ranges and clipped to 0 or 1. They
    lean toward few drivers and dear fuel, where a driver on the wrong path costs most.
    """
    drivers = rng.uniform(-1, 1.3, size=(game_count, 1))
    share = rng.uniform(-0.5, 1.5, size=(game_count, 1))
    costs = rng.uniform(0, 3, size=(game_count, path_count - 1))
    pois_and_tastes = rng.uniform(-0.5, 1.5, size=(game_count, (1 + _TYPE_COUNT) * path_count))
    return np.hstack([drivers, share, costs, pois_and_tastes]).clip(0, 1)


@dataclass(frozen=True)
class GameSpace:
    """The games of two types on the paper's curve whose numbers lie in these (low, high) ranges."""

    drivers: tuple[float, float]
    pois: tuple[float, float]
    costs: tuple[float, float]  # the low end is also the least gap between two costs

    def make_games(self, genes: Floats, path_count: int) -> Games:
        """A batch of B games with this many paths, from their genes (B, gene_count)."""
        borders = np.cumsum([1, 1, path_count - 1, path_count])
        driver_genes, share_genes, cost_genes, poi_genes, taste_genes = np.split(
            genes, borders, axis=1
        )
        first_share = share_genes.round(2)
        tastes = taste_genes.reshape(len(genes), _TYPE_COUNT, path_count) ** _TASTE_EXPONENT
        rounded_tastes = normalised(tastes).round(2)
        return Games(
            costs=self._make_costs(cost_genes),
            pois=_on_log_scale(poi_genes, self.pois).round(-1),
            shares=np.hstack([first_share, 1 - first_share]),
            preferences=normalised(rounded_tastes),
            curve=Coverage(),
            curve_parameter=_on_log_scale(driver_genes, self.drivers).round(-2),
        )

    def _make_costs(self, genes: Floats) -> Floats:
        """Costs (B, k) that rise from a free first path, from genes (B, k − 1).

        No two tie, since a tie can make every flow an equilibrium.
        """
        gap, max_cost = self.costs
        # Costs are counted in whole gaps until the last line.
        multiples = np.sort(_on_log_scale(genes, self.costs) / gap, axis=1).round()
        ranks = np.arange(genes.shape[1])
        # Raise each cost to at least one gap above the one before it.
        untied = np.maximum.accumulate(multiples - ranks, axis=1) + ranks
        # Leave room under the highest cost for the dearer paths.
        ceilings = round(max_cost / gap) - ranks[::-1]
        free_path = np.zeros((len(genes), 1))
        return np.hstack([free_path, gap * np.minimum(untied, ceilings)]).round(6)


ANY_GAME = GameSpace(drivers=(1000, 20_000), pois=(500, 5000), costs=(1, 500))
# One curve for all paths, and costs within about 1% of U(1).
AS_THE_PAPER_ASSUMES = GameSpace(drivers=(100, 20_000), pois=(1000, 1000), costs=(0.01, 1))


def _on_log_scale(genes: Floats, limits: tuple[float, float]) -> Floats:
    """Map genes onto a range, on a log scale: 0 gives its low end, and 1 its high end."""
    low, high = limits
    return low * (high / low) ** genes


def scenario_of(games: Games, row: int) -> Scenario:
    """One game of a batch as a scenario, with shares and tastes in per cent.

    A type that has no drivers is left out.
    """
    paths = []
    for j, (cost, pois) in enumerate(zip(games.costs[row], games.pois[row], strict=True)):
        paths.append(Path(f"Path {j + 1}", float(cost), int(pois)))

    types: list[UserType] = []
    for share, tastes in zip(games.shares[row], games.preferences[row], strict=True):
        if share > 0:
            taste_percents = (100 * tastes).round(6).tolist()
            types.append(UserType(f"Type {len(types) + 1}", round(100 * share), taste_percents))

    driver_count = int(games.curve_parameter[row, 0])
    return Scenario(paths, types, Coverage(driver_count))
