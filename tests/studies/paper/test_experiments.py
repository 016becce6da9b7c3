import numpy as np
import pytest

from poicore.mechanisms import MECHANISMS
from poicore.studies.paper import experiments


def test_the_sweeps_games_have_the_stated_maxima():
    games = experiments.grid_games(3, 0)
    assert games.weights.max(axis=1).reshape(10, 30) == pytest.approx(
        np.tile(experiments.MAX_WEIGHTS, (30, 1)).T
    )
    assert np.ptp(games.costs, axis=1).reshape(10, 10, 3)[4, :, 1] == pytest.approx(
        experiments.MAX_COSTS
    )
    assert games.preferences.sum(axis=2) == pytest.approx(1)


@pytest.mark.parametrize("name", [*MECHANISMS, "air-own-round"])
def test_every_game_of_the_sweep_is_certified(name):
    sample = experiments.heatmap(name, 4, 1)
    assert sample.unsolved == 0
    ratios = sample.welfare / sample.ub
    assert sample.error("welfare", "ub") == pytest.approx(ratios.std(axis=2, ddof=1) / 2)


def test_both_mechanisms_raise_average_welfare_on_the_heatmaps():
    none, air, asp = (
        experiments.heatmap(name, 5, 0).welfare.mean() for name in ("none", "air", "asp")
    )
    assert none < min(air, asp)
