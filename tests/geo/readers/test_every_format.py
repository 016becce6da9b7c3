"""The same PoIs and routes come out of every format, and a mangled file raises only InputError."""

import numpy as np
import pytest

from poicore.errors import InputError
from poicore.geo.readers import read_pois, read_routes
from tests.geo.readers.every_format import COUNTED_PLACE_FILES, PLACE_FILES, ROUTE_FILES
from tests.support.sample_files import LOS_ANGELES_COUNTS, LOS_ANGELES_PLACES, PLACES, ROUTE_METRES


@pytest.mark.parametrize("name", PLACE_FILES)
def test_positions_as_people_write_them(name):
    poi_file = read_pois(PLACE_FILES[name])
    assert poi_file.places.points == pytest.approx(np.array(PLACES), abs=1e-9)
    assert poi_file.places.total == 3
    assert poi_file.skipped == 0


@pytest.mark.parametrize("name", COUNTED_PLACE_FILES)
def test_files_as_people_save_them(name):
    poi_file = read_pois(COUNTED_PLACE_FILES[name])
    assert poi_file.places.points == pytest.approx(np.array(LOS_ANGELES_PLACES))
    assert poi_file.places.weights.tolist() == LOS_ANGELES_COUNTS
    assert poi_file.skipped == 0


@pytest.mark.parametrize("name", ROUTE_FILES)
def test_routes_in_every_format(name):
    routes, _ = read_routes(ROUTE_FILES[name])
    assert {route.name: route.length for route in routes} == pytest.approx(ROUTE_METRES, rel=0.01)
    assert all(route.lines[0][0].tolist() == [47.31, 8.12] for route in routes)


def mangled(data, rng, count, replacements):
    """Return the data with `count` of its bytes replaced by some of `replacements`."""
    result = bytearray(data)
    for index in rng.integers(len(data), size=count):
        result[index] = rng.choice(list(replacements))
    return bytes(result)


def test_mangled_files_never_raise_anything_else():
    rng = np.random.default_rng(0)
    still_read = 0
    for data in list(COUNTED_PLACE_FILES.values()) * 15:
        try:
            poi_file = read_pois(mangled(data, rng, 3, b'0,;"[]{}\n-. x\xff'))
        except InputError as error:
            assert "\n" not in str(error)
        else:
            if len(poi_file.places.weights) > 0:
                still_read += 1
    assert still_read > 50


@pytest.mark.parametrize("read", [read_pois, read_routes])
def test_mangled_files_of_every_format_never_raise_anything_else(read):
    rng = np.random.default_rng(1)
    small_files = [
        data for data in (*PLACE_FILES.values(), *ROUTE_FILES.values()) if len(data) < 9999
    ]
    refused = 0
    for data in small_files * 6:
        try:
            read(mangled(data, rng, 2, b'0,;"[]{}<>/()\n-. x\xff'))
        except InputError as error:
            refused += 1
            assert "\n" not in str(error)
    assert refused > 50
