"""The map's panels. Each shows one flow, by how every route is coloured, labelled and lit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from poicore.formatting import number, percent, unique_labels
from poicore.mechanisms import mechanism
from poicore.studies.comparison import Comparison
from poicore.studies.map.flow_summary import FlowSummary
from poicore.ui.palette import path_colours

_MAX_NAME_LENGTH = 24  # characters of a path's name on the map


@dataclass(frozen=True)
class RouteStyle:
    """How one route is drawn under one flow. Its texts are plain, and not yet escaped."""

    colour: str
    label: str
    tooltip: str
    flow: float = 0
    found_share: float = 1  # the part of its PoIs that is found
    relative_worth: float = 0.5  # of one of its PoIs, as a part of the most valued path's
    pois: float = 0


@dataclass(frozen=True)
class Panel:
    """One flow on the map, with a style for each route. A second panel goes beside the first."""

    title: str
    route_styles: Sequence[RouteStyle]
    withheld_share: float = 0  # of the PoIs found


def flow_panel(comparison: Comparison, summary: FlowSummary) -> Panel:
    """Return the panel that shows one of the comparison's flows."""
    scenario = comparison.scenario
    labels = unique_labels(scenario.path_names)
    colours = path_colours(scenario)
    flow = summary.flow.tolist()
    pois_found = summary.pois_found.tolist()
    relative_worth = (summary.worth_per_poi / summary.worth_per_poi.max()).tolist()

    route_styles = []
    for j, path in enumerate(scenario.paths):
        drivers = percent(flow[j])
        tooltip = (
            f"{labels[j]}: {drivers} of drivers, who find {number(pois_found[j])} of its "
            f"{number(path.pois)} PoIs. Cost {number(path.cost)}."
        )
        style = RouteStyle(
            colour=colours[j],
            label=f"{_shorten(labels[j])}: {drivers}",
            tooltip=tooltip,
            flow=flow[j],
            found_share=pois_found[j] / path.pois,
            relative_worth=relative_worth[j],
            pois=path.pois,
        )
        route_styles.append(style)
    return Panel(_panel_title(comparison, summary), route_styles, summary.withheld_share)


def _shorten(name: str) -> str:
    """Cut a long name short, with an ellipsis."""
    if len(name) <= _MAX_NAME_LENGTH:
        return name
    return name[: _MAX_NAME_LENGTH - 1] + "…"


def _panel_title(comparison: Comparison, summary: FlowSummary) -> str:
    """Name the flow and, for a mechanism, say what it delivers."""
    if summary.name == "optimum":
        return "The optimum"
    label = mechanism(summary.name).label
    ratio = comparison.ratio_of(summary.delivered)
    if math.isnan(ratio):
        return f"{label} delivers {number(summary.delivered)}"
    return f"{label} delivers {percent(ratio)} of the optimum"
