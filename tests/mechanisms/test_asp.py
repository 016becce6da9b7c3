import pytest

from poicore import Power, solve
from tests.support.oracle import build


def test_two_path_asp_stops_where_a_type_would_lose():
    found = solve(
        build([100, 0], [1000] * 2, [9, 1], [[1, 0], [0, 1]], Power(1)), ["asp"]
    ).mechanisms["asp"]
    assert found.typical.flow[0] == pytest.approx(1000 / 1100)
    assert found.typical.min_payoff == pytest.approx(0, abs=1e-6)
