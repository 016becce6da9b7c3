"""The home page's chart of where drivers go under each mechanism, and at the optimum."""

from collections.abc import Sequence

from poicore.formatting import percent
from poicore.studies.comparison import Comparison
from poicore.ui.charts.base import SHARE_AXIS, Chart, axis
from poicore.ui.charts.legend import colour_legend_text
from poicore.ui.charts.path_flows import path_styles
from poicore.ui.home.chart_columns import (
    PINNED_BAR,
    Placement,
    bar_placement,
    column_labels,
    highlight_shapes,
    match_pinned_columns,
)
from poicore.ui.home.csv_rows import flow_rows
from poicore.ui.home.marks import Box, Marks, bar_figure
from poicore.ui.palette import tint

_MIN_DRAWN_SHARE = 5e-4  # any less is thinner than a pixel
_MIN_LABELLED_SHARE = 0.085


def flow_marks(comparison: Comparison, pinned: Comparison | None) -> Marks:
    """Return a bar for each mechanism and the optimum, divided among the paths by their flows.

    A pinned result stands beside them as thin, pale bars.
    """
    styles = path_styles(comparison.scenario)
    boxes = []
    for column, flow in enumerate(comparison.flows().round(4).tolist()):
        boxes += _stack(flow, styles, column, bar_placement(pinned))
    if pinned:
        pale_styles = [
            (f"Pinned, {label}", tint(colour, 0.55))
            for label, colour in path_styles(pinned.scenario)
        ]
        pinned_flows = pinned.flows().tolist()
        for column, row in match_pinned_columns(comparison, pinned):
            thin_bar = _stack(pinned_flows[row], pale_styles, column, PINNED_BAR)
            boxes += [box._replace(text="") for box in thin_bar]
    legend = colour_legend_text(styles)
    return Marks(boxes, labels=[], promises=[], y_range=(0, 1.001), legend=legend)


def flows_chart(
    comparison: Comparison, pinned: Comparison | None, highlighted: str | None
) -> Chart:
    """Return the chart of `flow_marks`. `highlighted` names a column to point out."""
    spec = bar_figure(
        flow_marks(comparison, pinned),
        column_labels(comparison),
        axis("Share of drivers", **SHARE_AXIS),
        highlight_shapes(comparison, highlighted),
    )
    return Chart("Where drivers go", spec, rows=lambda: flow_rows(comparison))


def _stack(
    flow: list[float], styles: Sequence[tuple[str, str]], column: int, placement: Placement
) -> list[Box]:
    """Return one bar's boxes, from the bottom up. A flow that was not solved has none."""
    centre = column + placement.shift
    boxes = []
    bottom = 0.0
    for share, (label, colour) in zip(flow, styles, strict=True):
        if share >= _MIN_DRAWN_SHARE:
            text = percent(share) if share >= _MIN_LABELLED_SHARE else ""
            boxes.append(Box(centre, placement.width, bottom, share, colour, "solid", text, label))
            bottom += share
    return boxes
