"""`poicore sweep`: print the paper's heatmap experiment as CSV."""

import argparse

from poicore.cli.argument_types import mechanism_names, whole_number
from poicore.cli.messages import print_notes
from poicore.files.csv_export import to_csv
from poicore.mechanisms import DEFAULT_MECHANISMS
from poicore.studies.paper import experiments
from poicore.studies.paper.sweep import MAX_SEED, heatmap_rows, unsolved_note

SUMMARY = "rerun the paper's heatmap experiment, and print it as CSV"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments on its parser."""
    parser.add_argument(
        "--draws",
        type=whole_number(1, experiments.MAX_DRAWS),
        default=experiments.DEFAULT_DRAWS,
        metavar="N",
        help="random games in each cell (default: %(default)s)",
    )
    parser.add_argument(
        "--seed",
        type=whole_number(0, MAX_SEED),
        default=experiments.DEFAULT_SEED,
        metavar="S",
        help="the same seed gives the same games (default: %(default)s)",
    )
    parser.add_argument(
        "--mechanisms",
        default=",".join(DEFAULT_MECHANISMS),
        metavar="A,B",
        help="their names, such as air,air-lifted (default: %(default)s)",
    )


def run(options: argparse.Namespace) -> None:
    """Run the experiment under each mechanism named, and print all the rows as one table."""
    rows = []
    for name in mechanism_names(options.mechanisms):
        sample = experiments.heatmap(name, options.draws, options.seed)
        if sample.unsolved_count:
            print_notes(unsolved_note(name, sample))
        rows += heatmap_rows(name, sample)
    print(to_csv(rows), end="")
