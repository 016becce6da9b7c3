import pytest

from poicore import los_angeles
from poicore.studies.mechanisms import air_rounds


def test_rounds_multiply_to_the_access():
    found, left = air_rounds.solve_air_rounds(los_angeles()), 1
    for step in found.rounds:
        assert found.outcome.access[step.path] == pytest.approx(left * step.own)
        left *= step.rest
    assert found.outcome.access[found.innermost[0]] == pytest.approx(left)
