"""The derivatives of the logit equations."""

from dataclasses import replace

import numpy as np
import pytest

from poicore import Concave, Power
from poicore.equilibria.logit_equations import LogitSystem
from poicore.games import Games
from poicore.mechanisms import mechanism
from tests.support.derivatives import CURVES, central_differences
from tests.support.oracle import build_scenario, random_scenario

# A game in which AIR takes Case 1, and fixes the access.
CASE_ONE = build_scenario([0, 50, 80, 10], [1000] * 4, [1], [[0.6, 0.399, 0.001, 0]], Power(1))


@pytest.mark.parametrize("name", ["air", "air-own-round", "marginal-access"])
@pytest.mark.parametrize("curve", [*CURVES, None])
@pytest.mark.parametrize("precision", [0.5, 30])
def test_the_logit_jacobians_match_finite_differences(name, curve, precision):
    rng = np.random.default_rng(0)
    if curve is None:
        scenario = CASE_ONE
    else:
        scenario = replace(random_scenario(rng, paths=4, types=3), utility=curve)
    rule = mechanism(name)(Games.of(scenario))
    log_prior = rng.normal(size=(1, 4))
    system = LogitSystem(rule.ranked, rule.smooth_access, np.arange(1), log_prior)
    odds = rng.normal(size=3)
    point = np.array([[*odds, np.log1p(precision)]])
    step = 1e-6
    tolerance = 1e-6
    if isinstance(curve, Concave):  # its slopes are differences themselves, so take a longer step
        step = 1e-3
        tolerance = 2e-3

    response = system.respond(point)
    residual_slope = central_differences(lambda x: system.respond(x).residual, point, step)
    access_slope = central_differences(lambda x: system.respond(x).factors.access, point, step)
    utility_slope = central_differences(lambda x: system.respond(x).factors.utility, point, step)
    assert response.jacobian == pytest.approx(residual_slope, abs=tolerance)
    # These two are derivatives in the odds alone, without t.
    factors = response.factors
    assert factors.access_slope == pytest.approx(access_slope[..., :-1], abs=tolerance)
    assert factors.utility_slope == pytest.approx(utility_slope[:, :, 0, :-1], abs=tolerance)
