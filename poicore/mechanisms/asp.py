"""Adaptive side payments: Mechanism 2 with Problem I for two paths, Mechanism 3 for more."""

from typing import ClassVar, Self

import numpy as np

from poicore.arrays import Floats, Ints, Mask, bisect, normalised
from poicore.equilibria.polytope import face
from poicore.equilibria.two_path_enumeration import two_path_flow
from poicore.games import Games, PathOrder
from poicore.mechanisms.base import Proposal
from poicore.mechanisms.base_polytope import PolytopeMechanism
from poicore.optimum import optimal_flow


class Asp(PolytopeMechanism):
    """Tier one gives the j-th heaviest path the j-th highest cost C_j. Tier two tops up every path
    after the first ω to C_{ω+1} + τ, and hands the takings Γ to drivers on the first ω.

    With two paths the order is by cost, so tier one does nothing and tier two is Mechanism 2.
    """

    label = "ASP"
    summary = "evens out the costs with charges and rewards, and hides nothing"
    guarantee: ClassVar[float | None] = 1 / 2

    def __init__(self, games: Games, choice: tuple[Ints, Floats] | None = None) -> None:
        """`choice` sets (ω, τ) by hand, with 0 ≤ τ ≤ C_ω − C_{ω+1}."""
        super().__init__(games)
        self.order = PathOrder.of_the_paper(games)
        self.ranked = self.order.apply_to_games(games)
        self.ladder = -np.sort(-games.costs, axis=1)  # C_j
        self.omega, self.tau = choice or self.design()
        self.rewarded: Mask = np.arange(games.paths) < self.omega[:, None]
        floor = self.ladder[np.arange(len(games)), self.omega][:, None]
        self._top = self.ladder[np.arange(len(games)), self.omega - 1][:, None]  # C_ω
        self.theta = (self._top + floor)[:, 0] / 2
        tau = self.tau[:, None]
        self.tolls = np.where(self.rewarded, 0, tau + (floor - self.ladder))  # d_j
        self.cuts = normalised(self.ladder * self.rewarded) * self.rewarded  # C_i / Σ_{l≤ω} C_l
        self._margins = np.where(self.rewarded, (self.ladder - floor) - tau, np.inf)

    def design(self) -> tuple[Ints, Floats]:
        """The theorem's (ω, τ), or Problem I's τ for two paths."""
        omega, ladder = np.ones(len(self.games), dtype=np.intp), self.ladder
        if self.games.paths == 2:
            flow = np.minimum(optimal_flow(self.ranked)[:, 0], willing_limit(self.ranked))
            return omega, ladder[:, 0] * flow
        tau = (ladder[:, 0] + ladder[:, 2]) / 2 - ladder[:, 1]
        # Evenly spaced costs give exactly 0, whatever the rounding.
        return omega, np.where(tau > 1e-14 * ladder[:, 0], tau, 0)

    def take(self, rows: Ints) -> Self:
        return type(self)(self.games.take(rows), (self.omega[rows], self.tau[rows]))

    def tiers(self, flow: Floats) -> tuple[Floats, Floats]:
        """Each tier's net charge per driver, in input order."""
        ranked = self.order.apply(flow)
        owed = self.cuts * (ranked * self.tolls).sum(axis=1, keepdims=True)
        with np.errstate(divide="ignore", over="ignore"):
            rewards = owed / np.where(owed > 0, ranked, 1)
        return self.order.undo(self.ladder - self.ranked.costs), self.order.undo(
            self.tolls - rewards
        )

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        first, second = self.tiers(flow)
        return np.ones_like(flow), first + second

    def _tied(self) -> tuple[Mask, Mask]:
        """Games in which Γ must be 0, and the paths that may then be used."""
        return self._margins.min(axis=1) <= 0, self.ladder == self._top

    def _complete(self, charged: Floats) -> Floats:
        """The equilibria (B, n, k) whose charged paths carry flows in the given proportions."""
        pull = self.cuts / np.where(self._margins > 0, self._margins, np.inf)  # β_i
        takings = (charged * self.tolls[:, None, :]).sum(axis=2, keepdims=True)
        return normalised(charged + takings * pull[:, None, :])

    def vertices(self) -> Floats:
        """One equilibrium for each charged path that takes all the charged drivers."""
        tied, usable = self._tied()
        ranked = np.where(tied[:, None, None], face(usable), self._complete(face(~self.rewarded)))
        return self.order.undo(ranked)

    def typical(self) -> Proposal:
        tied, usable = self._tied()
        level = (self.ladder[:, :1] == 0) | self.rewarded
        even = self._complete((~self.rewarded)[:, None, :].astype(float))[:, 0]
        return self.pooled(
            self.order.undo(np.where(tied[:, None], normalised(usable & level), even))
        )

    def parameters(self, row: int) -> dict[str, object]:
        omega, tau = int(self.omega[row]), float(self.tau[row])
        if self.games.paths == 2:
            return {"tau": tau}
        return {"tau": tau, "omega": omega, "theta": float(self.theta[row])}


def willing_limit(games: Games) -> Floats:
    """With two paths, costlier first: the greatest x at which u_i(x) ≥ c₁ x for every type.

    Utilities are concave and x = 0 qualifies, so Problem I's feasible flows are 0 up to this.
    """

    def willing(flow: Floats) -> Mask:
        content = games.utilities(two_path_flow(flow)) >= (games.costs[:, 0] * flow)[:, None]
        return np.asarray((content | (games.shares == 0)).all(axis=1))

    everyone = np.ones(len(games))
    return np.where(willing(everyone), 1, bisect(willing, 0 * everyone, everyone))
