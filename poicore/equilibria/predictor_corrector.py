"""Steps along the curve on which the logit equations hold.

The curve starts at the prior and may fold back, so it is followed by arc length: the predictor
steps along the tangent, and the corrector returns to the curve by Newton's method. A point (B, k)
is the k − 1 log-odds followed by t = log(1 + β), as in logit_equations.py.
"""

from dataclasses import dataclass

import numpy as np

from poicore.arrays import Floats, Ints, Mask, solve_linear_systems
from poicore.equilibria.logit_equations import LogitResponse, LogitSystem
from poicore.equilibria.splits import log_odds_of, split_of

# The step size. The step divisor divides the first two.
_INITIAL_STEP_SIZE = 0.25
_MAX_STEP_SIZE = 4  # raises the precision about 55-fold
_REJECTED_STEP_FACTOR = 0.4
_MAX_GROWTH = np.array([2, 2, 2, 1.4, 1.4, 1.1])  # after a step with 0, 1, 2… or more corrections
_TARGET_DEVIATION = 0.6  # the fraction of the allowed deviation that the next step is sized to use

# When the corrector has converged, or gives up.
_MAX_RESIDUAL = 0.05  # in log-odds, over the step divisor squared; only the end must be accurate
_RESIDUAL_DOUBLING_ODDS = 10  # odds of this size may have twice that residual
_MAX_LOGIT_SHIFT = 1  # the last correction changed no type's odds by more than a factor of e
_MAX_LAST_CORRECTION = 0.05  # as a fraction of the step size
_MAX_CORRECTIONS = 8  # toward one point

# When a corrected point is on the same branch of the curve.
_MAX_DEVIATION = 0.4  # from the prediction, as a fraction of the step size, over the step divisor
_DEVIATION_ALLOWANCE = 1e-4  # is added to that, however short the step
_MAX_TANGENT_SECANT = 1.3  # 1 / cos of the angle between successive tangents: about 40°
_MAX_CORNER_STEP = 1e-3  # a turn within so short a step is a corner, not another branch
_MIN_T = -1e-12  # 0, less rounding

_SATURATED_ODDS = 3  # beyond this a split is within 5% of 0 or 1
_MAX_STRAIGHTENING = 0.3  # in log-odds: how far a move may be changed to make it straight in p


@dataclass
class PredictorCorrector:
    """The progress along each game's curve. Each game has a row, and its own step size."""

    point: Floats  # (B, k): the last accepted point
    tangent: Floats  # (B, k): the curve's direction there
    orientation: Floats  # (B,): the sign of the corrector's determinant there
    step_size: Floats  # (B,)
    prediction: Floats  # (B, k): of the next point
    trial: Floats  # (B, k): that prediction, as corrected so far
    corrections: Ints  # (B,): how many the trial has had
    step_divisor: float  # above 1 it shortens the steps and tightens the tolerances

    @classmethod
    def begin(cls, log_prior: Floats, step_divisor: float) -> "PredictorCorrector":
        """The start of each curve: the prior's odds at t = 0, heading toward greater t."""
        count, paths = log_prior.shape
        point = np.column_stack([log_odds_of(log_prior), np.zeros(count)])
        along_t = np.eye(paths)[-1]
        return cls(
            point=point,
            tangent=np.tile(along_t, (count, 1)),
            orientation=np.full(count, (-1.0) ** (paths - 1)),  # at β = 0, ∂residual/∂odds is −I
            step_size=np.full(count, _INITIAL_STEP_SIZE / step_divisor),
            prediction=point,
            trial=point,
            corrections=np.zeros(count, dtype=np.intp),
            step_divisor=step_divisor,
        )

    def take(self, rows: Ints) -> "PredictorCorrector":
        """The progress of the chosen games only."""
        return PredictorCorrector(
            point=self.point[rows],
            tangent=self.tangent[rows],
            orientation=self.orientation[rows],
            step_size=self.step_size[rows],
            prediction=self.prediction[rows],
            trial=self.trial[rows],
            corrections=self.corrections[rows],
            step_divisor=self.step_divisor,
        )

    def iterate(self, system: LogitSystem) -> None:
        """Correct each trial once. Where it is then accepted or rejected, predict a new one."""
        response = system.respond(self.trial)
        weights = _distance_weights(self.point)
        correction, tangent, orientation = self._solve_corrector(response, weights)
        self.trial = _moved(self.trial, correction)
        self.corrections += 1

        converged = self._has_converged(response, correction, weights)
        deviation = self._relative_deviation()
        near_prediction = deviation < 1
        same_branch = self._is_same_branch(tangent, orientation, weights)
        accepted = converged & near_prediction & same_branch & (self.trial[:, -1] > _MIN_T)
        decided = converged | ~near_prediction | (self.corrections >= _MAX_CORRECTIONS)
        if not decided.any():
            return

        self.point = np.where(accepted[:, None], self.trial, self.point)
        tangent /= _weighted_norm(tangent, _distance_weights(self.point))[:, None]
        self.tangent = np.where(accepted[:, None], tangent, self.tangent)
        self.orientation = np.where(accepted, orientation, self.orientation)
        self.step_size = self._next_step_size(accepted, decided, deviation)

        prediction = _predict(self.point, self.tangent, self.step_size, system.final_t)
        self.prediction = np.where(decided[:, None], prediction, self.prediction)
        self.trial = np.where(decided[:, None], prediction, self.trial)
        self.corrections[decided] = 0

    def _solve_corrector(
        self, response: LogitResponse, weights: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """The correction (B, k), the tangent at the trial (B, k), and the determinant's sign (B,).

        The Jacobian is made square by a row for the old tangent. The correction cancels the
        residual at right angles to that tangent, and the new tangent has a component of 1 along it.
        """
        tangent_row = (self.tangent * weights**2)[:, None, :]
        matrix = np.concatenate([response.jacobian, tangent_row], axis=1)
        right_sides = np.zeros((*self.point.shape, 2))
        right_sides[:, :-1, 0] = -response.residual
        right_sides[:, -1, 1] = 1
        solutions, sign = solve_linear_systems(matrix, right_sides)
        return solutions[:, :, 0], solutions[:, :, 1], sign

    def _has_converged(self, response: LogitResponse, correction: Floats, weights: Floats) -> Mask:
        """The games (B,) in which both the residual and the last correction were small."""
        residual_scale = 1 + np.abs(self.trial[:, :-1]) / _RESIDUAL_DOUBLING_ODDS
        error = (np.abs(response.residual) / residual_scale).max(axis=1)
        # Between two types' switches the residual is flat, so a small one can be far from done.
        logit_shifts = response.logit_shift(correction[:, :-1, None])
        largest_logit_shift = np.ptp(logit_shifts, axis=2).max(axis=1)
        return (
            (error < _MAX_RESIDUAL / self.step_divisor**2)
            & (largest_logit_shift < _MAX_LOGIT_SHIFT)
            & (_weighted_norm(correction, weights) < _MAX_LAST_CORRECTION * self.step_size)
        )

    def _relative_deviation(self) -> Floats:
        """Each trial's distance (B,) from its prediction, as a fraction of the most allowed."""
        allowed_fraction = _MAX_DEVIATION / self.step_divisor
        allowed = allowed_fraction * np.minimum(self.step_size, 1) + _DEVIATION_ALLOWANCE
        distance = _weighted_norm(self.trial - self.prediction, _distance_weights(self.prediction))
        return distance / allowed

    def _is_same_branch(self, tangent: Floats, orientation: Floats, weights: Floats) -> Mask:
        """The games (B,) in which the trial, with this tangent and sign, continues the curve.

        A sharp turn or a flipped determinant means another branch, unless the step is so short that
        it can only be a corner or a crossing of this one.
        """
        turns_gently = _weighted_norm(tangent, weights) < _MAX_TANGENT_SECANT
        smooth = turns_gently & (orientation == self.orientation)
        at_start = self.prediction[:, -1] == 0  # there is no earlier tangent to compare with
        return smooth | (self.step_size < _MAX_CORNER_STEP) | at_start

    def _next_step_size(self, accepted: Mask, decided: Mask, deviation: Floats) -> Floats:
        """The step sizes (B,): adapted if the trial was accepted, and cut if it was rejected."""
        max_growth = _MAX_GROWTH.take(self.corrections, mode="clip")
        # The deviation goes as the step size squared.
        growth = np.minimum(max_growth, np.sqrt(_TARGET_DEVIATION / deviation))
        factor = np.where(decided, _REJECTED_STEP_FACTOR, 1)
        factor = np.where(accepted, growth, factor)
        return np.minimum(self.step_size * factor, _MAX_STEP_SIZE / self.step_divisor)


def _predict(point: Floats, tangent: Floats, step_size: Floats, final_t: Floats) -> Floats:
    """The point (B, k) that lies one step along the tangent, but not past the final t.

    Odds that settle are nearly linear in the noise 1/β, and odds that diverge are nearly linear in
    β. So each is extrapolated in e^−t or in e^t, not in t.
    """
    remaining_t = final_t - point[:, -1]
    overshoots = tangent[:, -1] * step_size > remaining_t
    step_size = np.where(overshoots, remaining_t / tangent[:, -1], step_size)
    move = tangent * step_size[:, None]
    t_move = move[:, -1:] + 1e-200  # never 0, since it is divided by
    # d log(odds)/dt is near 1 for odds that grow like β, and near 0 for those that settle.
    growth_rate = tangent / tangent[:, -1:] / point
    diverging = (np.abs(point) > _SATURATED_ODDS) & (growth_rate > 0.5)
    exponent = np.where(diverging, t_move, -t_move)[:, :-1]
    move[:, :-1] *= np.expm1(exponent) / exponent
    return _moved(point, move)


def _moved(point: Floats, move: Floats) -> Floats:
    """The point (B, k) after a move.

    Access is nearly linear in the splits p, so a modest move in the odds is made along a straight
    line in p. A larger one is simply added.
    """
    split = split_of(point[:, :-1])
    odds_move = move[:, :-1]
    straight_move = np.log1p((1 - split) * odds_move) - np.log1p(-split * odds_move)
    modest = np.abs(straight_move - odds_move) < _MAX_STRAIGHTENING
    new_point = point + move
    new_point[:, :-1] = point[:, :-1] + np.where(modest, straight_move, odds_move)
    return new_point


def _distance_weights(point: Floats) -> Floats:
    """Each coordinate's weight (B, k) in distances near a point.

    The odds of an abandoned path run off to infinity, so large odds count for little.
    """
    weights = 1 / (1 + (point / _SATURATED_ODDS) ** 2)
    weights[:, -1] = 1
    return weights


def _weighted_norm(vector: Floats, weights: Floats) -> Floats:
    return np.sqrt(((vector * weights) ** 2).sum(axis=1))
