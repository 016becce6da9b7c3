"""KML, from Google Earth and My Maps: a feature for each placemark. A KMZ is KML in a zip."""

import re
from collections.abc import Iterator

from poicore.errors import InputError
from poicore.files.decoding import TextFile
from poicore.files.limits import MAX_VALUE_LENGTH, too_long
from poicore.geo.readers.common.features import Feature, Shape, ShapeKind
from poicore.geo.readers.parsers.xml_stream import XmlEvent, read_element_text, xml_events

ROOT_TAGS = ("kml", "Document")
_SHAPE_KINDS: dict[str, ShapeKind] = {
    "Point": "point",
    "LineString": "line",
    "Track": "line",
    "Polygon": "area",
}
_BATCH_LENGTH = 100_000  # characters of coordinates that are parsed at a time
_SPACE_AROUND_COMMA = re.compile(r"\s++(?=,)|(?<=,)\s+")


def read_features(text: TextFile) -> Iterator[Feature]:
    """Yield the placemarks of a KML file, in whichever folders they are."""
    events = xml_events(text)
    number = 0
    has_network_link = False
    for event, tag, _ in events:
        if tag == "NetworkLink":
            has_network_link = True
        elif event == "start" and tag == "Placemark":
            number += 1
            yield _read_placemark(events, number)
    if has_network_link and number == 0:
        raise InputError("this KML only links to a map online: export the map's own data")


def _read_placemark(events: Iterator[XmlEvent], number: int) -> Feature:
    """Return the placemark that has just begun, with one shape for each kind of its geometries."""
    feature = Feature(number)
    shapes: dict[ShapeKind, Shape] = {}
    shape = Shape()  # takes, and so drops, any coordinates that come before the first geometry
    data_name = ""  # of the latest <Data name="…">, whose <value> follows
    for event, tag, attributes in events:
        if event == "start":
            if tag in _SHAPE_KINDS:
                kind = _SHAPE_KINDS[tag]
                shape = shapes.setdefault(kind, Shape(kind))
            elif tag == "coordinates":
                _read_coordinates(events, shape)
            elif tag == "coord":  # one position of a track; empty at a moment with no fix
                if position := read_element_text(events).split():
                    shape.add_position(position)
            elif tag in ("name", "SimpleData"):
                feature.add_property(attributes.get("name", tag), read_element_text(events))
            elif tag == "Data":
                data_name = attributes.get("name", "")
            elif tag == "value":
                feature.add_property(data_name, read_element_text(events))
        elif event == "end" and tag in _SHAPE_KINDS:
            shape.end_line()
        elif event == "end" and tag == "Placemark":
            break
    feature.shapes = list(shapes.values())
    return feature


def _read_coordinates(events: Iterator[XmlEvent], shape: Shape) -> None:
    """Add the positions of the <coordinates> that has just begun to a shape, a batch at a time."""
    unfinished = ""  # the end of the last batch, which the next one may continue
    batch: list[str] = []
    batch_length = 0
    for event, _, text in events:
        if event != "text":
            _add_positions(shape, unfinished + "".join(batch), is_last_batch=True)
            return
        batch.append(text)
        batch_length += len(text)
        if batch_length >= _BATCH_LENGTH:
            unfinished = _add_positions(shape, unfinished + "".join(batch), is_last_batch=False)
            batch = []
            batch_length = 0


def _add_positions(shape: Shape, text: str, is_last_batch: bool) -> str:
    """Add the positions in "lon,lat,alt lon,lat,alt …", and return the last if it may go on."""
    positions = re.split(r"\s+", _SPACE_AROUND_COMMA.sub("", text))
    unfinished = "" if is_last_batch else positions.pop()
    for position in positions:
        if position:
            shape.add_position(position.split(",", maxsplit=2))
    if len(unfinished) > MAX_VALUE_LENGTH:
        raise too_long("a position in the KML")
    return unfinished
