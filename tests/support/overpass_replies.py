"""A stand-in for OpenStreetMap's Overpass server, and its replies."""

import json

import pytest

from poicore.geo.downloads import overpass
from tests.support.servers import stand_in

ELEMENTS = [
    {"type": "node", "id": 1, "lat": 47.31, "lon": 8.12},
    {"type": "way", "id": 2, "center": {"lat": 47.32, "lon": 8.15}, "nodes": [7, 8]},
]


def reply_of(elements, **other_members):
    """Return the body of a reply with these elements."""
    return json.dumps({"version": 0.6, "elements": elements, **other_members}).encode()


@pytest.fixture
def overpass_reply(monkeypatch):
    """Point a new client at the stand-in, and give its answer for the test to change."""
    with stand_in(body=reply_of(ELEMENTS)) as answer:
        monkeypatch.setattr(overpass, "URL", answer["url"])
        monkeypatch.delenv(overpass.URL_VARIABLE, raising=False)
        monkeypatch.setattr(overpass, "service", overpass.OverpassClient())
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield answer
