"""`poicore gowalla`: install the real Los Angeles check-ins, from SNAP or from a file."""

import argparse
import sys
from pathlib import Path

from poicore.cli.messages import errors_naming
from poicore.files.limits import MEGABYTE
from poicore.geo.city import DEFAULT_REACH, City
from poicore.geo.downloads import gowalla
from poicore.geo.geometry import Places
from poicore.geo.los_angeles import PAPER_BOX, boulevards

SUMMARY = "install the real Los Angeles check-ins"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments on its parser."""
    parser.add_argument("file", nargs="?", metavar="FILE", help="default: download from SNAP")


def run(options: argparse.Namespace) -> None:
    """Install the check-ins, and print how many there are and where they are stored."""
    places, skipped_rows = _install(options.file)
    city = City.assign(boulevards(), places, DEFAULT_REACH, PAPER_BOX)
    print(
        f"Installed {places.total:,.0f} check-ins at {len(places.weights):,} places in "
        f"{gowalla.cache_file()}"
    )
    print(
        f"The paper's box holds {gowalla.count_in_paper_box(places):,.0f}, of which "
        f"{city.counts.sum():,.0f} are within {DEFAULT_REACH} m of a boulevard."
    )
    if skipped_rows:
        print(f"{skipped_rows:,} rows could not be read.")


def _install(file: str | None) -> tuple[Places, int]:
    """Install from the file, or else download. Return the places and the count of skipped rows."""
    progress = _ProgressLine()
    try:
        with errors_naming(file or gowalla.URL):
            if file:
                return gowalla.install_file(Path(file), progress.update)
            return gowalla.download(progress.update)
    finally:
        progress.finish()


class _ProgressLine:
    """A count of megabytes that overwrites itself on standard error, if that is a terminal."""

    def __init__(self) -> None:
        self._started = False

    def update(self, bytes_read: int, total_bytes: int | None) -> None:
        if not sys.stderr.isatty():
            return
        self._started = True
        of_total = f" of {total_bytes / MEGABYTE:.0f}" if total_bytes else ""
        print(f"\r{bytes_read / MEGABYTE:.0f}{of_total} MB", end="", file=sys.stderr, flush=True)

    def finish(self) -> None:
        """End the line, if one was started."""
        if self._started:
            print(file=sys.stderr)
