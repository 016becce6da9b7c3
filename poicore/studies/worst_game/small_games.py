"""The small games among which a worst one is sought, each made from numbers between 0 and 1.

The numbers are rounded as a person would write them, so that a witness is easy to read.
"""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats, normalised
from poicore.curves import Coverage
from poicore.games import Games
from poicore.scenario import Path, Scenario, UserType

TYPES = 2
MAX_SEARCH_PATHS = 12
LOPSIDED = 3  # a taste is a number to this power, since bad games have lopsided tastes


def gene_count(paths: int) -> int:
    """How many numbers make a game: drivers, share, costs but the free one, PoIs, and tastes."""
    return 2 + (paths - 1) + paths + TYPES * paths


def harsh_genes(random: np.random.Generator, count: int, paths: int) -> Floats:
    """Random rows of genes, of which many are at 0 or 1, since bad games lie at the edges.

    They lean toward few drivers and dear fuel, where a driver on the wrong path costs most.
    """
    drivers = random.uniform(-1, 1.3, (count, 1))
    share = random.uniform(-0.5, 1.5, (count, 1))
    costs = random.uniform(0, 3, (count, paths - 1))
    pois_and_tastes = random.uniform(-0.5, 1.5, (count, paths + TYPES * paths))
    return np.hstack([drivers, share, costs, pois_and_tastes]).clip(0, 1)


@dataclass(frozen=True)
class Space:
    """Games of two types on the paper's curve. Each range is covered on a log scale."""

    drivers: tuple[float, float]
    pois: tuple[float, float]
    costs: tuple[float, float]  # the first is also the least gap between two costs

    def games(self, genes: Floats, paths: int) -> Games:
        """A game for each row of `gene_count(paths)` numbers."""
        borders = np.cumsum([1, 1, paths - 1, paths])
        drivers, share, costs, pois, tastes = np.split(genes, borders, axis=1)
        tastes = tastes.reshape(len(genes), TYPES, paths) ** LOPSIDED
        return Games(
            costs=self._costs(costs),
            pois=_between(self.pois, pois).round(-1),
            shares=np.hstack([share.round(2), 1 - share.round(2)]),
            preferences=normalised(normalised(tastes).round(2)),
            curve=Coverage(),
            curve_parameter=_between(self.drivers, drivers).round(-2),
        )

    def _costs(self, genes: Floats) -> Floats:
        """Rising from a free path. None tie, since a tie can make every flow an equilibrium."""
        gap = self.costs[0]
        steps = np.sort(_between(self.costs, genes) / gap, axis=1).round()
        places = np.arange(genes.shape[1])
        untied = np.maximum.accumulate(steps - places, axis=1) + places
        most = round(self.costs[1] / gap) - places[::-1]
        free = np.zeros((len(genes), 1))
        return np.hstack([free, gap * np.minimum(untied, most)]).round(6)


ANY_GAME = Space(drivers=(1000, 20_000), pois=(500, 5000), costs=(1, 500))
# One curve for all paths, and costs within about 1% of U(1).
AS_THE_PAPER_ASSUMES = Space(drivers=(100, 20_000), pois=(1000, 1000), costs=(0.01, 1))


def _between(limits: tuple[float, float], genes: Floats) -> Floats:
    low, high = limits
    return low * (high / low) ** genes


def scenario_of(games: Games, row: int) -> Scenario:
    """One of these games, with shares and tastes in per cent. An absent type is left out."""
    paths = []
    for j, (cost, pois) in enumerate(zip(games.costs[row], games.pois[row], strict=True)):
        paths.append(Path(f"Path {j + 1}", float(cost), int(pois)))
    types: list[UserType] = []
    for share, tastes in zip(games.shares[row], games.preferences[row], strict=True):
        if share > 0:
            percents = (100 * tastes).round(6).tolist()
            types.append(UserType(f"Type {len(types) + 1}", round(100 * share), percents))
    return Scenario(paths, types, Coverage(int(games.curve_parameter[row, 0])))
