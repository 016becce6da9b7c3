"""The logit quantal response equilibrium of a rule that only limits access, as equations.

At precision β a type picks path j with probability ∝ prior_j exp(β payoff_j). A point is the
splits' log-odds followed by t = log(1 + β). Shapes: B games, m types, k paths; a point is (B, k).
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from poicore.arrays import Floats, Ints, log, softmax
from poicore.equilibria.splits import log_flow_of, split_of
from poicore.games import Games

# Here a path whose regret is over the checker's tolerance has a probability that underflows to 0.
FINAL_PRECISION = 1e10


class SmoothAccess(Protocol):
    def __call__(
        self, games: Games, rows: Ints, odds: Floats, log_flow: Floats, flow_change: Floats
    ) -> tuple[Floats, Floats]:
        """γ (B, k) and ∂γ/∂odds (B, k, k − 1) for `games`, the given `rows` of the rule's batch.

        `odds` is (B, k − 1), `log_flow` (B, k), and `flow_change`, ∂ log x/∂odds, (B, k, k − 1).
        """


@dataclass(frozen=True)
class Response:
    """How drivers respond at a point. Each `_change` is a derivative in the odds."""

    residual: Floats  # (B, k − 1): the odds they choose, less the odds they face
    jacobian: Floats  # (B, k − 1, k): of the residual, in the odds and then t
    logits: Floats  # (B, m, k)
    utility: Floats  # (B, m, 1)
    utility_change: Floats  # (B, m, k − 1)
    access: Floats  # (B, k)
    access_change: Floats  # (B, k, k − 1)
    precision: Floats  # β, (B, 1, 1)

    def logit_shift(self, shift: Floats) -> Floats:
        """How the logits move, to first order, when the odds move by `shift` (B, k − 1, 1)."""
        gain = self.utility * (self.access_change @ shift).swapaxes(1, 2)
        return self.precision * (gain + (self.utility_change @ shift) * self.access[:, None, :])


class LogitSystem:
    """The fixed-point equations of the games that are still being followed."""

    def __init__(self, games: Games, access: SmoothAccess, rows: Ints, log_prior: Floats) -> None:
        self.games, self.access, self.rows, self.log_prior = games, access, rows, log_prior
        k = games.paths
        self.identity, self.reaches = np.eye(k, k - 1), np.tri(k, k - 1)
        self.later = log(1 - np.tri(k - 1, k))
        self.log_shares = log(games.shares)[:, :, None]
        # Payoffs are measured so that at β = 1 neither information nor cost has much pull yet.
        unit = games.scale + games.costs.max(axis=1)
        self.preferences = games.preferences / unit[:, None, None]
        self.costs = (games.costs / unit[:, None])[:, None, :]
        self.end = np.log1p(FINAL_PRECISION * unit / games.scale)

    def take(self, keep: Ints) -> "LogitSystem":
        return LogitSystem(
            self.games.take(keep), self.access, self.rows[keep], self.log_prior[keep]
        )

    def respond(self, point: Floats) -> Response:
        odds, precision = point[:, :-1], np.expm1(point[:, -1])[:, None, None]
        log_flow = log_flow_of(odds)
        flow_change = self.identity - split_of(odds)[:, None, :] * self.reaches
        utility = self.preferences @ self.games.gathered(np.exp(log_flow))[:, :, None]
        growth = np.exp(log_flow + self.games.log_slope(log_flow))
        utility_change = self.preferences @ (growth[:, :, None] * flow_change)
        access, access_change = self.access(self.games, self.rows, odds, log_flow, flow_change)

        payoff = access[:, None, :] * utility - self.costs
        payoff -= payoff.max(axis=2, keepdims=True)
        logits = precision * payoff + self.log_prior[:, None, :]
        choice, normaliser = softmax(logits)  # (B, m, k): each type's probabilities
        # (B, m, k): the types on each path; (B, 1, k): the flow that the choices add up to.
        mix, log_chosen = softmax(logits - normaliser + self.log_shares, axis=1)
        # (B, k − 1, k): how each round's later paths divide their flow; (B, k − 1, 1): its total.
        tail, log_tail = softmax(log_chosen + self.later)

        # The change in log(chosen flow): each path's mix of types, times their change in advantage.
        by_path = mix.swapaxes(1, 2)
        lead = access[:, None, :] - choice @ access[:, :, None]
        by_odds = (
            access_change * (by_path @ utility)
            - by_path @ (utility * choice) @ access_change
            + (mix * lead).swapaxes(1, 2) @ utility_change
        )
        by_noise = (mix * (payoff - (choice * payoff).sum(axis=2, keepdims=True))).sum(axis=1)
        change = np.concatenate(
            [precision * by_odds, (precision + 1) * by_noise[:, :, None]], axis=2
        )
        jacobian = change[:, :-1] - tail @ change
        jacobian[:, :, :-1] -= self.identity[:-1]
        residual = log_chosen[:, 0, :-1] - log_tail[:, :, 0] - odds
        return Response(
            residual, jacobian, logits, utility, utility_change, access, access_change, precision
        )
