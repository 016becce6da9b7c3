"""GPX: tracks of several segments."""

from poicore.geo.readers import read_routes
from tests.support.sample_files import MILL_AMONG_STRAYS, RIDGE, route_lengths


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
    assert "not lines: 1" in notes[-1]
