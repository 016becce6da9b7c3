"""A format that is not read is refused by its name."""

import pytest

from poicore.errors import InputError
from poicore.geo.readers import read_pois
from tests.support.sample_files import as_json, zipped

FILES_BY_FORMAT = {
    "Esri shapefile": zipped({"a.shp": b"x", "a.dbf": b"x"}),
    "GeoPackage": b"SQLite format 3\x00",
    "a PDF": b"%PDF-1.7",
    "OpenDocument": zipped({"content.xml": b"<a/>", "mimetype.x": b""}),
    "OpenStreetMap XML": b'<?xml version="1.0"?><osm></osm>',
    "a web page": b"<!DOCTYPE html><html>",
    "TopoJSON": as_json({"type": "Topology", "arcs": []}),
}


@pytest.mark.parametrize("format_name", FILES_BY_FORMAT)
def test_what_is_not_read_is_named(format_name):
    with pytest.raises(InputError, match=format_name):
        read_pois(FILES_BY_FORMAT[format_name])
