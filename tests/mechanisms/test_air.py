"""AIR: its two cases, its two readings, and the search for its equilibria."""

import numpy as np
import pytest

from poicore import Power, los_angeles, solve
from poicore.games import Games
from poicore.mechanisms.air import Air
from poicore.mechanisms.base import Proposal
from poicore.sandbox.presets import load_case
from poicore.solver import equilibrium_of_each
from poicore.studies.comparison import compare
from poicore.studies.mechanisms import day_by_day
from tests.support.oracle import Model, build_scenario
from tests.support.sampling import sampled
from tests.support.scenarios import slider_game


@pytest.mark.parametrize("hundred", sampled(range(20), 2))
def test_certifies_2000_games_over_the_sliders_whole_range(hundred):
    rng = np.random.default_rng([2000, hundred])
    scenarios = []
    for n in range(5 * hundred, 5 * hundred + 5):
        for _ in range(20):
            scenarios.append(slider_game(rng, paths=2 + n % 11, types=1 + n % 12, power=n % 5 < 2))
    comparisons = compare(scenarios, ["air"])
    assert sum("air" in comparison.outcomes for comparison in comparisons) == 100
    for comparison in comparisons[::7]:
        regret = Model(comparison.scenario).regret(comparison.outcomes["air"])
        assert regret <= comparison.tolerance


def test_replicator_dynamics_reach_the_typical_flow_in_los_angeles():
    scenario = los_angeles()
    run = day_by_day.simulate(scenario, "air", day_by_day.even_start(scenario))
    typical = equilibrium_of_each(Air(Games.of(scenario)))
    assert run.flows[-1] == pytest.approx(typical.flow[0], abs=2e-3)


def test_free_paths_share_access_and_the_own_round_reading_halves_the_flow():
    scenario = build_scenario(costs=[0] * 4, pois=[100] * 4, shares=[1], table=[[4, 3, 2, 1]])
    results = solve(scenario, ["air", "air-own-round"]).mechanisms
    air = results["air"].typical
    own_round = results["air-own-round"].typical
    assert air.access == pytest.approx([1 / 4] * 4)
    assert air.flow == pytest.approx([3 / 4, 1 / 6, 1 / 24, 1 / 24])
    assert own_round.access == pytest.approx([1 / 2] * 4)
    assert own_round.flow == pytest.approx([1 / 2, 1 / 4, 1 / 8, 1 / 8])


def test_case_one_in_a_later_round_keeps_the_earlier_fractions():
    scenario = build_scenario(
        costs=[0, 50, 80, 10],
        pois=[1000] * 4,
        shares=[1],
        table=[[0.6, 0.399, 0.001, 0]],
        curve=Power(1),
    )
    result = solve(scenario, ["air"]).mechanisms["air"]
    assert result.parameters["case_1_round"] == 2
    first_split = result.typical.flow[0]
    delta = 40 / 2000  # the cost gap 50 − 10, over 2 U(1)
    upper = first_split * (0.5 + delta)
    lower = first_split * (0.5 - delta)
    assert result.typical.access == pytest.approx([1 - first_split, upper, upper, lower])


def test_the_search_finds_everyone_on_a_heaviest_path_that_is_free():
    scenario = build_scenario(
        costs=[0, 400, 400, 400],
        pois=[1000] * 4,
        shares=[1, 1],
        table=[[7, 1, 1, 1]] * 2,
        curve=Power(1),
    )
    result = solve(scenario, ["air"]).mechanisms["air"]
    assert result.worst.flow == pytest.approx([1, 0, 0, 0], abs=1e-6)
    assert not result.exact


def test_air_refuses_splits_that_do_not_give_the_flow():
    rule = Air(Games.of(load_case("six-linear")))
    proposal = rule.typical()
    assert rule.check(proposal).certified[0]
    on_other_paths = np.roll(proposal.flow_by_type, 1, axis=2)
    assert not rule.check(Proposal(on_other_paths, proposal.split)).certified[0]
