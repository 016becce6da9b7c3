from dataclasses import replace

import numpy as np
import pytest

from poicore import Concave, Power
from poicore.equilibria.logit_equations import LogitSystem
from poicore.games import Games
from poicore.mechanisms import mechanism
from tests.support.derivatives import CURVES, differences
from tests.support.oracle import build, random_scenario

CASE_ONE = build([0, 50, 80, 10], [1000] * 4, [1], [[0.6, 0.399, 0.001, 0]], Power(1))


@pytest.mark.parametrize("name", ["air", "air-own-round", "marginal-access"])
@pytest.mark.parametrize("curve", [*CURVES, None])
@pytest.mark.parametrize("precision", [0.5, 30])
def test_the_logit_jacobians_match_finite_differences(name, curve, precision):
    random = np.random.default_rng(0)
    scenario = replace(random_scenario(random, 4, 3), utility=curve) if curve else CASE_ONE
    rule = mechanism(name)(Games.of(scenario))
    system = LogitSystem(rule.ranked, rule.smooth_access, np.arange(1), random.normal(size=(1, 4)))
    point = np.array([[*random.normal(size=3), np.log1p(precision)]])
    response = system.respond(point)
    # A custom curve's slopes are differences themselves, so it needs a longer step.
    step, slack = (1e-3, 2e-3) if isinstance(curve, Concave) else (1e-6, 1e-6)
    for quantity, derivative in {
        "residual": response.jacobian,
        "access": response.access_change,
        "utility": response.utility_change[:, :, None],
    }.items():
        measured = differences(lambda at, q=quantity: getattr(system.respond(at), q), point, step)
        assert derivative == pytest.approx(measured[..., : derivative.shape[-1]], abs=slack)
