"""Follow the logit equilibrium from pure noise to none, for rules that only limit access.

At precision β a type picks path j with probability ∝ prior_j exp(β payoff_j). The fixed points form
a curve that starts at the prior and may fold back, so it is followed by arc length, in the splits'
log-odds and t = log(1 + β). Each game of a batch keeps its own step.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from poicore.arrays import Floats, Ints, log, softmax
from poicore.equilibria.splits import log_flow_of, odds_of, split_of
from poicore.games import Games

# Here a path whose regret is over the checker's tolerance has a probability that underflows to 0.
FINAL_PRECISION = 1e10
MAX_ROUNDS = 1500
MAX_CORRECTIONS = 8


class SmoothAccess(Protocol):
    def __call__(
        self, games: Games, rows: Ints, odds: Floats, log_flow: Floats, flow_change: Floats
    ) -> tuple[Floats, Floats]:
        """γ (B, k) and ∂γ/∂odds (B, k, k−1) for `games`, the given `rows` of the rule's batch.

        `flow_change` is ∂ log x/∂odds.
        """


@dataclass(frozen=True)
class _Response:
    """How drivers respond at a point of the curve."""

    residual: Floats  # the odds they choose, less the odds they face
    jacobian: Floats  # of the residual, in the odds and then t
    logits: Floats
    utility: Floats
    utility_change: Floats
    access: Floats
    access_change: Floats
    precision: Floats  # β

    def logit_shift(self, shift: Floats) -> Floats:
        """How the logits move, to first order, when the odds move by `shift` (B, k−1, 1)."""
        gain = self.utility * (self.access_change @ shift).swapaxes(1, 2)
        return self.precision * (gain + (self.utility_change @ shift) * self.access[:, None, :])


class _System:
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

    def take(self, keep: Ints) -> "_System":
        return _System(self.games.take(keep), self.access, self.rows[keep], self.log_prior[keep])

    def respond(self, point: Floats) -> _Response:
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
        choice, normaliser = softmax(logits)
        mix, log_chosen = softmax(logits - normaliser + self.log_shares, axis=1)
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
        return _Response(
            residual, jacobian, logits, utility, utility_change, access, access_change, precision
        )


def _solve(matrix: Floats, right: Floats) -> tuple[Floats, Floats]:
    """Solutions and determinants' signs; NaN for a singular system, which must not stop others."""
    sign, size = np.linalg.slogdet(matrix)
    regular = np.isfinite(size)[:, None, None]
    if regular.all():
        return np.asarray(np.linalg.solve(matrix, right), float), sign
    safe = np.where(regular, matrix, np.eye(matrix.shape[1]))
    return np.where(regular, np.linalg.solve(safe, right), np.nan), sign


def _metric(point: Floats) -> Floats:
    """Weights for distance. The odds of an abandoned path run off, and must not count."""
    weights = 1 / (1 + (point / 3) ** 2)
    weights[:, -1] = 1
    return weights


def _length(vector: Floats, weights: Floats) -> Floats:
    return np.sqrt(((vector * weights) ** 2).sum(axis=1))


def _advance(point: Floats, move: Floats) -> Floats:
    """Make modest moves along a straight line in p, in which access is nearly linear."""
    split, shift = split_of(point[:, :-1]), move[:, :-1]
    straight = np.log1p((1 - split) * shift) - np.log1p(-split * shift)
    moved = point + move
    moved[:, :-1] = point[:, :-1] + np.where(np.abs(straight - shift) < 0.3, straight, shift)
    return moved


def _predict(point: Floats, tangent: Floats, step: Floats, end: Floats) -> Floats:
    """Step along the tangent. Odds that settle are nearly linear in the noise, the others in β."""
    step = np.where(
        tangent[:, -1] * step > end - point[:, -1], (end - point[:, -1]) / tangent[:, -1], step
    )
    move = tangent * step[:, None]
    rise = move[:, -1:] + 1e-200
    leaving = (np.abs(point) > 3) & (tangent / tangent[:, -1:] / point > 0.5)
    rate = np.where(leaving, rise, -rise)[:, :-1]
    move[:, :-1] *= np.expm1(rate) / rate
    return _advance(point, move)


@dataclass
class _Walk:
    """Predictor and corrector along each game's curve, one row a game."""

    point: Floats  # the last accepted point
    tangent: Floats
    orientation: Floats  # the sign of the determinant there
    step: Floats
    guess: Floats  # the prediction for the next point
    trial: Floats  # that prediction, as corrected so far
    corrections: Floats

    @classmethod
    def start(cls, log_prior: Floats, step: float) -> "_Walk":
        count, k = log_prior.shape
        point, ones = np.column_stack([odds_of(log_prior), np.zeros(count)]), np.ones(count)
        onward = np.tile(np.eye(k)[-1], (count, 1))
        return cls(point, onward, (-1) ** (k - 1) * ones, step * ones, point, point, 0 * ones)

    def take(self, keep: Ints) -> "_Walk":
        return _Walk(*(values[keep] for values in vars(self).values()))

    def correct(self, system: _System, caution: float) -> None:
        """One Newton step back to the curve; then accept the trial, give it up, or neither yet."""
        response, weights = system.respond(self.trial), _metric(self.point)
        across = (self.tangent * weights**2)[:, None, :]
        right = np.zeros((*self.point.shape, 2))
        right[:, :-1, 0], right[:, -1, 1] = -response.residual, 1
        solution, sign = _solve(np.concatenate([response.jacobian, across], axis=1), right)
        move, heading = solution[:, :, 0], solution[:, :, 1]
        self.trial = _advance(self.trial, move)
        self.corrections += 1

        error = (np.abs(response.residual) / (1 + np.abs(self.trial[:, :-1]) / 10)).max(axis=1)
        # Between two types' switches the residual is flat, so a small one can be far from done.
        jolt = np.ptp(response.logit_shift(move[:, :-1, None]), axis=2).max(axis=1)
        converged = (error < 0.05 / caution**2) & (jolt < 1)
        converged &= _length(move, weights) < 0.05 * self.step
        leeway = 0.4 / caution * np.minimum(self.step, 1) + 1e-4
        strayed = _length(self.trial - self.guess, _metric(self.guess)) / leeway
        # A sharp turn or a flipped determinant means another branch, unless the step is so short
        # that it can only be a corner or a crossing of this one.
        smooth = (_length(heading, weights) < 1.3) & (sign == self.orientation)
        smooth |= (self.step < 1e-3) | (self.guess[:, -1] == 0)
        accept = converged & (strayed < 1) & smooth & (self.trial[:, -1] > -1e-12)
        done = converged | ~(strayed < 1) | (self.corrections >= MAX_CORRECTIONS)
        if not done.any():
            return

        self.point = np.where(accept[:, None], self.trial, self.point)
        heading /= _length(heading, _metric(self.point))[:, None]
        self.tangent = np.where(accept[:, None], heading, self.tangent)
        self.orientation = np.where(accept, sign, self.orientation)
        ease = np.where(self.corrections <= 2, 2.0, np.where(self.corrections <= 4, 1.4, 1.1))
        growth = np.minimum(ease, np.sqrt(0.6 / strayed))  # straying goes as the step squared
        factor = np.where(accept, growth, np.where(done, 0.4, 1))
        self.step = np.minimum(self.step * factor, 4 / caution)
        ahead = _predict(self.point, self.tangent, self.step, system.end)
        self.guess = np.where(done[:, None], ahead, self.guess)
        self.trial = np.where(done[:, None], ahead, self.trial)
        self.corrections[done] = 0


def _follow(system: _System, caution: float) -> Floats:
    """Each curve's point at the final precision, or NaN where it was lost."""
    walk = _Walk.start(system.log_prior, 0.25 / caution)
    ends, place = np.full_like(walk.point, np.nan), np.arange(len(walk.point))
    for _ in range(int(MAX_ROUNDS * caution)):
        walk.correct(system, caution)
        arrived = walk.point[:, -1] > system.end - 0.02
        ends[place[arrived]] = walk.point[arrived]
        keep = np.flatnonzero(~arrived & (walk.step > 1e-9))
        if not len(keep):
            break
        if len(keep) < len(place):
            system, walk, place = system.take(keep), walk.take(keep), place[keep]
    return ends


def _settle(system: _System, point: Floats) -> tuple[Floats, Floats]:
    """Polish the end of the curve, and read off who drives where."""

    def newton(response: _Response, residual: Floats) -> Floats:
        return -_solve(response.jacobian[:, :, :-1], residual[:, :, None])[0][:, :, 0]

    for _ in range(2):
        response = system.respond(point)
        point[:, :-1] += newton(response, response.residual)
    # Further shifts are below the odds' rounding but not the logits', so they are added to those.
    response, shift = system.respond(point), np.zeros_like(point[:, :-1])
    for _ in range(4):
        logits = response.logits + response.logit_shift(shift[:, :, None])
        choice, normaliser = softmax(logits)
        chosen = softmax(logits - normaliser + system.log_shares, axis=1)[1][:, 0]
        odds = point[:, :-1] + shift
        shift += newton(response, odds_of(chosen) - odds)
    return system.games.shares[:, :, None] * choice, split_of(odds)


def logit_limit(
    games: Games, access: SmoothAccess, rows: Ints, log_prior: Floats, caution: float = 1
) -> tuple[Floats, Floats]:
    """y_ij and the splits as the noise vanishes, for the given rows of `games`; NaN if lost.

    Greater `caution` takes shorter steps.
    """
    with np.errstate(all="ignore"):
        system = _System(games.take(rows), access, rows, log_prior)
        return _settle(system, _follow(system, caution))
