"""The logit quantal response equilibrium of a rule that only limits access, as equations.

At precision β a type picks path j with probability ∝ prior_j exp(β payoff_j). A point is the
splits' log-odds followed by t = log(1 + β). It solves the equations if the odds that drivers choose
there are the point's own. Shapes: B games, m types, k paths; a point is (B, k).
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from poicore.arrays import Floats, Ints, log, softmax
from poicore.equilibria.splits import log_flow_of, split_of
from poicore.games import Games
from poicore.payoff import payoff

# At this β, a path whose regret is over the checker's tolerance has a probability that underflows.
_FINAL_PRECISION = 1e10


class SmoothAccess(Protocol):
    """A rule's access, with its derivative, as a function of the splits' log-odds."""

    def __call__(
        self, games: Games, rows: Ints, log_odds: Floats, log_flow: Floats, log_flow_slope: Floats
    ) -> tuple[Floats, Floats]:
        """γ (B, k) and ∂γ/∂odds (B, k, k − 1) for `games`, the given `rows` of the rule's batch.

        `log_odds` is (B, k − 1) and `log_flow` is (B, k). `log_flow_slope` is the derivative of
        the second in the first, (B, k, k − 1).
        """


class PayoffFactors(NamedTuple):
    """The utility u and the access γ at a point, and their derivatives in the odds."""

    utility: Floats  # (B, m, 1)
    utility_slope: Floats  # (B, m, k − 1)
    access: Floats  # (B, k)
    access_slope: Floats  # (B, k, k − 1)


@dataclass(frozen=True)
class LogitResponse:
    """How drivers respond at a point, and how far that is from solving the equations."""

    residual: Floats  # (B, k − 1): the odds they choose, less the odds they face
    jacobian: Floats  # (B, k − 1, k): of the residual, in the odds and then t
    logits: Floats  # (B, m, k): each type's log-probabilities, up to a constant
    factors: PayoffFactors
    precision: Floats  # β, (B, 1, 1)

    def logit_shift(self, odds_shift: Floats) -> Floats:
        """How the logits (B, m, k) move, to first order, if the odds move by this (B, k − 1, 1)."""
        factors = self.factors
        through_access = factors.utility * (factors.access_slope @ odds_shift).swapaxes(1, 2)
        through_utility = (factors.utility_slope @ odds_shift) * factors.access[:, None, :]
        return self.precision * (through_access + through_utility)


class LogitSystem:
    """The equations of a batch of games, which are the given `rows` of the rule's own batch."""

    def __init__(self, games: Games, access: SmoothAccess, rows: Ints, log_prior: Floats) -> None:
        self.games = games
        self.smooth_access = access
        self.rows = rows
        self.log_prior = log_prior  # (B, k)
        self.log_shares = log(games.shares)[:, :, None]

        k = games.paths
        self._stops_at = np.eye(k, k - 1)  # 1 where path j's drivers stop at split λ
        self._reaches = np.tri(k, k - 1)  # 1 where path j's drivers get as far as split λ
        self._log_is_later = log(1 - np.tri(k - 1, k))  # 0 where path j is after split λ, else −∞

        # Payoffs are scaled so that at β = 1 neither information nor cost has much effect yet.
        unit = games.scale + games.costs.max(axis=1)
        self._preferences = games.preferences / unit[:, None, None]
        self._costs = (games.costs / unit[:, None])[:, None, :]
        self._no_charge = np.zeros_like(self._costs)
        self.final_t = np.log1p(_FINAL_PRECISION * unit / games.scale)  # (B,)

    def take(self, rows: Ints) -> "LogitSystem":
        """The equations of the chosen games only."""
        return LogitSystem(
            self.games.take(rows), self.smooth_access, self.rows[rows], self.log_prior[rows]
        )

    def respond(self, point: Floats) -> LogitResponse:
        """The drivers' response at a point (B, k), with the equations' residual and Jacobian."""
        log_odds = point[:, :-1]
        precision = np.expm1(point[:, -1])[:, None, None]
        factors = self._payoff_factors(log_odds)
        payoffs = payoff(factors.access[:, None, :], factors.utility, self._costs, self._no_charge)
        payoffs -= payoffs.max(axis=2, keepdims=True)
        logits = precision * payoffs + self.log_prior[:, None, :]

        choices, type_mix, log_chosen_flow = self.choose(logits)
        # (B, k − 1, k): how the paths after each split divide their flow; (B, k − 1, 1): its total.
        later_mix, log_later_flow = softmax(log_chosen_flow + self._log_is_later)
        residual = log_chosen_flow[:, 0, :-1] - log_later_flow[:, :, 0] - log_odds

        # The residual's three terms, differentiated in turn.
        slope = _chosen_flow_slope(factors, payoffs, choices, type_mix, precision)
        jacobian = slope[:, :-1] - later_mix @ slope
        jacobian[:, :, :-1] -= self._stops_at[:-1]
        return LogitResponse(residual, jacobian, logits, factors, precision)

    def choose(self, logits: Floats) -> tuple[Floats, Floats, Floats]:
        """What drivers do at these logits (B, m, k).

        Returns each type's probabilities (B, m, k), each type's share of each path's drivers
        (B, m, k), and the log of the flow that they add up to (B, 1, k).
        """
        choices, log_normaliser = softmax(logits)
        type_mix, log_flow = softmax(logits - log_normaliser + self.log_shares, axis=1)
        return choices, type_mix, log_flow

    def _payoff_factors(self, log_odds: Floats) -> PayoffFactors:
        """The utility, the access and their slopes, at the flow with these odds (B, k − 1)."""
        log_flow = log_flow_of(log_odds)
        log_flow_slope = self._stops_at - split_of(log_odds)[:, None, :] * self._reaches
        utility = self._preferences @ self.games.gathered(np.exp(log_flow))[:, :, None]
        gathered_slope = np.exp(log_flow + self.games.log_slope(log_flow))  # ∂U_j/∂ log x_j
        utility_slope = self._preferences @ (gathered_slope[:, :, None] * log_flow_slope)
        access, access_slope = self.smooth_access(
            self.games, self.rows, log_odds, log_flow, log_flow_slope
        )
        return PayoffFactors(utility, utility_slope, access, access_slope)


def _chosen_flow_slope(
    factors: PayoffFactors, payoffs: Floats, choices: Floats, type_mix: Floats, precision: Floats
) -> Floats:
    """The derivative (B, k, k) of the log of the flow that drivers choose, in the odds and then t.

    A type's log-probability of a path moves as the path's logit does, less the mean over the type's
    choices. The log of a path's flow moves by the mean of that over the types on it.
    """
    utility, utility_slope, access, access_slope = factors
    mix_by_path = type_mix.swapaxes(1, 2)
    access_above_mean = access[:, None, :] - choices @ access[:, :, None]
    # The odds act through the path's own access, the type's mean access, and the utility.
    slope_in_log_odds = access_slope * (mix_by_path @ utility)
    slope_in_log_odds -= mix_by_path @ (utility * choices) @ access_slope
    slope_in_log_odds += (type_mix * access_above_mean).swapaxes(1, 2) @ utility_slope
    slope_in_log_odds *= precision

    payoff_above_mean = payoffs - (choices * payoffs).sum(axis=2, keepdims=True)
    in_precision = (type_mix * payoff_above_mean).sum(axis=1)
    slope_in_t = (precision + 1) * in_precision[:, :, None]  # dβ/dt = β + 1
    return np.concatenate([slope_in_log_odds, slope_in_t], axis=2)
