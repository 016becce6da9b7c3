"""What must hold on any game, judged by the oracle and not by the package's own checker."""

import itertools
from functools import cache

import numpy as np
import pytest

from poicore import Power, solve
from poicore.mechanisms import MECHANISMS
from tests.support.harness import sampled
from tests.support.oracle import Model, awkward_scenario

SHAPES = list(itertools.product((2, 3, 6), (1, 2, 5), (False, True), range(4)))
each_game = pytest.mark.parametrize("seed", sampled(range(len(SHAPES)), range(1, len(SHAPES), 4)))


@cache
def solved(seed):
    scenario = awkward_scenario(np.random.default_rng(seed), *SHAPES[seed][:3])
    return Model(scenario), solve(scenario, [*MECHANISMS, "air-own-round"])


def outcomes(found):
    return [outcome for outcome in (found.typical, found.worst, found.best) if outcome]


@each_game
def test_every_outcome_is_an_equilibrium_with_honest_numbers(seed):
    model, solution = solved(seed)
    slack = 1e-7 * model.scale
    for name, found in solution.mechanisms.items():
        if found.error:
            curve = model.scenario.utility
            assert name == "marginal-access" and isinstance(curve, Power) and curve.exponent < 1
            assert found.typical is None
            continue
        assert (
            found.worst.delivered - slack <= found.typical.delivered <= found.best.delivered + slack
        )
        for outcome in outcomes(found):
            masses = outcome.flow_by_type
            assert masses.min() >= 0
            assert masses.sum(axis=1) == pytest.approx(model.eta, abs=1e-9)
            assert masses.sum(axis=0) == pytest.approx(outcome.flow, abs=1e-12)
            assert model.regret(outcome) <= slack, name
            assert outcome.welfare == pytest.approx(model.welfare(outcome.flow), abs=slack)
            assert outcome.welfare <= solution.optimum.welfare + slack
            withheld = sum(
                row @ (1 - outcome.access) * model.utility(i, outcome.flow)
                for i, row in enumerate(masses)
            )
            assert outcome.withheld == pytest.approx(withheld, abs=slack)
            assert outcome.balance == pytest.approx(outcome.flow @ outcome.charge, abs=slack)


@each_game
def test_no_small_move_improves_the_optimum(seed):
    model, solution = solved(seed)
    best = solution.optimum.flow
    assert best.sum() == pytest.approx(1) and best.min() >= 0
    for corner, step in itertools.product(np.eye(len(best)), (1e-5, 1e-2, 1)):
        assert (
            model.welfare(best + step * (corner - best))
            <= model.welfare(best) + 1e-10 * model.scale
        )


@each_game
def test_access_follows_the_printed_rules(seed):
    model, solution = solved(seed)
    for outcome in outcomes(solution.mechanisms["air"]):
        assert outcome.access == pytest.approx(model.air_access(outcome), abs=1e-7)
    for outcome in outcomes(solution.mechanisms["marginal-access"]):
        worth = np.array([model.worth(j, outcome.flow[j]) for j in model.paths])
        expected = np.isinf(worth) * 1.0 if np.isinf(worth).any() else worth / worth.max()
        assert outcome.access == pytest.approx(expected, abs=1e-7)


@each_game
def test_charges_follow_the_printed_rules(seed):
    model, solution = solved(seed)
    for found in (solution.mechanisms["asp"], solution.mechanisms["asp-tuned"]):
        tau, omega = found.parameters["tau"], found.parameters.get("omega", 1)
        for outcome in outcomes(found):
            expected = model.asp_charges(outcome.flow, tau, omega)
            assert outcome.charge == pytest.approx(expected, abs=1e-7 * model.scale)


@each_game
def test_marginal_pay_reaches_the_optimum_with_a_zero_balance(seed):
    model, solution = solved(seed)
    for outcome in outcomes(solution.mechanisms["marginal-pay"]):
        assert outcome.delivered == pytest.approx(solution.optimum.welfare, abs=1e-9 * model.scale)
        assert outcome.balance == pytest.approx(0, abs=1e-9 * model.scale)
        net = [outcome.charge[j] + model.worth(j, outcome.flow[j]) for j in model.paths]
        assert np.ptp(net) <= 1e-7 * model.scale


@each_game
def test_tuning_beats_the_theorem_and_a_fine_grid(seed):
    model, solution = solved(seed)
    tuned = solution.mechanisms["asp-tuned"].worst.welfare + 1e-9 * model.scale
    assert tuned >= solution.mechanisms["asp"].worst.welfare
    ladder = sorted(model.c, reverse=True)
    for omega in range(1, len(ladder) if len(ladder) > 2 else 0):
        gap = ladder[omega - 1] - ladder[omega]
        for tau in np.linspace(0, gap, 300, endpoint=False) if gap > 1e-9 else ():
            assert tuned >= min(map(model.welfare, model.asp_vertices(tau, omega)))


@each_game
def test_no_mixture_of_asp_equilibria_lies_outside_worst_and_best(seed):
    model, solution = solved(seed)
    found, ladder = solution.mechanisms["asp"], sorted(model.c, reverse=True)
    assert found.exact
    if len(ladder) > 2 and ladder[0] - ladder[1] > 1e-9:
        vertices = np.array(list(model.asp_vertices(found.parameters["tau"], 1)))
        nudged = found.best.flow + 1e-3 * (vertices - found.best.flow)
        mixed = np.random.default_rng(0).dirichlet(np.full(len(vertices), 0.3), 50) @ vertices
        welfare = [model.welfare(flow) for flow in (*vertices, *nudged, *mixed)]
        assert min(welfare) == pytest.approx(found.worst.welfare, abs=1e-8 * model.scale)
        assert max(welfare) <= found.best.welfare + 1e-8 * model.scale
