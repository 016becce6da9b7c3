"""The AIR tab's chart of the paths that each type of driver takes."""

from poicore.files.csv_export import Rows
from poicore.formatting import number, unique_labels
from poicore.scenario import Scenario
from poicore.studies.mechanisms.air_rounds import AirRounds
from poicore.ui import escape
from poicore.ui.charts.base import SHARE_AXIS, Chart, axis, figure
from poicore.ui.charts.path_flows import path_legend_layout, stacked_flows

_MAX_TYPE_LABEL_LENGTH = 22  # characters


def type_choices_chart(scenario: Scenario, air: AirRounds) -> Chart:
    """Chart how each type that has drivers divides among the paths, in order of utility."""
    flow_by_type = air.outcome.flow_by_type
    type_indices = [i for i in air.utilities.argsort() if flow_by_type[i].sum() > 0]
    names = unique_labels(scenario.type_names)
    labels = [
        f"{escape.plotly(names[i], _MAX_TYPE_LABEL_LENGTH)} ({number(air.utilities[i])})"
        for i in type_indices
    ]
    flows = flow_by_type[type_indices]
    choices = flows / flows.sum(axis=1, keepdims=True)
    spec = figure(
        [stacked_flows(scenario, labels, choices, sideways=True)],
        axis("Share of the type’s drivers", **SHARE_AXIS),
        axis("Type of driver", type="category"),
        height=max(300, 170 + 32 * len(type_indices)),
        **path_legend_layout(scenario, left=150),
    )
    return Chart(
        "The paths that each type of driver takes", spec, lambda: _type_choices_rows(scenario, air)
    )


def _type_choices_rows(scenario: Scenario, air: AirRounds) -> Rows:
    """The CSV of `type_choices_chart`: a row for each type on each path."""
    rows = []
    for i, type_name in enumerate(scenario.type_names):
        utility = float(air.utilities[i])
        for j, path_name in enumerate(scenario.path_names):
            mass = float(air.outcome.flow_by_type[i, j])
            rows.append({"type": type_name, "utility": utility, "path": path_name, "mass": mass})
    return rows
