import json
import re

import pytest

from poicore.errors import InputError
from poicore.files.lenient_json import parse_json
from poicore.geo.readers.pois import read_pois
from poicore.geo.readers.routes import read_routes
from tests.support.sample_files import MILL, PLACES, RIDGE, as_json, collection

ROWS = [{"name": "A", "lat": lat, "lng": lon} for lat, lon in PLACES]
POINTS = [{"type": "Point", "coordinates": place[::-1]} for place in PLACES]
FEATURES = [{"type": "Feature", "properties": {}, "geometry": point} for point in POINTS]
ELSEWHERE = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1.5, 2.5]}}
RECORDS = {
    "any key": {"tags": ["a"], "stats": [{"a": 1, "b": 2}], "sites": ROWS, "errors": []},
    "nested keys": {"status": "ok", "response": {"body": {"items": {"item": ROWS}}}},
    "a usual key with something else": {"data": [{"page": 1}], "stations": ROWS},
    "beside its own centre": {"lat": 1.5, "lng": 2.5, "viewport": ROWS[:2], "shops": ROWS},
    "beside names of routes": {"routes": [{"id": 1}], "trip": "Tour", "stops": ROWS},
    "two lists": {"cafes": ROWS[:1], "museums": ROWS[1:]},
    "rows as lists": {"table": [["lat", "lon"], *PLACES]},
    "elements that are not OpenStreetMap's": {"elements": ROWS},
    "nested positions": {"hits": [{"geometry": {"location": row}} for row in ROWS]},
    "features under any key": {"layer": FEATURES},
    "a collection in a wrapper": {"result": {"type": "FeatureCollection", "features": FEATURES}},
    "members of features": [{"features": [ELSEWHERE], "routes": [], **f} for f in FEATURES],
    "members in capitals": [{**f, "Geometry": None, "TYPE": "shop"} for f in FEATURES],
    "members of geometries": [{**p, "geometry": None, "geometries": POINTS} for p in POINTS],
}


@pytest.mark.parametrize("text", ["Mo-Fr 9/17 [PH off] " * 5, 'a "b" \\ {d} // e /* f' * 5])
def test_a_large_json_with_text_properties(text):
    data = collection(*[("Point", [8.1, 47.3], {"name": text})] * 600)
    assert len(data) > 100_000
    # It is read in chunks, and the fault showed only where one ended inside a text.
    for shift in range(0, 250, 25):
        assert read_pois(b" " * shift + data).places.total == 600
    assert parse_json("// a comment\n" + data.decode()) == json.loads(data)


@pytest.mark.parametrize("first", [2**53, 2**63 - 1, 10**30, -(10**19)])
@pytest.mark.parametrize("ending", [b"}", b".0}"])
def test_long_ids_keep_every_digit(first, ending):
    ids = [first, first + 1]
    lines = zip((MILL, RIDGE), ids, strict=True)
    data = collection(*(("LineString", line, {"route_id": id}) for line, id in lines))
    data = data.replace(b"47.31", b"47.3100000000000000000000001")
    routes, _ = read_routes(re.sub(rb"(?<=\d)}", ending, data))
    assert [route.name for route in routes] == [str(id) for id in ids]
    assert routes[0].ends[0].tolist() == [47.31, 8.12]


@pytest.mark.parametrize("kind", RECORDS)
def test_records_are_found_wherever_they_are(kind):
    read = read_pois(as_json(RECORDS[kind]))
    assert (read.places.points.tolist(), read.skipped) == (PLACES, 0)


def test_a_note_says_which_lists_were_read():
    assert "under 'cafes', 'museums'" in read_pois(as_json(RECORDS["two lists"])).notes[0]


def test_one_record_a_line_with_lists_of_its_own():
    lines = [as_json({**row, "doors": [{"lat": 1.5, "lng": 2.5}]}) for row in ROWS]
    assert read_pois(b"\n".join(lines)).places.points.tolist() == PLACES


@pytest.mark.parametrize("key", ["routes", "trip", "elements", "data", "points", "geometry", "x"])
@pytest.mark.parametrize(
    "value", ["a", [[1.5, 2.5]], [ELSEWHERE], [{"legs": []}], {"features": [ELSEWHERE]}]
)
def test_foreign_members_are_passed_over(key, value):
    many = {"type": "FeatureCollection", "features": FEATURES}
    one = {"type": "Feature", "geometry": {"type": "GeometryCollection", "geometries": POINTS}}
    for document in (many, one):
        for members in ({key: value} | document, document | {key: value} | document):
            read = read_pois(as_json(members))
            assert (read.places.points.tolist(), read.skipped) == (PLACES, 0)


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ({"trip": {"locations": ROWS, "legs": [{"shape": "abc"}]}}, "router's reply"),
        ({"routes": [{"geometry": POINTS[0], "legs": []}], "waypoints": ROWS}, "router's reply"),
        ({"type": "FeatureCollection", "features": [], "data": ROWS}, "no points"),
        ({str(n): ROWS for n in range(1001)}, "1,000 lists"),
    ],
)
def test_json_with_no_list_to_read(document, cause):
    with pytest.raises(InputError, match=cause):
        read_pois(as_json(document))
