"""The enumeration of AIR's equilibria on two paths."""

import numpy as np
import pytest

from poicore.games import Games
from poicore.mechanisms.air import Air
from poicore.sandbox.presets import load_case
from tests.support.oracle import Model, awkward_scenario
from tests.support.sampling import sampled


def test_two_basins_has_two_stable_equilibria_and_an_unstable_one_between():
    points = Air(Games.of(load_case("two-basins"))).rest_points(0)
    assert [point.stable for point in points] == [True, False, True]
    assert [points[0].flow, points[2].flow] == pytest.approx([0, 0.47009], abs=1e-5)


@pytest.mark.parametrize("seed", sampled(range(60), 16))
def test_a_scan_finds_no_two_path_equilibrium_that_we_miss(seed):
    rng = np.random.default_rng(seed)
    scenario = awkward_scenario(rng, paths=2, types=1 + seed % 4, power=seed % 2)
    model = Model(scenario)
    costly, cheap = model.order
    x = np.linspace(0, 1, 20_001)  # the flow on the costly path
    case_one = model.case_one()
    access_difference = min(2 * case_one[1], 1) if case_one else 1 - 2 * x
    gains = []
    for w in model.w:
        utility = w[costly] * model.found(costly, x) + w[cheap] * model.found(cheap, 1 - x)
        gains.append(access_difference * utility - model.c[costly])
    share_gaining = np.array(model.eta) @ (np.array(gains) > 1e-9 * model.scale)
    excess = share_gaining - x
    crossings = x[1:][excess[1:] * excess[:-1] < 0]

    points = Air(Games.of(scenario)).rest_points(0)
    enumerated = np.array([point.flow for point in points])
    assert len(enumerated)
    for crossing in crossings:
        assert np.abs(enumerated - crossing).min() < 1e-4
