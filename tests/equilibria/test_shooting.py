"""Shooting, for marginal access on a power curve."""

from poicore import Power, solve
from tests.support.oracle import Model, build_scenario


def test_shooting_finds_an_equilibrium_that_the_logit_path_passes_by():
    scenario = build_scenario([900, 20, 0], [3000] * 3, [1], [[3, 1, 1]], Power(0.9))
    outcome = solve(scenario, ["marginal-access"]).mechanisms["marginal-access"].typical
    assert Model(scenario).regret(outcome) < 1e-7 * 3000
    assert outcome.method == "shooting" and outcome.flow.min() > 0.01
