"""Where drivers end up when they adapt day by day, and when a run counts as settled."""

import numpy as np
import pytest

from poicore import los_angeles
from poicore.mechanisms import MECHANISMS
from poicore.sandbox.presets import load_case
from poicore.studies.mechanisms import day_by_day
from tests.support.oracle import build_scenario


def test_two_starts_end_in_different_basins():
    scenario = load_case("two-basins")
    from_even = day_by_day.simulate(scenario, "air", day_by_day.even_start(scenario))
    from_crowded = day_by_day.simulate(scenario, "air", day_by_day.crowded_start(scenario))
    assert from_even.settled
    assert from_crowded.settled
    assert from_even.flows[-1, 0] == pytest.approx(0.47, abs=2e-3)
    assert from_crowded.flows[-1, 0] == pytest.approx(0, abs=2e-3)


@pytest.mark.parametrize("name", MECHANISMS)
def test_regret_falls_under_every_mechanism(name):
    all_on_first_path = np.eye(6)[0]
    run = day_by_day.simulate(los_angeles(), name, all_on_first_path)
    assert run.regrets[-1] < run.regrets[0] / 100
    assert run.flows.sum(axis=1) == pytest.approx(1)


def test_a_run_that_is_still_drifting_is_not_called_settled():
    nearly_equal_costs = build_scenario([0.001, 0], [1000] * 2, [1], [[1, 1]])
    run = day_by_day.simulate(nearly_equal_costs, "none", np.ones(2))
    assert not run.settled


def test_the_first_steady_day_is_after_the_last_large_move():
    flows = np.array([[0.5, 0.5], [0.9, 0.1], [0.6, 0.4], [0.895, 0.105], [0.9, 0.1]])
    run = day_by_day.Run(np.arange(5) * 10, flows, np.zeros(5), settled=True, last_totals=None)
    assert run.first_steady_day == 30
