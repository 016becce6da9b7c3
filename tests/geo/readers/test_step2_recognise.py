"""Step 2, recognise: which of a JSON file's lists hold its records."""

import pytest

from poicore.errors import InputError
from poicore.geo.readers import read_pois
from tests.support.sample_files import (
    PLACE_FEATURES,
    PLACE_GEOMETRIES,
    PLACE_RECORDS,
    PLACES,
    as_json,
)

DOCUMENTS = {
    "any key": {"tags": ["a"], "stats": [{"a": 1, "b": 2}], "sites": PLACE_RECORDS, "errors": []},
    "nested keys": {"status": "ok", "response": {"body": {"items": {"item": PLACE_RECORDS}}}},
    "a usual key with something else": {"data": [{"page": 1}], "stations": PLACE_RECORDS},
    "beside its own centre": {
        "lat": 1.5,
        "lng": 2.5,
        "viewport": PLACE_RECORDS[:2],
        "shops": PLACE_RECORDS,
    },
    "beside names of routes": {"routes": [{"id": 1}], "trip": "Tour", "stops": PLACE_RECORDS},
    "two lists": {"cafes": PLACE_RECORDS[:1], "museums": PLACE_RECORDS[1:]},
    "elements that are not OpenStreetMap's": {"elements": PLACE_RECORDS},
    "features under any key": {"layer": PLACE_FEATURES},
    "a collection in a wrapper": {
        "result": {"type": "FeatureCollection", "features": PLACE_FEATURES}
    },
}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_records_are_found_wherever_they_are(name):
    poi_file = read_pois(as_json(DOCUMENTS[name]))
    assert poi_file.places.points.tolist() == PLACES
    assert poi_file.skipped == 0


def test_a_note_says_which_lists_were_read():
    assert "under 'cafes', 'museums'" in read_pois(as_json(DOCUMENTS["two lists"])).notes[0]


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ({"trip": {"locations": PLACE_RECORDS, "legs": [{"shape": "abc"}]}}, "router's reply"),
        (
            {"routes": [{"geometry": PLACE_GEOMETRIES[0], "legs": []}], "waypoints": PLACE_RECORDS},
            "router's reply",
        ),
        ({"type": "FeatureCollection", "features": [], "data": PLACE_RECORDS}, "no points"),
        ({str(number): PLACE_RECORDS for number in range(1001)}, "1,000 lists"),
    ],
)
def test_json_with_no_list_to_read(document, cause):
    with pytest.raises(InputError, match=cause):
        read_pois(as_json(document))
