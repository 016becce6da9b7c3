import json

import pytest

from poicore.cli import main
from tests.support.harness import ROOT

FIXTURES = ROOT / "tests/fixtures"
EXPECTED = {
    f"{folder}/{name}": expected
    for folder in ("files", "more-files")
    for name, expected in json.loads((FIXTURES / folder / "expected.json").read_text()).items()
}


@pytest.mark.parametrize("name", EXPECTED)
def test_the_reference_files(capsys, name):
    expected = dict(EXPECTED[name])
    other = expected.pop("with", None)
    file = FIXTURES / name
    files = [file.with_name(other), "--routes", file] if other else [file]
    status, printed = main(["pois", *map(str, files), "--json"]), capsys.readouterr()
    if "refuse" in expected:
        assert status == 2 and expected["refuse"] in printed.err
        return
    result = json.loads(printed.out)
    assert "Latitude from" in printed.err
    assert result["length_m"] == pytest.approx(
        expected.pop("length_m", result["length_m"]), rel=0.03
    )
    assert {key: result[key] for key in expected} == expected
