"""Flows by path as stacked bars, and the legend of the paths' colours."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from poicore.formatting import percent, unique_labels
from poicore.scenario import Scenario
from poicore.ui import escape
from poicore.ui.charts.base import MARGIN, Spec, rounded_list
from poicore.ui.charts.legend import colour_legend_text, legend_annotation, legend_height
from poicore.ui.palette import colours_of_paths

_MIN_DRAWN_SHARE = 5e-4  # any less is thinner than a pixel
_MIN_LABELLED_SHARE = 0.08


def path_styles(scenario: Scenario) -> tuple[tuple[str, str], ...]:
    """Return each path's label, escaped for Plotly, and its colour."""
    return _styles_of(scenario.path_names)


@lru_cache(maxsize=32)  # every frame of a drag asks again
def _styles_of(path_names: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
    labels = [escape.plotly(label) for label in unique_labels(path_names)]
    return tuple(zip(labels, colours_of_paths(path_names), strict=True))


def stacked_flows(
    scenario: Scenario, groups: Sequence[object], flows: Any, sideways: bool = False, **options: Any
) -> Spec:
    """Return a trace with one bar for each group, divided among the paths.

    `groups` are the bars' places on their axis, and `flows` is (len(groups), k). It is a single
    trace, because the browser's time goes mostly by the number of traces.
    """
    flows = np.asarray(flows)
    labels, colours = zip(*path_styles(scenario), strict=True)

    # A segment is one path's part of one group's bar.
    segment_groups, segment_paths = np.nonzero(flows >= _MIN_DRAWN_SHARE)
    lengths = flows[segment_groups, segment_paths]
    ends = flows.cumsum(axis=1)[segment_groups, segment_paths]
    paths = segment_paths.tolist()
    shares = lengths.tolist()

    group_axis = "y" if sideways else "x"
    share_axis = "x" if sideways else "y"
    return {
        "type": "bar",
        "orientation": "h" if sideways else "v",
        group_axis: [groups[index] for index in segment_groups.tolist()],
        share_axis: rounded_list(lengths),
        "base": rounded_list(ends - lengths),
        "marker": {"color": [colours[j] for j in paths]},
        "text": [percent(share) if share >= _MIN_LABELLED_SHARE else "" for share in shares],
        "hovertext": [f"{labels[j]}: {share:.1%}" for j, share in zip(paths, shares, strict=True)],
        "hoverinfo": "text",
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "showlegend": False,
        **options,
    }


def path_legend_layout(scenario: Scenario, left: int = MARGIN["l"], right: int = 24) -> Spec:
    """Return layout options that put a legend of the paths' colours above a figure.

    `left` and `right` are the figure's margins, in pixels.
    """
    text = colour_legend_text(path_styles(scenario))
    return {
        "annotations": [legend_annotation(text, left_margin=left)],
        "margin": {**MARGIN, "l": left, "r": right, "t": legend_height(text)},
        "showlegend": False,
    }
