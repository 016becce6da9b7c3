"""The command line. Bad input gets one line on standard error and exit status 2."""

import argparse
import io
import json
import os
import runpy
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

from poicore.cli import reports
from poicore.errors import ColumnsError, InputError, quoted
from poicore.files import scenario_file
from poicore.files.csv_export import to_csv
from poicore.files.limits import MEGABYTE
from poicore.files.locations import SITE
from poicore.files.raw_bytes import read_file, unpacked
from poicore.formatting import printable
from poicore.geo.city import DEFAULT_REACH, MAX_REACH, City
from poicore.geo.downloads import gowalla
from poicore.geo.los_angeles import PAPER_BOX, boulevards
from poicore.geo.readers import chosen_columns, read_pois, read_routes, saved_city
from poicore.mechanisms import DEFAULT_MECHANISMS, mechanism
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import los_angeles
from poicore.solver import solve
from poicore.studies.paper import experiments
from poicore.version import __version__


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(message)


def _whole(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isascii() and text.isdigit() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(
                f"{quoted(text)} is not a whole number from {least} to {most}"
            )
        return int(text)

    return read


def _parser() -> _Parser:
    parser = _Parser(prog="poicore", description="Li and Duan's routing game.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"poicore {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, run: object, summary: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        added.set_defaults(run=run)
        return added

    command("app", None, "start the dashboard; further flags go to Streamlit")

    solver = command("solve", _solve, "solve scenario files, or the default Los Angeles scenario")
    solver.add_argument("files", nargs="*", metavar="FILE")
    solver.add_argument("--json", action="store_true", help="one line of JSON for each file")

    sweeper = command("sweep", _sweep, "the heatmap experiment as CSV")
    sweeper.add_argument(
        "--draws",
        type=_whole(1, experiments.MAX_DRAWS),
        default=experiments.DEFAULT_DRAWS,
        metavar="N",
        help="games a cell (default: %(default)s)",
    )
    sweeper.add_argument(
        "--seed", type=_whole(0, 2**64), default=experiments.DEFAULT_SEED, metavar="S"
    )
    sweeper.add_argument(
        "--mechanisms",
        default=",".join(DEFAULT_MECHANISMS),
        metavar="A,B",
        help="default: %(default)s",
    )

    reader = command(
        "pois", _pois, "read a PoI file, count along routes, and solve the game on them"
    )
    reader.add_argument("file", metavar="FILE")
    reader.add_argument(
        "--routes",
        metavar="FILE",
        help="GeoJSON, KML, GPX or GTFS (default: the Los Angeles routes)",
    )
    reader.add_argument(
        "--within",
        type=_whole(1, MAX_REACH),
        metavar="METRES",
        help=f"how near a route a PoI must be (default: {DEFAULT_REACH}, or a saved city's own)",
    )
    reader.add_argument(
        "--columns", metavar="LAT,LON[,WEIGHT]", help="by name, or by number from 1"
    )
    reader.add_argument(
        "--route-name", metavar="PROPERTY", help="the property or column with the routes' names"
    )
    reader.add_argument("--json", action="store_true", help="the counts alone, as JSON")

    installer = command("gowalla", _gowalla, "install the real Los Angeles check-ins")
    installer.add_argument("file", nargs="?", metavar="FILE", help="default: download from SNAP")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if list(arguments[:1]) == ["app"]:
            sys.argv = ["streamlit", "run", str(SITE / "app.py"), *arguments[1:]]
            runpy.run_module("streamlit", run_name="__main__")
        else:
            options = _parser().parse_args(arguments)
            options.run(options)
            sys.stdout.flush()
    except InputError as error:
        _note(f"poicore: {error}")
        return 2
    except BrokenPipeError:  # the reader, such as head, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def _note(*lines: str) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


@contextmanager
def _about(file: str) -> Iterator[None]:
    """Name the file in any error."""
    try:
        yield
    except InputError as error:
        hint = (
            "; choose them with --columns LAT,LON[,WEIGHT]"
            if isinstance(error, ColumnsError)
            else ""
        )
        raise InputError(f"{file}: {error}{hint}") from None


def _solve(options: argparse.Namespace) -> None:
    read = []
    for file in options.files:
        with _about(file):
            read.append(
                (file, *scenario_file.read_scenario(read_file(file, scenario_file.MAX_SIZE)))
            )
    for file, scenario, notes in read or [("Los Angeles", los_angeles(), ())]:
        _note(*(f"{file}: {note}" for note in notes))
        solution = solve(scenario)
        if options.json:
            print(json.dumps(solution.to_dict(), allow_nan=False))
        else:
            heading = f"{printable(file)}\n" if len(read) > 1 else ""
            print(f"{heading}{reports.solution_report(solution)}\n")


def _sweep(options: argparse.Namespace) -> None:
    names = [name.strip() for name in options.mechanisms.split(",")]
    labels = [mechanism(name).label for name in names]
    rows = []
    for name, label in zip(names, labels, strict=True):
        sample = experiments.heatmap(name, options.draws, options.seed)
        if sample.unsolved:
            _note(f"{label}: {sample.unsolved} games were not solved and are left out")
        rows += experiments.heatmap_rows(name, sample)
    print(to_csv(rows), end="")


def _pois(options: argparse.Namespace) -> None:
    routes, notes = boulevards(), tuple[str, ...]()
    if options.routes:
        with _about(options.routes):
            routes, notes = read_routes(read_file(options.routes), options.route_name)
    with _about(options.file):
        data = unpacked(read_file(options.file))
        saved = saved_city(data)
        if saved and not options.routes:
            routes, notes = read_routes(data, options.route_name)
        elif options.route_name and not options.routes:
            raise InputError("--route-name needs a file of routes: give it with --routes")
        poi_file = read_pois(
            data, chosen_columns(data, options.columns) if options.columns else None
        )
        del data  # up to 50 MB, which the search below can use
        own, reach = routes is not boulevards(), saved.reach if saved else DEFAULT_REACH
        city = City.assign(
            routes, poi_file.places, options.within or reach, None if own else PAPER_BOX
        )
        if own and not options.columns:
            city.check_orientation()
    _note(*poi_file.notes, *notes)
    _note(*(f"skipped {poi_file.unit} {at}: {reason}" for at, reason in poi_file.problems[:20]))
    if poi_file.skipped > 20:
        _note(f"and {poi_file.skipped - 20:,} more")
    counted = own or city.counts.any()
    per_route = city.per_route() if counted else {}
    if options.json:
        print(json.dumps(reports.poi_summary(poi_file, per_route, city), allow_nan=False))
        return
    print(reports.poi_report(poi_file, per_route))
    if len(routes) > 1 and city.counts.any():
        print(f"\n{reports.solution_report(solve(Draft.drawn(city.paths()).scenario))}")
    else:
        print("\nFor a game, give --routes with two or more lines that pass near these PoIs.")


def _gowalla(options: argparse.Namespace) -> None:
    shown = False

    def progress(done: int, total: int | None) -> None:
        nonlocal shown
        if sys.stderr.isatty():
            shown = True
            whole = f" of {total / MEGABYTE:.0f}" if total else ""
            print(f"\r{done / MEGABYTE:.0f}{whole} MB", end="", file=sys.stderr, flush=True)

    try:
        with _about(options.file or gowalla.URL):
            places, skipped = (
                gowalla.install_file(Path(options.file), progress)
                if options.file
                else gowalla.download(progress)
            )
    finally:
        if shown:
            print(file=sys.stderr)
    city = City.assign(boulevards(), places, DEFAULT_REACH, PAPER_BOX)
    print(
        f"Installed {places.total:,.0f} check-ins at {len(places.weights):,} places in "
        f"{gowalla.cache_file()}"
    )
    print(
        f"The paper's box holds {gowalla.in_paper_box(places):,.0f}, of which "
        f"{city.counts.sum():,.0f} are within {DEFAULT_REACH} m of a boulevard."
    )
    if skipped:
        print(f"{skipped:,} rows could not be read.")
