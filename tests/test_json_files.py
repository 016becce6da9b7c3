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


@pytest.mark.parametrize("text", ["Café de la Gare", 'a "b" \\ [c], {d} // e /* f', "x" * 70])
def test_a_large_json_with_text_properties(text):
    features = [("Point", [8.1, 47.3], {"name": f"{text} {n}"}) for n in range(3000)]
    data = collection(*features)
    assert len(data) > 300_000
    assert read_pois(data).places.total == 3000
    assert parse_json("// a comment\n" + data.decode()) == json.loads(data)


def test_no_pattern_has_a_possessive_group():
    """Python before 3.11.5 mismatches them, so a newer one would not show the fault."""
    possessive = re.compile(r"(?<!\\)\)(?:[*+?]|\{[\d,{}]+\})\+")
    sources = (ROOT / "poicore").rglob("*.py")
    assert [file.name for file in sources if possessive.search(file.read_text("utf-8"))] == []
