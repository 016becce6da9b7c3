"""The general method, which needs only a rule's terms; and results that owe nothing to rounding."""

from dataclasses import replace

import numpy as np
import pytest

from poicore import Concave, Coverage, Power, los_angeles, solve
from poicore.equilibria import general_method
from poicore.games import Games
from poicore.mechanisms import MECHANISMS, mechanism
from poicore.mechanisms.base import Mechanism
from poicore.results import Outcome
from poicore.sandbox.presets import load_case
from poicore.solver import equilibria, equilibrium
from poicore.studies.mechanisms import day_by_day
from tests.harness import ROOT, sampled
from tests.oracle import Model, awkward_scenario, build, game, random_scenario

NUDGE = 1e-9
CASES = sorted(file.stem for file in (ROOT / "data/cases").iterdir())


class Crowding(Mechanism):
    def terms(self, flow, split):
        return 1 - flow, np.zeros_like(flow)


class Herding(Mechanism):
    """Drivers flock together, so the equilibrium between two paths is unstable."""

    def terms(self, flow, split):
        return flow, np.zeros_like(flow)


class Refund(Mechanism):
    def terms(self, flow, split):
        costs = self.games.costs
        return np.ones_like(flow), (flow * costs).sum(axis=1, keepdims=True) - costs


def nudged(scenario, random):
    """With every number moved by about a billionth of itself."""

    def moved(value):
        return value * (1 + NUDGE * random.uniform(-1, 1))

    paths = [replace(p, cost=moved(p.cost), pois=moved(p.pois)) for p in scenario.paths]
    types = [
        replace(kind, share=moved(kind.share), preferences=list(map(moved, kind.preferences)))
        for kind in scenario.types
    ]
    curve = scenario.utility
    if isinstance(curve, Coverage):
        curve = Coverage(moved(curve.users))
    elif curve.exponent < 1:
        curve = Power(moved(curve.exponent))
    return replace(scenario, paths=paths, types=types, utility=curve)


def test_a_mechanism_can_be_its_terms_alone():
    found = equilibria(Crowding(Games.of(load_case("class-game"))))
    air = solve(load_case("class-game"), ["air"]).mechanisms["air"]
    assert found.typical.method == "general method" and not found.exact
    assert found.typical.flow == pytest.approx(air.typical.flow, abs=1e-6)


def test_the_default_search_finds_the_extremes_where_every_flow_is_an_equilibrium():
    found = equilibria(Refund(Games.of(los_angeles())))
    model = Model(los_angeles())
    assert found.worst.welfare == pytest.approx(min(map(model.welfare, np.eye(6))))
    assert found.best.welfare == pytest.approx(solve(los_angeles(), []).optimum.welfare)


@pytest.mark.parametrize("rule", [Crowding, Herding])
@pytest.mark.parametrize("seed", sampled(range(20), 4))
def test_the_typical_equilibrium_is_the_one_that_drivers_reach(monkeypatch, rule, seed):
    scenario = random_scenario(np.random.default_rng(seed), 2 + seed % 5, 1 + seed % 3, 300)
    monkeypatch.setitem(MECHANISMS, "own", rule)
    run = day_by_day.adapt(scenario, "own", day_by_day.even_start(scenario))
    assert equilibrium(rule(Games.of(scenario))).flow[0] == pytest.approx(run.flows[-1], abs=5e-3)


@pytest.mark.parametrize("name", ["none", "asp", "marginal-access", "marginal-pay"])
def test_the_general_method_solves_our_own_mechanisms_as_the_oracle_judges(name):
    random = np.random.default_rng(0)
    scenarios = [random_scenario(random, 5, 3, 200) for _ in range(20)]
    rule = mechanism(name)(Games.of(*scenarios))
    audit = rule.check(rule.proposal(general_method.any_equilibrium(rule)))
    for row, model in enumerate(map(Model, scenarios)):
        assert model.regret(Outcome.of(audit, row)) <= 1e-7 * model.scale


def test_a_path_that_must_be_used_keeps_its_tiny_flow():
    scenario = build([3000, 0], [1000] * 2, [1], [[1, 1]], Power(0.95))
    flow = general_method.any_equilibrium(mechanism("marginal-pay")(Games.of(scenario)))[0, 0]
    assert flow[0] == pytest.approx(solve(scenario, []).optimum.flow[0], rel=1e-4)
    assert 0 < flow[0] < 1e-15


def test_a_games_result_does_not_depend_on_its_batch():
    random = np.random.default_rng(1)
    games = Games.of(*(random_scenario(random, 4, 3, 400) for _ in range(8)))
    singly = [equilibrium(Crowding(games.take([row]))).flow[0] for row in range(8)]
    assert equilibrium(Crowding(games)).flow == pytest.approx(np.array(singly), abs=1e-6)


@pytest.mark.parametrize("billionths", sampled(range(12), 4))
def test_a_custom_curve_is_solved_whatever_its_last_digits(billionths):
    curve = Concave(lambda x, n: n * np.log1p((5 + billionths * NUDGE) * x))
    games = Games.of(replace(game("los-angeles"), utility=curve))
    assert equilibrium(mechanism("marginal-access")(games)).certified[0]


@pytest.mark.parametrize("name", sampled(CASES, ["class-game", "two-basins", "six-linear"]))
def test_a_nudged_case_has_the_same_results(name):
    """A nudge breaks ties between paths, which may renumber them but cannot change welfare."""
    scenario, random = load_case(name), np.random.default_rng(0)
    before = solve(scenario)
    for _ in range(2):
        after = solve(nudged(scenario, random))
        assert after.optimum.welfare == pytest.approx(before.optimum.welfare, rel=1e-6)
        for key, found in after.mechanisms.items():
            assert not found.error, key
            if len(set(Model(scenario).a)) == len(set(Model(scenario).c)) == len(scenario.paths):
                expected = before.mechanisms[key].typical.welfare
                assert found.typical.welfare == pytest.approx(expected, rel=1e-5), key


@pytest.mark.parametrize("seed", sampled(range(24), 4))
def test_no_nudge_leaves_an_awkward_game_unsolved(seed):
    random, power = np.random.default_rng(seed), seed % 3 == 2
    games = [awkward_scenario(random, 2 + seed % 7, 1 + seed % 5, power) for _ in range(10)]
    batch = Games.of(*(nudged(scenario, random) for scenario in games for _ in range(5)))
    for name in [*MECHANISMS, "air-own-round"]:
        if not (power and name == "marginal-access"):  # which may have no equilibrium
            assert equilibrium(mechanism(name)(batch)).certified.all(), name
