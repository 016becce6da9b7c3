"""The XML stream refuses what is broken or hostile."""

import pytest

from poicore.errors import InputError
from poicore.geo.readers import read_pois
from tests.support.sample_files import kml, places_kml


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (places_kml()[:-9], "not valid XML"),
        (b'<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "entities"),
        (kml("<a>" * 99), "nested deeper"),
    ],
    ids=["cut short", "entities", "too deep"],
)
def test_xml_that_cannot_be_read(data, cause):
    with pytest.raises(InputError, match=cause):
        read_pois(data)
