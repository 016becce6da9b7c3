"""Follow the logit quantal response equilibrium from pure noise to a Wardrop equilibrium.

logit_equations.py has the equations and the shapes, predictor_corrector.py the steps along the
curve of their solutions, and docs/algorithms.md the derivation.
"""

import numpy as np

from poicore.arrays import Floats, Ints, solve_linear_systems
from poicore.equilibria.logit_equations import LogitResponse, LogitSystem, SmoothAccess
from poicore.equilibria.predictor_corrector import PredictorCorrector
from poicore.equilibria.splits import log_odds_of, split_of
from poicore.games import Games

_MAX_ITERATIONS = 1500  # corrector steps along one curve, times the step divisor
_MIN_STEP_SIZE = 1e-9  # below this the curve counts as lost
_FINAL_T_TOLERANCE = 0.02  # a curve ends once it is this near the final t
_ODDS_REFINEMENTS = 2  # Newton steps on the odds, at the curve's end
_LOGIT_REFINEMENTS = 4  # further Newton steps, on the logits


def logit_limit(
    games: Games, access: SmoothAccess, rows: Ints, log_prior: Floats, step_divisor: float = 1
) -> tuple[Floats, Floats]:
    """The masses y_ij (B, m, k) and the splits (B, k − 1) that remain as the noise vanishes.

    `rows` picks B of the games, and `log_prior` (B, k) is where each curve starts. `step_divisor`
    divides the step sizes and tightens the tolerances. A game whose curve is lost gets NaN.
    """
    with np.errstate(all="ignore"):
        system = LogitSystem(games.take(rows), access, rows, log_prior)
        end_points = _follow_curves(system, step_divisor)
        return _refine_end(system, end_points)


def _follow_curves(system: LogitSystem, step_divisor: float) -> Floats:
    """Each curve's point (B, k) at the final precision, or NaN where the curve was lost."""
    tracker = PredictorCorrector.begin(system.log_prior, step_divisor)
    end_points = np.full_like(tracker.point, np.nan)
    rows = np.arange(len(end_points))  # the game that each row of the tracker belongs to
    for _ in range(int(_MAX_ITERATIONS * step_divisor)):
        tracker.iterate(system)
        finished = tracker.point[:, -1] > system.final_t - _FINAL_T_TOLERANCE
        end_points[rows[finished]] = tracker.point[finished]
        active = np.flatnonzero(~finished & (tracker.step_size > _MIN_STEP_SIZE))
        if len(active) == 0:
            break
        if len(active) < len(rows):
            system = system.take(active)
            tracker = tracker.take(active)
            rows = rows[active]
    return end_points


def _refine_end(system: LogitSystem, point: Floats) -> tuple[Floats, Floats]:
    """The masses y_ij and the splits, after Newton steps at a fixed precision. Changes `point`."""
    for _ in range(_ODDS_REFINEMENTS):
        response = system.respond(point)
        point[:, :-1] += _newton_step(response, response.residual)

    # Further shifts are below the odds' rounding but not the logits', so they are added to those.
    response = system.respond(point)
    odds_shift = np.zeros_like(point[:, :-1])
    for _ in range(_LOGIT_REFINEMENTS):
        logits = response.logits + response.logit_shift(odds_shift[:, :, None])
        choices, _, log_chosen_flow = system.choose(logits)
        log_odds = point[:, :-1] + odds_shift
        residual = log_odds_of(log_chosen_flow[:, 0]) - log_odds
        odds_shift += _newton_step(response, residual)
    return system.games.shares[:, :, None] * choices, split_of(log_odds)


def _newton_step(response: LogitResponse, residual: Floats) -> Floats:
    """The change in the odds (B, k − 1) that cancels this residual to first order, with t fixed."""
    solution, _ = solve_linear_systems(response.jacobian[:, :, :-1], residual[:, :, None])
    return -solution[:, :, 0]
