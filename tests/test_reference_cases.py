import json

import pytest

from poicore import solve
from tests.support.harness import ROOT
from tests.support.oracle import game

EXPECTED = [
    json.loads(line) for line in (ROOT / "tests/fixtures/expected.jsonl").read_text().splitlines()
]


def assert_matches(found, expected, where):
    if isinstance(expected, dict):
        for key in expected.keys() - {"case"}:
            assert_matches(found[key], expected[key], f"{where}.{key}")
    else:
        assert found == pytest.approx(expected, rel=1e-5, abs=1e-6), where


@pytest.mark.parametrize("expected", EXPECTED, ids=lambda expected: expected["case"])
def test_reference_values(expected):
    solution = solve(game(expected["case"]))
    assert_matches(solution.to_dict(), expected, expected["case"])
    assert not any(found.error for found in solution.mechanisms.values())


def test_every_case_has_reference_values():
    files = [*(ROOT / "data/cases").iterdir(), *(ROOT / "tests/fixtures/cases").iterdir()]
    assert {e["case"] for e in EXPECTED} == {file.stem for file in files} - {"class-game"}


def test_the_class_game():
    found = solve(game("class-game"), ["none", "air", "asp"]).mechanisms
    rows = [(e.typical.flow[0], e.typical.welfare, e.typical.delivered) for e in found.values()]
    expected = [(0, 498, 498), (0.369, 1540, 629), (0.801, 1933, 1933)]
    assert rows == [pytest.approx(row, rel=1.5e-3) for row in expected]
