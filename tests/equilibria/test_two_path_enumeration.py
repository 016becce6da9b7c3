import numpy as np
import pytest

from poicore.games import Games
from poicore.mechanisms.air import Air
from poicore.sandbox.presets import load_case
from tests.support.harness import sampled
from tests.support.oracle import Model, awkward_scenario


def test_two_basins_has_two_stable_equilibria_and_an_unstable_one_between():
    points = Air(Games.of(load_case("two-basins"))).rest_points(0)
    assert [point.stable for point in points] == [True, False, True]
    assert [points[0].flow, points[2].flow] == pytest.approx([0, 0.47009], abs=1e-5)


@pytest.mark.parametrize("seed", sampled(range(60), 16))
def test_a_scan_finds_no_two_path_equilibrium_that_we_miss(seed):
    scenario = awkward_scenario(np.random.default_rng(seed), 2, 1 + seed % 4, seed % 2)
    model, rule = Model(scenario), Air(Games.of(scenario))
    costly, cheap = model.order
    x, fixed = np.linspace(0, 1, 20_001), model.case_one()
    lead = min(2 * fixed[1], 1) if fixed else 1 - 2 * x
    gains = [
        lead * (w[costly] * model.found(costly, x) + w[cheap] * model.found(cheap, 1 - x))
        - model.c[costly]
        for w in model.w
    ]
    excess = np.array(model.eta) @ (np.array(gains) > 1e-9 * model.scale) - x
    ours = np.array([point.flow for point in rule.rest_points(0)])
    assert len(ours)
    for crossing in x[1:][excess[1:] * excess[:-1] < 0]:
        assert np.abs(ours - crossing).min() < 1e-4
