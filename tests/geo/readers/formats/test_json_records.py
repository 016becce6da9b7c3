"""JSON records: objects or lists, read as the rows of a table."""

import pytest

from poicore.geo.readers import read_pois
from tests.support.sample_files import PLACE_RECORDS, PLACES, as_json

DOCUMENTS = {
    "rows as lists": {"table": [["lat", "lon"], *PLACES]},
    "nested positions": {"hits": [{"geometry": {"location": record}} for record in PLACE_RECORDS]},
}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_records_become_rows(name):
    poi_file = read_pois(as_json(DOCUMENTS[name]))
    assert poi_file.places.points.tolist() == PLACES
    assert poi_file.skipped == 0


def test_one_record_a_line_with_lists_of_its_own():
    lines = [as_json({**record, "doors": [{"lat": 1.5, "lng": 2.5}]}) for record in PLACE_RECORDS]
    assert read_pois(b"\n".join(lines)).places.points.tolist() == PLACES
