"""What a solution holds, and how it is shown."""

import math

import pytest

from poicore import Power, los_angeles, solve
from poicore.sandbox.presets import load_case
from poicore.studies.comparison import compare
from tests.support.oracle import build_scenario


def test_a_result_records_its_method():
    city = solve(los_angeles()).mechanisms
    basins = solve(load_case("two-basins")).mechanisms
    assert city["air"].typical.method == "type sorting"
    assert city["marginal-access"].typical.method == "logit path"
    assert basins["air"].worst.method in ("single path", "two-path enumeration")
    assert city["asp"].to_dict()["methods"] == {
        "typical": "closed form",
        "worst": "polytope vertex",
        "best": "barrier method",
    }


def test_a_solution_reads_well_in_a_notebook():
    scenario = build_scenario(
        costs=[5000, 1, 0], pois=[1000] * 3, shares=[1], table=[[1, 1, 1]], curve=Power(0.5)
    )
    solution = solve(scenario, ["asp", "marginal-access"])
    frame = solution.to_frame()
    worst = solution.mechanisms["asp"].worst
    row = frame.loc["asp", "worst"]
    assert row["welfare"] == worst.welfare
    assert row["flow: P1"] == worst.flow[1]
    assert frame.loc["optimum", ""]["delivered_over_optimum"] == 1
    assert frame.loc["marginal-access", "typical"]["method"] == "not solved"
    assert "array(" not in repr(solution)
    assert len(repr(solution).splitlines()) == 10
    assert "<table" in solution._repr_html_()


def test_a_ratio_is_undefined_without_a_positive_denominator():
    scenario = build_scenario(costs=[9000, 0], pois=[100, 100], shares=[1], table=[[1, 0]])
    comparison = compare([scenario], ["none"])[0]
    assert comparison.upper_bound < 0
    assert math.isnan(comparison.ratio_of(1, "ub"))


def test_results_are_immutable():
    solution = solve(load_case("two-paths"), ["none"])
    with pytest.raises(ValueError, match="read-only"):
        solution.mechanisms["none"].typical.flow[0] = 1
    with pytest.raises(TypeError):
        solution.mechanisms["air"] = None
