"""Marginal access on power curves, where it need not have an equilibrium."""

import re
from dataclasses import replace

import numpy as np
import pytest

from poicore import Power, solve
from poicore.games import Games
from poicore.mechanisms import mechanism
from poicore.solver import equilibrium_of_each
from tests.support.oracle import awkward_scenario, build_scenario


@pytest.mark.parametrize("exponent", [0.8, 0.85, 0.9, 0.95])
def test_marginal_access_is_solved_wherever_a_type_on_the_free_path_could_bear_every_cost(exponent):
    """That is enough for an equilibrium to exist: see docs/algorithms.md."""
    rng = np.random.default_rng(round(100 * exponent))
    solved = 0
    for _ in range(25):
        scenario = awkward_scenario(rng, paths=6, types=4, power=True)
        games = Games.of(replace(scenario, utility=Power(exponent)))
        # Each type's utility when everyone takes one path, (types, paths).
        utility = games.preferences[0] * games.max_gathered[0]
        present_types = games.shares[0] > 0
        free_paths = games.costs[0] == 0
        highest_on_each_free_path = utility[present_types].max(axis=0)[free_paths]
        if games.costs.max() < highest_on_each_free_path.min():
            assert equilibrium_of_each(mechanism("marginal-access")(games)).certified[0]
            solved += 1
    assert solved >= 8


def test_marginal_access_can_have_no_equilibrium():
    # Path 0 is never worth its cost, so it is empty and takes all access from the used paths. Then
    # all take path 2, and the empty path 1 has full access for a cost of 1.
    scenario = build_scenario(
        costs=[5000, 1, 0], pois=[1000] * 3, shares=[1], table=[[1, 1, 1]], curve=Power(0.5)
    )
    result = solve(scenario, ["marginal-access"]).mechanisms["marginal-access"]
    assert result.typical is None
    assert len(re.findall("may (?:have|be) none", result.error)) == 1
    assert "only on empty paths" in result.error
