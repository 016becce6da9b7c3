"""The heatmap's random games, and what the mechanisms give on them."""

import numpy as np
import pytest

from poicore import Power
from poicore.games import Games
from poicore.mechanisms import MECHANISMS, VARIANTS
from poicore.studies.paper import experiments
from poicore.studies.paper.random_games import draw_games, with_favourite
from poicore.studies.paper.reported_results import REPORTED_SPREADS, Spread, gains_over_no_mechanism
from tests.support.oracle import build_scenario


def test_the_sweeps_games_have_the_stated_maxima():
    games = experiments.heatmap_games(draws=3, seed=0)
    top_weights = games.weights.max(axis=1).reshape(10, 30)  # a row for each stated weight
    assert top_weights == pytest.approx(np.tile(experiments.HEATMAP_WEIGHTS, (30, 1)).T)
    cost_gaps = np.ptp(games.costs, axis=1).reshape(10, 10, 3)  # (weights, costs, draws)
    assert cost_gaps[4, :, 1] == pytest.approx(experiments.HEATMAP_COSTS)
    assert games.preferences.sum(axis=2) == pytest.approx(1)


@pytest.mark.parametrize("name", [*MECHANISMS, *VARIANTS])
def test_every_game_of_the_sweep_is_certified(name):
    sample = experiments.heatmap(name, draws=4, seed=1)
    assert sample.unsolved_count == 0
    ratios = sample.welfare / sample.ub
    expected_error = ratios.std(axis=2, ddof=1) / np.sqrt(4)
    assert sample.standard_error("welfare", "ub") == pytest.approx(expected_error)


def test_both_mechanisms_raise_average_welfare_on_the_heatmaps():
    mean_welfare = {
        name: experiments.heatmap(name, draws=5, seed=0).welfare.mean()
        for name in ("none", "air", "asp")
    }
    assert mean_welfare["air"] > mean_welfare["none"]
    assert mean_welfare["asp"] > mean_welfare["none"]


def test_the_floor_counts_half_the_drivers_on_the_favourite_path_and_the_highest_cost():
    scenario = build_scenario([0, 7, 20], [100, 1000, 4000], [1], [[1, 6, 3]], Power(1))
    assert experiments.one_path_floor(Games.of(scenario)) == pytest.approx([0.6 * 500 - 20])


def test_the_floor_resembles_the_papers_range_for_air_but_drops_with_cost():
    floor = experiments.heatmap("none", draws=20, seed=0).mean("floor", "ub")
    assert Spread.of(floor).resembles(REPORTED_SPREADS["air"])
    assert (floor[:, -1] < floor[:, 0] - 0.03).all()


@pytest.mark.parametrize("part_of_the_rest", [0.24, 0.9])
def test_a_favourite_gets_its_weight_and_the_other_paths_share_the_rest(part_of_the_rest):
    drawn = draw_games(np.random.default_rng(0), np.full(50, 50.0))
    games = with_favourite(drawn, np.full(50, 0.25), part_of_the_rest)
    assert games.weights[games.costs == 0] == pytest.approx(0.25)
    others = np.sort(games.weights[games.costs > 0].reshape(50, 5))
    expected = [0.75 * (1 - part_of_the_rest) / 4] * 4 + [0.75 * part_of_the_rest]
    assert others == pytest.approx(np.tile(expected, (50, 1)), abs=1e-6)
    assert games.preferences.sum(axis=2) == pytest.approx(1)


def test_the_gain_grows_with_the_favourites_weight_to_about_fourfold():
    no_mechanism = experiments.by_favourite_weight("none", draws=100, seed=0)
    air = experiments.by_favourite_weight("air", draws=100, seed=0)
    as_drawn, *gains = gains_over_no_mechanism(air.welfare, no_mechanism)
    assert as_drawn == pytest.approx(1.3, abs=0.1)
    assert gains == sorted(gains)
    assert gains[-1] == pytest.approx(4, abs=0.2)
    first_point = experiments.ByCheapWeight(0.75)("air", draws=100, seed=0).welfare[0]
    assert first_point == pytest.approx(air.welfare[-1])
