"""The AIR tab's charts: the rounds as nested boxes, and the paths that each type takes."""

from poicore.files.csv_export import Rows
from poicore.formatting import number, percent, unique_labels
from poicore.scenario import Scenario
from poicore.studies.mechanisms.air_rounds import AirRound, AirRounds
from poicore.ui import escape
from poicore.ui.charts.base import SHARE_AXIS, Chart, Spec, axis, figure, line
from poicore.ui.charts.path_flows import path_legend_layout, path_styles, stacked_flows
from poicore.ui.palette import faded

_MAX_TYPE_LABEL_LENGTH = 22  # characters


def rounds_chart(scenario: Scenario, air: AirRounds, own_round: bool) -> Chart:
    """Chart each round as a box inside the box of the round before.

    The x axis runs from 0 to 1. Down the y axis, each box's text has a row one unit high.
    """
    boxes = _box_texts_and_colours(scenario, air, own_round)
    box_count = len(boxes)
    indent = min(0.025, 0.12 / box_count)
    outlines = []
    annotations = []
    for level, (text, colour) in enumerate(boxes):
        left = level * indent
        top = -level
        # Each box ends a little below the one inside it.
        bottom = -box_count - 0.14 * (box_count - level - 2)
        outlines.append(_box(colour, left=left, right=1 - left / 2, top=top, bottom=bottom))
        annotations.append(_box_annotation(text, left=left, top=top))
    spec = figure(
        outlines,
        axis(visible=False, range=[-0.01, 1.01]),
        axis(visible=False, range=[-1.14 * box_count + 0.2, 0.08]),
        height=30 + 54 * box_count,
        annotations=annotations,
        margin={"l": 0, "r": 0, "t": 28, "b": 0},
    )
    return Chart("The rounds, one inside another", spec, lambda: _rounds_rows(scenario, air))


def _box_texts_and_colours(
    scenario: Scenario, air: AirRounds, own_round: bool
) -> list[tuple[str, str]]:
    """The text and colour of each round's box, and then of a box for the paths that are left."""
    styles = path_styles(scenario)
    last_round_number = len(scenario.paths) - 1
    boxes = []
    for round_number, air_round in enumerate(air.rounds, 1):
        label, colour = styles[air_round.path]
        # In the own-round reading, only the last round's other fraction is anyone's access.
        mention_rest = not own_round or round_number == last_round_number
        heading = f"<b>Round {round_number}, Case {air_round.case}: {label}</b>"
        boxes.append((f"{heading}<br>{_describe_round(air_round, mention_rest)}", colour))

    label, colour = styles[air.remaining_paths[0]]
    text = f"<b>Left inside: {label}</b>"
    if len(air.remaining_paths) > 1:
        text += f" and {len(air.remaining_paths) - 1} more"
    boxes.append((text, colour))
    return boxes


def _describe_round(air_round: AirRound, mention_rest: bool) -> str:
    """Say who sees how much in a round. Case 2 can leave out the later paths' fraction."""
    if air_round.case == 1:
        return (
            f"Fixed: {percent(air_round.own_fraction, decimals=1)} seen here or at a higher cost; "
            f"else {percent(air_round.rest_fraction, decimals=1)}"
        )
    text = f"{percent(air_round.split)} take it, and see {percent(air_round.own_fraction)}"
    if mention_rest:
        text += f"; the rest divide {percent(air_round.rest_fraction)}"
    return text


def _box(colour: str, left: float, right: float, top: float, bottom: float) -> Spec:
    """A trace that outlines a rectangle, and fills it faintly."""
    return line(
        "",
        [left, right, right, left, left],
        [top, top, bottom, bottom, top],
        colour,
        fill="toself",
        fillcolor=faded(colour, 0.05),
        hoverinfo="skip",
        showlegend=False,
    )


def _box_annotation(text: str, left: float, top: float) -> Spec:
    """An annotation that puts text just inside a box's top left corner."""
    return {
        "x": left,
        "y": top,
        "xanchor": "left",
        "yanchor": "top",
        "xshift": 6,
        "yshift": -2,
        "align": "left",
        "text": text,
        "showarrow": False,
    }


def _rounds_rows(scenario: Scenario, air: AirRounds) -> Rows:
    """The CSV of `rounds_chart`: a row for each round."""
    rows = []
    for round_number, air_round in enumerate(air.rounds, 1):
        rows.append(
            {
                "round": round_number,
                "path": scenario.paths[air_round.path].name,
                "case": air_round.case,
                "share_that_stops": air_round.split,
                "own_fraction": air_round.own_fraction,
                "rest_fraction": air_round.rest_fraction,
            }
        )
    return rows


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
        axis("Share of the type", **SHARE_AXIS),
        axis("Type (value of full access)", type="category"),
        height=max(300, 170 + 32 * len(type_indices)),
        **path_legend_layout(scenario, left=150),
    )
    return Chart("Who rides where", spec, lambda: _type_choices_rows(scenario, air))


def _type_choices_rows(scenario: Scenario, air: AirRounds) -> Rows:
    """The CSV of `type_choices_chart`: a row for each type on each path."""
    rows = []
    for i, type_name in enumerate(scenario.type_names):
        utility = float(air.utilities[i])
        for j, path_name in enumerate(scenario.path_names):
            mass = float(air.outcome.flow_by_type[i, j])
            rows.append({"type": type_name, "utility": utility, "path": path_name, "mass": mass})
    return rows
