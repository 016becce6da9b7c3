"""`poicore solve`: print the optimum and each mechanism's equilibria for scenario files."""

import argparse
import json
from collections.abc import Sequence
from typing import NamedTuple

from poicore.cli.argument_types import mechanism_names
from poicore.cli.messages import errors_naming, print_notes
from poicore.cli.reports import solution_report
from poicore.files import scenario_file
from poicore.files.raw_bytes import read_file
from poicore.formatting import printable
from poicore.mechanisms import MECHANISMS
from poicore.sandbox.presets import los_angeles
from poicore.scenario import Scenario
from poicore.solver import solve

SUMMARY = "solve scenario files, or the default Los Angeles scenario"


class _NamedScenario(NamedTuple):
    name: str  # its file's, if it has one
    scenario: Scenario
    notes: Sequence[str]  # from reading the file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments on its parser."""
    parser.add_argument("files", nargs="*", metavar="FILE")
    parser.add_argument("--json", action="store_true", help="one line of JSON for each file")
    parser.add_argument(
        "--mechanisms",
        default=",".join(MECHANISMS),
        metavar="A,B",
        help="their names, such as air,air-lifted (default: %(default)s)",
    )


def run(options: argparse.Namespace) -> None:
    """Solve each file's scenario, and print it as a report or as a line of JSON."""
    mechanisms = mechanism_names(options.mechanisms)
    # All are read first, so that a bad file stops the command before it prints anything.
    scenarios = [_read_scenario(file) for file in options.files]
    if not scenarios:
        scenarios = [_NamedScenario("Los Angeles", los_angeles(), notes=())]

    for name, scenario, notes in scenarios:
        for note in notes:
            print_notes(f"{name}: {note}")
        solution = solve(scenario, mechanisms)
        if options.json:
            print(json.dumps(solution.to_dict(), allow_nan=False))
        else:
            heading = f"{printable(name)}\n" if len(scenarios) > 1 else ""
            print(f"{heading}{solution_report(solution)}\n")


def _read_scenario(file: str) -> _NamedScenario:
    with errors_naming(file):
        data = read_file(file, scenario_file.MAX_SCENARIO_BYTES)
        scenario, notes = scenario_file.read_scenario(data)
    return _NamedScenario(file, scenario, notes)
