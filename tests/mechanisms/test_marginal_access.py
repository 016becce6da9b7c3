from dataclasses import replace

import numpy as np
import pytest

from poicore import Power, solve
from poicore.games import Games
from poicore.mechanisms import mechanism
from poicore.solver import equilibrium
from tests.support.oracle import awkward_scenario, build


@pytest.mark.parametrize("exponent", [0.8, 0.85, 0.9, 0.95])
def test_marginal_access_is_solved_wherever_a_type_on_the_free_path_could_bear_every_cost(exponent):
    """That is enough for an equilibrium to exist: see docs/algorithms.md."""
    random, solved = np.random.default_rng(round(100 * exponent)), 0
    for _ in range(25):
        scenario = replace(awkward_scenario(random, 6, 4, True), utility=Power(exponent))
        games = Games.of(scenario)
        on_free = (games.preferences * games.capacity)[0][games.shares[0] > 0][
            :, games.costs[0] == 0
        ]
        if games.costs.max() < on_free.max(axis=0).min():
            assert equilibrium(mechanism("marginal-access")(games)).certified[0]
            solved += 1
    assert solved >= 8


def test_marginal_access_can_have_no_equilibrium():
    # Path 0 is never worth its cost, so it is empty and takes all access from the used paths. Then
    # all take path 2, and the empty path 1 has full access for a cost of 1.
    found = solve(
        build([5000, 1, 0], [1000] * 3, [1], [[1, 1, 1]], Power(0.5)), ["marginal-access"]
    )
    assert "There may be none" in found.mechanisms["marginal-access"].error
