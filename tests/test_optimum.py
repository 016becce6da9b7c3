"""Water-filling finds the optimum, for one game and for a batch."""

import numpy as np
import pytest

from poicore import Coverage, Power, solve
from poicore.games import Games
from poicore.optimum import optimal_flow
from tests.support.oracle import awkward_scenario, build_scenario


def test_one_game_and_a_batch_find_the_same_optimum():
    rng = np.random.default_rng(1)
    scenarios = [awkward_scenario(rng, paths=5, types=3, power=False) for _ in range(200)]
    games = Games.of(*scenarios)
    one_by_one = np.concatenate([optimal_flow(games.take([row])) for row in range(200)])
    assert one_by_one == pytest.approx(optimal_flow(games), abs=1e-9)


def test_tied_straight_lines_share_the_optimum():
    scenario = build_scenario(
        costs=[0, 0, 0], pois=[10] * 3, shares=[1], table=[[2, 2, 1]], curve=Power(1)
    )
    assert solve(scenario, mechanisms=[]).optimum.flow == pytest.approx([0.5, 0.5, 0])


def test_the_optimum_survives_extreme_saturation():
    scenario = build_scenario(
        costs=[0, 96], pois=[2, 2], shares=[1], table=[[1, 6]], curve=Coverage(20_000)
    )
    solution = solve(scenario, ["marginal-pay"])
    typical = solution.mechanisms["marginal-pay"].typical
    assert typical.welfare == pytest.approx(solution.optimum.welfare)
