"""`poicore sweep`: print the paper's heatmap experiment as CSV."""

import argparse

from poicore.cli.argument_types import whole_number
from poicore.cli.messages import print_notes
from poicore.files.csv_export import to_csv
from poicore.mechanisms import DEFAULT_MECHANISMS, mechanism
from poicore.studies.paper import experiments

SUMMARY = "the heatmap experiment as CSV"
_MAX_SEED = 2**64


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments on its parser."""
    parser.add_argument(
        "--draws",
        type=whole_number(1, experiments.MAX_DRAWS),
        default=experiments.DEFAULT_DRAWS,
        metavar="N",
        help="games a cell (default: %(default)s)",
    )
    parser.add_argument(
        "--seed", type=whole_number(0, _MAX_SEED), default=experiments.DEFAULT_SEED, metavar="S"
    )
    parser.add_argument(
        "--mechanisms",
        default=",".join(DEFAULT_MECHANISMS),
        metavar="A,B",
        help="default: %(default)s",
    )


def run(options: argparse.Namespace) -> None:
    """Run the experiment under each mechanism named, and print all the rows as one table."""
    names = [name.strip() for name in options.mechanisms.split(",")]
    # Looked up first, so that an unknown name is refused before any slow work.
    labels = [mechanism(name).label for name in names]
    rows = []
    for name, label in zip(names, labels, strict=True):
        sample = experiments.heatmap(name, options.draws, options.seed)
        if sample.unsolved_count:
            print_notes(f"{label}: {sample.unsolved_count} games were not solved and are left out")
        rows += experiments.heatmap_rows(name, sample)
    print(to_csv(rows), end="")
