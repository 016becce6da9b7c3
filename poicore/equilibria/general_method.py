"""The general method: where to start Newton's method, for a rule of which nothing else is known.

Shapes: B games, m types, k paths. Masses y_ij are (B, m, k), and NaN for a game that is not solved.
"""

import numpy as np

from poicore.arrays import Floats, Ints, normalised, softmax
from poicore.equilibria.complementarity import newton_equilibrium
from poicore.equilibria.rule_protocol import AnyRule, flow_of

# Scattered starts.
_RANDOM_STARTS = 8
_MAX_LOPSIDED_STARTS = 12  # so many of the first paths each get a start that favours that path
_LOPSIDED_SHARE = 0.9  # of the drivers go to the favoured path, and the rest split evenly

# Initial values of the smoothing μ, small enough for Newton's method to stay near its start.
_SMOOTHING_AFTER_DYNAMICS = 1e-4
_SMOOTHING_AT_SCATTERED_START = 1e-3

# Replicator dynamics from the even split.
_STEPS_PER_STAGE = (30, 60, 120, 240, 480)  # Newton's method is tried after each stage
_MAX_FLOW_DISTANCE = 0.02  # drivers have reached an equilibrium if no flow is further from it
_MAX_SWITCHING_SHARE = 0.1  # of all drivers may change path in one step
_MAX_ADVANTAGE_CHANGE = 0.5  # a step that changes the advantages by a greater fraction is rejected
_ACCEPTED_STEP_FACTOR = 1.5  # multiplies the step size
_REJECTED_STEP_FACTOR = 0.5
_MIN_LOGIT = -30.0  # an abandoned path can be taken up again, as it can under the least noise


def from_even_split(rule: AnyRule) -> Floats:
    """The masses at the equilibrium that drivers reach from an even split, by imitation.

    Newton's method finds unstable equilibria as readily as stable ones, so it only finishes what
    the dynamics have nearly done. Where drivers never settle, any equilibrium stands in.
    """
    result = np.full_like(rule.games.preferences, np.nan)
    dynamics = _ReplicatorDynamics(rule)
    rows = np.arange(len(result))  # the games that the dynamics still run on
    for steps in _STEPS_PER_STAGE:
        choices = dynamics.run(steps)
        masses = newton_equilibrium(dynamics.rule, choices, _SMOOTHING_AFTER_DYNAMICS)
        certified = dynamics.rule.is_equilibrium(masses)
        result[rows[certified]] = masses[certified]
        current_flow = flow_of(dynamics.rule.games, choices)
        distance = np.abs(masses.sum(axis=1) - current_flow).max(axis=1)
        settled = certified & (distance <= _MAX_FLOW_DISTANCE)
        unsettled = np.flatnonzero(~settled)
        if len(unsettled) == 0:
            return result
        rows = rows[unsettled]
        dynamics.keep_only(unsettled)
    unsolved = np.flatnonzero(np.isnan(result).any(axis=(1, 2)))
    if len(unsolved):
        result[unsolved] = any_equilibrium(rule.take(unsolved))
    return result


def any_equilibrium(rule: AnyRule) -> Floats:
    """The masses at any equilibrium, by Newton's method from an even split or a scattered start."""
    result = newton_equilibrium(rule, np.ones_like(rule.games.preferences))
    unsolved = np.flatnonzero(~rule.is_equilibrium(result))
    if len(unsolved) == 0:
        return result
    result[unsolved] = np.nan
    unsolved_rule = rule.take(unsolved)
    # The first start that succeeds is written last, and so is kept.
    for masses in reversed(from_scattered_starts(unsolved_rule)):
        certified = unsolved_rule.is_equilibrium(masses)
        result[unsolved[certified]] = masses[certified]
    return result


def from_scattered_starts(rule: AnyRule) -> list[Floats]:
    """The masses at which Newton's method ends, from each of several random or lopsided starts.

    Every game has the same starts, so its result does not depend on the rest of its batch.
    """
    count, types, paths = rule.games.preferences.shape
    starts = _scattered_starts(types, paths)
    copies = rule.take(np.tile(np.arange(count), len(starts)))
    start_of_each_copy = np.repeat(starts, count, axis=0)
    masses = newton_equilibrium(copies, start_of_each_copy, _SMOOTHING_AT_SCATTERED_START)
    return np.split(masses, len(starts))


def _scattered_starts(types: int, paths: int) -> Floats:
    """Choices p_ij (starts, m, k): seeded random ones, then ones that each favour one path."""
    rng = np.random.default_rng(0)
    draws = rng.random((_RANDOM_STARTS, types, paths))
    random_starts = normalised(draws**3)  # cubed: more uneven
    single_path_flows = np.eye(paths)[:_MAX_LOPSIDED_STARTS]
    lopsided_flows = _LOPSIDED_SHARE * single_path_flows + (1 - _LOPSIDED_SHARE) / paths
    lopsided_starts = np.repeat(lopsided_flows[:, None, :], types, axis=1)
    return np.concatenate([random_starts, lopsided_starts])


class _ReplicatorDynamics:
    """Drivers who start from an even split, and drift to the paths that beat their type's mean.

    Each game has its own step size, which grows while its course is smooth.
    """

    def __init__(self, rule: AnyRule) -> None:
        self.rule = rule
        self.logits = np.zeros_like(rule.games.preferences)
        self.step_size = np.ones((len(rule.games), 1, 1))

    def keep_only(self, rows: Ints) -> None:
        """Drop all games but these."""
        self.rule = self.rule.take(rows)
        self.logits = self.logits[rows]
        self.step_size = self.step_size[rows]

    def run(self, steps: int) -> Floats:
        """Try so many steps, and return each type's choices p_ij (B, m, k)."""
        with np.errstate(all="ignore"):
            choices, advantage = self._choices_and_advantage(self.logits)
            for _ in range(steps):
                speed = self._mean_size(advantage, choices)
                self.step_size = np.minimum(self.step_size, _MAX_SWITCHING_SHARE / speed)
                logits = self.logits + self.step_size * advantage
                logits = np.maximum(logits - logits.max(axis=2, keepdims=True), _MIN_LOGIT)
                new_choices, new_advantage = self._choices_and_advantage(logits)

                change = self._mean_size(new_advantage - advantage, new_choices)
                old_size = np.maximum(speed, self._mean_size(advantage, new_choices))
                accepted = change <= _MAX_ADVANTAGE_CHANGE * old_size
                self.logits = np.where(accepted, logits, self.logits)
                choices = np.where(accepted, new_choices, choices)
                advantage = np.where(accepted, new_advantage, advantage)
                factor = np.where(accepted, _ACCEPTED_STEP_FACTOR, _REJECTED_STEP_FACTOR)
                self.step_size = self.step_size * factor
        return choices

    def _choices_and_advantage(self, logits: Floats) -> tuple[Floats, Floats]:
        """The choices at these logits, and how far each path's payoff is above its type's mean."""
        games = self.rule.games
        choices, _ = softmax(logits)
        payoffs = self.rule.payoffs(flow_of(games, choices)) / games.scale[:, None, None]
        advantage = payoffs - (choices * payoffs).sum(axis=2, keepdims=True)
        # arcsinh tames an unbounded reward, and moves no rest point.
        return choices, np.arcsinh(advantage)

    def _mean_size(self, values: Floats, choices: Floats) -> Floats:
        """The mean (B, 1, 1) of |values| (B, m, k) over all drivers, if they make these choices."""
        total_by_path = flow_of(self.rule.games, choices * np.abs(values))
        return total_by_path.sum(axis=1)[:, None, None]
