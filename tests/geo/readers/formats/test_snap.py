"""SNAP's check-ins, which have no header."""

import pytest

from poicore.geo.readers import read_pois
from tests.support.sample_files import LOS_ANGELES_PLACES


@pytest.mark.parametrize("row_end", ["", "\t"])
def test_check_ins_are_known_by_their_columns(row_end):
    rows = [
        f"7\t2010-10-19T23:55:27Z\t{lat}\t{lon}\t22847{row_end}" for lat, lon in LOS_ANGELES_PLACES
    ]
    poi_file = read_pois("\n".join(rows).encode())
    assert poi_file.places.points.tolist() == LOS_ANGELES_PLACES
    assert poi_file.places.total == 3
