"""GPX, from GPS devices: a waypoint is a point, and a route or a track is a line."""

from collections.abc import Iterator

from poicore.files.decoding import TextFile
from poicore.geo.readers.common.features import Feature, Shape, ShapeKind
from poicore.geo.readers.parsers.xml_stream import read_element_text, xml_events

ROOT_TAG = "gpx"
_FEATURE_KINDS: dict[str, ShapeKind] = {"wpt": "point", "rte": "line", "trk": "line"}
_POSITION_TAGS = ("wpt", "rtept", "trkpt")
_GARMIN_POINT_TAG = "rpt"  # inside a route's point: the course of the road from there to the next


def read_features(text: TextFile) -> Iterator[Feature]:
    """Yield each waypoint, route and track of a GPX file, with one shape and any name."""
    number = 0
    feature = None  # the one being read
    in_point_of_line = False  # where a <name> is that point's, and not the feature's
    events = xml_events(text)
    for event, tag, attributes in events:
        if event == "start" and tag in _FEATURE_KINDS:
            number += 1
            feature = Feature(number, [Shape(_FEATURE_KINDS[tag])], is_plan=tag == "rte")
        if feature is None:
            continue
        if event == "start":
            if tag in _POSITION_TAGS:
                in_point_of_line = tag != "wpt"
                feature.shapes[0].add(attributes.get("lon"), attributes.get("lat"))
            elif tag == _GARMIN_POINT_TAG and feature.is_plan:
                feature.shapes[0].add(attributes.get("lon"), attributes.get("lat"))
            elif tag == "name" and not in_point_of_line:
                feature.add_property("name", read_element_text(events))
        elif event == "end":
            if tag in _POSITION_TAGS:
                in_point_of_line = False
            if tag == "trkseg" or tag in _FEATURE_KINDS:
                feature.shapes[0].end_line()
            if tag in _FEATURE_KINDS:
                yield feature
                feature = None
