"""The heatmap's random games, and what the mechanisms give on them."""

import numpy as np
import pytest

from poicore.mechanisms import MECHANISMS
from poicore.studies.paper import experiments


def test_the_sweeps_games_have_the_stated_maxima():
    games = experiments.heatmap_games(draws=3, seed=0)
    top_weights = games.weights.max(axis=1).reshape(10, 30)  # a row for each stated weight
    assert top_weights == pytest.approx(np.tile(experiments.HEATMAP_WEIGHTS, (30, 1)).T)
    cost_gaps = np.ptp(games.costs, axis=1).reshape(10, 10, 3)  # (weights, costs, draws)
    assert cost_gaps[4, :, 1] == pytest.approx(experiments.HEATMAP_COSTS)
    assert games.preferences.sum(axis=2) == pytest.approx(1)


@pytest.mark.parametrize("name", [*MECHANISMS, "air-own-round"])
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
