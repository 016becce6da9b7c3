import numpy as np
import pytest

from poicore import los_angeles
from poicore.mechanisms import MECHANISMS
from poicore.sandbox.presets import load_case
from poicore.studies.mechanisms import day_by_day
from tests.support.oracle import build


def test_two_starts_end_in_different_basins():
    game = load_case("two-basins")
    even, crowded = (
        day_by_day.adapt(game, "air", start(game))
        for start in (day_by_day.even_start, day_by_day.crowded_start)
    )
    assert even.settled and crowded.settled
    assert (even.flows[-1, 0], crowded.flows[-1, 0]) == pytest.approx((0.47, 0), abs=2e-3)


@pytest.mark.parametrize("name", MECHANISMS)
def test_regret_falls_under_every_mechanism(name):
    run = day_by_day.adapt(los_angeles(), name, np.eye(6)[0])
    assert run.regrets[-1] < run.regrets[0] / 100
    assert run.flows.sum(axis=1) == pytest.approx(1)


def test_a_run_that_is_still_drifting_is_not_called_settled():
    assert not day_by_day.adapt(
        build([0.001, 0], [1000] * 2, [1], [[1, 1]]), "none", np.ones(2)
    ).settled
