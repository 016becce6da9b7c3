"""The general method: where to start Newton's method, for a rule of which nothing else is known.

Shapes: B games, m types, k paths. Masses y_ij are (B, m, k), and NaN for a game that is not solved.
"""

import numpy as np

from poicore.arrays import Floats, Ints, normalised, softmax
from poicore.equilibria.complementarity import newton_equilibrium
from poicore.equilibria.rule_protocol import AnyRule, flow_of

RESTARTS = 8
LEANING_STARTS = 12  # so many of the first paths each get a start that leans toward it
LEAN = 0.9
CLOSE_SMOOTHING = 1e-4  # a first μ that leaves the start where it is

# Following drivers from the even split.
STRETCHES = (30, 60, 120, 240, 480)  # steps of the dynamics before each try of Newton's method
ARRIVED = 0.02  # drivers have reached an equilibrium when no flow is further from it than this
LONGEST_MOVE = 0.1  # the share of all drivers who may change path in one step
BEND = 0.5  # a step is too long if it changes the payoffs' leads by more than this part
LEAST_LOGIT = -30.0  # a path stays within reach, as it does under the least noise


def from_even_split(rule: AnyRule) -> Floats:
    """The equilibrium that drivers reach from an even split, by copying those who do better.

    Newton's method finds unstable equilibria as readily as stable ones, so it only finishes what
    the dynamics have nearly done. Where drivers never settle, any equilibrium stands in.
    """
    found = np.full_like(rule.games.preferences, np.nan)
    drivers = _Drivers(rule)
    rows = np.arange(len(found))
    for steps in STRETCHES:
        choices = drivers.adapt(steps)
        masses = newton_equilibrium(drivers.rule, choices, CLOSE_SMOOTHING)
        certified = drivers.rule.is_equilibrium(masses)
        found[rows[certified]] = masses[certified]
        distance = np.abs(masses.sum(axis=1) - flow_of(drivers.rule.games, choices)).max(axis=1)
        under_way = np.flatnonzero(~(certified & (distance <= ARRIVED)))
        if len(under_way) == 0:
            return found
        rows = rows[under_way]
        drivers.keep(under_way)
    lost = np.flatnonzero(np.isnan(found).any(axis=(1, 2)))
    if len(lost):
        found[lost] = any_equilibrium(rule.take(lost))
    return found


def any_equilibrium(rule: AnyRule) -> Floats:
    """An equilibrium of each game: by Newton's method from an even split, or else from anywhere."""
    found = newton_equilibrium(rule, np.ones_like(rule.games.preferences))
    lost = np.flatnonzero(~rule.is_equilibrium(found))
    if len(lost) == 0:
        return found
    found[lost] = np.nan
    unsolved = rule.take(lost)
    # The first start that succeeds is written last, and so is kept.
    for masses in reversed(from_scattered_starts(unsolved)):
        certified = unsolved.is_equilibrium(masses)
        found[lost[certified]] = masses[certified]
    return found


def from_scattered_starts(rule: AnyRule) -> list[Floats]:
    """Where Newton's method ends from starts that are random, or lean toward one path.

    Every game has the same starts, so its result does not depend on the rest of its batch.
    """
    count, types, paths = rule.games.preferences.shape
    drawn = np.random.default_rng(0).random((RESTARTS, types, paths)) ** 3
    leaning = LEAN * np.eye(paths)[:LEANING_STARTS] + (1 - LEAN) / paths
    starts = np.concatenate([normalised(drawn), np.repeat(leaning[:, None, :], types, axis=1)])
    copies = rule.take(np.tile(np.arange(count), len(starts)))
    masses = newton_equilibrium(copies, np.repeat(starts, count, axis=0), 10 * CLOSE_SMOOTHING)
    return np.split(masses, len(starts))


class _Drivers:
    """Replicator dynamics from an even split. Each game's step grows while its course is smooth."""

    def __init__(self, rule: AnyRule) -> None:
        self.rule = rule
        self.logits = np.zeros_like(rule.games.preferences)
        self.step = np.ones((len(rule.games), 1, 1))

    def keep(self, rows: Ints) -> None:
        self.rule = self.rule.take(rows)
        self.logits = self.logits[rows]
        self.step = self.step[rows]

    def adapt(self, steps: int) -> Floats:
        """Take so many steps, and return each type's choices p_ij."""
        with np.errstate(all="ignore"):
            choices, lead = self._observe(self.logits)
            for _ in range(steps):
                speed = self._per_driver(choices, lead)
                self.step = np.minimum(self.step, LONGEST_MOVE / speed)
                logits = self.logits + self.step * lead
                logits = np.maximum(logits - logits.max(axis=2, keepdims=True), LEAST_LOGIT)
                new_choices, new_lead = self._observe(logits)
                bend = self._per_driver(new_choices, new_lead - lead)
                smooth = bend <= BEND * np.maximum(speed, self._per_driver(new_choices, lead))
                self.logits = np.where(smooth, logits, self.logits)
                choices = np.where(smooth, new_choices, choices)
                lead = np.where(smooth, new_lead, lead)
                self.step = self.step * np.where(smooth, 1.5, 0.5)
        return choices

    def _observe(self, logits: Floats) -> tuple[Floats, Floats]:
        """The choices, and how far each path's payoff is above its type's mean."""
        games = self.rule.games
        choices, _ = softmax(logits)
        payoffs = self.rule.payoffs(flow_of(games, choices)) / games.scale[:, None, None]
        lead = payoffs - (choices * payoffs).sum(axis=2, keepdims=True)
        return choices, np.arcsinh(lead)  # which tames an unbounded reward, and moves no rest point

    def _per_driver(self, choices: Floats, values: Floats) -> Floats:
        """The mean size of the values over all drivers, as (B, 1, 1)."""
        return flow_of(self.rule.games, choices * np.abs(values)).sum(axis=1)[:, None, None]
