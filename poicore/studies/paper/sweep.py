"""The heatmap experiment as a table, for `poicore.sweep` and the command of the same name."""

import warnings
from numbers import Integral
from typing import TYPE_CHECKING

from poicore.errors import InputError, quoted
from poicore.mechanisms import DEFAULT_MECHANISMS, Requested, by_name
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.experiments import (
    DEFAULT_DRAWS,
    DEFAULT_SEED,
    HEATMAP_COSTS,
    HEATMAP_WEIGHTS,
    MAX_DRAWS,
    Measure,
    Sample,
    heatmap,
)

if TYPE_CHECKING:
    import pandas as pd

MAX_SEED = 2**64
# The table's ratios. A new one goes last, so that programs find the others where they were.
_RATIO_COLUMNS: tuple[tuple[Measure, Benchmark], ...] = (
    ("welfare", "ub"),
    ("delivered", "ub"),
    ("welfare", "optimum"),
    ("delivered", "optimum"),
    ("mean_payoff", "ub"),
    ("mean_payoff", "optimum"),
)


def sweep(
    mechanisms: Requested | None = None, draws: int = DEFAULT_DRAWS, seed: int = DEFAULT_SEED
) -> "pd.DataFrame":
    """Rerun the paper's heatmap experiment, and return the table that `poicore sweep` prints.

    The heatmap has a cell for each of ten maximum utility weights and ten maximum costs. Each cell
    averages the typical equilibria of random games with six paths. A game for which no equilibrium
    is found is left out, with a warning.

    Args:
        mechanisms: A name or a `Rule`, or a list of them. The default is "none", "air" and "asp".
        draws: How many random games each cell averages, from 1 to 2,000.
        seed: The same seed gives the same games, whichever mechanisms are asked for.

    Returns:
        A pandas DataFrame with a row for each `mechanism`, `max_weight` and `max_cost`. Its other
        columns, such as `welfare_over_ub`, give `welfare`, `delivered` and `mean_payoff` (what
        drivers get) over the paper's upper bound, `ub`, and over the `optimum`.

    >>> table = sweep("asp", draws=5)
    >>> len(table), round(float(table["welfare_over_ub"].mean()), 1)
    (100, 0.7)
    """
    import pandas as pd  # slow to import, and only notebooks need it

    requested = by_name(DEFAULT_MECHANISMS if mechanisms is None else mechanisms)
    if not requested:
        raise InputError("mechanisms is empty: give at least one name or Rule")
    _check_whole_number("draws", draws, minimum=1, maximum=MAX_DRAWS)
    _check_whole_number("seed", seed, minimum=0, maximum=MAX_SEED)

    rows = []
    for name, mechanism in requested.items():
        sample = heatmap(mechanism, int(draws), int(seed))
        if sample.unsolved_count:
            warnings.warn(unsolved_note(name, sample), stacklevel=2)
        rows += heatmap_rows(name, sample)
    return pd.DataFrame(rows)


def _check_whole_number(parameter: str, value: object, minimum: int, maximum: int) -> None:
    """Raise InputError, naming the parameter, unless the value is an integer within the bounds."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{parameter} must be a whole number, not {quoted(value)}")
    if not minimum <= int(value) <= maximum:
        raise InputError(f"{parameter} must be from {minimum} to {maximum}, not {quoted(value)}")


def unsolved_note(name: str, sample: Sample) -> str:
    """Say how many of a sample's games are left out of its means, and why."""
    return (
        f"{name}: no equilibrium was found in {sample.unsolved_count:,} of the "
        f"{sample.welfare.size:,} games, so the averages leave them out"
    )


def heatmap_rows(name: str, sample: Sample) -> list[dict[str, object]]:
    """A row of the table for each cell of one mechanism's heatmap."""
    means_by_column = {
        f"{measure}_over_{benchmark}": sample.mean(measure, benchmark)
        for measure, benchmark in _RATIO_COLUMNS
    }
    rows = []
    for weight_index, weight in enumerate(HEATMAP_WEIGHTS):
        for cost_index, cost in enumerate(HEATMAP_COSTS):
            row = {"mechanism": name, "max_weight": float(weight), "max_cost": int(cost)}
            for column, means in means_by_column.items():
                row[column] = float(means[weight_index, cost_index])
            rows.append(row)
    return rows
