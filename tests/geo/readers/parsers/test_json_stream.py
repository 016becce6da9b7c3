"""The JSON stream: files of many chunks, what it forgives, and what it refuses."""

import json
import re

import pytest

from poicore.errors import InputError
from poicore.files.lenient_json import parse_json
from poicore.files.limits import MAX_VALUE_LENGTH
from poicore.geo.readers import read_pois, read_routes
from tests.geo.readers.every_format import PLACE_FILES
from tests.support.sample_files import MILL, RIDGE, as_json, collection


@pytest.mark.parametrize("text", ["Mo-Fr 9/17 [PH off] " * 5, 'a "b" \\ {d} // e /* f' * 5])
def test_a_large_json_with_text_properties(text):
    features = [("Point", [8.1, 47.3], {"name": text})] * 600
    data = collection(*features)
    assert len(data) > 100_000
    # The file is read in chunks, and the padding makes one end at many places inside a text.
    for padding in range(0, 250, 25):
        assert read_pois(b" " * padding + data).places.total == 600
    assert parse_json("// a comment\n" + data.decode()) == json.loads(data)


def test_a_large_json_with_comments():
    feature = (
        '{"geometry": {"type": "Point", "coordinates": [8.1, 47.3],}, /* [" */ "id": "//,]"},\n'
    )
    assert read_pois(f'{{"features": [{feature * 15_000}]}}'.encode()).places.total == 15_000


@pytest.mark.parametrize("first_id", [2**53, 2**63 - 1, 10**30, -(10**19)])
@pytest.mark.parametrize("id_suffix", [b"", b".0"])
def test_long_ids_keep_every_digit(first_id, id_suffix):
    data = collection(
        ("LineString", MILL, {"route_id": first_id}),
        ("LineString", RIDGE, {"route_id": first_id + 1}),
    )
    data = data.replace(b"47.31", b"47.3100000000000000000000001")  # long, but no id
    data = re.sub(rb"(?<=\d)}", id_suffix + b"}", data)
    routes, _ = read_routes(data)
    assert [route.name for route in routes] == [str(first_id), str(first_id + 1)]
    assert routes[0].ends[0].tolist() == [47.31, 8.12]


@pytest.mark.parametrize(
    ("make_file", "cause"),
    [
        (lambda: PLACE_FILES["buildings"][:-9], "not valid JSON"),
        (
            lambda: as_json({"features": [{"a": "x" * 2 * MAX_VALUE_LENGTH}]}),
            "value in the JSON is longer",
        ),
        (lambda: b'{"features":' + b"[" * 99_999, "nested deeper"),
    ],
)
def test_json_that_cannot_be_read(make_file, cause):
    with pytest.raises(InputError, match=cause):
        read_pois(make_file())
