"""ASP under thresholds that are set by hand."""

import pytest

from poicore import los_angeles
from poicore.studies.mechanisms import asp_payments


@pytest.mark.parametrize("theta", [0, 5, 15, 50])
@pytest.mark.parametrize("tau", [0, 2, 99])
def test_any_thresholds_by_hand_are_solved_and_do_not_beat_the_tuned_ones(theta, tau):
    worst_by_hand = asp_payments.solve_with_thresholds(los_angeles(), theta, tau).equilibria.worst
    worst_tuned = asp_payments.solve_with_tuned_thresholds(los_angeles()).equilibria.worst
    assert worst_by_hand.welfare <= worst_tuned.welfare + 1e-6
