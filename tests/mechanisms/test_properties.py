"""What must hold on any game, judged by the oracle and not by the package's own checker."""

import itertools
from functools import cache

import numpy as np
import pytest

from poicore import Power, solve
from poicore.mechanisms import MECHANISMS
from tests.support.oracle import Model, awkward_scenario
from tests.support.sampling import sampled

# Paths, types, whether the curve is a power, and four games of each. A seed is an index of this.
SHAPES = list(itertools.product((2, 3, 6), (1, 2, 5), (False, True), range(4)))
each_game = pytest.mark.parametrize("seed", sampled(range(len(SHAPES)), range(1, len(SHAPES), 4)))


@cache
def solved(seed):
    """The oracle's model of this seed's game, and the package's solution of it."""
    paths, types, power, _ = SHAPES[seed]
    scenario = awkward_scenario(np.random.default_rng(seed), paths, types, power)
    return Model(scenario), solve(scenario, [*MECHANISMS, "air-own-round"])


def outcomes(result):
    """Those of a mechanism's three equilibria that were found."""
    return [outcome for outcome in (result.typical, result.worst, result.best) if outcome]


@each_game
def test_every_outcome_is_an_equilibrium_with_honest_numbers(seed):
    model, solution = solved(seed)
    tolerance = 1e-7 * model.scale
    for name, result in solution.mechanisms.items():
        if result.error:
            curve = model.scenario.utility
            assert name == "marginal-access"
            assert isinstance(curve, Power) and curve.exponent < 1
            assert result.typical is None
            continue
        assert result.worst.delivered - tolerance <= result.typical.delivered
        assert result.typical.delivered <= result.best.delivered + tolerance
        for outcome in outcomes(result):
            masses = outcome.flow_by_type
            assert masses.min() >= 0
            assert masses.sum(axis=1) == pytest.approx(model.eta, abs=1e-9)
            assert masses.sum(axis=0) == pytest.approx(outcome.flow, abs=1e-12)
            assert model.regret(outcome) <= tolerance, name
            assert outcome.welfare == pytest.approx(model.welfare(outcome.flow), abs=tolerance)
            assert outcome.welfare <= solution.optimum.welfare + tolerance
            withheld = sum(
                row @ (1 - outcome.access) * model.utility(i, outcome.flow)
                for i, row in enumerate(masses)
            )
            assert outcome.withheld == pytest.approx(withheld, abs=tolerance)
            assert outcome.balance == pytest.approx(outcome.flow @ outcome.charge, abs=tolerance)


@each_game
def test_no_small_move_improves_the_optimum(seed):
    model, solution = solved(seed)
    optimum = solution.optimum.flow
    assert optimum.sum() == pytest.approx(1)
    assert optimum.min() >= 0
    for corner, step in itertools.product(np.eye(len(optimum)), (1e-5, 1e-2, 1)):
        moved = optimum + step * (corner - optimum)
        assert model.welfare(moved) <= model.welfare(optimum) + 1e-10 * model.scale


@each_game
def test_access_follows_the_printed_rules(seed):
    model, solution = solved(seed)
    for outcome in outcomes(solution.mechanisms["air"]):
        assert outcome.access == pytest.approx(model.air_access(outcome), abs=1e-7)
    for outcome in outcomes(solution.mechanisms["marginal-access"]):
        marginal = np.array([model.worth(j, outcome.flow[j]) for j in model.paths])
        infinite = np.isinf(marginal)
        expected = infinite.astype(float) if infinite.any() else marginal / marginal.max()
        assert outcome.access == pytest.approx(expected, abs=1e-7)


@each_game
def test_charges_follow_the_printed_rules(seed):
    model, solution = solved(seed)
    for result in (solution.mechanisms["asp"], solution.mechanisms["asp-tuned"]):
        tau = result.parameters["tau"]
        omega = result.parameters.get("omega", 1)
        for outcome in outcomes(result):
            expected = model.asp_charges(outcome.flow, tau, omega)
            assert outcome.charge == pytest.approx(expected, abs=1e-7 * model.scale)


@each_game
def test_marginal_pay_reaches_the_optimum_with_a_zero_balance(seed):
    model, solution = solved(seed)
    for outcome in outcomes(solution.mechanisms["marginal-pay"]):
        assert outcome.delivered == pytest.approx(solution.optimum.welfare, abs=1e-9 * model.scale)
        assert outcome.balance == pytest.approx(0, abs=1e-9 * model.scale)
        flat_charges = [outcome.charge[j] + model.worth(j, outcome.flow[j]) for j in model.paths]
        assert np.ptp(flat_charges) <= 1e-7 * model.scale


@each_game
def test_tuning_beats_the_theorem_and_a_fine_grid(seed):
    model, solution = solved(seed)
    tuned = solution.mechanisms["asp-tuned"].worst.welfare + 1e-9 * model.scale
    assert tuned >= solution.mechanisms["asp"].worst.welfare
    if len(model.paths) == 2:  # there is nothing to tune
        return
    sorted_costs = sorted(model.c, reverse=True)
    for omega in range(1, len(sorted_costs)):
        max_tau = sorted_costs[omega - 1] - sorted_costs[omega]
        if max_tau <= 1e-9:
            continue
        for tau in np.linspace(0, max_tau, 300, endpoint=False):
            assert tuned >= min(model.welfare(flow) for flow in model.asp_vertices(tau, omega))


@each_game
def test_no_mixture_of_asp_equilibria_lies_outside_worst_and_best(seed):
    model, solution = solved(seed)
    result = solution.mechanisms["asp"]
    sorted_costs = sorted(model.c, reverse=True)
    assert result.exact
    if len(sorted_costs) > 2 and sorted_costs[0] - sorted_costs[1] > 1e-9:
        vertices = np.array(list(model.asp_vertices(result.parameters["tau"], omega=1)))
        nudged = result.best.flow + 1e-3 * (vertices - result.best.flow)
        mixtures = np.random.default_rng(0).dirichlet(np.full(len(vertices), 0.3), size=50)
        mixed = mixtures @ vertices
        welfare = [model.welfare(flow) for flow in (*vertices, *nudged, *mixed)]
        assert min(welfare) == pytest.approx(result.worst.welfare, abs=1e-8 * model.scale)
        assert max(welfare) <= result.best.welfare + 1e-8 * model.scale
