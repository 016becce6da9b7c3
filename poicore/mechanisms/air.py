"""Adaptive information restriction: the warm-up, Algorithm 1 and Algorithm 2 (Matryoshka).

With the paths in the paper's order, round λ divides the drivers who are left between path λ and
all later paths. Its split p_λ is the share of them on path λ. Shapes: B games, k paths, and so
k − 1 rounds. Paths and rounds count from 0 here, and from 1 in the paper.
"""

from typing import ClassVar

import numpy as np

from poicore.arrays import TINY, Floats, Ints, Mask, log
from poicore.checker import MASS_TOLERANCE
from poicore.equilibria.splits import chain_product, log_odds_of, split_of
from poicore.equilibria.type_sorting import sorted_equilibrium
from poicore.games import Games
from poicore.mechanisms.air_case_one import MIN_DOMINANT_SHARE, find_case_one
from poicore.mechanisms.air_pairs import pair_equilibria
from poicore.mechanisms.base import SINGLE_PATH, WATER_FILLING, Proposal, single_path_flows
from poicore.mechanisms.base_access import AccessMechanism
from poicore.optimum import optimal_flow


class Air(AccessMechanism):
    """Round λ sets path λ against all lighter paths, and each side's access is the other's share.

    That is Case 2, the adaptive one, and gives γ_j = (1 − p_j) Π_{λ<j} p_λ. A round in which the
    dominant type could tip the flow takes Case 1 instead: it fixes the fractions of all remaining
    paths and ends the rounds. Two paths make a single round.
    """

    label = "AIR"
    summary = "shows fewer of the PoIs found to drivers on crowded paths"
    guarantee: ClassVar[float | None] = 1 / 4

    def __init__(self, games: Games) -> None:
        super().__init__(games)
        round_count = games.paths - 1
        # The round that takes Case 1, (B,); k − 1 if none does.
        self.fixed_round = np.full(len(games), round_count)
        # The fraction ½ ± δ that it fixes for each ranked path, (B, k); 1 where it fixes none.
        self.fixed_fractions = np.ones((len(games), games.paths))
        # Which rounds take Case 2, (B, k − 1).
        self._adaptive = np.ones((len(games), round_count), dtype=bool)

        rows = np.flatnonzero(games.shares.max(axis=1) >= MIN_DOMINANT_SHARE)
        if len(rows) > 0:
            self.fixed_round[rows], self.fixed_fractions[rows] = find_case_one(
                self.ranked.take(rows)
            )
            self._adaptive = np.arange(round_count) < self.fixed_round[:, None]

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        """The access γ that the splits p give, and no charge. γ is NaN unless p gives the flow."""
        assert split is not None
        flow_of_split = chain_product(split, 1 - split)
        mismatch = np.abs(flow_of_split - self.order.to_ranked(flow)).max(axis=1, keepdims=True)
        in_range = ((split >= 0) & (split <= 1)).all(axis=1, keepdims=True)
        valid = (mismatch <= MASS_TOLERANCE) & in_range
        access = self.order.to_input_order(
            self._ranked_access(split, self._adaptive, self.fixed_fractions)
        )
        return np.where(valid, access, np.nan), np.zeros_like(flow)

    def _ranked_access(self, split: Floats, adaptive: Mask, fixed_fractions: Floats) -> Floats:
        """The access γ (B, k): the product of what each round leaves to a path."""
        for_own_path = np.where(adaptive, 1 - split, 1)
        for_later_paths = np.where(adaptive, split, 1)
        return chain_product(for_own_path, for_later_paths) * fixed_fractions

    def smooth_access(
        self, games: Games, rows: Ints, log_odds: Floats, log_flow: Floats, log_flow_slope: Floats
    ) -> tuple[Floats, Floats]:
        """The ranked access γ (B, k), and its derivative in the splits' log-odds (B, k, k − 1)."""
        k = games.paths
        adaptive = self._adaptive[rows]
        access = self._ranked_access(split_of(log_odds), adaptive, self.fixed_fractions[rows])
        # ∂ log γ_j/∂odds_λ is 1 − p_λ in an earlier round, whose factor is p_λ, and −p_λ in path
        # j's own round, whose factor is 1 − p_λ. In `log_flow_slope` the two are swapped.
        earlier_round = np.tri(k, k - 1, -1)
        own_round = np.eye(k, k - 1)
        rounds_that_count = self._rounds_that_count(k)
        log_access_change = (log_flow_slope + earlier_round - own_round) * rounds_that_count
        return access, access[:, :, None] * log_access_change * adaptive[:, None, :]

    def _rounds_that_count(self, k: int) -> Floats:
        """A table (k, k − 1) with 1 where path j's access depends on round λ, and 0 elsewhere."""
        return np.tri(k, k - 1)

    def access_difference(self, row: int, flow: Floats) -> Floats:
        """γ_1 − γ_2 at flows x on the costlier of two paths: 1 − 2x, unless Case 1 fixes it."""
        if self._adaptive[row, 0]:
            return 1 - 2 * flow
        return np.full_like(flow, self.fixed_fractions[row, 0] - self.fixed_fractions[row, 1])

    def typical_without_logit_path(self) -> tuple[Floats, Floats]:
        """The equilibria that type sorting finds. It holds only if every round takes Case 2."""
        masses, split = sorted_equilibrium(self.ranked)
        has_case_one = ~self._adaptive[:, -1]
        masses[has_case_one] = np.nan
        return masses, split

    def rivals(self) -> list[Proposal]:
        """The usual candidates and, on three or more paths, the equilibria of each pair of them."""
        if self.games.paths == 2:
            return super().rivals()
        masses_by_game = [self._pair_equilibria(row) for row in range(len(self.games))]
        on_pairs = [
            self._proposal_with_empty_rounds(masses, "pair of paths")
            for masses in self._stack_by_position(masses_by_game)
        ]
        return super().rivals() + on_pairs

    def _pair_equilibria(self, row: int) -> list[Floats]:
        """The ranked masses (m, k) of this row's candidates that use just two paths."""

        def access_at(split: Floats) -> Floats:
            return self._ranked_access(split, self._adaptive[row], self.fixed_fractions[row])

        return pair_equilibria(self.ranked.take([row]), access_at)

    def corner_proposals(self) -> list[Proposal]:
        """Each single-path flow, and the optimum for when fixed fractions leave all indifferent."""
        proposals = [
            self._proposal_with_empty_rounds(self._pooled_masses(flow), SINGLE_PATH)
            for flow in single_path_flows(self.ranked)
        ]
        if (self.fixed_round == 0).any():
            optimum = optimal_flow(self.games)
            split = self.split_at(log(optimum + TINY))
            proposals.append(Proposal(self._pooled_masses(optimum), split, WATER_FILLING))
        return proposals

    def _proposal_with_empty_rounds(self, ranked_masses: Floats, method: str) -> Proposal:
        """A proposal of these masses. Rounds that nobody reaches get splits that tempt nobody."""
        flow = ranked_masses.sum(axis=1)
        still_driving = flow[:, ::-1].cumsum(axis=1)[:, :0:-1]  # as each round begins, (B, k − 1)
        is_empty = still_driving == 0
        split = np.where(is_empty, 1, flow[:, :-1] / np.maximum(still_driving, TINY))
        if is_empty.any():
            access_allowed = is_empty * self._max_untempting_access(flow, split)[:, :-1]
            split = np.where(is_empty, self._least_tempting_splits(split, access_allowed), split)
        return self._proposal_from_ranked(ranked_masses, split, method)

    def _max_untempting_access(self, flow: Floats, split: Floats) -> Floats:
        """The most access (B, k) that each path can offer without luring anyone off the used ones.

        A path tempts a type once γ u_i − c is above what that type earns now.
        """
        games = self.ranked
        access = self._ranked_access(split, self._adaptive, self.fixed_fractions)
        payoffs = games.payoffs(flow, access, np.zeros_like(flow))
        earned = np.where(flow[:, None, :] > 0, payoffs, -np.inf).max(axis=2, keepdims=True)
        utility = games.utilities(flow)[:, :, None] + TINY
        limit_by_type = np.clip(earned + games.costs[:, None, :], 0, utility) / utility
        return np.where(games.shares[:, :, None] > 0, limit_by_type, 1).min(axis=1)

    def _least_tempting_splits(self, split: Floats, access_allowed: Floats) -> Floats:
        """Splits (B, k − 1) for the empty rounds, in which `split` is 1 so far.

        Their paths share the access that the earlier rounds leave. Each takes as much of it as
        it is allowed, which leaves the least for the last path.
        """
        left_at_first = split.prod(axis=1, keepdims=True)
        left_after = np.maximum(left_at_first - access_allowed.cumsum(axis=1), 0)
        left_before = np.column_stack([left_at_first, left_after[:, :-1]])
        return left_after / np.maximum(left_before, TINY)

    def exact(self) -> Mask:
        """The two-path games that have rest points, all of which the checker accepts.

        The enumeration misses none, because the paper's function G is unimodal.
        """
        if self.games.paths > 2:
            return super().exact()
        any_certified = np.zeros(len(self.games), dtype=bool)
        any_refused = np.zeros(len(self.games), dtype=bool)
        for proposal in self._rest_point_proposals:
            proposed = ~np.isnan(proposal.flow_by_type).all(axis=(1, 2))
            certified = self.check(proposal).certified
            any_certified |= certified
            any_refused |= proposed & ~certified
        return any_certified & ~any_refused

    def split_at(self, log_flow: Floats) -> Floats:
        """The splits (B, k − 1) of a flow, given in logs and in input order.

        In a round that nobody reaches, ½ stands for p = 0/0. No used path's access depends on it.
        """
        with np.errstate(invalid="ignore"):
            split = split_of(log_odds_of(self.order.to_ranked(log_flow)))
            return np.nan_to_num(split, nan=0.5)

    def parameters(self, row: int) -> dict[str, object]:
        """The paths in the paper's order, the case, and the round (from 1) that takes Case 1."""
        has_case_one = not self._adaptive[row, -1]
        return {
            "order": tuple(self.order.order[row].tolist()),
            "case": 1 if has_case_one else 2,
            "case_1_round": int(self.fixed_round[row]) + 1 if has_case_one else None,
        }


class OwnRoundAir(Air):
    """The reading of AIR in which a path gets its own round's fraction alone, not the product.

    So γ_j = 1 − p_j. The last path has no round of its own, and gets the last round's p.
    """

    label = "AIR, own round"
    origin = "another reading"

    def _ranked_access(self, split: Floats, adaptive: Mask, fixed_fractions: Floats) -> Floats:
        """The access γ (B, k): what its own round gives each path."""
        adaptive_fractions = np.concatenate([1 - split, split[..., -1:]], axis=-1)
        path_is_adaptive = np.concatenate([adaptive, adaptive[..., -1:]], axis=-1)
        return np.where(path_is_adaptive, adaptive_fractions, fixed_fractions)

    def _rounds_that_count(self, k: int) -> Floats:
        own_round = np.eye(k, k - 1)
        own_round[-1, -1] = 1
        return own_round

    def _least_tempting_splits(self, split: Floats, access_allowed: Floats) -> Floats:
        """Splits for the empty rounds that give each path all the access that it is allowed."""
        return 1 - access_allowed

    def typical_without_logit_path(self) -> tuple[Floats, Floats]:
        """NaN for every game: type sorting relies on the product."""
        return self._nan_masses_and_splits()
