"""The paper's two experiments on random games, and a third that varies the number of paths.

Each experiment takes a mechanism, the number of games to draw for each cell or point, a seed, which
equilibrium to measure, and a function to call with the fraction done. Games of one size are solved
in batches.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from poicore.arrays import Floats
from poicore.games import Games
from poicore.geo.city import DEFAULT_MAX_COST
from poicore.mechanisms import fit
from poicore.mechanisms.user_rule import Rule
from poicore.optimum import optimal_welfare
from poicore.results import ratio, read_only
from poicore.sandbox.rescaling import with_path_weight, with_top_weight
from poicore.solver import Which, equilibrium_of_each
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.random_games import draw_games, with_favourite

# The values that the experiments run over.
HEATMAP_WEIGHTS = np.arange(30, 80, 5) / 100  # a game's greatest utility weight, max_j a_j
HEATMAP_COSTS = np.arange(10, 110, 10)  # a game's greatest cost
CHEAP_WEIGHTS = np.linspace(1 / 6, 3 / 4, 8)  # the utility weight of the cheapest path
# The utility weight of the favourite among the other paths, when the cheapest path's is 1/6.
FAVOURITE_WEIGHTS = (0.2, 0.3, 0.4, 0.5, 0.6, 0.75)
PATH_COUNTS = np.arange(2, 13)

DEFAULT_DRAWS = 20
PAGE_DRAWS = 200  # enough for a standard error of about half a point, so that a trend shows
DEFAULT_SEED = 0
MAX_DRAWS = 2000

# Games solved at once, to bound memory. The worst and the best equilibrium take more of it.
_MAX_BATCH_FOR_TYPICAL = 2000
_MAX_BATCH_FOR_EXTREMES = 500

Measure = Literal["welfare", "delivered", "mean_payoff", "floor"]
OnProgress = Callable[[float], object]


@dataclass(frozen=True, eq=False)
class Sample:
    """One mechanism's results on many random games.

    The arrays have one shape: an axis for each thing that the experiment varies, and last the
    draws. The first three are NaN for a game with no certified equilibrium, and the others do not
    depend on the mechanism. A `Measure` and a `Benchmark` each name one of the arrays.
    """

    welfare: Floats
    delivered: Floats
    mean_payoff: Floats  # what drivers get
    floor: Floats  # see `one_path_floor`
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


Experiment = Callable[..., Sample]  # `heatmap`, `by_path_count` and the like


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
    mechanism: str | Rule,
    draws: int,
    seed: int,
    which: Which = "typical",
    progress: OnProgress = _ignore_progress,
) -> Sample:
    """Run a mechanism over HEATMAP_WEIGHTS × HEATMAP_COSTS. Arrays are (weights, costs, draws)."""
    shape = (len(HEATMAP_WEIGHTS), len(HEATMAP_COSTS), draws)
    return _solve_sample([heatmap_games(draws, seed)], shape, mechanism, which, progress)


def _games_at_default_cost(count: int, seed: int) -> Games:
    return draw_games(np.random.default_rng(seed), np.full(count, float(DEFAULT_MAX_COST)))


def _reweighted(games: Games, cheap_weights: Floats, favourite_weight: float | None) -> Games:
    """The games with the cheapest path at these weights (B,), and perhaps with a favourite path.

    `favourite_weight` is the favourite's while the cheapest has 1/6. The favourite keeps its part
    of the rest as the cheapest path gains weight. With None, the other paths stay as drawn.
    """
    if favourite_weight is not None:
        part_of_the_rest = favourite_weight / (1 - CHEAP_WEIGHTS[0])
        return with_favourite(games, cheap_weights, part_of_the_rest)
    is_cheapest = (games.costs == 0).astype(float)
    preferences = with_path_weight(games.shares, games.preferences, is_cheapest, cheap_weights)
    return replace(games, preferences=preferences)


@dataclass(frozen=True)
class ByCheapWeight:
    """The experiment that gives the cheapest path each of CHEAP_WEIGHTS: arrays (weights, draws).

    It is a class so that two with the same favourite's weight are equal, and share a cached result.
    """

    favourite_weight: float | None = None

    def __call__(
        self,
        mechanism: str | Rule,
        draws: int,
        seed: int,
        which: Which = "typical",
        progress: OnProgress = _ignore_progress,
    ) -> Sample:
        drawn = _games_at_default_cost(len(CHEAP_WEIGHTS) * draws, seed)
        games = _reweighted(drawn, np.repeat(CHEAP_WEIGHTS, draws), self.favourite_weight)
        return _solve_sample([games], (len(CHEAP_WEIGHTS), draws), mechanism, which, progress)


def by_favourite_weight(
    mechanism: str | Rule,
    draws: int,
    seed: int,
    which: Which = "typical",
    progress: OnProgress = _ignore_progress,
) -> Sample:
    """Run a mechanism with the cheapest path at 1/6, as drawn and then at each FAVOURITE_WEIGHTS.

    Arrays are (1 + weights, draws). Each row has the games of `ByCheapWeight`'s first point.
    """
    drawn = _games_at_default_cost(len(CHEAP_WEIGHTS) * draws, seed).take(np.arange(draws))
    cheap_weights = np.full(draws, CHEAP_WEIGHTS[0])
    groups = [_reweighted(drawn, cheap_weights, weight) for weight in (None, *FAVOURITE_WEIGHTS)]
    return _solve_sample(groups, (len(groups), draws), mechanism, which, progress)


def by_path_count(
    mechanism: str | Rule,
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
    return _solve_sample(groups, shape, mechanism, which, progress)


def one_path_floor(games: Games) -> Floats:
    """A pessimistic estimate of welfare (B,): a₁ U₁(½) − max c, where path 1 has the most weight.

    It puts half the drivers on that path, counts no other path's PoIs, and charges everyone the
    highest cost. The paper's proof for ASP uses such a floor.
    """
    value_with_half = games.weights * games.gathered(np.full_like(games.costs, 0.5))
    first_path = games.weights.argmax(axis=1)
    return value_with_half[np.arange(len(games)), first_path] - games.costs.max(axis=1)


def _solve_sample(
    groups: Sequence[Games],
    shape: tuple[int, ...],
    mechanism: str | Rule,
    which: Which,
    progress: OnProgress,
) -> Sample:
    """Solve every game of every group under the mechanism, and give the results a shape."""
    batch_size = _MAX_BATCH_FOR_TYPICAL if which == "typical" else _MAX_BATCH_FOR_EXTREMES
    batch_starts = [
        (group, start) for group in groups for start in range(0, len(group), batch_size)
    ]
    batches = []
    for batches_done, (group, start) in enumerate(batch_starts):
        progress(batches_done / len(batch_starts))
        stop = min(start + batch_size, len(group))
        games = group.take(np.arange(start, stop))
        audit = equilibrium_of_each(fit(mechanism, games), which)
        batches.append(
            {
                "welfare": audit.welfare,
                "delivered": audit.delivered,
                "mean_payoff": audit.mean_payoff,
                "floor": one_path_floor(games),
                "optimum": optimal_welfare(games),
                "ub": games.upper_bound(),
            }
        )
    progress(1)

    def joined(field: str) -> Floats:
        return read_only(np.concatenate([batch[field] for batch in batches]).reshape(shape))

    return Sample(**{field: joined(field) for field in batches[0]})
