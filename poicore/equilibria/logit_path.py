"""Follow the logit quantal response equilibrium from pure noise to a Wardrop equilibrium.

The fixed points form a curve that starts at the prior and may fold back, so it is followed by arc
length: predict along the tangent, then correct by Newton's method. Each game of a batch keeps its
own step. docs/algorithms.md has the derivation, and logit_response.py the equations and shapes.
"""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats, Ints, softmax, solve_linear_systems
from poicore.equilibria.logit_equations import LogitSystem, Response, SmoothAccess
from poicore.equilibria.splits import odds_of, split_of
from poicore.games import Games

# The step's length. `caution` divides the first and the longest.
FIRST_STEP = 0.25
LONGEST_STEP = 4  # raises the precision about 55-fold
SHORTEST_STEP = 1e-9  # below this the curve counts as lost
CORNER_STEP = 1e-3  # a turn within so short a step is a corner of this branch, not another branch
RETREAT = 0.4  # what a refused step is multiplied by
GROWTH = ((2, 2.0), (4, 1.4))  # an accepted step's greatest factor, up to so many corrections
LEAST_GROWTH = 1.1  # after more corrections than those
MAX_ROUNDS = 1500  # Newton steps along one curve, times `caution`
MAX_CORRECTIONS = 8  # Newton steps toward one point

# When a corrected point is accepted.
MAX_RESIDUAL = 0.05  # in log-odds, over `caution` squared; loose, since only the end must be sharp
ODDS_SLACK = 10  # odds of this size may have twice that residual
MAX_LOGIT_SHIFT = 1  # the last correction changed no type's odds by more than a factor of e
MAX_LAST_MOVE = 0.05  # and was at most this part of the step
LEEWAY = 0.4  # the point lies within this part of the step from its prediction, over `caution`
LEAST_LEEWAY = 1e-4
AIMED_STRAY = 0.6  # the part of the leeway that the next step is sized to use
MAX_TURN = 1.3  # 1 / cos of the angle between tangents: about 40°

ABANDONED_ODDS = 3  # beyond this a split is within 5% of 0 or 1
MAX_STRAIGHTENING = 0.3  # in log-odds: how far a move may be bent to be straight in p
ARRIVED = 0.02  # this near the final t is near enough
POLISH_STEPS, LOGIT_POLISH_STEPS = 2, 4


def _metric(point: Floats) -> Floats:
    """Weights for distance. The odds of an abandoned path run off, and must not count."""
    weights = 1 / (1 + (point / ABANDONED_ODDS) ** 2)
    weights[:, -1] = 1
    return weights


def _length(vector: Floats, weights: Floats) -> Floats:
    return np.sqrt(((vector * weights) ** 2).sum(axis=1))


def _advance(point: Floats, move: Floats) -> Floats:
    """Make modest moves along a straight line in p, in which access is nearly linear."""
    split, shift = split_of(point[:, :-1]), move[:, :-1]
    straight = np.log1p((1 - split) * shift) - np.log1p(-split * shift)
    moved = point + move
    moved[:, :-1] = point[:, :-1] + np.where(
        np.abs(straight - shift) < MAX_STRAIGHTENING, straight, shift
    )
    return moved


def _predict(point: Floats, tangent: Floats, step: Floats, end: Floats) -> Floats:
    """Step along the tangent. Odds that settle are nearly linear in the noise, the others in β."""
    step = np.where(
        tangent[:, -1] * step > end - point[:, -1], (end - point[:, -1]) / tangent[:, -1], step
    )
    move = tangent * step[:, None]
    rise = move[:, -1:] + 1e-200
    # Odds that grow like β have d log(odds)/dt near 1, and settling ones near 0.
    leaving = (np.abs(point) > ABANDONED_ODDS) & (tangent / tangent[:, -1:] / point > 0.5)
    rate = np.where(leaving, rise, -rise)[:, :-1]
    move[:, :-1] *= np.expm1(rate) / rate
    return _advance(point, move)


@dataclass
class _Walk:
    """Predictor and corrector along each game's curve, one row a game."""

    point: Floats  # (B, k): the last accepted point
    tangent: Floats  # (B, k)
    orientation: Floats  # (B,): the sign of the determinant there
    step: Floats  # (B,)
    guess: Floats  # (B, k): the prediction for the next point
    trial: Floats  # (B, k): that prediction, as corrected so far
    corrections: Floats  # (B,)

    @classmethod
    def start(cls, log_prior: Floats, step: float) -> "_Walk":
        count, k = log_prior.shape
        point, ones = np.column_stack([odds_of(log_prior), np.zeros(count)]), np.ones(count)
        onward = np.tile(np.eye(k)[-1], (count, 1))
        return cls(point, onward, (-1) ** (k - 1) * ones, step * ones, point, point, 0 * ones)

    def take(self, keep: Ints) -> "_Walk":
        return _Walk(*(values[keep] for values in vars(self).values()))

    def correct(self, system: LogitSystem, caution: float) -> None:
        """One Newton step back to the curve; then accept the trial, give it up, or neither yet."""
        response, weights = system.respond(self.trial), _metric(self.point)
        across = (self.tangent * weights**2)[:, None, :]
        right = np.zeros((*self.point.shape, 2))
        right[:, :-1, 0], right[:, -1, 1] = -response.residual, 1
        solution, sign = solve_linear_systems(
            np.concatenate([response.jacobian, across], axis=1), right
        )
        move, heading = solution[:, :, 0], solution[:, :, 1]
        self.trial = _advance(self.trial, move)
        self.corrections += 1

        error = (np.abs(response.residual) / (1 + np.abs(self.trial[:, :-1]) / ODDS_SLACK)).max(
            axis=1
        )
        # Between two types' switches the residual is flat, so a small one can be far from done.
        logit_shift = np.ptp(response.logit_shift(move[:, :-1, None]), axis=2).max(axis=1)
        converged = (error < MAX_RESIDUAL / caution**2) & (logit_shift < MAX_LOGIT_SHIFT)
        converged &= _length(move, weights) < MAX_LAST_MOVE * self.step
        leeway = LEEWAY / caution * np.minimum(self.step, 1) + LEAST_LEEWAY
        strayed = _length(self.trial - self.guess, _metric(self.guess)) / leeway
        # A sharp turn or a flipped determinant means another branch, unless the step is so short
        # that it can only be a corner or a crossing of this one.
        smooth = (_length(heading, weights) < MAX_TURN) & (sign == self.orientation)
        smooth |= (self.step < CORNER_STEP) | (self.guess[:, -1] == 0)
        accept = converged & (strayed < 1) & smooth & (self.trial[:, -1] > -1e-12)
        done = converged | ~(strayed < 1) | (self.corrections >= MAX_CORRECTIONS)
        if not done.any():
            return

        self.point = np.where(accept[:, None], self.trial, self.point)
        heading /= _length(heading, _metric(self.point))[:, None]
        self.tangent = np.where(accept[:, None], heading, self.tangent)
        self.orientation = np.where(accept, sign, self.orientation)
        ease = np.select(
            [self.corrections <= most for most, _ in GROWTH], [by for _, by in GROWTH], LEAST_GROWTH
        )
        # Straying goes as the step squared.
        growth = np.minimum(ease, np.sqrt(AIMED_STRAY / strayed))
        factor = np.where(accept, growth, np.where(done, RETREAT, 1))
        self.step = np.minimum(self.step * factor, LONGEST_STEP / caution)
        ahead = _predict(self.point, self.tangent, self.step, system.end)
        self.guess = np.where(done[:, None], ahead, self.guess)
        self.trial = np.where(done[:, None], ahead, self.trial)
        self.corrections[done] = 0


def _follow(system: LogitSystem, caution: float) -> Floats:
    """Each curve's point at the final precision, or NaN where it was lost."""
    walk = _Walk.start(system.log_prior, FIRST_STEP / caution)
    ends, place = np.full_like(walk.point, np.nan), np.arange(len(walk.point))
    for _ in range(int(MAX_ROUNDS * caution)):
        walk.correct(system, caution)
        arrived = walk.point[:, -1] > system.end - ARRIVED
        ends[place[arrived]] = walk.point[arrived]
        keep = np.flatnonzero(~arrived & (walk.step > SHORTEST_STEP))
        if not len(keep):
            break
        if len(keep) < len(place):
            system, walk, place = system.take(keep), walk.take(keep), place[keep]
    return ends


def _settle(system: LogitSystem, point: Floats) -> tuple[Floats, Floats]:
    """Polish the end of the curve, and read off who drives where."""

    def newton(response: Response, residual: Floats) -> Floats:
        return -solve_linear_systems(response.jacobian[:, :, :-1], residual[:, :, None])[0][:, :, 0]

    for _ in range(POLISH_STEPS):
        response = system.respond(point)
        point[:, :-1] += newton(response, response.residual)
    # Further shifts are below the odds' rounding but not the logits', so they are added to those.
    response, shift = system.respond(point), np.zeros_like(point[:, :-1])
    for _ in range(LOGIT_POLISH_STEPS):
        logits = response.logits + response.logit_shift(shift[:, :, None])
        choice, normaliser = softmax(logits)
        chosen = softmax(logits - normaliser + system.log_shares, axis=1)[1][:, 0]
        odds = point[:, :-1] + shift
        shift += newton(response, odds_of(chosen) - odds)
    return system.games.shares[:, :, None] * choice, split_of(odds)


def logit_limit(
    games: Games, access: SmoothAccess, rows: Ints, log_prior: Floats, caution: float = 1
) -> tuple[Floats, Floats]:
    """y_ij (B, m, k) and the splits (B, k − 1) as the noise vanishes; NaN where the curve is lost.

    `rows` picks B of the games, and `log_prior` (B, k) is where each curve starts. Greater
    `caution` takes shorter steps.
    """
    with np.errstate(all="ignore"):
        system = LogitSystem(games.take(rows), access, rows, log_prior)
        return _settle(system, _follow(system, caution))
