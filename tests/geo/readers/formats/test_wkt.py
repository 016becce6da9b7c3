"""WKT in the cells of a table."""

import pytest

from poicore.errors import InputError
from poicore.geo.readers import read_pois
from tests.support.sample_files import table


def test_lines_are_not_taken_for_places():
    with pytest.raises(InputError, match="holds lines"):
        read_pois(table("name,WKT", 'A,"LINESTRING ({lon} {lat}, 8 47)"'))
