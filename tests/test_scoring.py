"""Any flow can be scored under any mechanism, equilibrium or not."""

from dataclasses import replace

import numpy as np
import pytest

from poicore import los_angeles
from poicore.games import Games
from poicore.mechanisms import MECHANISMS, mechanism
from poicore.sandbox.presets import load_case
from poicore.scoring import score
from poicore.solver import equilibrium_of_each
from tests.support.derivatives import CURVES
from tests.support.oracle import Model


@pytest.mark.parametrize("name", MECHANISMS)
def test_a_score_agrees_with_the_checker_at_an_equilibrium(name):
    rule = mechanism(name)(Games.of(los_angeles()))
    audit = equilibrium_of_each(rule)
    scored = score(rule, audit.flow_by_type)
    for measure in ("welfare", "delivered", "balance"):
        assert getattr(scored, measure) == pytest.approx(getattr(audit, measure), abs=1e-8)


@pytest.mark.parametrize("name", [*MECHANISMS, "air-own-round"])
@pytest.mark.parametrize("curve", CURVES[:2])
def test_any_flow_can_be_scored_and_its_payoffs_add_up(name, curve):
    rng = np.random.default_rng(0)
    scenario = replace(los_angeles(), utility=curve)
    masses = rng.random((30, 6, 6))
    masses *= rng.random((30, 1, 6)) < 0.4  # most paths are empty
    masses[:, 0, 4] += 0.1  # but never all
    masses /= masses.sum(axis=(1, 2), keepdims=True)

    scored = score(mechanism(name)(Games.of(scenario)), masses)

    earned = np.where(masses > 0, scored.payoff, 0)
    assert (masses * earned).sum(axis=(1, 2)) == pytest.approx(scored.delivered - scored.balance)
    model = Model(scenario)
    assert scored.utility[:, 2] == pytest.approx([model.utility(2, flow) for flow in scored.flow])


def test_with_nobody_on_the_rewarded_path_the_operator_keeps_the_charges():
    rule = mechanism("asp")(Games.of(load_case("class-game")))
    scored = score(rule, np.array([[[0, 0.5], [0, 0.5]]]))
    assert scored.balance[0] == pytest.approx(360.3, abs=0.05)
