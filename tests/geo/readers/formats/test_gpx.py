"""GPX: tracks of several segments, and routes whose course is in Garmin's extension."""

import pytest

from poicore.geo.readers import read_routes
from tests.support.sample_files import MILL, MILL_AMONG_STRAYS, RIDGE, gpx, route_lengths


def track(name, lines):
    """Return a <trk> with a segment for each line."""
    segments = ""
    for line in lines:
        points = "".join(f'<trkpt lat="{lat}" lon="{lon}"/>' for lon, lat in line)
        segments += f"<trkseg>{points}</trkseg>"
    return f"<trk><name>{name}</name>{segments}</trk>"


def test_lone_points_and_empty_segments_are_passed_over():
    tracks = track("Pause", [RIDGE[:1]]) + track("Mill", MILL_AMONG_STRAYS)
    data = f"<gpx>{tracks}</gpx>".encode()
    assert route_lengths(data) == {"Mill": 6080}
    _, notes = read_routes(data)
    assert "not lines: 1" in " ".join(notes)


@pytest.mark.parametrize("prefix", ["gpxx", "gx3"])
def test_garmins_points_between_the_turns_give_the_course(prefix):
    start, *between, end = [f'lat="{lat}" lon="{lon}"' for lon, lat in MILL]
    course = "".join(f"<{prefix}:rpt {position}></{prefix}:rpt>" for position in between)
    namespace = f'xmlns:{prefix}="http://www.garmin.com/xmlschemas/GpxExtensions/v3"'
    route = (
        f"<rte {namespace}><name>Mill</name>"
        f"<rtept {start}><name>Home</name><extensions>{course}</extensions></rtept>"
        f"<rtept {end}/></rte>"
    )
    assert route_lengths(gpx(route)) == {"Mill": 6080}
