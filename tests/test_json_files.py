"""JSON files: large ones, and where their records are."""

import json
import re

import pytest

from poicore.errors import InputError
from poicore.files.text import parse_json
from poicore.geo.readers.pois import read_pois
from poicore.geo.readers.routes import read_routes
from tests.harness import ROOT
from tests.test_readers import collection
from tests.test_real_files import MILL, PLACES, RIDGE, as_json


@pytest.mark.parametrize("text", ["Mo-Fr 9/17 [PH off] " * 5, 'a "b" \\ {d} // e /* f' * 5])
def test_a_large_json_with_text_properties(text):
    data = collection(*[("Point", [8.1, 47.3], {"name": text})] * 600)
    assert len(data) > 100_000
    # It is read in chunks, and the fault showed only where one ended inside a text.
    for shift in range(0, 250, 25):
        assert read_pois(b" " * shift + data).places.total == 600
    assert parse_json("// a comment\n" + data.decode()) == json.loads(data)


def test_no_pattern_has_a_possessive_group():
    """Python before 3.11.5 mismatches them, so a newer one would not show the fault."""
    possessive = re.compile(r"(?<!\\)\)(?:[*+?]|\{[\d,{}]+\})\+")
    sources = (ROOT / "poicore").rglob("*.py")
    assert [file.name for file in sources if possessive.search(file.read_text("utf-8"))] == []


@pytest.mark.parametrize("first", [2**53, 2**63 - 1, 10**30, -(10**19)])
def test_long_ids_keep_every_digit(first):
    ids = [first, first + 1]
    lines = zip((MILL, RIDGE), ids, strict=True)
    data = collection(*(("LineString", line, {"route_id": id}) for line, id in lines))
    data = data.replace(b"47.31", b"47.3100000000000000000000001")
    routes, _ = read_routes(data)
    assert [route.name for route in routes] == [str(id) for id in ids]
    assert routes[0].ends[0].tolist() == [47.31, 8.12]
