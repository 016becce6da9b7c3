"""Give access in proportion to what a driver adds for everyone else. No money changes hands."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from poicore.arrays import Floats, Ints, Mask, log, normalised
from poicore.curves import Power
from poicore.equilibria.shooting import interior_equilibrium
from poicore.equilibria.splits import two_path_flow
from poicore.games import Games
from poicore.mechanisms.base import SINGLE_PATH, Proposal, single_path_flows
from poicore.mechanisms.base_access import AccessMechanism, LogitStart

# On a steep curve shooting does better than the last start, the strong tilt, and gives up sooner.
_MAX_STARTS_IF_STEEP = 3


def _access(games: Games, log_flow: Floats) -> Floats:
    """The access γ_j = v_j / max_l v_l at a flow, where v_j is what one more driver is worth.

    If some v_j is infinite, those paths get 1 and the others 0.
    """
    log_marginal = games.log_marginal(log_flow)
    highest = log_marginal.max(axis=-1, keepdims=True)
    with np.errstate(invalid="ignore"):
        return np.where(log_marginal == highest, 1, np.exp(log_marginal - highest))


class MarginalAccess(AccessMechanism):
    """Gives full access on the path where one more driver is worth most, and less on the rest."""

    label = "Marginal access"
    summary = "shows the most PoIs to the drivers whose trips help everyone most, and uses no money"
    origin = "beyond the paper"

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        """The access γ_j = v_j / max_l v_l, and no charge."""
        return _access(self.games, log(flow)), np.zeros_like(flow)

    def smooth_access(
        self, games: Games, rows: Ints, log_odds: Floats, log_flow: Floats, log_flow_slope: Floats
    ) -> tuple[Floats, Floats]:
        """The ranked access γ (B, k), and its derivative in the splits' log-odds (B, k, k − 1)."""
        access = _access(games, log_flow)
        # log γ_j is log v_j less the highest log v_l, and so is its derivative in the odds.
        log_marginal_change = games.slope_elasticity(np.exp(log_flow))[:, :, None] * log_flow_slope
        highest_change = log_marginal_change[np.arange(len(rows)), access.argmax(axis=1)]
        log_access_change = log_marginal_change - highest_change[:, None, :]
        return access, access[:, :, None] * log_access_change

    def access_difference(self, row: int, flow: Floats) -> Floats:
        """γ_1 − γ_2 in this row's game, at each given flow on the costlier of its two paths."""
        access = _access(self.ranked.take([row]), log(two_path_flow(flow)))
        return access[..., 0] - access[..., 1]

    def corner_proposals(self) -> list[Proposal]:
        """An even split among the cheapest paths, and each single-path flow."""
        on_cheapest = normalised(self.games.costs == 0)
        flows = [on_cheapest, *single_path_flows(self.games)]
        return [self.pooled(flow, SINGLE_PATH) for flow in flows]

    def fallbacks(self, rows: Ints) -> Iterator[Proposal]:
        """The corners, and then what shooting finds for the games on a steep power curve."""
        yield from super().fallbacks(rows)
        if isinstance(self.games.curve, Power):
            masses, _ = self._nan_masses_and_splits()
            steep_rows = rows[self._has_infinite_marginal()[rows]]
            for row in steep_rows:
                masses[row] = interior_equilibrium(self.games.take([row]))
            yield Proposal(masses, method="shooting")

    def _logit_starts(self) -> Iterator[LogitStart]:
        starts = super()._logit_starts()
        if self._has_infinite_marginal().any():
            return islice(starts, _MAX_STARTS_IF_STEEP)
        return starts

    def _has_infinite_marginal(self) -> Mask:
        """The games (B,) in which an empty path's first driver is worth infinitely much."""
        log_of_no_flow = np.full((1, 1), -np.inf)
        infinite = np.isposinf(self.games.log_marginal(log_of_no_flow))
        return np.asarray(infinite.any(axis=1))

    def why_unsolved(self, row: int) -> str:
        """Why no flow is shown for this game. On a steep curve, it adds why none may exist."""
        reason = super().why_unsolved(row)
        if self._has_infinite_marginal()[row]:
            return (
                f"{reason}. On this curve the rule shows PoIs only on empty paths, if there are "
                "any. So if one path costs too much for anyone, drivers may keep switching between "
                "the others"
            )
        return reason
