"""Files on disk with known contents: the fixtures, and some that others have published."""

import json

import pytest

from poicore.cli import main
from poicore.geo.readers import read_pois
from tests.support.locations import ROOT

FIXTURES = ROOT / "tests/fixtures"
EXPECTED = {
    f"{folder}/{name}": expected
    for folder in ("files", "more-files", "route-files")
    for name, expected in json.loads((FIXTURES / folder / "expected.json").read_text()).items()
}


@pytest.mark.parametrize("name", EXPECTED)
def test_the_reference_files(capsys, name):
    expected = dict(EXPECTED[name])
    file = FIXTURES / name
    arguments = [str(file)]
    if pois_name := expected.pop("with", None):  # a file of routes, to be read with these PoIs
        arguments = [str(file.with_name(pois_name)), "--routes", str(file)]

    status = main(["pois", *arguments, "--json"])
    printed = capsys.readouterr()
    if "refuse" in expected:
        assert status == 2
        assert expected["refuse"] in printed.err
        return
    result = json.loads(printed.out)
    assert "Latitude from" in printed.err
    expected_lengths = expected.pop("length_m", result["length_m"])
    assert result["length_m"] == pytest.approx(expected_lengths, rel=0.03)
    assert {key: result[key] for key in expected} == expected


@pytest.mark.parametrize(
    ("name", "count", "south"),
    [
        ("melbourne_pois.csv", 88, -37.97),
        ("dc_bars.geojson", 30, 38.82),
        ("gowalla_sf_latlon.dat", 6159, 37.71),
    ],
)
def test_published_files(shared, name, count, south):
    poi_file = read_pois((shared / "uploads" / name).read_bytes())
    assert poi_file.places.total == count
    assert poi_file.skipped == 0
    assert poi_file.places.points[:, 0].min() == pytest.approx(south, abs=0.01)
