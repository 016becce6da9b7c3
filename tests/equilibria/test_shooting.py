"""Shooting, for marginal access on a power curve."""

import pytest

from poicore import Power, solve
from tests.support.oracle import Model, build_scenario


def test_shooting_finds_an_equilibrium_that_the_logit_path_passes_by():
    scenario = build_scenario([900, 20, 0], [3000] * 3, [1], [[3, 1, 1]], Power(0.9))
    outcome = solve(scenario, ["marginal-access"]).mechanisms["marginal-access"].typical
    assert Model(scenario).regret(outcome) < 1e-7 * 3000
    assert outcome.method == "shooting" and outcome.flow.min() > 0.01


def test_a_game_that_only_shooting_solves():
    """The general method and every start of the logit path fail here."""
    costs = [960, 104, 906, 1000, 389, 0]
    pois = [2625, 3730, 2013, 3289, 3167, 3763]
    scenario = build_scenario(costs, pois, [1], [[862, 79, 672, 19, 4, 81]], Power(0.9))
    outcome = solve(scenario, ["marginal-access"]).mechanisms["marginal-access"].typical
    assert Model(scenario).regret(outcome) < 1e-7 * max(pois)
    assert outcome.delivered == pytest.approx(316.56, abs=0.01)
