"""A city that is saved as one GeoJSON file opens again with its routes, places and reach."""

import json

import pytest

from poicore.cli import main
from poicore.errors import InputError
from poicore.geo.city import City
from poicore.geo.readers import city_file, read_pois, read_routes
from tests.support.locations import ROOT


@pytest.mark.parametrize("max_separate_places", [20, 1000])
def test_a_saved_city_opens_whole(capsys, tmp_path, monkeypatch, max_separate_places):
    monkeypatch.setattr(city_file, "MAX_SEPARATE_PLACES", max_separate_places)
    routes, _ = read_routes((ROOT / "data/samples/routes.geojson").read_bytes())
    places = read_pois((ROOT / "data/samples/pois.csv").read_bytes()).places
    city = City.assign(routes, places, 120)
    (tmp_path / "city").write_text(city_file.to_geojson(city))

    assert main(["pois", str(tmp_path / "city"), "--json"]) == 0
    reopened = json.loads(capsys.readouterr().out)
    assert reopened["count"] == 6464
    assert reopened["skipped"] == 0
    assert reopened["per_route"] == city.counts_by_name()
    assert reopened["length_m"] == {route.name: round(route.length) for route in routes}


def test_a_city_file_of_version_1_opens_whole(capsys):
    file = ROOT / "tests/fixtures/city-v1.geojson"
    assert city_file.read_saved_city(file.read_bytes()) == city_file.SavedCity(120, "Made up")
    assert main(["pois", str(file), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["per_route"] == {"Mill": 3, "Ridge": 2}
    with pytest.raises(InputError, match="city version '2'"):
        city_file.read_saved_city(file.read_bytes().replace(b'"version": 1', b'"version": 2'))


@pytest.mark.parametrize(
    "settings", [{"version": 1.0, "reach": 120.0}, {"version": "1", "reach": "120"}]
)
def test_whole_numbers_that_another_program_rewrote(settings):
    document = json.loads((ROOT / "tests/fixtures/city-v1.geojson").read_text())
    data = json.dumps(document | {"poicore": settings}).encode()
    assert city_file.read_saved_city(data).reach == 120
