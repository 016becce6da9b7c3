"""ASP's choice of toll on two paths. test_properties.py checks its charges on any game."""

import pytest

from poicore import Power, solve
from tests.support.oracle import build_scenario


def test_two_path_asp_stops_where_a_type_would_lose():
    scenario = build_scenario(
        costs=[100, 0], pois=[1000] * 2, shares=[9, 1], table=[[1, 0], [0, 1]], curve=Power(1)
    )
    typical = solve(scenario, ["asp"]).mechanisms["asp"].typical
    assert typical.flow[0] == pytest.approx(1000 / 1100)
    assert typical.min_payoff == pytest.approx(0, abs=1e-6)
