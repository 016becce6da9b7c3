"""The methods themselves: derivatives, proofs of exactness, and what each result records."""

from dataclasses import replace

import numpy as np
import pytest

from poicore import Concave, Coverage, Power, los_angeles, solve
from poicore.equilibria import polytope
from poicore.equilibria.logit_equations import LogitSystem
from poicore.games import Games
from poicore.mechanisms import MECHANISMS, mechanism
from poicore.mechanisms.base import Mechanism
from poicore.sandbox.presets import load_case
from poicore.scoring import score
from poicore.solver import equilibria, equilibrium
from tests.oracle import Model, awkward_scenario, build, random_scenario

CURVES = [Coverage(2000), Power(0.6), Concave(lambda x, n: n * x / (1 + x))]
CASE_ONE = build([0, 50, 80, 10], [1000] * 4, [1], [[0.6, 0.399, 0.001, 0]], Power(1))


def differences(function, point, step):
    """Central differences in each coordinate of a (1, n) point, along a new last axis."""
    moves = step * np.eye(point.shape[1])
    return np.stack([function(point + h) - function(point - h) for h in moves], -1) / (2 * step)


@pytest.mark.parametrize("name", ["air", "air-own-round", "marginal-access"])
@pytest.mark.parametrize("curve", [*CURVES, None])
@pytest.mark.parametrize("precision", [0.5, 30])
def test_the_logit_jacobians_match_finite_differences(name, curve, precision):
    random = np.random.default_rng(0)
    scenario = replace(random_scenario(random, 4, 3), utility=curve) if curve else CASE_ONE
    rule = mechanism(name)(Games.of(scenario))
    system = LogitSystem(rule.ranked, rule.smooth_access, np.arange(1), random.normal(size=(1, 4)))
    point = np.array([[*random.normal(size=3), np.log1p(precision)]])
    response = system.respond(point)
    # A custom curve's slopes are differences themselves, so it needs a longer step.
    step, slack = (1e-3, 2e-3) if isinstance(curve, Concave) else (1e-6, 1e-6)
    for quantity, derivative in {
        "residual": response.jacobian,
        "access": response.access_change,
        "utility": response.utility_change[:, :, None],
    }.items():
        measured = differences(lambda at, q=quantity: getattr(system.respond(at), q), point, step)
        assert derivative == pytest.approx(measured[..., : derivative.shape[-1]], abs=slack)


@pytest.mark.parametrize("curve", CURVES)
def test_a_curves_slope_and_elasticity_match_finite_differences(curve):
    games, flow = Games.of(replace(los_angeles(), utility=curve)), np.full((1, 6), 0.3)
    slope = np.diagonal(differences(games.gathered, flow, 1e-4)[0])
    assert np.exp(games.log_slope(np.log(flow)))[0] == pytest.approx(slope, rel=1e-5)
    elasticity = np.diagonal(differences(games.log_slope, np.log(flow), 1e-3)[0])
    assert games.slope_elasticity(flow)[0] == pytest.approx(elasticity, rel=1e-3)


def test_a_polytope_search_that_stops_short_is_not_exact(monkeypatch):
    assert solve(los_angeles(), ["asp"]).mechanisms["asp"].exact
    monkeypatch.setattr(polytope, "MAX_NEWTON_STEPS", 2)
    stopped = solve(los_angeles(), ["asp"]).mechanisms["asp"]
    assert stopped.best is not None and not stopped.exact


@pytest.mark.parametrize("name", ["none", "asp", "marginal-pay"])
@pytest.mark.parametrize("power", [False, True])
def test_exactness_is_earned_on_awkward_games(name, power):
    random = np.random.default_rng(3)
    games = Games.of(*(awkward_scenario(random, 5, 3, power) for _ in range(150)))
    assert mechanism(name)(games).exact().all()


def test_a_new_mechanism_is_not_exact_by_default():
    class New(Mechanism):
        def terms(self, flow, split):
            return np.ones_like(flow), -self.games.costs

        def typical(self):
            return self.pooled(np.array([[0.5, 0.5]]))

        def rivals(self):
            return []

    result = equilibria(New(Games.of(load_case("two-paths"))))
    assert result.typical is not None and not result.exact


def test_a_result_records_its_method():
    city, basins = solve(los_angeles()).mechanisms, solve(load_case("two-basins")).mechanisms
    assert city["air"].typical.method == "type sorting"
    assert city["marginal-access"].typical.method == "logit path"
    assert basins["air"].worst.method in ("single path", "two-path enumeration")
    assert city["asp"].to_dict()["methods"] == {
        "typical": "closed form",
        "worst": "polytope vertex",
        "best": "barrier method",
    }


@pytest.mark.parametrize("exponent", [0.8, 0.85, 0.9, 0.95])
def test_marginal_access_is_solved_wherever_a_type_on_the_free_path_could_bear_every_cost(exponent):
    """That is enough for an equilibrium to exist: see docs/algorithms.md."""
    random, solved = np.random.default_rng(round(100 * exponent)), 0
    for _ in range(25):
        scenario = replace(awkward_scenario(random, 6, 4, True), utility=Power(exponent))
        games = Games.of(scenario)
        on_free = (games.preferences * games.capacity)[0][games.shares[0] > 0][
            :, games.costs[0] == 0
        ]
        if games.costs.max() < on_free.max(axis=0).min():
            assert equilibrium(mechanism("marginal-access")(games)).certified[0]
            solved += 1
    assert solved >= 8


def test_shooting_finds_an_equilibrium_that_the_logit_path_passes_by():
    scenario = build([900, 20, 0], [3000] * 3, [1], [[3, 1, 1]], Power(0.9))
    outcome = solve(scenario, ["marginal-access"]).mechanisms["marginal-access"].typical
    assert Model(scenario).regret(outcome) < 1e-7 * 3000
    assert outcome.method == "shooting" and outcome.flow.min() > 0.01


@pytest.mark.parametrize("name", MECHANISMS)
def test_a_score_agrees_with_the_checker_at_an_equilibrium(name):
    rule = mechanism(name)(Games.of(los_angeles()))
    audit = equilibrium(rule)
    scored = score(rule, audit.flow_by_type)
    for measure in ("welfare", "delivered", "balance"):
        assert getattr(scored, measure) == pytest.approx(getattr(audit, measure), abs=1e-8)


@pytest.mark.parametrize("name", [*MECHANISMS, "air-own-round"])
@pytest.mark.parametrize("curve", CURVES[:2])
def test_any_flow_can_be_scored_and_its_payoffs_add_up(name, curve):
    random, scenario = np.random.default_rng(0), replace(los_angeles(), utility=curve)
    masses = random.random((30, 6, 6)) * (random.random((30, 1, 6)) < 0.4)
    masses[:, 0, 4] += 0.1
    masses /= masses.sum(axis=(1, 2), keepdims=True)
    scored, model = score(mechanism(name)(Games.of(scenario)), masses), Model(scenario)
    earned = np.where(masses > 0, scored.payoff, 0)
    assert (masses * earned).sum(axis=(1, 2)) == pytest.approx(scored.delivered - scored.balance)
    assert scored.utility[:, 2] == pytest.approx([model.utility(2, flow) for flow in scored.flow])


def test_with_nobody_on_the_rewarded_path_the_operator_keeps_the_charges():
    rule = mechanism("asp")(Games.of(load_case("class-game")))
    scored = score(rule, np.array([[[0, 0.5], [0, 0.5]]]))
    assert scored.balance[0] == pytest.approx(360.3, abs=0.05)


def test_a_solution_reads_well_in_a_notebook():
    scenario = build([5000, 1, 0], [1000] * 3, [1], [[1, 1, 1]], Power(0.5))
    solution = solve(scenario, ["asp", "marginal-access"])
    frame, worst = solution.to_frame(), solution.mechanisms["asp"].worst
    row = frame.loc["asp", "worst"]
    assert (row["welfare"], row["flow: P1"]) == (worst.welfare, worst.flow[1])
    assert frame.loc["optimum", ""]["delivered_over_optimum"] == 1
    assert frame.loc["marginal-access", "typical"]["method"] == "not solved"
    assert "array(" not in repr(solution) and len(repr(solution).splitlines()) == 10
    assert "<table" in solution._repr_html_()
