"""The numbers under the map: each flow's totals, a table by path, and the rows of the CSV.

Each function takes the summaries that the map shows: any chosen mechanism's, then the optimum's.
"""

import html
from collections.abc import Sequence

from poicore.files.csv_export import Rows
from poicore.formatting import number, percent, unique_labels
from poicore.mechanisms import mechanism
from poicore.scenario import Scenario
from poicore.studies.comparison import Comparison
from poicore.studies.map.flow_summary import FlowSummary
from poicore.ui.palette import NEUTRAL, mechanism_colour
from poicore.ui.tables import table_html

_TOTALS_HEADINGS = ("PoIs found", "Their worth", "Travel cost", "Welfare", "Delivered")


def totals_html(comparison: Comparison, summaries: Sequence[FlowSummary]) -> str:
    """Return a table with a row of totals for each flow."""
    headings = "".join(f"<th>{heading}</th>" for heading in _TOTALS_HEADINGS)
    rows = "".join(_totals_row(comparison, summary) for summary in summaries)
    return f'<table class="map-totals"><tr><td></td>{headings}<td></td></tr>{rows}</table>'


def paths_html(scenario: Scenario, summaries: Sequence[FlowSummary]) -> str:
    """Return a table with a row for each path: its drivers and its PoIs found, under each flow."""
    flow_labels = [_flow_label(summary) for summary in summaries]
    header = ["Path", "Worth of one PoI"]
    header += [f"Drivers: {label}" for label in flow_labels]
    header += [f"Found: {label}" for label in flow_labels]

    worth_per_poi = summaries[0].worth_per_poi  # the same under every flow
    rows = []
    for j, path_label in enumerate(unique_labels(scenario.path_names)):
        pois = number(scenario.paths[j].pois)
        drivers = [percent(summary.flow[j]) for summary in summaries]
        found = [f"{number(summary.pois_found[j])} of its {pois}" for summary in summaries]
        rows.append([path_label, number(worth_per_poi[j]), *drivers, *found])
    return table_html(header, rows)


def csv_rows(scenario: Scenario, summaries: Sequence[FlowSummary]) -> Rows:
    """Return a row for each path, with its numbers under the chosen flow and its optimal flow."""
    chosen = summaries[0]
    optimum = summaries[-1]
    rows = []
    for j, path in enumerate(scenario.paths):
        row = {
            "path": path.name,
            "pois": path.pois,
            "flow": chosen.flow[j],
            "share_gathered": chosen.pois_found[j] / path.pois,
            "worth_of_a_find": chosen.worth_per_poi[j],
            "optimal_flow": optimum.flow[j],
        }
        rows.append(row)
    return rows


def _totals_row(comparison: Comparison, summary: FlowSummary) -> str:
    """Return a table row: the flow's label, its numbers under `_TOTALS_HEADINGS`, and its meter."""
    totals = (
        summary.pois_found.sum(),
        summary.total_worth,
        summary.travel_cost,
        summary.welfare,
        summary.delivered,
    )
    cells = "".join(f"<td>{number(comparison.zero_if_negligible(total))}</td>" for total in totals)
    label = html.escape(_flow_label(summary))
    return f'<tr><th scope="row">{label}</th>{cells}{_meter_cell(comparison, summary)}</tr>'


def _meter_cell(comparison: Comparison, summary: FlowSummary) -> str:
    """Return a cell with a bar of welfare over the optimum's, in two parts: delivered, withheld."""
    # With 0 first, max also gives 0 for an undefined ratio, which is NaN.
    delivered_percent = 100 * max(0, comparison.ratio_of(summary.delivered))
    welfare_percent = 100 * max(0, comparison.ratio_of(summary.welfare))
    colour = NEUTRAL if summary.name == "optimum" else mechanism_colour(summary.name)
    return (
        f'<td class="meter"><i style="width:{delivered_percent:.1f}%;background:{colour}"></i>'
        f'<i style="width:{welfare_percent - delivered_percent:.1f}%"></i></td>'
    )


def _flow_label(summary: FlowSummary) -> str:
    return "Optimum" if summary.name == "optimum" else mechanism(summary.name).label
