import numpy as np
import pytest

from poicore import Power, los_angeles, solve
from poicore.games import Games
from poicore.mechanisms.air import Air
from poicore.mechanisms.base import Proposal
from poicore.sandbox.presets import load_case
from poicore.solver import equilibrium
from poicore.studies.comparison import compare
from poicore.studies.mechanisms import day_by_day
from tests.support.harness import sampled
from tests.support.oracle import Model, build
from tests.support.scenarios import slider_game


@pytest.mark.parametrize("hundred", sampled(range(20), 2))
def test_certifies_2000_games_over_the_sliders_whole_range(hundred):
    random = np.random.default_rng([2000, hundred])
    shapes = [(2 + n % 11, 1 + n % 12, n % 5 < 2) for n in range(5 * hundred, 5 * hundred + 5)]
    scenarios = [slider_game(random, *shape) for shape in shapes for _ in range(20)]
    found = compare(scenarios, ["air"])
    assert sum("air" in each.outcomes for each in found) == 100
    for each in found[::7]:
        assert Model(each.scenario).regret(each.outcomes["air"]) <= each.tolerance


def test_replicator_dynamics_reach_the_typical_flow_in_los_angeles():
    run = day_by_day.adapt(los_angeles(), "air", day_by_day.even_start(los_angeles()))
    assert run.flows[-1] == pytest.approx(
        equilibrium(Air(Games.of(los_angeles()))).flow[0], abs=2e-3
    )


def test_free_paths_share_access_and_the_own_round_reading_halves_the_flow():
    found = solve(
        build([0] * 4, [100] * 4, [1], [[4, 3, 2, 1]]), ["air", "air-own-round"]
    ).mechanisms
    assert found["air"].typical.access == pytest.approx([1 / 4] * 4)
    assert found["air"].typical.flow == pytest.approx([3 / 4, 1 / 6, 1 / 24, 1 / 24])
    assert found["air-own-round"].typical.access == pytest.approx([1 / 2] * 4)
    assert found["air-own-round"].typical.flow == pytest.approx([1 / 2, 1 / 4, 1 / 8, 1 / 8])


def test_case_one_in_a_later_round_keeps_the_earlier_fractions():
    scenario = build([0, 50, 80, 10], [1000] * 4, [1], [[0.6, 0.399, 0.001, 0]], Power(1))
    found = solve(scenario, ["air"]).mechanisms["air"]
    assert found.parameters["case_1_round"] == 2
    first, tilt = found.typical.flow[0], 40 / 2000
    assert found.typical.access == pytest.approx(
        [1 - first, *(first * (0.5 + t) for t in (tilt, tilt, -tilt))]
    )


def test_the_search_finds_everyone_on_a_heaviest_path_that_is_free():
    found = solve(
        build([0, 400, 400, 400], [1000] * 4, [1, 1], [[7, 1, 1, 1]] * 2, Power(1)), ["air"]
    )
    assert found.mechanisms["air"].worst.flow == pytest.approx([1, 0, 0, 0], abs=1e-6)
    assert not found.mechanisms["air"].exact


def test_air_refuses_splits_that_do_not_give_the_flow():
    rule = Air(Games.of(load_case("six-linear")))
    profile = rule.typical()
    assert rule.check(profile).certified[0]
    assert not rule.check(
        Proposal(np.roll(profile.flow_by_type, 1, axis=2), profile.split)
    ).certified[0]
