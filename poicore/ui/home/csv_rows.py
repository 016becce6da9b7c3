"""The data of the home page's charts, as rows for their CSV buttons."""

from poicore.files.csv_export import Rows
from poicore.studies.comparison import Benchmark, Comparison
from poicore.ui.palette import mechanism_label


def ratio_rows(comparison: Comparison, benchmark: Benchmark) -> Rows:
    """Return a row for each mechanism and the optimum, with its shares of the benchmark."""
    labels = [*map(mechanism_label, comparison.names), "Optimum"]
    welfare_ratios, delivered_ratios = comparison.ratios(benchmark)
    return [
        {
            "mechanism": label,
            f"welfare_over_{benchmark}": welfare,
            f"delivered_over_{benchmark}": delivered,
        }
        for label, welfare, delivered in zip(labels, welfare_ratios, delivered_ratios, strict=True)
    ]


def flow_rows(comparison: Comparison, benchmark: Benchmark = "optimum") -> Rows:
    """Return each of `ratio_rows` once for every path, with that path's name and flow."""
    rows = []
    for ratio_row, flow in zip(ratio_rows(comparison, benchmark), comparison.flows(), strict=True):
        for path_name, share in zip(comparison.scenario.path_names, flow, strict=True):
            rows.append({**ratio_row, "path": path_name, "flow": share})
    return rows
