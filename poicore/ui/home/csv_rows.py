"""The data of the home page's charts, as rows for their CSV buttons."""

from poicore.files.csv_export import Rows
from poicore.studies.comparison import Benchmark, Comparison
from poicore.ui.palette import mechanism_label


def ratio_rows(comparison: Comparison, benchmark: Benchmark) -> Rows:
    """Return a row for each mechanism and the optimum, with its shares of the benchmark."""
    labels = [*map(mechanism_label, comparison.names), "Optimum"]
    return [
        {
            "mechanism": label,
            f"welfare_over_{benchmark}": line.welfare,
            f"delivered_over_{benchmark}": line.welfare - line.hidden,
            f"mean_payoff_over_{benchmark}": line.drivers_get,
        }
        for label, line in zip(labels, comparison.scoreboard(benchmark), strict=True)
    ]


def flow_rows(comparison: Comparison, benchmark: Benchmark = "optimum") -> Rows:
    """Return each of `ratio_rows` once for every path, with that path's name and flow."""
    rows = []
    for ratio_row, flow in zip(ratio_rows(comparison, benchmark), comparison.flows(), strict=True):
        # The mean payoff goes last, so that a spreadsheet finds the other columns where it expects.
        *leading, mean_payoff = ratio_row.items()
        for path_name, share in zip(comparison.scenario.path_names, flow, strict=True):
            rows.append(dict([*leading, ("path", path_name), ("flow", share), mean_payoff]))
    return rows
