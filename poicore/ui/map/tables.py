"""The numbers under the map: each flow's scoreboard, a table by path, and the rows of the CSV.

The summaries that these functions take are any chosen mechanism's, and then the optimum's.
"""

import math
from collections.abc import Sequence

from poicore.files.csv_export import Rows
from poicore.formatting import number, percent, unique_labels
from poicore.scenario import Scenario
from poicore.studies.comparison import Comparison
from poicore.studies.map.flow_summary import FlowSummary, path_weights
from poicore.ui.map.panels import flow_label, share_of_drivers
from poicore.ui.tables import table_html

_SCOREBOARD_HEADINGS = (
    "Mechanism",
    "Welfare",
    "Hidden from drivers",
    "Kept by the app",
    "What drivers get",
    "PoIs found",
    "Value of those PoIs",
    "Extra cost",
)
_SCOREBOARD_NOTE = (
    "Welfare is the value to the average driver of all the PoIs found, minus the extra cost of a "
    "trip over the cheapest path. Drivers get the part of welfare that is not hidden and not kept "
    "by the app. The percentages compare each number with the best possible welfare."
)
_PAID_IN_NOTE = " Here the app pays out more than it charges, so the amount it keeps is negative."
_PATHS_NOTE = (
    "<small>A path's weight says how much the average driver values each PoI on it.</small>"
)


def scoreboard_html(comparison: Comparison, summaries: Sequence[FlowSummary]) -> str:
    """Return a table with a row for each flow: its welfare, who gets it, and what makes it."""
    rows = []
    for summary in summaries:
        scores = (summary.welfare, summary.hidden, summary.kept_by_app, summary.mean_payoff)
        causes = (summary.pois_found.sum(), summary.value_found, summary.travel_cost)
        row = [flow_label(summary.name)]
        row += [_with_share_of_best(comparison, score) for score in scores]
        row += [number(comparison.zero_if_negligible(cause)) for cause in causes]
        rows.append(row)
    note = _SCOREBOARD_NOTE
    if comparison.zero_if_negligible(summaries[0].kept_by_app) < 0:
        note += _PAID_IN_NOTE
    return f"{table_html(_SCOREBOARD_HEADINGS, rows)}<small>{note}</small>"


def paths_html(scenario: Scenario, summaries: Sequence[FlowSummary]) -> str:
    """Return a table with a row for each path, with its drivers and finds under each flow."""
    flow_labels = [flow_label(summary.name) for summary in summaries]
    header = ["Path", "PoIs", "Cost", "Weight"]
    header += [f"Drivers: {label}" for label in flow_labels]
    header += [f"PoIs found: {label}" for label in flow_labels]

    path_labels = unique_labels(scenario.path_names)
    weights = path_weights(scenario)
    rows = []
    for j, path in enumerate(scenario.paths):
        row = [path_labels[j], number(path.pois), number(path.cost), percent(weights[j])]
        row += [share_of_drivers(summary.flow[j]) for summary in summaries]
        row += [f"{summary.pois_found[j]:,.0f}" for summary in summaries]
        rows.append(row)
    return table_html(header, rows) + _PATHS_NOTE


def csv_rows(scenario: Scenario, summaries: Sequence[FlowSummary]) -> Rows:
    """Return a row for each path, with its numbers under the chosen flow and its optimal flow."""
    chosen = summaries[0]
    optimum = summaries[-1]
    weights = path_weights(scenario)
    rows = []
    for j, path in enumerate(scenario.paths):
        row = {
            "path": path.name,
            "pois": path.pois,
            "flow": chosen.flow[j],
            "share_gathered": chosen.pois_found[j] / path.pois,
            "worth_of_a_find": weights[j],
            "optimal_flow": optimum.flow[j],
        }
        rows.append(row)
    return rows


def _with_share_of_best(comparison: Comparison, score: float) -> str:
    """Write a score, and then its share of the best possible welfare if that is defined."""
    score = comparison.zero_if_negligible(score)
    ratio = comparison.ratio_of(score)
    if score == 0 or math.isnan(ratio):
        return number(score)
    return f"{number(score)} ({percent(ratio)})"
