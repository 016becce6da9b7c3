"""Step 4, for routes: which property names them."""

import json

import pytest

from poicore.cli import main
from poicore.geo.readers import read_routes
from tests.support.locations import ROOT
from tests.support.sample_files import (
    MILL,
    RIDGE,
    ROUTE_METRES,
    collection,
    route_lengths,
    wkt_positions,
)

NAMES = ["Mill", "Mill", "Ridge", "Ridge"]


def routes_in_halves(**values_by_key):
    """Return GeoJSON of Mill and Ridge in two lines each. Each key has a value for all four."""
    features = []
    for index, line in enumerate([MILL[:3], MILL[2:], RIDGE[:3], RIDGE[2:]]):
        properties = {key: values[index] for key, values in values_by_key.items()}
        features.append(("LineString", line, properties))
    return collection(*features)


@pytest.mark.parametrize(
    "not_names",
    [[1, 2, 3.5, 4], ["Tram"] * 4, ["#f00", "#0f0"] * 2, [True, False] * 2, ["a" * 300, "b"] * 2],
)
def test_the_only_text_property_names_the_routes(not_names):
    assert route_lengths(routes_in_halves(other=not_names, 노선=NAMES)) == ROUTE_METRES
    assert len(route_lengths(routes_in_halves(other=not_names))) == 4


def test_the_only_text_column_of_a_table_names_the_routes():
    rows = [
        "fid,linha,WKT",
        f'1,A,"LINESTRING ({wkt_positions(MILL)})"',
        f'1,B,"LINESTRING ({wkt_positions(RIDGE)})"',
    ]
    assert list(route_lengths("\n".join(rows).encode())) == ["A", "B"]


def test_the_property_that_names_the_routes_can_be_picked(tmp_path, capsys):
    data = routes_in_halves(linha=NAMES, sentido=["ida", "volta"] * 2)
    _, notes = read_routes(data)
    assert "pick it: 'linha', 'sentido'" in " ".join(notes)
    with_other_names = routes_in_halves(name=list("abcd"), linha=NAMES)
    assert route_lengths(with_other_names, named_by="linha") == ROUTE_METRES

    (tmp_path / "routes").write_bytes(data)
    command = ["pois", str(ROOT / "tests/fixtures/files/places.csv"), "--json"]
    routes = ["--routes", str(tmp_path / "routes")]
    assert main([*command, *routes, "--route-name", "LINHA"]) == 0
    assert list(json.loads(capsys.readouterr().out)["per_route"]) == ["Mill", "Ridge"]
    assert main([*command, *routes, "--route-name", "nome"]) == 2
    assert "no property 'nome'; they have 'linha', 'sentido'" in capsys.readouterr().err
    assert main([*command, "--route-name", "linha"]) == 2
