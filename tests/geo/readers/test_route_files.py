"""Route files: OpenStreetMap's relations, stray points, and the property that names a route."""

import json

import pytest

from poicore.cli import main
from poicore.geo.readers.pois import read_pois
from poicore.geo.readers.routes import read_routes
from tests.support.harness import ROOT
from tests.support.sample_files import MILL, RIDGE, as_json, collection, kml, spaced

NODES = [{"type": "node", "id": n, "lat": y, "lon": x} for n, (x, y) in enumerate(MILL, 1)]


def lengths(data, *choice):
    routes, _ = read_routes(data, *choice)
    return {route.name: pytest.approx(route.length, rel=0.01) for route in routes}


def relation(tags, *members):
    listed = [{"type": kind, "ref": ref, "role": role} for kind, ref, role in members]
    return {"type": "relation", "id": 1, "members": listed, "tags": tags}


def gpx_track(name, *segments):
    points = ("".join(f'<trkpt lat="{y}" lon="{x}"/>' for x, y in line) for line in segments)
    return f"<trk><name>{name}</name><trkseg>{'</trkseg><trkseg>'.join(points)}</trkseg></trk>"


def halves(**properties):
    """Mill and Ridge in two lines each. A property has a value for each of the four."""
    lines = [MILL[:3], MILL[2:], RIDGE[:3], RIDGE[2:]]
    about = [{key: values[n] for key, values in properties.items()} for n in range(4)]
    return collection(*(("LineString", *pair) for pair in zip(lines, about, strict=True)))


NAMES = ["Mill", "Mill", "Ridge", "Ridge"]
BOTH = {"Mill": 6080, "Ridge": 7713}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("tags", [{}, {"tags": {"name": "A street", "highway": "primary"}}])
@pytest.mark.parametrize("by", ["nodes", "geometry"])
def test_a_relation_whose_ways_are_given_by_reference(order, tags, by):
    members = [("node", 4, "stop"), ("way", 3, "platform"), ("way", 1, ""), ("way", 2, "forward")]
    elements = [relation({"type": "route", "name": "Mill"}, *members), *NODES]
    for way, nodes in {1: [1, 2, 3], 2: [5, 4, 3], 3: [1, 5]}.items():
        line = nodes if by == "nodes" else [NODES[node - 1] for node in nodes]
        elements.append({"type": "way", "id": way, by: line, **tags})
    assert lengths(as_json({"elements": elements[::order]})) == {"Mill": 6080}


def test_a_building_whose_ways_are_given_by_reference_is_one_place():
    building = relation({"type": "multipolygon", "shop": "mall"}, ("way", 1, "outer"))
    way = {"type": "way", "id": 1, "nodes": [1, 2, 4, 5, 1]}
    read = read_pois(as_json({"elements": [building, way, *NODES]}))
    assert read.places.points.tolist() == [pytest.approx([47.316, 8.15])]


def test_lone_points_and_empty_ones_are_passed_over():
    pieces = [RIDGE[1:2], MILL[:3], [], MILL[2:3], MILL[2:], RIDGE[2:3]]
    gpx = f"<gpx>{gpx_track('Pause', RIDGE[:1])}{gpx_track('Mill', *pieces)}</gpx>".encode()
    fixes = "".join(f"<gx:coord/><gx:coord>{x} {y} 0</gx:coord>" for x, y in MILL)
    track = f"<gx:Track>{fixes}<gx:coord> </gx:coord></gx:Track>"
    assert lengths(gpx) == {"Mill": 6080}
    assert "not lines: 1" in read_routes(gpx)[1][-1]
    assert lengths(kml(f"<Placemark><name>Mill</name>{track}</Placemark>")) == {"Mill": 6080}
    assert lengths(collection(("MultiLineString", pieces, {"name": "Mill"}))) == {"Mill": 6080}


@pytest.mark.parametrize(
    "other",
    [[1, 2, 3.5, 4], ["Tram"] * 4, ["#f00", "#0f0"] * 2, [True, False] * 2, ["a" * 300, "b"] * 2],
)
def test_the_only_text_property_names_the_routes(other):
    assert lengths(halves(other=other, 노선=NAMES)) == BOTH
    assert len(lengths(halves(other=other))) == 4


def test_the_only_text_column_of_a_table_names_the_routes():
    rows = [f'1,{name},"LINESTRING ({spaced(line)})"' for name, line in (("A", MILL), ("B", RIDGE))]
    assert list(lengths("\n".join(["fid,linha,WKT", *rows]).encode())) == ["A", "B"]


def test_the_property_that_names_the_routes_can_be_picked(tmp_path, capsys):
    data = halves(linha=NAMES, sentido=["ida", "volta"] * 2)
    assert "pick it: 'linha', 'sentido'" in " ".join(read_routes(data)[1])
    assert lengths(halves(name=list("abcd"), linha=NAMES), "linha") == BOTH
    (tmp_path / "routes").write_bytes(data)
    command = ["pois", str(ROOT / "tests/fixtures/files/places.csv"), "--json"]
    routes = ["--routes", str(tmp_path / "routes")]
    assert main([*command, *routes, "--route-name", "LINHA"]) == 0
    assert list(json.loads(capsys.readouterr().out)["per_route"]) == ["Mill", "Ridge"]
    assert main([*command, *routes, "--route-name", "nome"]) == 2
    assert "no property 'nome'; they have 'linha', 'sentido'" in capsys.readouterr().err
    assert main([*command, "--route-name", "linha"]) == 2


def test_a_relation_with_no_name_goes_by_its_number():
    tram = relation({"type": "route", "route": "tram", "ref": "7"}, ("way", 1, ""))
    way = {"type": "way", "id": 1, "nodes": [1, 2, 3, 4, 5]}
    assert lengths(as_json({"elements": [tram, way, *NODES]})) == {"7": 6080}
