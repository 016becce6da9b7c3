import numpy as np
import pytest

import poicore
from poicore import Power, solve
from poicore.games import Games
from poicore.optimum import optimal_flow
from tests.support.oracle import awkward_scenario, build


def test_one_game_and_a_batch_find_the_same_optimum():
    random = np.random.default_rng(1)
    games = Games.of(*(awkward_scenario(random, 5, 3, False) for _ in range(200)))
    singly = np.concatenate([optimal_flow(games.take([row])) for row in range(200)])
    assert singly == pytest.approx(optimal_flow(games), abs=1e-9)


def test_tied_straight_lines_share_the_optimum():
    assert solve(
        build([0, 0, 0], [10] * 3, [1], [[2, 2, 1]], Power(1)), []
    ).optimum.flow == pytest.approx([0.5, 0.5, 0])


def test_the_optimum_survives_extreme_saturation():
    found = solve(build([0, 96], [2, 2], [1], [[1, 6]], poicore.Coverage(20_000)), ["marginal-pay"])
    assert found.mechanisms["marginal-pay"].typical.welfare == pytest.approx(found.optimum.welfare)
