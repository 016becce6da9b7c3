"""Reference values from a separate implementation, to six digits."""

import json

import pytest

from poicore import solve
from poicore.sandbox.presets import case
from tests.harness import ROOT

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
    solution = solve(case(expected["case"]))
    assert_matches(solution.to_dict(), expected, expected["case"])
    assert not any(found.error for found in solution.mechanisms.values())


def test_every_case_has_reference_values():
    assert {e["case"] for e in EXPECTED} == {file.stem for file in (ROOT / "data/cases").iterdir()}
