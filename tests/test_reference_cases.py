"""The reference cases give the values that a separate implementation found."""

import json

import pytest

from poicore import solve
from tests.support.locations import ROOT
from tests.support.oracle import reference_case

EXPECTED = [
    json.loads(line) for line in (ROOT / "tests/fixtures/expected.jsonl").read_text().splitlines()
]


def assert_matches(actual, expected, where):
    """Every number nested in `expected` is also in `actual`. `where` names it if it is not."""
    if isinstance(expected, dict):
        for key in expected.keys() - {"case"}:
            assert_matches(actual[key], expected[key], f"{where}.{key}")
    else:
        assert actual == pytest.approx(expected, rel=1e-5, abs=1e-6), where


@pytest.mark.parametrize("expected", EXPECTED, ids=lambda expected: expected["case"])
def test_reference_values(expected):
    solution = solve(reference_case(expected["case"]))
    assert_matches(solution.to_dict(), expected, expected["case"])
    assert not any(result.error for result in solution.mechanisms.values())


def test_every_case_has_reference_values():
    files = [*(ROOT / "data/cases").iterdir(), *(ROOT / "tests/fixtures/cases").iterdir()]
    with_values = {expected["case"] for expected in EXPECTED}
    assert with_values == {file.stem for file in files} - {"class-game"}


def test_the_class_game():
    solution = solve(reference_case("class-game"), ["none", "air", "asp"])
    outcomes = [result.typical for result in solution.mechanisms.values()]
    rows = [(outcome.flow[0], outcome.welfare, outcome.delivered) for outcome in outcomes]
    expected = [(0, 498, 498), (0.369, 1540, 629), (0.801, 1933, 1933)]
    assert rows == [pytest.approx(row, rel=1.5e-3) for row in expected]
