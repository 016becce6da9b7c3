"""WKT in the cells of a table."""

import pytest

from poicore.errors import InputError
from poicore.geo.readers import read_pois
from tests.support.sample_files import (
    ROUTE_LINES,
    ROUTE_METRES,
    route_lengths,
    table,
    wkt_positions,
)


def test_lines_are_not_taken_for_places():
    with pytest.raises(InputError, match="holds lines"):
        read_pois(table("name,WKT", 'A,"LINESTRING ({lon} {lat}, 8 47)"'))


@pytest.mark.parametrize(
    "top",
    ["", "My routes\n\nname,line\n", "Exported,today\nname,WKT\n", "name,line\nPlanned,\n"],
    ids=["no header", "a title", "rows about the file", "a row with no line"],
)
def test_routes_whatever_stands_above_them(top):
    rows = [f'{name},"LINESTRING ({wkt_positions(line)})"' for name, line in ROUTE_LINES.items()]
    assert route_lengths((top + "\n".join(rows)).encode()) == ROUTE_METRES
