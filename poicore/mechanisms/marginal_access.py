"""Give access in proportion to what a driver adds for everyone else. No money changes hands."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from poicore.arrays import Floats, Ints, Mask, log, normalised
from poicore.curves import Power
from poicore.equilibria.shooting import interior_equilibrium
from poicore.equilibria.two_path_enumeration import two_path_flow
from poicore.games import Games
from poicore.mechanisms.base import Proposal
from poicore.mechanisms.base_access import AccessMechanism


def _access(games: Games, log_flow: Floats) -> Floats:
    """γ_j = v_j / max_l v_l. If some v_j is infinite, those paths get 1 and the others 0."""
    worth = games.log_marginal(log_flow)
    top = worth.max(axis=-1, keepdims=True)
    with np.errstate(invalid="ignore"):
        return np.where(worth == top, 1, np.exp(worth - top))


class MarginalAccess(AccessMechanism):
    """The path where one more driver is worth most gets full access."""

    label = "Marginal access"
    summary = "shows most to the drivers whose trips add most, with no money"
    origin = "beyond the paper"

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        return _access(self.games, log(flow)), np.zeros_like(flow)

    def smooth_access(
        self, games: Games, rows: Ints, odds: Floats, log_flow: Floats, flow_change: Floats
    ) -> tuple[Floats, Floats]:
        access = _access(games, log_flow)
        change = games.slope_elasticity(np.exp(log_flow))[:, :, None] * flow_change
        leader = change[np.arange(len(rows)), access.argmax(axis=1)]
        return access, access[:, :, None] * (change - leader[:, None, :])

    def lead(self, row: int, flow: Floats) -> Floats:
        access = _access(self.ranked.take([row]), log(two_path_flow(flow)))
        return access[..., 0] - access[..., 1]

    def corners(self) -> list[Proposal]:
        count, k = self.games.costs.shape
        flows = [
            normalised(self.games.costs == 0),
            *(np.tile(row, (count, 1)) for row in np.eye(k)),
        ]
        return [self.pooled(flow, "single path") for flow in flows]

    def fallbacks(self, rows: Ints) -> Iterator[Proposal]:
        yield from super().fallbacks(rows)
        if isinstance(self.games.curve, Power):
            flows, _ = self._blank()
            for row in rows[self._steep()[rows]]:
                flows[row] = interior_equilibrium(self.games.take([row]))
            yield Proposal(flows, method="shooting")

    def _starts(self) -> Iterator[tuple[str, Floats, float]]:
        # On a steep curve shooting does better than the strong tilt, and is quicker to give up.
        return islice(super()._starts(), 3 if self._steep().any() else None)

    def _steep(self) -> Mask:
        """Games in which an empty path's first driver is worth infinitely much."""
        return np.isposinf(self.games.log_marginal(np.full((1, 1), -np.inf))).sum(axis=1) > 0

    def why_unsolved(self, row: int) -> str:
        reason = super().why_unsolved(row)
        if self._steep()[row]:
            return (
                f"{reason}. There may be none: on this curve an empty path takes all the access, "
                "so one that is too costly to use leaves the others nothing to offer"
            )
        return reason
