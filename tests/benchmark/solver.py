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
from poicore.solver import equilibrium_of_each
from poicore.studies.comparison import compare
from poicore.studies.paper import experiments
from poicore.studies.paper.random_games import draw_games, scenario_of_row
from tests.benchmark.table import Row
from tests.support.oracle import random_scenario

SAME_FLOW = 1e-6


def median_seconds(function, *arguments, repeat=5):
    times = []
    for _ in range(repeat):
        start = time.perf_counter()
        function(*arguments)
        times.append(time.perf_counter() - start)
    return median(times)


def replicator(game, goal):
    """Whether LSODA, on AIR's replicator dynamics from an even split, reaches the flow `goal`."""
    order = np.argsort(-game.weights[0])
    costs = game.costs[0, order]
    pois = game.pois[0, order]
    table = game.preferences[0][:, order]
    shares = game.shares[0]
    goal = goal[order]
    rate = -2000 * np.log1p(-1 / pois)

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
    """SciPy's optimal flow, with exact gradients and the objective scaled to about 1."""
    weights = game.weights[0] / game.scale[0]
    costs = game.costs[0] / game.scale[0]
    pois = game.pois[0]
    k = game.paths
    rate = -2000 * np.log1p(-1 / pois)

    def loss(flow):
        missed = np.exp(-rate * flow)
        value = flow @ costs - weights @ (pois * (1 - missed))
        gradient = costs - weights * pois * rate * missed
        return value, gradient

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


def default_view_row(scenarios):
    times = [median_seconds(compare, [scenario], DEFAULT_MECHANISMS) for scenario in scenarios]
    ms = 1e3 * median(times)
    what = "optimum, No-Mech, AIR and ASP (typical), 6 × 6"
    return Row(what, "≤ 15 ms", f"{ms:.1f} ms", ms <= 15)


def solve_air(games):
    return equilibrium_of_each(Air(games))


def air_rows(scenarios, batch):
    games = [Games.of(scenario) for scenario in scenarios]
    games_and_flows = [(game, solve_air(game).flow[0]) for game in games]
    with np.errstate(all="ignore"):
        reached = [pair for pair in games_and_flows if replicator(*pair)]
        theirs = median(median_seconds(replicator, *pair, repeat=1) for pair in reached)
    singly = median(median_seconds(solve_air, game) for game, _ in reached)
    yield Row(
        "AIR against LSODA, singly",
        "≥ 20×",
        f"{theirs / singly:.0f}× ({1e3 * singly:.2f} ms against {1e3 * theirs:.0f} ms, "
        f"which reached our flow in {len(reached)} of {len(games)} games)",
        theirs / singly >= 20,
    )
    batched = median_seconds(solve_air, batch) / len(batch)
    yield Row(
        "AIR against LSODA, per game in a batch",
        "≥ 100×",
        f"{theirs / batched:.0f}× ({1e3 * batched:.2f} ms)",
        theirs / batched >= 100,
    )


def loosest_tolerance(game):
    """The cheapest setting at which SLSQP finds our flow."""
    ours = optimal_flow(game)[0]
    for digits in range(6, 17):
        tolerance = 10.0**-digits
        if np.abs(slsqp(game, tolerance) - ours).max() < SAME_FLOW:
            break
    return tolerance


def optimum_row():
    # The sweep's optima are mostly all on one path, which is easy; these spread over several.
    batch = draw_games(np.random.default_rng(0), np.full(61, 50.0))
    games = [batch.take([row]) for row in range(len(batch))]
    theirs = median(median_seconds(slsqp, game, loosest_tolerance(game)) for game in games)
    ours = median(median_seconds(optimal_flow, game, repeat=21) for game in games)
    return Row(
        "the optimum against SLSQP",
        "≥ 10×",
        f"{theirs / ours:.0f}× ({1e3 * ours:.3f} ms against {1e3 * theirs:.2f} ms)",
        theirs / ours >= 10,
    )


def largest_games_row():
    times = []
    errors = []
    for seed, max_cost in enumerate((1, 10, 50, 100, 500)):
        scenario = random_scenario(np.random.default_rng(seed), 60, 60, max_cost)
        start = time.perf_counter()
        solution = solve(scenario)
        times.append(time.perf_counter() - start)
        errors += [found.error for found in solution.mechanisms.values()]
    return Row(
        "all six mechanisms, 60 × 60, slowest of 5 games",
        "certified, ≤ 10 s",
        f"{max(times):.1f} s",
        not any(errors) and max(times) <= 10,
    )


def sweep_row():
    start = time.perf_counter()
    unsolved = sum(experiments.heatmap(name, 20, 0).unsolved_count for name in DEFAULT_MECHANISMS)
    seconds = time.perf_counter() - start
    return Row(
        "sweep: 10 × 10 cells, 20 draws, three mechanisms",
        "certified, ≤ 3 s",
        f"{seconds:.2f} s",
        not unsolved and seconds <= 3,
    )


def measure():
    batch = experiments.heatmap_games(20, 0)
    scenarios = [scenario_of_row(batch, row) for row in range(7, len(batch), 33)]
    yield default_view_row(scenarios)
    yield from air_rows(scenarios, batch)
    yield optimum_row()
    yield largest_games_row()
    yield sweep_row()
