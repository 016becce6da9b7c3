"""Search small games for the one in which a mechanism delivers least.

A price of anarchy is a least value over all games, so a search can only bound it from above.
The measure here is what is delivered: welfare, minus the value of the PoIs that are hidden.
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
from poicore.mechanisms.user_rule import Rule
from poicore.optimum import optimal_flow, optimal_welfare
from poicore.results import Optimum, Outcome, ratio, read_only
from poicore.scenario import Scenario
from poicore.solver import bad_equilibrium, equilibrium_of_each
from poicore.studies.worst_game import small_games
from poicore.studies.worst_game.small_games import ANY_GAME, AS_THE_PAPER_ASSUMES, MAX_SEARCH_PATHS

DEFAULT_PATH_COUNTS = (2, 3, 4)
GAMES_PER_ROUND = 64
REFINING_ROUNDS = 3  # rounds that vary the worst games so far
PARENT_COUNT = 4  # how many of the worst games are varied
MUTATION_RATE = 1 / 3  # the chance that a gene is moved
MUTATION_SIZES = (0.1, 0.3, 1.0)  # standard deviations, of which each varied game draws one
# A game counts only if its optimum is at least this part of its highest cost. Where even the
# optimum is next to nothing, any waste gives a huge negative ratio, which says nothing of the rule.
MIN_OPTIMUM_PER_COST = 0.5
RATIO_TOLERANCE = 1e-7  # a game with more paths must be worse by this much, or the simpler is kept


@dataclass(frozen=True, eq=False)
class WorstGame:
    """A game in which a mechanism does badly.

    Its price of anarchy is at most `ratio` if hidden PoIs count as lost, and at most
    `welfare_ratio` if it is measured on welfare, as in the paper.
    """

    scenario: Scenario
    ratio: float  # what the worst equilibrium delivers, over the optimum
    outcome: Outcome  # that equilibrium
    optimum: Optimum

    @property
    def welfare_ratio(self) -> float:
        """The same equilibrium's welfare, over the optimum."""
        return self.outcome.welfare / self.optimum.welfare

    def __repr__(self) -> str:
        ratios = f"ratio={self.ratio:.4g}, welfare_ratio={self.welfare_ratio:.4g}"
        return f"WorstGame({ratios}, scenario={self.scenario})"


@dataclass(frozen=True)
class SearchProgress:
    """How far a search has come, and the worst game that it has found so far."""

    fraction_done: float  # exactly 1 once the search is over
    games_tried: int
    worst: WorstGame | None  # None until an equilibrium is found in one of those games


def worst_game(
    mechanism: str | Rule,
    seed: int = 0,
    *,
    paths: int | Iterable[int] = DEFAULT_PATH_COUNTS,
    as_in_paper: bool = False,
) -> WorstGame:
    """Search small games for the one in which a mechanism does worst.

    A game's score is what its worst equilibrium delivers (welfare, minus the value of the PoIs that
    are hidden from drivers) as a share of the optimum. The lowest score bounds the price of anarchy
    on that measure. The paper's measure is welfare alone, which can be far higher in the same game.

    Args:
        mechanism: A name, such as "asp", or a `Rule`.
        seed: The same seed gives the same game.
        paths: The numbers of paths to try, each from 2 to 12.
        as_in_paper: Whether to keep to the games that the paper's guarantees assume, in which all
            paths have the same number of PoIs and costs are small.

    Returns:
        A `WorstGame`, with the `scenario`, its worst equilibrium as `outcome`, its `optimum`, the
        score as `ratio`, and that equilibrium's share of the optimal welfare as `welfare_ratio`.

    >>> worst = worst_game("air")
    >>> round(worst.ratio, 2), round(worst.welfare_ratio, 2)
    (0.0, 1.0)
    """
    *_, result = search_in_rounds(mechanism, seed, paths, as_in_paper)
    if result.worst is None:
        raise InputError(
            f"no equilibrium was found in any of the {result.games_tried} games searched"
        )
    return result.worst


def search_in_rounds(
    mechanism: str | Rule, seed: int, paths: int | Iterable[int], as_in_paper: bool
) -> Iterator[SearchProgress]:
    """Run the search of `worst_game`, and yield its progress after each short round.

    Each number of paths gets one round of random games. Further rounds vary the worst games so
    far, and a last step solves those in full.
    """
    path_counts = _checked_path_counts(paths)
    if not _is_integer(seed) or seed < 0:
        raise InputError(f"seed must be a whole number from 0, not {quoted(seed)}")
    rng = np.random.default_rng(seed)
    space = AS_THE_PAPER_ASSUMES if as_in_paper else ANY_GAME
    shortlists = [_Shortlist(mechanism, space, path_count) for path_count in path_counts]
    round_count = len(shortlists) + REFINING_ROUNDS
    step_count = round_count + 1  # the last step is solving in full

    for index in range(round_count):
        if index < len(shortlists):
            shortlists[index].try_random_games(rng)
        else:
            _worst_shortlist(shortlists).try_variations(rng)
        rounds_done = index + 1
        yield SearchProgress(
            fraction_done=rounds_done / step_count,
            games_tried=rounds_done * GAMES_PER_ROUND,
            worst=_worst_shortlist(shortlists).worst,
        )
    yield SearchProgress(
        fraction_done=1,
        games_tried=round_count * GAMES_PER_ROUND,
        worst=_worst_shortlist(shortlists).solve_in_full(),
    )


def _is_integer(value: object) -> bool:
    """Whether a value is of an integer type. True and False do not count."""
    return isinstance(value, Integral) and not isinstance(value, bool)


def _checked_path_counts(paths: int | Iterable[int]) -> list[int]:
    """The distinct numbers of paths to try, in rising order. Raises InputError for a bad one."""
    counts = list(paths) if isinstance(paths, Iterable) else [paths]
    all_valid = all(_is_integer(count) and 2 <= count <= MAX_SEARCH_PATHS for count in counts)
    if not counts or not all_valid:
        raise InputError(
            f"paths must be whole numbers from 2 to {MAX_SEARCH_PATHS}, not {quoted(paths)}"
        )
    return sorted(set(counts))


class _Shortlist:
    """The worst few games found so far with one number of paths, the worst first."""

    def __init__(
        self, mechanism: str | Rule, space: small_games.GameSpace, path_count: int
    ) -> None:
        self.mechanism = mechanism
        self.space = space
        self.path_count = path_count
        self.genes = np.zeros((0, small_games.gene_count(path_count)))  # a row for each game
        self.ratios = np.zeros(0)  # what each delivers, over its optimum
        self.worst: WorstGame | None = None

    @property
    def least_ratio(self) -> float:
        """The ratio of the worst game so far; infinite while there is none."""
        return self.ratios.min(initial=np.inf)

    def try_random_games(self, rng: np.random.Generator) -> None:
        """Try a round of fresh games."""
        self._try_games(small_games.random_genes(rng, GAMES_PER_ROUND, self.path_count))

    def try_variations(self, rng: np.random.Generator) -> None:
        """Try a round of copies of the listed games, each with some of its genes moved."""
        parents = self.genes[np.arange(GAMES_PER_ROUND) % len(self.genes)]
        noise = rng.normal(size=parents.shape)
        sizes = rng.choice(MUTATION_SIZES, size=(GAMES_PER_ROUND, 1))
        is_moved = rng.random(parents.shape) < MUTATION_RATE
        children = np.where(is_moved, parents + noise * sizes, parents)
        self._try_games(children.clip(0, 1))

    def _try_games(self, genes: Floats) -> None:
        """Find a bad equilibrium of each row's game, and keep the worst games, old or new."""
        games = self.space.make_games(genes, self.path_count)
        audit = bad_equilibrium(fit(self.mechanism, games))
        ratios = _delivered_ratios(games, audit)
        if ratios.min() < self.least_ratio:
            self.worst = _make_worst_game(games, audit, row=int(ratios.argmin()))

        all_genes = np.concatenate([self.genes, genes])
        all_ratios = np.concatenate([self.ratios, ratios])
        worst_rows = np.argsort(all_ratios, kind="stable")[:PARENT_COUNT]
        self.genes = all_genes[worst_rows]
        self.ratios = all_ratios[worst_rows]

    def solve_in_full(self) -> WorstGame | None:
        """The worst of the listed games when each is solved as `solve` would solve it.

        If that gives no game a ratio, the worst from the quick rounds stands.
        """
        games = self.space.make_games(self.genes, self.path_count)
        audit = equilibrium_of_each(fit(self.mechanism, games), "worst")
        ratios = _delivered_ratios(games, audit)
        if np.isinf(ratios).all():
            return self.worst
        return _make_worst_game(games, audit, row=int(ratios.argmin()))


def _worst_shortlist(shortlists: list[_Shortlist]) -> _Shortlist:
    """The shortlist that holds the worst game. Of those that nearly tie, the first is taken."""
    least_ratios = [shortlist.least_ratio for shortlist in shortlists]
    nearly_worst = np.array(least_ratios) <= min(least_ratios) + RATIO_TOLERANCE
    return shortlists[int(nearly_worst.argmax())]


def _delivered_ratios(games: Games, audit: Audit) -> Floats:
    """What each of B audited equilibria delivers, over its game's optimum: (B,).

    It is infinite for a game that is unsolved, or whose optimum is too small to count.
    """
    optimum = optimal_welfare(games)
    large_enough = optimum >= MIN_OPTIMUM_PER_COST * games.costs.max(axis=1)
    return np.where(audit.certified & large_enough, ratio(audit.delivered, optimum), np.inf)


def _make_worst_game(games: Games, audit: Audit, row: int) -> WorstGame:
    """One game of a batch, with its optimum and its audited equilibrium, which is certified."""
    game = games.take([row])
    best_flow = optimal_flow(game)
    optimum = Optimum(read_only(best_flow[0]), float(game.welfare(best_flow)[0]))

    outcome = Outcome.of(audit, row)
    assert outcome is not None
    # The scenario leaves out a type that has no drivers, so the outcome must too.
    has_drivers = game.shares[0] > 0
    outcome = replace(outcome, flow_by_type=read_only(outcome.flow_by_type[has_drivers]))
    return WorstGame(
        scenario=small_games.scenario_of(games, row),
        ratio=outcome.delivered / optimum.welfare,
        outcome=outcome,
        optimum=optimum,
    )
