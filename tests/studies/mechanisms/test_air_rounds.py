"""AIR's rounds agree with the access at its equilibrium."""

import pytest

from poicore import los_angeles
from poicore.studies.mechanisms import air_rounds


def test_rounds_multiply_to_the_access():
    air = air_rounds.solve_air_rounds(los_angeles())
    access = air.outcome.access
    remaining = 1
    for air_round in air.rounds:
        assert access[air_round.path] == pytest.approx(remaining * air_round.own_fraction)
        remaining *= air_round.rest_fraction
    assert access[air.remaining_paths[0]] == pytest.approx(remaining)
