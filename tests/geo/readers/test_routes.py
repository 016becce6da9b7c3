"""Routes from several files, or from a zip of them."""

import gzip
import json

import pytest

from poicore.cli import main
from poicore.errors import InputError
from poicore.files.notes import Caution
from poicore.geo.readers import RouteFile, read_route_files, routes
from tests.support.locations import ROOT
from tests.support.sample_files import (
    MILL,
    RIDGE,
    ROUTE_METRES,
    collection,
    gpx,
    gpx_route,
    gpx_track,
    kml,
    zipped,
)

MILL_GPX = gpx(gpx_track(MILL))
RIDGE_GPX = gpx(gpx_track(RIDGE))
RIDGE_POSITIONS = " ".join(f"{lon},{lat}" for lon, lat in RIDGE)
RIDGE_KML = kml(
    f"<Placemark><LineString><coordinates>{RIDGE_POSITIONS}</coordinates></LineString></Placemark>"
)


def read(files, named_by=None):
    """Return each route's metres by its name, and the notes."""
    found, notes = read_route_files([RouteFile(*file) for file in files.items()], named_by)
    return {route.name: pytest.approx(route.length, rel=0.01) for route in found}, notes


@pytest.mark.parametrize("in_a_zip", [False, True])
@pytest.mark.parametrize(
    "files",
    [
        {"Mill.gpx": MILL_GPX, "Ridge.GPX": RIDGE_GPX},
        {"rides/Mill.gpx.gz": gzip.compress(MILL_GPX), "rides\\Ridge.kml": RIDGE_KML},
        {"Mill": MILL_GPX, "Ridge.kmz": zipped({"doc.kml": RIDGE_KML, "icon.png": b"x"})},
        {
            "a.gpx": gpx(gpx_track(MILL, "Mill")),
            "Ridge.json": collection(("LineString", RIDGE, {})),
        },
        {
            "Mill.json": collection(("LineString", MILL, {"sport": "Ride"})),
            "Ridge.json": collection(("LineString", RIDGE, {"sport": "Ride"})),
        },
        {
            "day 1.gpx": gpx(gpx_track(MILL[:3], "Mill")),
            "day 2.gpx": gpx(gpx_track(MILL[2:], "Mill")),
            "Ridge.gpx": RIDGE_GPX,
        },
        {
            "turns.gpx": gpx(gpx_route(MILL[::2], "Mill")),
            "track.gpx": gpx(gpx_track(MILL, "Mill")),
            "Ridge.gpx": RIDGE_GPX,
        },
    ],
)
def test_one_route_to_a_file(files, in_a_zip):
    lengths, _ = read({"export.zip": zipped(files)} if in_a_zip else files)
    assert lengths == ROUTE_METRES


@pytest.mark.parametrize("other", [RIDGE, RIDGE[::-1], RIDGE + RIDGE[:1]])
def test_rides_of_one_name_in_separate_files(other):
    rides = {"1.gpx": gpx(gpx_track(MILL, "Ride")), "2.gpx": gpx(gpx_track(other, "Ride"))}
    lengths, _ = read(rides)
    assert list(lengths) == ["Ride", "Ride (2)"]


def test_round_trips_of_one_name_in_separate_files():
    north = gpx(gpx_track(MILL + MILL[:1], "Ride"))
    south = gpx(gpx_track(RIDGE + RIDGE[:1], "Ride"))
    lengths, _ = read({"1.gpx": north, "2.gpx": south})
    assert list(lengths) == ["Ride", "Ride (2)"]


def test_files_of_one_name():
    lengths, _ = read({"a/route.gpx": MILL_GPX, "b/route.gpx": RIDGE_GPX})
    assert lengths == {"route": ROUTE_METRES["Mill"], "route (2)": ROUTE_METRES["Ridge"]}


def test_a_zip_says_what_it_left_out():
    members = {
        "Mill.gpx": MILL_GPX,
        "Ridge.gpx": RIDGE_GPX,
        "__MACOSX/._Mill.gpx": b"\0\5",
        "activities.csv": b"id,sport\n1,Ride",
        "cut.gpx": MILL_GPX[:-30],
    }
    lengths, notes = read({"export.zip": zipped(members)})
    assert lengths == ROUTE_METRES
    assert any("no lines" in note and "activities.csv" in note for note in notes)
    (caution,) = [note for note in notes if isinstance(note, Caution)]
    assert "'cut.gpx' was left out: not valid XML" in caution


@pytest.mark.parametrize(
    ("data", "cause"),
    [(MILL_GPX[:-30], "not valid XML"), (b"lat,lon\n1,2", "no routes"), (b"", "the file is empty")],
)
def test_the_file_at_fault_is_named(data, cause):
    with pytest.raises(InputError, match=f"^'second.gpx': {cause}"):
        read({"first.gpx": MILL_GPX, "second.gpx": data})


def test_the_limit_on_size_is_for_all_the_files_together(monkeypatch):
    monkeypatch.setattr(routes, "MAX_UPLOAD", len(MILL_GPX) + 1)
    with pytest.raises(InputError, match="files together"):
        read({"Mill.gpx": MILL_GPX, "Ridge.gpx": RIDGE_GPX})


def test_a_picked_property_need_not_be_in_every_file():
    mill = collection(("LineString", MILL, {"name": "7", "linha": "Mill"}))
    lengths, _ = read({"a.json": mill, "Ridge.gpx": RIDGE_GPX}, named_by="linha")
    assert lengths == ROUTE_METRES


def test_the_flag_can_be_repeated(tmp_path, capsys):
    command = ["pois", str(ROOT / "tests/fixtures/files/places.csv"), "--json"]
    for name, data in {"Mill.gpx": MILL_GPX, "Ridge.kml": RIDGE_KML}.items():
        (tmp_path / name).write_bytes(data)
        command += ["--routes", str(tmp_path / name)]
    assert main(command) == 0
    assert json.loads(capsys.readouterr().out)["length_m"] == pytest.approx(ROUTE_METRES, rel=0.01)
