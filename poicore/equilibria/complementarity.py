"""A Wardrop equilibrium of any rule, as a complementarity problem solved by Newton's method.

Let p_ij be the fraction of type i on path j (its `choices`), and s_ij how far that path falls short
of the type's best payoff b_i. At an equilibrium p ≥ 0, s ≥ 0 and p s = 0. Each such pair is written
as the smoothed Fischer–Burmeister equation p + s − √(p² + s² + 2μ²) = 0, and the smoothing μ falls
toward 0. docs/algorithms.md has the derivation. Shapes: B games, m types, k paths.
"""

from dataclasses import dataclass, fields

import numpy as np

from poicore.arrays import Floats, Ints, Mask, normalised, solve_linear_systems
from poicore.checker import TOLERANCE
from poicore.equilibria.rule_protocol import AnyRule, flow_of
from poicore.games import Games

_INITIAL_SMOOTHING = 0.1
_FINAL_SMOOTHING = 1e-9
_SMOOTHING_DIVISOR = 5  # μ is divided by this each time that the equations are solved
_RESIDUAL_TOLERANCE = 0.1  # solved means no residual above this fraction of μ, or above the final μ

_MAX_ITERATIONS = 250
_MAX_ERROR_GROWTH = 2  # a step may raise the error by this factor, so bends need no tiny steps
_STEP_GROWTH = 4  # the step size's factor after an accepted step
_MIN_STEP_SIZE = 1e-4  # as a fraction of Newton's step; below it the game is given up
_MIN_CHOICE_RATIO = 0.02  # a step leaves at least this much of each p, so that flows stay positive
_MIN_CHOICE = 1e-250  # the floor under p, which is still a flow to the checker
_MIN_SLOPE = 1e-10  # the floor under an equation's slope in p, which is divided by

_DIFFERENCE_STEP = 1e-6  # the finite difference in a flow
_MAX_RELATIVE_DIFFERENCE = 1e-3  # the most that it may be, as a fraction of that flow
_MAX_FINITE_PAYOFF = 1e50  # a payoff above this stands for an infinite one
_MAX_SHORTFALL = TOLERANCE / 5  # a path that falls short by more than this is emptied at the end


def newton_equilibrium(
    rule: AnyRule, start: Floats, smoothing: float = _INITIAL_SMOOTHING
) -> Floats:
    """The masses y_ij (B, m, k) of an equilibrium of each game; NaN where none was reached.

    `start` holds each type's choices p_ij. A small initial `smoothing` keeps the search near them.
    """
    choices = np.full_like(start, np.nan)
    with np.errstate(all="ignore"):
        search = _NewtonSearch.begin(rule, start, smoothing)
        rows = np.arange(len(start))  # the game that each row of the search belongs to
        evaluator = _PayoffEvaluator(rule)
        for _ in range(_MAX_ITERATIONS):
            search.iterate(evaluator)
            choices[rows[search.converged]] = search.rounded_choices()[search.converged]
            search.step_size[search.converged] = 0
            active = np.flatnonzero(search.step_size >= _MIN_STEP_SIZE)
            if len(active) == 0:
                break
            # Refitting the rule has a cost of its own, so wait until half the games have stopped.
            if len(active) <= len(rows) // 2:
                rows = rows[active]
                search = search.take(active)
                evaluator = _PayoffEvaluator(rule.take(rows))
    return rule.games.shares[:, :, None] * choices


class _PayoffEvaluator:
    """Gives a rule's payoffs and their finite-difference slopes, in units of max_j U_j(1)."""

    def __init__(self, rule: AnyRule) -> None:
        games = rule.games
        self.games = games
        self.scale = games.scale[:, None, None]
        # One copy of the batch for the flow itself and one for each path, to evaluate all at once.
        self.copies = rule.take(np.tile(np.arange(len(games)), games.paths + 1))

    def payoffs_and_slopes(self, flow: Floats) -> tuple[Floats, Floats]:
        """Payoffs (B, m, k), and their slopes (B, m, k, k) as drivers move to the last axis's path.

        Each difference moves a few drivers from all paths to one, so a rule only sees real flows.
        """
        count, paths = flow.shape
        step = np.minimum(_DIFFERENCE_STEP, _MAX_RELATIVE_DIFFERENCE * flow).T[:, :, None]
        moved_flows = flow + step * (np.eye(paths)[:, None, :] - flow)  # (k, B, k)
        flows = np.concatenate([flow[None], moved_flows]).reshape(-1, paths)
        payoffs = self.copies.payoffs(flows).reshape(paths + 1, count, -1, paths) / self.scale
        slopes = (payoffs[1:] - payoffs[0]) / step[:, :, :, None]
        return payoffs[0], np.moveaxis(slopes, 0, -1)


@dataclass
class _NewtonSearch:
    """The state of damped Newton's method, one row a game, each with its own step size and μ.

    b is measured from the payoff on each type's favourite path, the one with the greatest p. What
    all paths gain alike then cancels, however far from linear it is.
    """

    choices: Floats  # p, (B, m, k)
    best_payoff: Floats  # b, (B, m, 1)
    shortfall: Floats  # s, (B, m, k)
    choices_step: Floats  # Newton's step in p
    best_payoff_step: Floats  # Newton's step in b
    step_size: Floats  # (B,): the fraction of that step to try next
    smoothing: Floats  # μ, (B,)
    error: Floats  # (B,): the sum of the squared residuals
    steep: Mask  # (B, k): the paths that offer an infinite reward when they are empty
    converged: Mask  # (B,): whether the last iteration solved the equations at the final μ

    @classmethod
    def begin(cls, rule: AnyRule, start: Floats, smoothing: float) -> "_NewtonSearch":
        """A search at the choices `start`. Its first step is zero, and only evaluates them."""
        choices = normalised(np.maximum(start, _MIN_CHOICE))
        count = len(choices)
        payoffs = rule.payoffs(flow_of(rule.games, choices)) / rule.games.scale[:, None, None]
        best_payoff = payoffs.max(axis=2, keepdims=True) - _on_favourite_path(payoffs, choices)
        return cls(
            choices=choices,
            best_payoff=best_payoff,
            shortfall=np.zeros_like(choices),
            choices_step=np.zeros_like(choices),
            best_payoff_step=np.zeros_like(best_payoff),
            step_size=np.ones(count),
            smoothing=np.full(count, smoothing),
            error=np.full(count, np.inf),
            steep=_infinite_when_empty(rule),
            converged=np.zeros(count, dtype=bool),
        )

    def take(self, rows: Ints) -> "_NewtonSearch":
        """The search in the chosen games only."""
        arrays = {field.name: getattr(self, field.name)[rows] for field in fields(self)}
        return _NewtonSearch(**arrays)

    def iterate(self, evaluator: _PayoffEvaluator) -> None:
        """Try each game's step. If it is accepted, take it and find the next; if not, halve it."""
        step_size = self.step_size[:, None, None]
        floor = np.maximum(_MIN_CHOICE_RATIO * self.choices, _MIN_CHOICE)
        choices = normalised(np.maximum(self.choices + step_size * self.choices_step, floor))
        flow = flow_of(evaluator.games, choices)
        payoffs, slopes = evaluator.payoffs_and_slopes(flow)
        best_payoff = self.best_payoff + step_size * self.best_payoff_step
        shortfall = best_payoff - (payoffs - _on_favourite_path(payoffs, self.choices))

        # A steep path is used however tiny its flow, so its p is measured against that flow.
        unit = np.where(self.steep, flow, 1)[:, None, :]
        scaled_choices = choices / unit
        residual, _ = _fischer_burmeister(scaled_choices, shortfall, self.smoothing)
        solved, accepted = self._judge_trial(residual)
        self.converged = solved & (self.smoothing <= _FINAL_SMOOTHING)
        next_smoothing = np.maximum(self.smoothing / _SMOOTHING_DIVISOR, _FINAL_SMOOTHING)
        self.smoothing = np.where(solved, next_smoothing, self.smoothing)

        # The next step aims at the equations with the new μ.
        residual, root = _fischer_burmeister(scaled_choices, shortfall, self.smoothing)
        slope_in_choice = np.maximum(1 - scaled_choices / root, _MIN_SLOPE) / unit
        slope_in_shortfall = 1 - shortfall / root
        choices_step, best_payoff_step = _newton_step(
            evaluator.games,
            payoff_slopes=slopes - _on_favourite_path(slopes, choices),
            offset=-residual / slope_in_choice,
            sensitivity=slope_in_shortfall / slope_in_choice,
        )
        self.choices[accepted] = choices[accepted]
        self.best_payoff[accepted] = _on_favourite_path(shortfall, choices)[accepted]
        self.shortfall[accepted] = shortfall[accepted]
        self.choices_step[accepted] = choices_step[accepted]
        self.best_payoff_step[accepted] = best_payoff_step[accepted]
        self.error[accepted] = (residual[accepted] ** 2).sum(axis=(1, 2))
        longer_step = np.minimum(_STEP_GROWTH * self.step_size, 1)
        self.step_size = np.where(accepted, longer_step, self.step_size / 2)

    def _judge_trial(self, residual: Floats) -> tuple[Mask, Mask]:
        """The games (B,) whose trial point solves the equations, and those that accept it."""
        active = self.step_size >= _MIN_STEP_SIZE
        tolerance = np.maximum(_RESIDUAL_TOLERANCE * self.smoothing, _FINAL_SMOOTHING)
        solved = active & (np.abs(residual).max(axis=(1, 2)) <= tolerance)
        error = (residual**2).sum(axis=(1, 2))
        error_is_acceptable = active & (error < _MAX_ERROR_GROWTH * self.error)
        return solved, solved | error_is_acceptable

    def rounded_choices(self) -> Floats:
        """The choices (B, m, k), with each type taken off the paths that fall short for it."""
        return normalised(np.where(self.shortfall > _MAX_SHORTFALL, 0, self.choices))


def _on_favourite_path(values: Floats, choices: Floats) -> Floats:
    """Each type's values (B, m, k, …) on the path that most of it takes, as (B, m, 1, …)."""
    count, types, _ = choices.shape
    favourite = choices.argmax(axis=2)
    selected = values[np.arange(count)[:, None], np.arange(types), favourite]
    return selected[:, :, None]


def _infinite_when_empty(rule: AnyRule) -> Mask:
    """The paths (B, k) whose payoff is infinite when they are empty and the others share evenly."""
    count, paths = rule.games.costs.shape
    one_path_empty = np.repeat(normalised(1 - np.eye(paths)), count, axis=0)
    copies = rule.take(np.tile(np.arange(count), paths))
    first_type_payoffs = copies.payoffs(one_path_empty)[:, 0]
    # The axes are the empty path, the game, and the path whose payoff it is.
    infinite = (first_type_payoffs > _MAX_FINITE_PAYOFF).reshape(paths, count, paths)
    return np.diagonal(infinite, axis1=0, axis2=2)


def _fischer_burmeister(
    choices: Floats, shortfall: Floats, smoothing: Floats
) -> tuple[Floats, Floats]:
    """The residuals p + s − √(p² + s² + 2μ²), and the square roots in them, each (B, m, k)."""
    root = np.sqrt(choices**2 + shortfall**2 + 2 * smoothing[:, None, None] ** 2)
    return choices + shortfall - root, root


def _newton_step(
    games: Games, payoff_slopes: Floats, offset: Floats, sensitivity: Floats
) -> tuple[Floats, Floats]:
    """Newton's step in p (B, m, k) and in b (B, m, 1).

    Each linearised equation reads Δp = offset − sensitivity × Δs. Payoffs depend on p only through
    the k flows, so both steps are written as an offset plus a slope times the step in the flow, and
    the m k equations come down to k.
    """
    # b moves so that each type's choices still add up to 1.
    total_sensitivity = sensitivity.sum(axis=2, keepdims=True)
    best_payoff_offset = offset.sum(axis=2, keepdims=True) / total_sensitivity
    best_payoff_slope = (sensitivity / total_sensitivity)[:, :, None, :] @ payoff_slopes
    choices_offset = offset - sensitivity * best_payoff_offset
    choices_slope = sensitivity[:, :, :, None] * (payoff_slopes - best_payoff_slope)

    # Summed over the types: Δx = flow_offset + flow_slope Δx.
    flow_slope = np.einsum("bi,bijl->bjl", games.shares, choices_slope)
    flow_offset = flow_of(games, choices_offset)[:, :, None]
    flow_step, _ = solve_linear_systems(np.eye(games.paths) - flow_slope, flow_offset)

    choices_step = choices_offset + (choices_slope @ flow_step[:, None])[:, :, :, 0]
    best_payoff_step = best_payoff_offset + (best_payoff_slope @ flow_step[:, None])[:, :, :, 0]
    return choices_step, best_payoff_step
