"""The general method, on rules that are given by their terms alone."""

import numpy as np
import pytest

from poicore import Power, los_angeles, solve
from poicore.equilibria import general_method
from poicore.games import Games
from poicore.mechanisms import MECHANISMS, mechanism
from poicore.mechanisms.base import Mechanism
from poicore.results import Outcome
from poicore.sandbox.presets import load_case
from poicore.solver import equilibria, equilibrium_of_each
from poicore.studies.mechanisms import day_by_day
from tests.support.oracle import Model, build_scenario, random_scenario
from tests.support.sampling import sampled


class Crowding(Mechanism):
    """The more drivers take a path, the less access it gives."""

    def terms(self, flow, split):
        return 1 - flow, np.zeros_like(flow)


class Herding(Mechanism):
    """Drivers flock together, so the equilibrium between two paths is unstable."""

    def terms(self, flow, split):
        return flow, np.zeros_like(flow)


class Refund(Mechanism):
    """Everyone ends up paying the mean cost, so every flow is an equilibrium."""

    def terms(self, flow, split):
        costs = self.games.costs
        return np.ones_like(flow), (flow * costs).sum(axis=1, keepdims=True) - costs


def test_a_mechanism_can_be_its_terms_alone():
    found = equilibria(Crowding(Games.of(load_case("class-game"))))
    air = solve(load_case("class-game"), ["air"]).mechanisms["air"]
    assert found.typical.method == "general method" and not found.exact
    assert found.typical.flow == pytest.approx(air.typical.flow, abs=1e-6)


def test_the_default_search_finds_the_extremes_where_every_flow_is_an_equilibrium():
    found = equilibria(Refund(Games.of(los_angeles())))
    model = Model(los_angeles())
    single_path_welfares = [model.welfare(flow) for flow in np.eye(6)]
    assert found.worst.welfare == pytest.approx(min(single_path_welfares))
    assert found.best.welfare == pytest.approx(solve(los_angeles(), []).optimum.welfare)


@pytest.mark.parametrize("rule_class", [Crowding, Herding])
@pytest.mark.parametrize("seed", sampled(range(20), 4))
def test_the_typical_equilibrium_is_the_one_that_drivers_reach(monkeypatch, rule_class, seed):
    rng = np.random.default_rng(seed)
    scenario = random_scenario(rng, paths=2 + seed % 5, types=1 + seed % 3, max_cost=300)
    monkeypatch.setitem(MECHANISMS, "own", rule_class)
    run = day_by_day.simulate(scenario, "own", day_by_day.even_start(scenario))
    typical = equilibrium_of_each(rule_class(Games.of(scenario)))
    assert typical.flow[0] == pytest.approx(run.flows[-1], abs=5e-3)


@pytest.mark.parametrize("name", ["none", "asp", "marginal-access", "marginal-pay"])
def test_the_general_method_solves_our_own_mechanisms_as_the_oracle_judges(name):
    rng = np.random.default_rng(0)
    scenarios = [random_scenario(rng, paths=5, types=3, max_cost=200) for _ in range(20)]
    rule = mechanism(name)(Games.of(*scenarios))
    audit = rule.check(rule.proposal(general_method.any_equilibrium(rule)))
    for row, scenario in enumerate(scenarios):
        model = Model(scenario)
        assert model.regret(Outcome.of(audit, row)) <= 1e-7 * model.scale


def test_a_path_that_must_be_used_keeps_its_tiny_flow():
    scenario = build_scenario([3000, 0], [1000] * 2, [1], [[1, 1]], Power(0.95))
    rule = mechanism("marginal-pay")(Games.of(scenario))
    flow = general_method.any_equilibrium(rule)[0, 0]  # of the only game's only type
    assert flow[0] == pytest.approx(solve(scenario, []).optimum.flow[0], rel=1e-4)
    assert 0 < flow[0] < 1e-15


def test_a_games_result_does_not_depend_on_its_batch():
    rng = np.random.default_rng(1)
    scenarios = [random_scenario(rng, paths=4, types=3, max_cost=400) for _ in range(8)]
    games = Games.of(*scenarios)
    one_at_a_time = [equilibrium_of_each(Crowding(games.take([row]))).flow[0] for row in range(8)]
    assert equilibrium_of_each(Crowding(games)).flow == pytest.approx(
        np.array(one_at_a_time), abs=1e-6
    )
