"""A Wardrop equilibrium of any rule, as a complementarity problem solved by Newton's method.

Let p_ij be the part of type i on path j, and s_ij how far that path falls short of the type's best
payoff λ_i. At an equilibrium p ≥ 0, s ≥ 0 and p s = 0. Each such pair is written as the smoothed
Fischer–Burmeister equation p + s − √(p² + s² + 2μ²) = 0, and the smoothing μ falls toward 0.
docs/algorithms.md has the derivation. Shapes: B games, m types, k paths.
"""

from dataclasses import dataclass, fields

import numpy as np

from poicore.arrays import Floats, Ints, Mask, normalised, solve_linear_systems
from poicore.checker import TOLERANCE
from poicore.equilibria.rule_protocol import AnyRule, flow_of
from poicore.games import Games

FIRST_SMOOTHING = 0.1
LAST_SMOOTHING = 1e-9
SMOOTHING_FALL = 5  # what μ is divided by once the equations are met
MET = 0.1  # they are met when none is out by more than this part of μ, or by the last μ
MAX_ROUNDS = 250  # trial steps for one game
SETBACK = 2  # a step may raise the error so many times, which spares a crawl round each bend
SHORTEST_STEP = 1e-4  # as a part of Newton's step; below it the game is given up
MOST_SHRINKING = 0.02  # a step leaves at least this much of each p, so that flows stay positive
LEAST_PART = 1e-250  # the floor under p, which is still a flow to the checker
PROBE = 1e-6  # the finite difference in a flow
PROBE_OF_FLOW = 1e-3  # and the most that it may be, as a part of that flow
LEAST_SLOPE = 1e-10  # the floor under an equation's slope in p, which is divided by
UNBOUNDED = 1e50  # a payoff above this stands for an infinite one
SHORTFALL = TOLERANCE / 5  # a path that falls short by more than this is emptied at the end


def newton_equilibrium(rule: AnyRule, start: Floats, smoothing: float = FIRST_SMOOTHING) -> Floats:
    """The masses y_ij (B, m, k) of an equilibrium of each game; NaN where none was reached.

    `start` holds each type's choices p_ij. A small first `smoothing` keeps the search near them.
    """
    found = np.full_like(start, np.nan)
    with np.errstate(all="ignore"):
        search = _Search.begin(rule, start, smoothing)
        rows = np.arange(len(start))
        probed = _Probed(rule)
        for _ in range(MAX_ROUNDS):
            search.advance(probed)
            found[rows[search.arrived]] = search.rounded_choices()[search.arrived]
            search.step[search.arrived] = 0
            searching = np.flatnonzero(search.step >= SHORTEST_STEP)
            if len(searching) == 0:
                break
            if len(searching) <= len(rows) // 2:  # refitting the rule has a cost of its own
                rows = rows[searching]
                search = search.take(searching)
                probed = _Probed(rule.take(rows))
    return rule.games.shares[:, :, None] * found


class _Probed:
    """A rule's payoffs and their slopes, in units of max_j U_j(1)."""

    def __init__(self, rule: AnyRule) -> None:
        games = rule.games
        self.games = games
        self.scale = games.scale[:, None, None]
        self.copies = rule.take(np.tile(np.arange(len(games)), games.paths + 1))

    def at(self, flow: Floats) -> tuple[Floats, Floats]:
        """Payoffs (B, m, k), and their slopes (B, m, k, k) as drivers move to the last index.

        Each probe moves a few drivers from all paths to one, so a rule only ever sees real flows.
        """
        count, paths = flow.shape
        size = np.minimum(PROBE, PROBE_OF_FLOW * flow).T[:, :, None]
        probes = flow + size * (np.eye(paths)[:, None, :] - flow)
        flows = np.concatenate([flow[None], probes]).reshape(-1, paths)
        payoffs = self.copies.payoffs(flows).reshape(paths + 1, count, -1, paths) / self.scale
        slopes = (payoffs[1:] - payoffs[0]) / size[:, :, :, None]
        return payoffs[0], np.moveaxis(slopes, 0, -1)


@dataclass
class _Search:
    """Damped Newton steps, one row a game. Each game keeps its own step and its own μ.

    λ is measured from the payoff on each type's favourite path, the one with the greatest p. What
    all paths gain alike then cancels, however far from linear it is.
    """

    choices: Floats  # p, (B, m, k)
    best: Floats  # λ, (B, m, 1)
    shortfall: Floats  # s, (B, m, k)
    choices_move: Floats  # Newton's step in p
    best_move: Floats  # and in λ
    step: Floats  # (B,): the part of that step to try next
    smoothing: Floats  # μ, (B,)
    error: Floats  # (B,): the sum of the equations' squares
    steep: Mask  # (B, k): the paths that offer an infinite reward when they are empty
    arrived: Mask  # (B,)

    @classmethod
    def begin(cls, rule: AnyRule, start: Floats, smoothing: float) -> "_Search":
        choices = normalised(np.maximum(start, LEAST_PART))
        count = len(choices)
        payoffs = rule.payoffs(flow_of(rule.games, choices)) / rule.games.scale[:, None, None]
        best = payoffs.max(axis=2, keepdims=True) - _on_favourite(payoffs, choices)
        return cls(
            choices=choices,
            best=best,
            shortfall=np.zeros_like(choices),
            choices_move=np.zeros_like(choices),
            best_move=np.zeros_like(best),
            step=np.ones(count),
            smoothing=np.full(count, smoothing),
            error=np.full(count, np.inf),
            steep=_steep_paths(rule),
            arrived=np.zeros(count, dtype=bool),
        )

    def take(self, rows: Ints) -> "_Search":
        return _Search(*(getattr(self, field.name)[rows] for field in fields(self)))

    def advance(self, probed: _Probed) -> None:
        """Try each game's step. Where it helps, take it and aim again; elsewhere halve it."""
        step = self.step[:, None, None]
        floor = np.maximum(MOST_SHRINKING * self.choices, LEAST_PART)
        choices = normalised(np.maximum(self.choices + step * self.choices_move, floor))
        flow = flow_of(probed.games, choices)
        payoffs, slopes = probed.at(flow)
        best = self.best + step * self.best_move
        shortfall = best - (payoffs - _on_favourite(payoffs, self.choices))

        # A steep path is used however tiny its flow, so its p is measured against that flow.
        unit = np.where(self.steep, flow, 1)[:, None, :]
        parts = choices / unit
        residual, _ = _fischer_burmeister(parts, shortfall, self.smoothing)
        searching = self.step >= SHORTEST_STEP
        leeway = np.maximum(MET * self.smoothing, LAST_SMOOTHING)
        met = searching & (np.abs(residual).max(axis=(1, 2)) <= leeway)
        bearable = searching & ((residual**2).sum(axis=(1, 2)) < SETBACK * self.error)
        accepted = met | bearable
        self.arrived = met & (self.smoothing <= LAST_SMOOTHING)
        sharper = np.maximum(self.smoothing / SMOOTHING_FALL, LAST_SMOOTHING)
        self.smoothing = np.where(met, sharper, self.smoothing)

        residual, length = _fischer_burmeister(parts, shortfall, self.smoothing)
        by_choice = np.maximum(1 - parts / length, LEAST_SLOPE) / unit
        by_shortfall = 1 - shortfall / length
        choices_move, best_move = _newton_step(
            probed.games,
            slopes - _on_favourite(slopes, choices),
            drift=-residual / by_choice,
            response=by_shortfall / by_choice,
        )
        self.choices[accepted] = choices[accepted]
        self.best[accepted] = _on_favourite(shortfall, choices)[accepted]
        self.shortfall[accepted] = shortfall[accepted]
        self.choices_move[accepted] = choices_move[accepted]
        self.best_move[accepted] = best_move[accepted]
        self.error[accepted] = (residual[accepted] ** 2).sum(axis=(1, 2))
        self.step = np.where(accepted, np.minimum(4 * self.step, 1), self.step / 2)

    def rounded_choices(self) -> Floats:
        return normalised(np.where(self.shortfall > SHORTFALL, 0, self.choices))


def _on_favourite(values: Floats, choices: Floats) -> Floats:
    """Each type's values (B, m, k, …) on the path that most of it takes, as (B, m, 1, …)."""
    count, types, _ = choices.shape
    chosen = values[np.arange(count)[:, None], np.arange(types), choices.argmax(axis=2)]
    return chosen[:, :, None]


def _steep_paths(rule: AnyRule) -> Mask:
    count, paths = rule.games.costs.shape
    each_empty = np.repeat(normalised(1 - np.eye(paths)), count, axis=0)
    payoffs = rule.take(np.tile(np.arange(count), paths)).payoffs(each_empty)
    infinite = (payoffs[:, 0] > UNBOUNDED).reshape(paths, count, paths)
    return np.diagonal(infinite, axis1=0, axis2=2)


def _fischer_burmeister(
    parts: Floats, shortfall: Floats, smoothing: Floats
) -> tuple[Floats, Floats]:
    """The equations' values, and the square root in them."""
    length = np.sqrt(parts**2 + shortfall**2 + 2 * smoothing[:, None, None] ** 2)
    return parts + shortfall - length, length


def _newton_step(
    games: Games, slopes: Floats, drift: Floats, response: Floats
) -> tuple[Floats, Floats]:
    """Newton's step in p and in λ, where each equation asks for Δp = drift − response × Δs.

    Payoffs depend on p only through the k flows, so the m k equations come down to k.
    """
    # λ moves so that each type's choices still add up to 1.
    total_response = response.sum(axis=2, keepdims=True)
    best_drift = drift.sum(axis=2, keepdims=True) / total_response
    best_slope = (response / total_response)[:, :, None, :] @ slopes
    choices_drift = drift - response * best_drift
    choices_slope = response[:, :, :, None] * (slopes - best_slope)

    feedback = np.einsum("bi,bijl->bjl", games.shares, choices_slope)
    flow_drift = flow_of(games, choices_drift)[:, :, None]
    flow_move, _ = solve_linear_systems(np.eye(games.paths) - feedback, flow_drift)
    choices_move = choices_drift + (choices_slope @ flow_move[:, None])[:, :, :, 0]
    best_move = best_drift + (best_slope @ flow_move[:, None])[:, :, :, 0]
    return choices_move, best_move
