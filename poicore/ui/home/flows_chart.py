"""The home page's chart of where drivers go under each mechanism, and at the optimum."""

from poicore.studies.comparison import Comparison
from poicore.ui.charts.base import SHARE_AXIS, Chart, axis, figure
from poicore.ui.charts.path_flows import path_legend_layout, stacked_flows
from poicore.ui.home.chart_columns import (
    CHART_HEIGHT,
    PINNED_BAR,
    bar_placement,
    column_axis,
    column_labels,
    highlight_shapes,
    match_pinned_columns,
)
from poicore.ui.home.csv_rows import flow_rows


def flows_chart(
    comparison: Comparison, pinned: Comparison | None = None, highlighted: str | None = None
) -> Chart:
    """Return a bar for each mechanism and the optimum, divided among the paths by their flows.

    A pinned result stands beside them as thin bars. `highlighted` names a column to point out.
    """
    scenario = comparison.scenario
    labels = column_labels(comparison)
    columns = range(len(labels))
    traces = [stacked_flows(scenario, columns, comparison.flows(), **bar_placement(pinned))]
    if pinned:
        pinned_columns, pinned_rows = match_pinned_columns(comparison, pinned)
        pinned_flows = pinned.flows()[pinned_rows]
        traces.append(
            stacked_flows(pinned.scenario, pinned_columns, pinned_flows, text=None, **PINNED_BAR)
        )
    spec = figure(
        traces,
        x=column_axis(labels),
        y=axis("Share of drivers", **SHARE_AXIS),
        height=CHART_HEIGHT,
        shapes=highlight_shapes(comparison, highlighted),
        **path_legend_layout(scenario, right=10),
    )
    return Chart("Where drivers go", spec, rows=lambda: flow_rows(comparison))
