"""Rescaled preferences give a path the weight that was asked for."""

import numpy as np
import pytest

from poicore.arrays import normalised
from poicore.sandbox.rescaling import path_weights, with_path_weight
from poicore.studies.paper.random_games import draw_games


def test_the_cheapest_paths_weight_can_be_raised_or_lowered():
    games = draw_games(np.random.default_rng(0), np.full(40, 50.0))
    targets = np.linspace(0.05, 0.75, 40)
    is_cheapest = games.costs == 0
    table = with_path_weight(games.shares, games.preferences, normalised(is_cheapest), targets)
    assert path_weights(games.shares, table)[is_cheapest] == pytest.approx(targets)
