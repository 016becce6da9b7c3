"""`poicore pois`: count a file's PoIs along routes, and solve the game that they make."""

import argparse
import json
from dataclasses import dataclass

from poicore.cli.argument_types import whole_number
from poicore.cli.messages import errors_naming, print_notes
from poicore.cli.reports import aligned_table, solution_report
from poicore.errors import InputError
from poicore.files.raw_bytes import read_file, unpack_gzip
from poicore.formatting import int_if_whole
from poicore.geo.city import DEFAULT_REACH, MAX_REACH, City
from poicore.geo.geometry import Route, bounds_of
from poicore.geo.los_angeles import PAPER_BOX, boulevards
from poicore.geo.readers import (
    PoiFile,
    RouteFile,
    parse_column_choice,
    read_pois,
    read_route_files,
    read_routes,
    read_saved_city,
)
from poicore.sandbox.draft import Draft
from poicore.solver import solve

SUMMARY = "read a PoI file, count along routes, and solve the game on them"
_MAX_SKIPPED_ROWS_LISTED = 20


@dataclass(frozen=True)
class _Inputs:
    """What the command has read from its files and options."""

    poi_file: PoiFile
    routes: tuple[Route, ...]
    route_notes: tuple[str, ...]
    reach: int  # metres from a route within which a PoI counts


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments on its parser."""
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "--routes",
        action="append",
        metavar="FILE",
        help="GeoJSON, KML, GPX, GTFS or a zip of them; repeat it for several files "
        "(default: the Los Angeles routes)",
    )
    parser.add_argument(
        "--within",
        type=whole_number(1, MAX_REACH),
        metavar="METRES",
        help=f"how near a route a PoI must be (default: {DEFAULT_REACH}, or a saved city's own)",
    )
    parser.add_argument(
        "--columns", metavar="LAT,LON[,WEIGHT]", help="by name, or by number from 1"
    )
    parser.add_argument(
        "--route-name", metavar="PROPERTY", help="the property or column with the routes' names"
    )
    parser.add_argument("--json", action="store_true", help="the counts alone, as JSON")


def run(options: argparse.Namespace) -> None:
    """Print the PoIs' count on each route and then, unless JSON is asked for, the solved game."""
    inputs = _read_inputs(options)
    poi_file = inputs.poi_file
    has_own_routes = inputs.routes is not boulevards()
    box = None if has_own_routes else PAPER_BOX
    with errors_naming(options.file):
        city = City.assign(inputs.routes, poi_file.places, inputs.reach, box)
        if has_own_routes and not options.columns:
            city.check_orientation()
    print_notes(*poi_file.notes, *inputs.route_notes)
    _print_skipped_rows(poi_file)

    # PoIs from some other city get no table of Los Angeles routes, all at 0.
    count_by_route = city.counts_by_name() if has_own_routes or city.counts.any() else {}
    if options.json:
        print(json.dumps(_json_summary(poi_file, count_by_route, city), allow_nan=False))
        return
    print(_text_summary(poi_file, count_by_route))
    if len(city.routes) > 1 and city.counts.any():
        scenario = Draft.drawn(city.paths()).scenario
        print(f"\n{solution_report(solve(scenario))}")
    else:
        print("\nFor a game, give --routes with two or more lines that pass near these PoIs.")


def _read_inputs(options: argparse.Namespace) -> _Inputs:
    """Read the PoIs, and take the routes from --routes, a saved city, or else Los Angeles.

    The file's bytes, up to 50 MB, are freed on return, which leaves room to assign the PoIs.
    """
    routes = boulevards()
    route_notes: tuple[str, ...] = ()
    if options.routes:
        routes, route_notes = _read_routes(options.routes, options.route_name)

    with errors_naming(options.file):
        data = unpack_gzip(read_file(options.file))
        saved = read_saved_city(data)
        if saved and not options.routes:
            routes, route_notes = read_routes(data, options.route_name)
        elif options.route_name and not options.routes:
            raise InputError("--route-name needs a file of routes: give it with --routes")
        columns = parse_column_choice(data, options.columns) if options.columns else None
        poi_file = read_pois(data, columns)

    default_reach = saved.reach if saved else DEFAULT_REACH
    return _Inputs(poi_file, routes, route_notes, reach=options.within or default_reach)


def _read_routes(
    paths: list[str], named_by: str | None
) -> tuple[tuple[Route, ...], tuple[str, ...]]:
    """Return the routes in these files, and the notes on them. An error names its file."""
    files = []
    for path in paths:
        with errors_naming(path):
            files.append(RouteFile(path, read_file(path)))
    if len(files) > 1:  # then only the reader knows which file is at fault
        return read_route_files(files, named_by)
    with errors_naming(paths[0]):
        return read_route_files(files, named_by)


def _print_skipped_rows(poi_file: PoiFile) -> None:
    """Say why each of the first few skipped rows was skipped, and how many more there are."""
    for row_number, reason in poi_file.problems[:_MAX_SKIPPED_ROWS_LISTED]:
        print_notes(f"skipped {poi_file.unit} {row_number}: {reason}")
    unlisted = poi_file.skipped - _MAX_SKIPPED_ROWS_LISTED
    if unlisted > 0:
        print_notes(f"and {unlisted:,} more")


def _tidy_count(count: float) -> float:
    """Remove the rounding error from a count that was divided among points and summed again."""
    return int_if_whole(round(count, 6))


def _json_summary(
    poi_file: PoiFile, count_by_route: dict[str, float], city: City
) -> dict[str, object]:
    """Return what `poicore pois --json` prints."""
    return {
        "count": _tidy_count(poi_file.places.total),
        "skipped": poi_file.skipped,
        "bounds": list(bounds_of(poi_file.places.points)),
        "per_route": {name: _tidy_count(count) for name, count in count_by_route.items()},
        "length_m": {route.name: round(route.length) for route in city.routes},
        "ends": [end.round(7).tolist() for end in city.ends],
    }


def _text_summary(poi_file: PoiFile, count_by_route: dict[str, float]) -> str:
    """Return the PoIs' number and bounds, and then a table of any counts by route."""
    places = poi_file.places
    south, west, north, east = bounds_of(places.points)
    text = (
        f"{_tidy_count(places.total):,} PoIs in {len(places.weights):,} rows; "
        f"{poi_file.skipped:,} rows skipped.\n"
        f"Latitude {south:.5f} to {north:.5f}, longitude {west:.5f} to {east:.5f}."
    )
    if count_by_route:
        rows = [[name, f"{_tidy_count(count):,}"] for name, count in count_by_route.items()]
        text += "\n\n" + aligned_table(["route", "PoIs"], rows)
    return text
