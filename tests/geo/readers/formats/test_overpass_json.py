"""Overpass JSON: relations that refer to ways, and ways that refer to nodes."""

import pytest

from poicore.errors import InputError
from poicore.geo.readers import read_pois
from tests.support.sample_files import MILL, as_json, route_lengths

# The five positions of Mill, with ids from 1.
NODES = [
    {"type": "node", "id": node_id, "lat": lat, "lon": lon}
    for node_id, (lon, lat) in enumerate(MILL, start=1)
]


def relation(tags, *members):
    """Return a relation whose members are each given as (type, id, role)."""
    references = [
        {"type": member_type, "ref": member_id, "role": role}
        for member_type, member_id, role in members
    ]
    return {"type": "relation", "id": 1, "members": references, "tags": tags}


@pytest.mark.parametrize("relation_last", [False, True])
@pytest.mark.parametrize("way_tags", [{}, {"tags": {"name": "A street", "highway": "primary"}}])
@pytest.mark.parametrize("line_key", ["nodes", "geometry"])
def test_a_relation_whose_ways_are_given_by_reference(relation_last, way_tags, line_key):
    members = [("node", 4, "stop"), ("way", 3, "platform"), ("way", 1, ""), ("way", 2, "forward")]
    elements = [relation({"type": "route", "name": "Mill"}, *members), *NODES]
    for way_id, node_ids in {1: [1, 2, 3], 2: [5, 4, 3], 3: [1, 5]}.items():
        line = node_ids if line_key == "nodes" else [NODES[node_id - 1] for node_id in node_ids]
        elements.append({"type": "way", "id": way_id, line_key: line, **way_tags})
    if relation_last:
        elements.reverse()
    assert route_lengths(as_json({"elements": elements})) == {"Mill": 6080}


def test_a_building_whose_ways_are_given_by_reference_is_one_place():
    building = relation({"type": "multipolygon", "shop": "mall"}, ("way", 1, "outer"))
    way = {"type": "way", "id": 1, "nodes": [1, 2, 4, 5, 1]}
    poi_file = read_pois(as_json({"elements": [building, way, *NODES]}))
    assert poi_file.places.points.tolist() == [pytest.approx([47.316, 8.15])]


def test_a_relation_with_no_name_goes_by_its_number():
    tram = relation({"type": "route", "route": "tram", "ref": "7"}, ("way", 1, ""))
    way = {"type": "way", "id": 1, "nodes": [1, 2, 3, 4, 5]}
    assert route_lengths(as_json({"elements": [tram, way, *NODES]})) == {"7": 6080}


def test_a_reply_that_reports_an_error_is_refused():
    with pytest.raises(InputError, match="Overpass stopped"):
        read_pois(as_json({"elements": [], "remark": "runtime error: timed out"}))
