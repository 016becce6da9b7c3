"""Adaptive information restriction: the warm-up, Algorithm 1 and Algorithm 2 (Matryoshka)."""

import numpy as np

from poicore.arrays import TINY, Floats, Ints, Mask, find_peak, log, normalised
from poicore.checker import MASS_TOLERANCE
from poicore.equilibria.splits import chain_product, odds_of, split_of
from poicore.equilibria.type_sorting import sorted_equilibrium
from poicore.games import Games
from poicore.mechanisms.base import Proposal
from poicore.mechanisms.base_access import AccessMechanism
from poicore.optimum import optimal_flow

# Case 1 asks for a root of G in [1 − η_μ, ¼], which is empty unless the largest type has ¾.
TIPPING_FLOW = 0.25
DOMINANT_SHARE = 1 - TIPPING_FLOW - 1e-12  # less rounding, so that 75 of 100 counts


class Air(AccessMechanism):
    """Round λ sets path λ against all lighter paths, and each side's access is the other's share.

    That is Case 2. A round in which the dominant type could tip the flow takes Case 1 instead: it
    fixes the fractions of all remaining paths and ends the rounds. Two paths make a single round.
    """

    label = "AIR"
    summary = "shows less of the pooled information to drivers on crowded paths"
    guarantee = 1 / 4

    def __init__(self, games: Games) -> None:
        super().__init__(games)
        k = games.paths
        self.fixed_round = np.full(len(games), k - 1)  # the round that takes Case 1; k − 1 if none
        self.brackets = np.ones((len(games), k))  # its fractions, ½ ± δ
        self._adaptive = np.ones((len(games), k - 1), dtype=bool)
        rows = np.flatnonzero(games.shares.max(axis=1) >= DOMINANT_SHARE)
        if len(rows):
            self.fixed_round[rows], self.brackets[rows] = _case_one(self.ranked.take(rows))
            self._adaptive = np.arange(k - 1) < self.fixed_round[:, None]

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        """γ from the splits p; NaN unless the same p also gives the flow."""
        assert split is not None
        mismatch = np.abs(chain_product(split, 1 - split) - self.order.apply(flow)).max(
            axis=1, keepdims=True
        )
        valid = (mismatch <= MASS_TOLERANCE) & ((split >= 0) & (split <= 1)).all(
            axis=1, keepdims=True
        )
        access = self.order.undo(self._access(split, self._adaptive, self.brackets))
        return np.where(valid, access, np.nan), np.zeros_like(flow)

    def _access(self, split: Floats, adaptive: Mask, brackets: Floats) -> Floats:
        return (
            chain_product(np.where(adaptive, 1 - split, 1), np.where(adaptive, split, 1)) * brackets
        )

    def smooth_access(
        self, games: Games, rows: Ints, odds: Floats, log_flow: Floats, flow_change: Floats
    ) -> tuple[Floats, Floats]:
        # ∂ log γ_j/∂odds_λ is 1 − p_λ for a factor p_λ, and −p_λ for a factor 1 − p_λ.
        split, adaptive, k = split_of(odds), self._adaptive[rows], games.paths
        access = self._access(split, adaptive, self.brackets[rows])
        elasticity = (flow_change + self._inherits(k) - np.eye(k, k - 1)) * self._involved(k)
        return access, access[:, :, None] * elasticity * adaptive[:, None, :]

    @staticmethod
    def _inherits(k: int) -> Floats:
        """1 where path j's access has the factor p_λ."""
        return np.tri(k, k - 1, -1)

    def _involved(self, k: int) -> Floats:
        """1 where path j's access depends on round λ."""
        return np.tri(k, k - 1)

    def lead(self, row: int, flow: Floats) -> Floats:
        if self._adaptive[row, 0]:
            return 1 - 2 * flow
        return np.full_like(flow, self.brackets[row, 0] - self.brackets[row, 1])

    def shortcut(self) -> tuple[Floats, Floats]:
        flows, split = sorted_equilibrium(self.ranked)
        flows[~self._adaptive[:, -1]] = np.nan
        return flows, split

    def corners(self) -> list[Proposal]:
        """Each single-path flow, and the optimum for when fixed fractions leave all indifferent."""
        count, k = self.games.costs.shape
        profiles = []
        for j, flow in enumerate(np.eye(k)):
            split = np.tile(flow[:-1], (count, 1))
            if j < k - 2:
                split[:, j + 1 :] = self._least_tempting(j)
            profiles.append(
                self._profile(
                    self.pooled(np.tile(flow, (count, 1))).flow_by_type, split, "single path"
                )
            )
        if (self.fixed_round == 0).any():
            best = optimal_flow(self.games)
            split = self.split_at(log(best + TINY))
            profiles.append(Proposal(self.pooled(best).flow_by_type, split, "water-filling"))
        return profiles

    def _tolerable(self, j: int) -> Floats:
        """The most access that each path can offer without luring anyone off a free path j."""
        utility = self.ranked.preferences[:, :, j] * self.ranked.capacity[:, j, None]
        top_utility = (utility * (self.ranked.shares > 0)).max(axis=1, keepdims=True)
        return np.minimum(self.ranked.costs, top_utility + TINY) / (top_utility + TINY)

    def _least_tempting(self, j: int) -> Floats:
        """Splits for the empty rounds after path j: each soaks up all the access it safely can."""
        remaining = np.maximum(1 - self._tolerable(j)[:, j + 1 : -1].cumsum(axis=1), 0)
        before = np.column_stack([np.ones(len(remaining)), remaining[:, :-1]])
        return remaining / np.maximum(before, TINY)

    def exact(self) -> Mask:
        """On two paths, if the checker accepts every rest point. G is unimodal: none hides."""
        if self.games.paths > 2:
            return super().exact()
        absent = [np.isnan(profile.flow_by_type).all(axis=(1, 2)) for profile in self._enumerated]
        certified = [self.check(profile).certified for profile in self._enumerated]
        return np.any(certified, axis=0) & np.logical_or(absent, certified).all(axis=0)

    def split_at(self, log_flow: Floats) -> Floats:
        """In an empty sub-game ½ stands for p = 0/0. No used path's access depends on it."""
        with np.errstate(invalid="ignore"):
            return np.nan_to_num(split_of(odds_of(self.order.apply(log_flow))), nan=0.5)

    def parameters(self, row: int) -> dict[str, object]:
        fixed = not self._adaptive[row, -1]
        return {
            "order": tuple(self.order.order[row].tolist()),
            "case": 1 if fixed else 2,
            "case_1_round": int(self.fixed_round[row]) + 1 if fixed else None,
        }


class OwnRoundAir(Air):
    """The reading in which a path gets its own round's fraction alone, not the product."""

    label = "AIR, own round"
    origin = "another reading"

    def _access(self, split: Floats, adaptive: Mask, brackets: Floats) -> Floats:
        own = np.column_stack([1 - split, split[:, -1]])
        return np.where(np.column_stack([adaptive, adaptive[:, -1]]), own, brackets)

    def _involved(self, k: int) -> Floats:
        involved = np.eye(k, k - 1)
        involved[-1, -1] = 1
        return involved

    def _least_tempting(self, j: int) -> Floats:
        return 1 - self._tolerable(j)[:, j + 1 : -1]

    def shortcut(self) -> tuple[Floats, Floats]:
        return self._blank()


def _case_one(games: Games) -> tuple[Ints, Floats]:
    """The first round that takes Case 1 (B,), or k − 1, and each path's bracket in it (B, k).

    All k − 1 rounds are tested at once, so most arrays here are (B, k − 1).
    """
    k, rows, costs = games.paths, np.arange(len(games))[:, None], games.costs
    dominant = games.shares.argmax(axis=1)[:, None]
    taste = games.preferences[rows, dominant][:, 0]
    later = np.arange(k) > np.arange(k - 1)[:, None]
    rival = np.where(later, costs[:, None, :], np.inf).argmin(axis=2)  # ψ
    gap = costs[:, :-1] - costs[rows, rival]
    tastes = np.stack([taste[:, :-1], taste[rows, rival]], axis=2)
    own, other = np.moveaxis(normalised(tastes), 2, 0)

    def pull(x: Floats) -> Floats:
        """The paper's G, for every round at once."""
        near = games.curve.value(x, games.pois[:, :-1], games.curve_parameter)
        far = games.curve.value(1 - x, games.pois[rows, rival], games.curve_parameter)
        return (1 - 2 * x) * (own * near + other * far)

    high = np.full_like(gap, TIPPING_FLOW)
    low = np.minimum(1 - games.shares[rows, dominant], high)
    ends = pull(np.stack([low, high]))
    top = np.maximum(pull(find_peak(pull, low, high)), ends.max(axis=0))
    fixed = (ends.min(axis=0) <= gap) & (gap <= top) & tastes.any(axis=2)
    if k == 2:  # the warm-up has its own test
        fixed = np.where((games.shares > 0).sum(axis=1, keepdims=True) == 1, other == 0, fixed)

    first = np.where(fixed.any(axis=1), fixed.argmax(axis=1), k - 1)[:, None]
    index = np.minimum(first, k - 2)
    tilt = gap[rows, index] / (2 * games.capacity[rows, index])  # δ
    upper = (np.arange(k) == first) | (costs > costs[rows, index])
    brackets = np.clip(0.5 + np.where(upper, tilt, -tilt), 0, 1)
    return first[:, 0], np.where((np.arange(k) >= first) & (first < k - 1), brackets, 1)
