"""Features from KML and GPX."""

import re
from collections.abc import Iterator
from typing import Any

from poicore.errors import InputError, quoted
from poicore.files.decoding import TextFile
from poicore.files.limits import MAX_VALUE, too_long
from poicore.geo.readers.formats.unsupported import not_read
from poicore.geo.readers.parsers.xml_stream import Event, xml_events
from poicore.geo.readers.step3_records.features import MAX_TEXT, Feature, Shape

_OTHERS = {
    "osm": "OpenStreetMap XML",
    "html": "a web page",
    "FeatureCollection": "GML",
    "TrainingCenterDatabase": "a TCX activity file",
    "Workbook": "an Excel 2003 XML workbook",
}
_KML_SHAPES: dict[str, Any] = {
    "Point": "point",
    "LineString": "line",
    "Track": "line",
    "Polygon": "area",
}
_GPX_SHAPES: dict[str, Any] = {"wpt": "point", "rte": "line", "trk": "line"}
_BATCH = 100_000  # characters of coordinates that are parsed at a time


def xml_features(text: TextFile) -> tuple[str, Iterator[Feature]]:
    """The format's name, and its features."""
    if re.match(r"(?i)<!doctype html|<html", text.head):
        raise not_read(_OTHERS["html"])
    events = xml_events(text)
    _, root, _ = next(events)
    if root not in ("kml", "Document", "gpx"):
        raise not_read(_OTHERS.get(root, f"XML of the kind {quoted(root)}"))
    return ("GPX", _gpx(events)) if root == "gpx" else ("KML", _kml(events))


def _kml(events: Iterator[Event]) -> Iterator[Feature]:
    number, linked = 0, False
    for event, tag, _ in events:
        linked = linked or tag == "NetworkLink"
        if (event, tag) == ("start", "Placemark"):
            yield _placemark(number := number + 1, events)
    if linked and not number:
        raise InputError("this KML only links to a map online: export the map's own data")


def _placemark(number: int, events: Iterator[Event]) -> Feature:
    feature, shapes, shape, key = Feature(number), dict[str, Shape](), Shape(), ""
    for event, tag, given in events:
        if event == "start" and tag in _KML_SHAPES:
            shape = shapes.setdefault(_KML_SHAPES[tag], Shape(_KML_SHAPES[tag]))
        elif event == "start" and tag == "coordinates":
            _read_positions(events, shape)
        elif event == "start" and tag == "coord":
            if numbers := _text(events).split():  # an empty one is a moment with no fix
                shape.add(*[*numbers, None][:2])
        elif event == "start" and tag in ("name", "value", "SimpleData"):
            feature.describe(key if tag == "value" else given.get("name", tag), _text(events))
        elif event == "start" and tag == "Data":
            key = given.get("name", "")
        elif event == "end" and tag in _KML_SHAPES:
            shape.end_line()
        elif (event, tag) == ("end", "Placemark"):
            break
    feature.shapes = list(shapes.values())
    return feature


def _text(events: Iterator[Event]) -> str:
    """Of the element that has just begun."""
    text = ""
    for event, _, given in events:
        if event != "text":
            break
        text = (text + given).lstrip()[:MAX_TEXT]
    return text.strip()


def _read_positions(events: Iterator[Event], shape: Shape) -> None:
    text, pieces, size = "", list[str](), 0
    for event, _, given in events:
        if more := event == "text":
            pieces.append(given)
            if (size := size + len(given)) < _BATCH:
                continue
        positions = re.sub(r"\s++(?=,)|(?<=,)\s+", "", text + "".join(pieces))
        # The last position may go on in the next piece.
        *whole, text = re.split(r"\s+", positions if more else f"{positions} ")
        for position in filter(None, whole):
            shape.add(*[*position.split(",", 2), None][:2])
        if len(text) > MAX_VALUE:
            raise too_long("a position in the KML")
        if not more:
            return
        pieces, size = [], 0


def _gpx(events: Iterator[Event]) -> Iterator[Feature]:
    number, feature, in_point = 0, None, False
    for event, tag, given in events:
        if event == "start" and tag in _GPX_SHAPES:
            feature = Feature(number := number + 1, [Shape(_GPX_SHAPES[tag])])
        if feature is None or event == "text":
            continue
        if tag in ("wpt", "rtept", "trkpt"):
            in_point = event == "start" and tag != "wpt"
            if event == "start":
                feature.shapes[0].add(given.get("lon"), given.get("lat"))
        elif event == "start" and tag == "name" and not in_point:
            feature.describe(tag, _text(events))
        if event == "end" and tag in ("trkseg", *_GPX_SHAPES):
            feature.shapes[0].end_line()
            if tag != "trkseg":
                yield feature
                feature = None
