"""Search small games for the one in which a mechanism delivers least.

A price of anarchy is a least value over all games, so a search can only bound it from above.
docs/algorithms.md describes the method.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from numbers import Integral

import numpy as np

from poicore.arrays import Floats
from poicore.checker import Audit
from poicore.errors import InputError, quoted
from poicore.games import Games
from poicore.mechanisms import fit
from poicore.mechanisms.rule import Rule
from poicore.optimum import optimal_flow, optimal_welfare
from poicore.results import Optimum, Outcome, ratio, read_only
from poicore.scenario import Scenario
from poicore.solver import bad_equilibrium, equilibrium
from poicore.studies.worst_game import small_games
from poicore.studies.worst_game.small_games import ANY_GAME, AS_THE_PAPER_ASSUMES, MAX_SEARCH_PATHS

DEFAULT_PATH_COUNTS = (2, 3, 4)
POPULATION = 64  # games in a round
REFINEMENTS = 3  # rounds that vary the worst games so far
PARENTS = 4  # how many of those
STEP_SIZES = (0.1, 0.3, 1.0)
# As a part of the highest cost. Where even the optimum is next to nothing, any waste at all gives a
# huge negative ratio, which says nothing of the rule.
LEAST_OPTIMUM = 0.5
NO_WORSE = 1e-7  # a game with more paths must do worse by this much, or the simpler one is kept


@dataclass(frozen=True, eq=False)
class WorstGame:
    """A game in which a mechanism does badly. Its price of anarchy is at most `ratio`."""

    scenario: Scenario
    ratio: float  # what the worst equilibrium delivers, over the optimum
    outcome: Outcome  # that equilibrium
    optimum: Optimum

    def __repr__(self) -> str:
        return f"WorstGame(ratio={self.ratio:.4g}, scenario={self.scenario})"


@dataclass(frozen=True)
class SearchProgress:
    done: float  # from 0 to 1
    games: int  # how many have been tried
    worst: WorstGame | None  # None until an equilibrium is found in one of them


def worst_game(
    mechanism: str | Rule,
    seed: int = 0,
    *,
    paths: int | Iterable[int] = DEFAULT_PATH_COUNTS,
    as_in_paper: bool = False,
) -> WorstGame:
    """The small game found in which a mechanism's worst equilibrium delivers the least share.

    `paths` are the numbers of paths to try. `as_in_paper` keeps to the games that the paper's
    guarantees assume: one curve for all paths, and small costs. The same seed gives the same game.
    """
    *_, last = search_in_rounds(mechanism, seed, paths, as_in_paper)
    if last.worst is None:
        raise InputError(f"no equilibrium was found in any of the {last.games} games searched")
    return last.worst


def search_in_rounds(
    mechanism: str | Rule, seed: int, paths: int | Iterable[int], as_in_paper: bool
) -> Iterator[SearchProgress]:
    """`worst_game`, one short round at a time."""
    sizes = _checked_sizes(paths)
    if not _is_whole(seed) or seed < 0:
        raise InputError(f"seed must be a whole number from 0, not {quoted(seed)}")
    random = np.random.default_rng(seed)
    space = AS_THE_PAPER_ASSUMES if as_in_paper else ANY_GAME
    families = [_Family(mechanism, space, size) for size in sizes]
    rounds = len(families) + REFINEMENTS

    for done in range(rounds):
        if done < len(families):
            families[done].explore(random)
        else:
            _leader(families).refine(random)
        yield SearchProgress(
            (done + 1) / (rounds + 1), (done + 1) * POPULATION, _leader(families).worst
        )
    yield SearchProgress(1, rounds * POPULATION, _leader(families).confirmed())


def _is_whole(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _checked_sizes(paths: int | Iterable[int]) -> list[int]:
    sizes = list(paths) if isinstance(paths, Iterable) else [paths]
    if not sizes or not all(_is_whole(size) and 2 <= size <= MAX_SEARCH_PATHS for size in sizes):
        raise InputError(
            f"paths must be whole numbers from 2 to {MAX_SEARCH_PATHS}, not {quoted(paths)}"
        )
    return sorted(set(sizes))


class _Family:
    """The worst few games so far with one number of paths, as rows of genes, the worst first."""

    def __init__(self, mechanism: str | Rule, space: small_games.Space, paths: int) -> None:
        self.mechanism = mechanism
        self.space = space
        self.paths = paths
        self.genes = np.zeros((0, small_games.gene_count(paths)))
        self.ratios = np.zeros(0)
        self.worst: WorstGame | None = None

    def explore(self, random: np.random.Generator) -> None:
        """Try fresh games."""
        self._try(small_games.harsh_genes(random, POPULATION, self.paths))

    def refine(self, random: np.random.Generator) -> None:
        """Try the worst games so far, each with about a third of its genes moved."""
        parents = self.genes[np.arange(POPULATION) % len(self.genes)]
        steps = random.normal(size=parents.shape) * random.choice(STEP_SIZES, (POPULATION, 1))
        moved = random.random(parents.shape) < 1 / 3
        self._try(np.where(moved, parents + steps, parents).clip(0, 1))

    def _try(self, genes: Floats) -> None:
        games = self.space.games(genes, self.paths)
        audit = bad_equilibrium(fit(self.mechanism, games))
        ratios = _ratios(games, audit)
        if ratios.min() < self.ratios.min(initial=np.inf):
            self.worst = _witness(games, audit, int(ratios.argmin()))
        genes = np.concatenate([self.genes, genes])
        ratios = np.concatenate([self.ratios, ratios])
        kept = np.argsort(ratios, kind="stable")[:PARENTS]
        self.genes = genes[kept]
        self.ratios = ratios[kept]

    def confirmed(self) -> WorstGame | None:
        """The worst of these games when each is solved in full, as `solve` would."""
        games = self.space.games(self.genes, self.paths)
        audit = equilibrium(fit(self.mechanism, games), "worst")
        ratios = _ratios(games, audit)
        if np.isinf(ratios).all():
            return self.worst
        return _witness(games, audit, int(ratios.argmin()))


def _leader(families: list[_Family]) -> _Family:
    records = [family.ratios.min(initial=np.inf) for family in families]
    near_the_record = np.array(records) <= min(records) + NO_WORSE
    return families[int(near_the_record.argmax())]


def _ratios(games: Games, audit: Audit) -> Floats:
    """Delivered over the optimum; infinite for a game that is unsolved, or does not count."""
    optimum = optimal_welfare(games)
    counts = audit.certified & (optimum >= LEAST_OPTIMUM * games.costs.max(axis=1))
    return np.where(counts, ratio(audit.delivered, optimum), np.inf)


def _witness(games: Games, audit: Audit, row: int) -> WorstGame:
    game = games.take([row])
    flow = optimal_flow(game)
    optimum = Optimum(read_only(flow[0]), float(game.welfare(flow)[0]))
    outcome = Outcome.of(audit, row)
    assert outcome is not None
    scenario = small_games.scenario_of(games, row)
    present = game.shares[0] > 0
    outcome = replace(outcome, flow_by_type=read_only(outcome.flow_by_type[present]))
    return WorstGame(scenario, outcome.delivered / optimum.welfare, outcome, optimum)
