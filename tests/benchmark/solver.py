"""The solver alone, and against SciPy on the same games."""

import time
from statistics import median

import numpy as np
from scipy.integrate import LSODA
from scipy.optimize import minimize

from poicore import solve
from poicore.games import Games
from poicore.mechanisms import DEFAULT_MECHANISMS
from poicore.mechanisms.air import Air
from poicore.optimum import optimal_flow
from poicore.solver import equilibrium
from poicore.studies.comparison import compare
from poicore.studies.paper import experiments
from poicore.studies.paper.random_games import draw_games, scenario_of_row
from tests.support.oracle import random_scenario

SAME_FLOW = 1e-6


def seconds(function, *arguments, repeat=5):
    times = []
    for _ in range(repeat):
        start = time.perf_counter()
        function(*arguments)
        times.append(time.perf_counter() - start)
    return median(times)


def replicator(game, goal):
    """Case 2 replicator dynamics from an even split, stopped on first reaching `goal`."""
    order = np.argsort(-game.weights[0])
    costs, pois, table = game.costs[0, order], game.pois[0, order], game.preferences[0][:, order]
    shares, goal, rate = game.shares[0], goal[order], -2000 * np.log1p(-1 / pois)

    def drift(_, state):
        choice = state.reshape(table.shape)
        flow = shares @ choice
        split = flow[:-1] / flow[::-1].cumsum()[:0:-1]
        access = np.append(1 - split, 1) * np.append(1, split.cumprod())
        payoff = np.outer(table @ (-pois * np.expm1(-rate * flow)), access) - costs
        mean = (choice * payoff).sum(axis=1, keepdims=True) / choice.sum(axis=1, keepdims=True)
        return (choice * (payoff - mean)).ravel()

    def drift_of_logs(time, logs):
        choice = np.exp(logs)
        return drift(time, choice) / np.maximum(choice, 1e-300)

    # In logs, because in plain shares the integrator drives dying ones below zero and fails.
    stepper = LSODA(
        drift_of_logs, 0, np.full(table.size, -np.log(len(costs))), 1e9, rtol=1e-6, atol=1e-6
    )
    for _ in range(5000):
        if stepper.status != "running":
            break
        stepper.step()
        if np.abs(shares @ np.exp(stepper.y).reshape(table.shape) - goal).max() < SAME_FLOW:
            return True
    return False


def slsqp(game, tolerance):
    """With exact gradients, and the objective scaled to about 1."""
    weights, costs = game.weights[0] / game.scale[0], game.costs[0] / game.scale[0]
    pois, k = game.pois[0], game.paths
    rate = -2000 * np.log1p(-1 / pois)

    def loss(flow):
        missed = np.exp(-rate * flow)
        return flow @ costs - weights @ (
            pois * (1 - missed)
        ), costs - weights * pois * rate * missed

    total = {"type": "eq", "fun": lambda flow: flow.sum() - 1, "jac": lambda _: np.ones(k)}
    return minimize(
        loss,
        np.full(k, 1 / k),
        jac=True,
        method="SLSQP",
        bounds=[(0, 1)] * k,
        constraints=total,
        tol=tolerance,
    ).x


def measure():
    batch = experiments.grid_games(20, 0)
    scenarios = [scenario_of_row(batch, row) for row in range(7, len(batch), 33)]
    games = [Games.of(scenario) for scenario in scenarios]

    took = 1e3 * median(seconds(compare, [scenario], DEFAULT_MECHANISMS) for scenario in scenarios)
    yield "optimum, No-Mech, AIR and ASP (typical), 6 × 6", "≤ 15 ms", f"{took:.1f} ms", took <= 15

    pairs = [(game, equilibrium(Air(game)).flow[0]) for game in games]
    with np.errstate(all="ignore"):
        reached = [pair for pair in pairs if replicator(*pair)]
        theirs = median(seconds(replicator, *pair, repeat=1) for pair in reached)
    ours = median(seconds(lambda game: equilibrium(Air(game)), game) for game, _ in reached)
    each = seconds(lambda: equilibrium(Air(batch))) / len(batch)
    detail = (
        f"{1e3 * theirs:.0f} ms, which reached our flow in {len(reached)} of {len(pairs)} games"
    )
    yield (
        "AIR against LSODA, singly",
        "≥ 20×",
        f"{theirs / ours:.0f}× ({1e3 * ours:.2f} ms against {detail})",
        theirs / ours >= 20,
    )
    yield (
        "AIR against LSODA, per game in a batch",
        "≥ 100×",
        f"{theirs / each:.0f}× ({1e3 * each:.2f} ms)",
        theirs / each >= 100,
    )

    def loosest(game):
        """The cheapest setting at which SLSQP finds our flow."""
        errors = (
            (np.abs(slsqp(game, 10.0**-n) - optimal_flow(game)[0]).max(), n) for n in range(6, 17)
        )
        return 10.0 ** -next((n for error, n in errors if error < SAME_FLOW), 16)

    # The sweep's optima are mostly all on one path, which is easy; these spread over several.
    spread = draw_games(np.random.default_rng(0), np.full(61, 50.0))
    games = [spread.take([row]) for row in range(len(spread))]
    theirs = median(seconds(slsqp, game, loosest(game)) for game in games)
    ours = median(seconds(optimal_flow, game, repeat=21) for game in games)
    yield (
        "the optimum against SLSQP",
        "≥ 10×",
        f"{theirs / ours:.0f}× ({1e3 * ours:.3f} ms against {1e3 * theirs:.2f} ms)",
        theirs / ours >= 10,
    )

    times, certified = [], True
    for seed, cost in enumerate((1, 10, 50, 100, 500)):
        large = random_scenario(np.random.default_rng(seed), 60, 60, cost)
        start = time.perf_counter()
        certified &= not any(found.error for found in solve(large).mechanisms.values())
        times.append(time.perf_counter() - start)
    yield (
        "all six mechanisms, 60 × 60, slowest of 5 games",
        "certified, ≤ 10 s",
        f"{max(times):.1f} s",
        certified and max(times) <= 10,
    )

    start = time.perf_counter()
    unsolved = sum(experiments.heatmap(name, 20, 0).unsolved for name in DEFAULT_MECHANISMS)
    took = time.perf_counter() - start
    yield (
        "sweep: 10 × 10 cells, 20 draws, three mechanisms",
        "certified, ≤ 3 s",
        f"{took:.2f} s",
        not unsolved and took <= 3,
    )
