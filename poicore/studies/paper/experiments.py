"""The paper's experiments, and one that it lacks. All games of a size are solved as one batch."""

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
from poicore.solver import Which, equilibrium
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.random_games import draw_games

MAX_WEIGHTS = np.arange(30, 80, 5) / 100
MAX_COSTS = np.arange(10, 110, 10)
CHEAP_WEIGHTS = np.linspace(1 / 6, 3 / 4, 8)
PATH_COUNTS = np.arange(2, 13)
DEFAULT_DRAWS = 20
PAGE_DRAWS = 200  # enough for a standard error of about half a point, so that a trend shows
DEFAULT_SEED = 0
MAX_DRAWS = 2000
BATCH = 2000  # larger sweeps go in slices of this many games, to bound memory

Measure = Literal["welfare", "delivered"]
OnProgress = Callable[[float], object]


@dataclass(frozen=True, eq=False)
class Sample:
    """One mechanism on many games. The last axis runs over the draws; NaN where uncertified."""

    welfare: Floats
    delivered: Floats
    optimum: Floats
    ub: Floats

    def ratios(self, measure: Measure, benchmark: Benchmark) -> Floats:
        return ratio(getattr(self, measure), getattr(self, benchmark))

    def mean(self, measure: Measure, benchmark: Benchmark) -> Floats:
        return np.ma.masked_invalid(self.ratios(measure, benchmark)).mean(axis=-1).filled(np.nan)

    def error(self, measure: Measure, benchmark: Benchmark) -> Floats:
        """The standard error of the mean; NaN with one draw."""
        ratios = np.ma.masked_invalid(self.ratios(measure, benchmark))
        return np.ma.sqrt(
            ratios.var(axis=-1) / np.ma.masked_less(ratios.count(axis=-1) - 1, 1)
        ).filled(np.nan)

    def band(self, measure: Measure, benchmark: Benchmark) -> Floats:
        """The 10th and 90th percentiles of the draws."""
        return np.nanpercentile(self.ratios(measure, benchmark), [10, 90], axis=-1)

    @property
    def unsolved(self) -> int:
        return int(np.isnan(self.welfare).sum())


Experiment = Callable[..., Sample]  # `heatmap`, `by_cheap_weight` or `by_path_count`


def _sample(
    batches: Sequence[Games], shape: tuple[int, ...], name: str, which: Which, progress: OnProgress
) -> Sample:
    size = BATCH if which == "typical" else BATCH // 4
    slices = [(games, start) for games in batches for start in range(0, len(games), size)]
    columns = []
    for done, (whole, start) in enumerate(slices):
        progress(done / len(slices))
        games = whole.take(np.arange(start, min(start + size, len(whole))))
        audit, best = equilibrium(mechanism(name)(games), which), optimal_welfare(games)
        columns.append([audit.welfare, audit.delivered, best, games.upper_bound()])
    progress(1)
    return Sample(
        *(read_only(np.concatenate(column).reshape(shape)) for column in zip(*columns, strict=True))
    )


def _quiet(fraction: float) -> None:
    """Progress that nobody watches."""


def grid_games(draws: int, seed: int) -> Games:
    """Fresh draws for every cell, ordered by maximum weight, then maximum cost."""
    weights, costs, _ = np.meshgrid(MAX_WEIGHTS, MAX_COSTS, np.arange(draws), indexing="ij")
    games = draw_games(np.random.default_rng(seed), costs.ravel().astype(float))
    return replace(
        games, preferences=with_top_weight(games.shares, games.preferences, weights.ravel())
    )


def heatmap(
    name: str, draws: int, seed: int, which: Which = "typical", progress: OnProgress = _quiet
) -> Sample:
    """Over MAX_WEIGHTS × MAX_COSTS."""
    shape = len(MAX_WEIGHTS), len(MAX_COSTS), draws
    return _sample([grid_games(draws, seed)], shape, name, which, progress)


def by_cheap_weight(
    name: str, draws: int, seed: int, which: Which = "typical", progress: OnProgress = _quiet
) -> Sample:
    """Over CHEAP_WEIGHTS, the utility weight of the cheapest path."""
    targets = np.repeat(CHEAP_WEIGHTS, draws)
    games = draw_games(np.random.default_rng(seed), np.full(len(targets), float(DEFAULT_MAX_COST)))
    table = with_path_weight(games.shares, games.preferences, (games.costs == 0) * 1.0, targets)
    return _sample([replace(games, preferences=table)], (-1, draws), name, which, progress)


def by_path_count(
    name: str, draws: int, seed: int, which: Which = "typical", progress: OnProgress = _quiet
) -> Sample:
    """Over PATH_COUNTS, with the weights as drawn."""
    random, costs = np.random.default_rng(seed), np.full(draws, float(DEFAULT_MAX_COST))
    batches = [draw_games(random, costs, int(paths)) for paths in PATH_COUNTS]
    return _sample(batches, (-1, draws), name, which, progress)


def heatmap_rows(name: str, sample: Sample) -> list[dict[str, object]]:
    """What `poicore sweep` prints."""
    means = {
        f"{measure}_over_{benchmark}": sample.mean(measure, benchmark)
        for benchmark in ("ub", "optimum")
        for measure in ("welfare", "delivered")
    }
    return [
        {
            "mechanism": name,
            "max_weight": float(weight),
            "max_cost": int(cost),
            **{column: float(values[row, column_at]) for column, values in means.items()},
        }
        for row, weight in enumerate(MAX_WEIGHTS)
        for column_at, cost in enumerate(MAX_COSTS)
    ]
