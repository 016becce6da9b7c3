"""How the equilibria of the mechanisms that limit access are found.

Shapes: B games, m types, k paths. A "ranked" array has its paths in the paper's order.
"""

from abc import abstractmethod
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from poicore.arrays import Floats, Ints, Strings, log, normalised
from poicore.checker import Audit
from poicore.equilibria.logit_path import logit_limit
from poicore.equilibria.two_path_enumeration import RestPoint, rest_points
from poicore.games import Games, PathOrder
from poicore.mechanisms.base import Mechanism, Proposal, single_path_flows

# Restarts for a lost logit path. A prior is in logs, so a tilt of 5 favours a path e⁵ to 1.
_SPARE_FREE_PATH_PRIOR = -200.0  # all but shuts a free path that comes after another
_TILT_ANGLE = 2.4  # the golden angle: its multiples' cosines never repeat, so they break every tie
_SLIGHT_TILT = 1e-3
_STRONG_TILT = 5

# Starts of the search for the worst and the best.
_MAX_FAVOURED_PATHS = 6  # so many of the heaviest paths each get a start that favours it
_FAVOURED_PATH_PRIOR = 25
_COST_TILTS = (-20, 10)  # times a path's cost over the mean: to the cheap, and to the costly
_NEARLY_EMPTY = 1e-12  # the other paths' flow in the start on the cheapest ones


class LogitStart(NamedTuple):
    """Where to start following the logit path, and how carefully."""

    method: str  # what a result that is found from here reports
    log_prior: Floats  # how drivers spread under pure noise: in logs, ranked, (B, k)
    step_divisor: float  # the greater, the shorter the steps


class AccessMechanism(Mechanism):
    """A mechanism that sets each path's access γ_j and charges nothing.

    It works on `ranked`, the games with their paths in the paper's order. `order` converts.
    """

    def __init__(self, games: Games) -> None:
        super().__init__(games)
        self.order = PathOrder.of_the_paper(games)
        self.ranked = self.order.rank_games(games)
        self._audits: dict[Proposal, Audit] = {}  # that the search for `typical` has made

    @abstractmethod
    def smooth_access(
        self, games: Games, rows: Ints, log_odds: Floats, log_flow: Floats, log_flow_slope: Floats
    ) -> tuple[Floats, Floats]:
        """The access γ (B, k) and its derivative in the splits' log-odds (B, k, k − 1), ranked.

        The logit path calls it, with the arguments that `SmoothAccess` describes.
        """

    @abstractmethod
    def access_difference(self, row: int, flow: Floats) -> Floats:
        """In the two-path game in this row, how much more access the costlier path has: γ_1 − γ_2.

        `flow` holds any number of flows on that path, and the result has its shape.
        """

    @abstractmethod
    def corner_proposals(self) -> list[Proposal]:
        """Candidates with nearly every path empty, which the logit path can miss."""

    def typical_without_logit_path(self) -> tuple[Floats, Floats]:
        """The typical equilibrium of the games that need no logit path, and NaN for the others.

        Returns the ranked masses y_ij (B, m, k) and the splits (B, k − 1).
        """
        return self._nan_masses_and_splits()

    def fallbacks(self, rows: Ints) -> Iterator[Proposal]:
        """Candidates for the games in these rows, whose logit path was lost from every start.

        Each covers the whole batch, but only these rows of it are read.
        """
        yield from self.corner_proposals()

    def typical(self) -> Proposal:
        """The limit of the logit quantal response equilibrium, followed from an even split.

        Type sorting is tried first if the rule has it, then each start of the logit path, then the
        fallbacks. Each works only on the games that are still unsolved.
        """
        ranked_masses, split = self.typical_without_logit_path()
        method = np.full(len(self.games), "type sorting", dtype=object)
        for start in self._logit_starts():
            proposal = self._proposal_from_ranked(ranked_masses, split, method)
            audit = self.check(proposal)
            unsolved_rows = np.flatnonzero(~audit.certified)
            if len(unsolved_rows) == 0:
                self._audits[proposal] = audit
                return proposal
            ranked_masses[unsolved_rows], split[unsolved_rows] = logit_limit(
                self.ranked,
                self.smooth_access,
                unsolved_rows,
                start.log_prior[unsolved_rows],
                start.step_divisor,
            )
            method[unsolved_rows] = start.method
        return self._fill_from_fallbacks(self.order.to_input_order(ranked_masses), split, method)

    def check(self, proposal: Proposal) -> Audit:
        """The checker's audit of a proposal. That of `typical` need not be made a second time."""
        return self._audits.pop(proposal, None) or super().check(proposal)

    def _logit_starts(self) -> Iterator[LogitStart]:
        """The even split, and then the restarts to try where the logit path is lost from there."""
        even = np.zeros_like(self.ranked.costs)
        yield LogitStart("logit path", even, step_divisor=1)

        restarted = "logit path, restarted"
        # With two free paths the last flows can drain too slowly to follow; this hurries them.
        free = self.ranked.costs == 0
        spare_free = free & (free.cumsum(axis=1) > 1)
        yield LogitStart(restarted, _SPARE_FREE_PATH_PRIOR * spare_free, step_divisor=2)

        # Symmetry can put a fork in the path, and a tilt picks one side.
        tilt = even + np.cos(_TILT_ANGLE * np.arange(self.games.paths))
        yield LogitStart(restarted, _SLIGHT_TILT * tilt, step_divisor=3)
        yield LogitStart(restarted, _STRONG_TILT * tilt, step_divisor=1.5)

    def _fill_from_fallbacks(self, masses: Floats, split: Floats, method: Strings) -> Proposal:
        """A proposal of these arrays, in which each unsolved game has its first certified fallback.

        The masses are in input order. All three arrays are changed in place.
        """
        proposal = Proposal(masses, split, method)
        unsolved = ~self.check(proposal).certified
        for candidate in self.fallbacks(np.flatnonzero(unsolved)):
            masses[unsolved] = candidate.flow_by_type[unsolved]
            method[unsolved] = candidate.method
            if candidate.split is not None:
                split[unsolved] = candidate.split[unsolved]
            unsolved = ~self.check(proposal).certified
            if not unsolved.any():
                break
        return proposal

    def rivals(self) -> list[Proposal]:
        """The corners, with every rest point on two paths, or lopsided logit paths on more."""
        if self.games.paths == 2:
            return self.corner_proposals() + self._rest_point_proposals
        return self.corner_proposals() + self._lopsided_proposals()

    def quick_rivals(self) -> list[Proposal]:
        """The typical equilibrium and the corners, with no search from other starts."""
        return [self.typical(), *self.corner_proposals()]

    def rest_points(self, row: int) -> list[RestPoint]:
        """The equilibria of the two-path game in this row, by rising flow on the costlier path."""
        return rest_points(self.ranked.take([row]), lambda flow: self.access_difference(row, flow))

    @cached_property
    def _rest_point_proposals(self) -> list[Proposal]:
        """A proposal of each game's first rest point, one of its second, and so on."""
        masses_by_game = []
        for row, shares in enumerate(self.games.shares):
            on_costlier = [point.mass_by_type for point in self.rest_points(row)]
            masses_by_game.append([np.column_stack([mass, shares - mass]) for mass in on_costlier])
        proposals = []
        for masses in self._stack_by_position(masses_by_game):
            split = np.minimum(masses[:, :, :1].sum(axis=1), 1)  # the flow on the costlier path
            proposals.append(self._proposal_from_ranked(masses, split, "two-path enumeration"))
        return proposals

    def _stack_by_position(self, masses_by_game: list[list[Floats]]) -> Floats:
        """Each game's first masses as a batch (B, m, k), then each game's second, and so on.

        A game has NaN in the batches after its last.
        """
        longest = max(len(game_masses) for game_masses in masses_by_game)
        batches = np.full((longest, *self.games.preferences.shape), np.nan)
        for row, game_masses in enumerate(masses_by_game):
            for position, masses in enumerate(game_masses):
                batches[position, row] = masses
        return batches

    def _lopsided_proposals(self) -> list[Proposal]:
        """Where the logit path ends from each lopsided prior. All are followed as one batch."""
        log_priors = self._lopsided_log_priors()
        start_count = len(log_priors)
        rows = np.tile(np.arange(len(self.games)), start_count)
        all_masses, all_splits = logit_limit(
            self.ranked, self.smooth_access, rows, np.concatenate(log_priors)
        )
        masses_by_start = np.split(all_masses, start_count)
        splits_by_start = np.split(all_splits, start_count)
        return [
            self._proposal_from_ranked(masses, split, "logit path, lopsided start")
            for masses, split in zip(masses_by_start, splits_by_start, strict=True)
        ]

    def _lopsided_log_priors(self) -> list[Floats]:
        """Ranked log priors (B, k) that lean hard: to one path, to the free ones, or by cost."""
        costs = self.ranked.costs
        favoured_flows = single_path_flows(self.ranked)[:_MAX_FAVOURED_PATHS]
        to_one_path = [_FAVOURED_PATH_PRIOR * flow for flow in favoured_flows]
        to_free_paths = log(normalised(costs == 0) + _NEARLY_EMPTY)
        cost_over_mean = normalised(costs) * self.games.paths
        by_cost = [tilt * cost_over_mean for tilt in _COST_TILTS]
        return [*to_one_path, to_free_paths, *by_cost]

    def _nan_masses_and_splits(self) -> tuple[Floats, Floats]:
        """New masses (B, m, k) and splits (B, k − 1), all NaN, for a solver to fill in."""
        game_count, type_count, path_count = self.games.preferences.shape
        masses = np.full((game_count, type_count, path_count), np.nan)
        split = np.full((game_count, path_count - 1), np.nan)
        return masses, split

    def _proposal_from_ranked(
        self, ranked_masses: Floats, split: Floats, method: Strings | str
    ) -> Proposal:
        """A proposal of ranked masses, put back in input order. Splits always stay ranked."""
        return Proposal(self.order.to_input_order(ranked_masses), split, method)
