"""The paper's two experiments on random games, and a third that varies the number of paths.

Each experiment takes a mechanism's name, the number of games to draw for each cell or point, a
seed, which equilibrium to measure, and a function to call with the fraction done. Games of one size
are solved in batches.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from poicore.arrays import Floats
from poicore.games import Games
from poicore.geo.city import DEFAULT_MAX_COST
from poicore.mechanisms import mechanism
from poicore.optimum import optimal_welfare
from poicore.results import ratio, read_only
from poicore.sandbox.rescaling import with_path_weight, with_top_weight
from poicore.solver import Which, equilibrium_of_each
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.random_games import draw_games

# The values that the experiments run over.
HEATMAP_WEIGHTS = np.arange(30, 80, 5) / 100  # a game's greatest utility weight, max_j a_j
HEATMAP_COSTS = np.arange(10, 110, 10)  # a game's greatest cost
CHEAP_WEIGHTS = np.linspace(1 / 6, 3 / 4, 8)  # the utility weight of the cheapest path
PATH_COUNTS = np.arange(2, 13)

DEFAULT_DRAWS = 20
PAGE_DRAWS = 200  # enough for a standard error of about half a point, so that a trend shows
DEFAULT_SEED = 0
MAX_DRAWS = 2000

# Games solved at once, to bound memory. The worst and the best equilibrium take more of it.
_MAX_BATCH_FOR_TYPICAL = 2000
_MAX_BATCH_FOR_EXTREMES = 500

Measure = Literal["welfare", "delivered"]
OnProgress = Callable[[float], object]


@dataclass(frozen=True, eq=False)
class Sample:
    """One mechanism's results on many random games.

    The arrays have one shape: an axis for each thing that the experiment varies, and last the
    draws. Welfare and delivered are NaN for a game with no certified equilibrium. A `Measure` and a
    `Benchmark` each name one of the arrays.
    """

    welfare: Floats
    delivered: Floats
    optimum: Floats  # the optimal welfare
    ub: Floats  # the paper's upper bound on it

    def ratios(self, measure: Measure, benchmark: Benchmark) -> Floats:
        """The measure over the benchmark in each game; NaN where that is undefined."""
        return ratio(getattr(self, measure), getattr(self, benchmark))

    def mean(self, measure: Measure, benchmark: Benchmark) -> Floats:
        """The mean of the defined `ratios` over the draws; NaN where none is defined."""
        ratios = np.ma.masked_invalid(self.ratios(measure, benchmark))
        return ratios.mean(axis=-1).filled(np.nan)

    def standard_error(self, measure: Measure, benchmark: Benchmark) -> Floats:
        """The standard error of `mean`; NaN where fewer than two ratios are defined."""
        ratios = np.ma.masked_invalid(self.ratios(measure, benchmark))
        degrees_of_freedom = np.ma.masked_less(ratios.count(axis=-1) - 1, 1)
        return np.ma.sqrt(ratios.var(axis=-1) / degrees_of_freedom).filled(np.nan)

    def percentile_band(self, measure: Measure, benchmark: Benchmark) -> Floats:
        """The 10th and the 90th percentile of `ratios` over the draws, along a new first axis."""
        return np.nanpercentile(self.ratios(measure, benchmark), [10, 90], axis=-1)

    @property
    def unsolved_count(self) -> int:
        """How many of the games have no certified equilibrium."""
        return int(np.isnan(self.welfare).sum())


Experiment = Callable[..., Sample]  # `heatmap`, `by_cheap_weight` or `by_path_count`


def _ignore_progress(fraction: float) -> None:
    """Do nothing, for a caller that shows no progress."""


def heatmap_games(draws: int, seed: int) -> Games:
    """Draw the heatmap's games, `draws` for each cell, ordered by weight and then by cost."""
    top_weights, max_costs, _ = np.meshgrid(
        HEATMAP_WEIGHTS, HEATMAP_COSTS, np.arange(draws), indexing="ij"
    )
    games = draw_games(np.random.default_rng(seed), max_costs.ravel().astype(float))
    preferences = with_top_weight(games.shares, games.preferences, top_weights.ravel())
    return replace(games, preferences=preferences)


def heatmap(
    name: str,
    draws: int,
    seed: int,
    which: Which = "typical",
    progress: OnProgress = _ignore_progress,
) -> Sample:
    """Run a mechanism over HEATMAP_WEIGHTS × HEATMAP_COSTS. Arrays are (weights, costs, draws)."""
    shape = (len(HEATMAP_WEIGHTS), len(HEATMAP_COSTS), draws)
    return _solve_sample([heatmap_games(draws, seed)], shape, name, which, progress)


def by_cheap_weight(
    name: str,
    draws: int,
    seed: int,
    which: Which = "typical",
    progress: OnProgress = _ignore_progress,
) -> Sample:
    """Run a mechanism with the cheapest path at each of CHEAP_WEIGHTS: arrays (weights, draws)."""
    target_weights = np.repeat(CHEAP_WEIGHTS, draws)
    max_costs = np.full(len(target_weights), float(DEFAULT_MAX_COST))
    games = draw_games(np.random.default_rng(seed), max_costs)
    is_cheapest = (games.costs == 0).astype(float)
    preferences = with_path_weight(games.shares, games.preferences, is_cheapest, target_weights)
    games = replace(games, preferences=preferences)
    shape = (len(CHEAP_WEIGHTS), draws)
    return _solve_sample([games], shape, name, which, progress)


def by_path_count(
    name: str,
    draws: int,
    seed: int,
    which: Which = "typical",
    progress: OnProgress = _ignore_progress,
) -> Sample:
    """Run a mechanism at each of PATH_COUNTS, with weights as drawn: arrays (counts, draws)."""
    rng = np.random.default_rng(seed)
    max_costs = np.full(draws, float(DEFAULT_MAX_COST))
    groups = [draw_games(rng, max_costs, int(path_count)) for path_count in PATH_COUNTS]
    shape = (len(PATH_COUNTS), draws)
    return _solve_sample(groups, shape, name, which, progress)


def _solve_sample(
    groups: Sequence[Games], shape: tuple[int, ...], name: str, which: Which, progress: OnProgress
) -> Sample:
    """Solve every game of every group under the named mechanism, and give the results a shape."""
    batch_size = _MAX_BATCH_FOR_TYPICAL if which == "typical" else _MAX_BATCH_FOR_EXTREMES
    batch_starts = [
        (group, start) for group in groups for start in range(0, len(group), batch_size)
    ]
    welfare = []
    delivered = []
    optimum = []
    ub = []
    for batches_done, (group, start) in enumerate(batch_starts):
        progress(batches_done / len(batch_starts))
        stop = min(start + batch_size, len(group))
        games = group.take(np.arange(start, stop))
        audit = equilibrium_of_each(mechanism(name)(games), which)
        welfare.append(audit.welfare)
        delivered.append(audit.delivered)
        optimum.append(optimal_welfare(games))
        ub.append(games.upper_bound())
    progress(1)

    def join(batches: list[Floats]) -> Floats:
        return read_only(np.concatenate(batches).reshape(shape))

    return Sample(join(welfare), join(delivered), join(optimum), join(ub))


def heatmap_rows(name: str, sample: Sample) -> list[dict[str, object]]:
    """A CSV row for each cell of a heatmap's sample, as `poicore sweep` prints them."""
    means_by_column = {
        f"{measure}_over_{benchmark}": sample.mean(measure, benchmark)
        for benchmark in ("ub", "optimum")
        for measure in ("welfare", "delivered")
    }
    rows = []
    for weight_index, weight in enumerate(HEATMAP_WEIGHTS):
        for cost_index, cost in enumerate(HEATMAP_COSTS):
            row = {"mechanism": name, "max_weight": float(weight), "max_cost": int(cost)}
            for column, means in means_by_column.items():
                row[column] = float(means[weight_index, cost_index])
            rows.append(row)
    return rows
