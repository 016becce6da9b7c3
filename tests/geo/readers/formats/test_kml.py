"""KML: tracks, and files that only link to a map."""

import pytest

from poicore.errors import InputError
from poicore.geo.readers import read_pois
from tests.support.sample_files import MILL, kml, route_lengths


def test_moments_with_no_fix_are_passed_over():
    fixes = "".join(f"<gx:coord/><gx:coord>{lon} {lat} 0</gx:coord>" for lon, lat in MILL)
    track = f"<gx:Track>{fixes}<gx:coord> </gx:coord></gx:Track>"
    assert route_lengths(kml(f"<Placemark><name>Mill</name>{track}</Placemark>")) == {"Mill": 6080}


def test_a_link_alone_is_refused():
    with pytest.raises(InputError, match="only links"):
        read_pois(kml("<NetworkLink/>"))
