"""The class's rounds as two charts, with the theory beside them once it may be shown."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
import streamlit as st

from poicore.classroom.results import PlayedRound
from poicore.classroom.room import Room
from poicore.files.csv_export import Rows
from poicore.formatting import unique_labels
from poicore.mechanisms import mechanism
from poicore.ui.charts import display
from poicore.ui.charts.base import Chart, Spec, axis, dots, figure, line
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour

_CHART_WIDTH_IN_LETTERS = 40  # of a band's label, on a 1366-pixel projector
_FONT_SIZE = 16
_EQUILIBRIUM_COLOUR = "#B8860B"

# A chart's series by name, each with a value for every played round, or NaN for a gap.
_Series = dict[str, list[float]]
_CLASS = "The class"
_EQUILIBRIUM = "Its equilibrium"
_OPTIMUM = "Optimum"
_WITH_WITHHELD = "With what was withheld"


def draw(room: Room, rounds: Sequence[PlayedRound], with_theory: bool) -> None:
    """Chart one path's share of the class, and the welfare delivered, round by round.

    Unless `with_theory`, nothing gives the theory away: not even an axis, or the choice of path.
    """
    path_names = unique_labels(room.scenario.path_names)
    path = int(rounds[0].score.cost[0].argmax())  # the costliest
    if len(path_names) > 2:
        path = st.selectbox(
            "Path to chart",
            options=range(len(path_names)),
            index=path,
            format_func=lambda j: path_names[j],
            width=260,
        )
    flow_chart = _round_chart(
        f"Share of the class on {path_names[path]}",
        rounds,
        room.plan,
        series=_flow_series(rounds, path, with_theory),
        y_axis=axis(tickformat=".0%", range=[-0.05, 1.15], dtick=0.25),
    )
    welfare_chart = _round_chart(
        "Welfare delivered: PoIs seen, less travel",
        rounds,
        room.plan,
        series=_welfare_series(rounds, with_theory),
        y_axis=axis(range=_welfare_range(rounds, with_theory)),
    )
    caption = f"{room.title} · room {room.code}"
    left, right = st.columns(2)
    with left:
        display.show_chart(flow_chart, "class-flow", caption)
    with right:
        display.show_chart(welfare_chart, "class-welfare", caption)


def _flow_series(rounds: Sequence[PlayedRound], path: int, with_theory: bool) -> _Series:
    """The share of the seats on this path: the class's, and perhaps the theory's."""
    series = {_CLASS: [played.score.flow[0, path] for played in rounds]}
    if with_theory:
        series[_EQUILIBRIUM] = [
            played.theory.flow[0, path] if played.theory else np.nan for played in rounds
        ]
        series[_OPTIMUM] = [played.optimum.flow[path] for played in rounds]
    return series


def _welfare_series(rounds: Sequence[PlayedRound], with_theory: bool) -> _Series:
    """The welfare delivered, perhaps the theory's, and the full welfare where some was withheld."""
    scores = [played.score for played in rounds]
    series = {_CLASS: [score.delivered[0] for score in scores]}
    if with_theory:
        series[_EQUILIBRIUM] = [
            played.theory.delivered[0] if played.theory else np.nan for played in rounds
        ]
        series[_OPTIMUM] = [played.optimum.welfare for played in rounds]
    if any(score.withheld[0] > 0 for score in scores):
        series[_WITH_WITHHELD] = [
            score.welfare[0] if score.withheld[0] > 0 else np.nan for score in scores
        ]
    return series


def _welfare_range(rounds: Sequence[PlayedRound], with_theory: bool) -> list[float]:
    """An axis range that holds 0 and every welfare drawn, with room above for the bands' labels."""
    values = []
    for played in rounds:
        values += [played.score.welfare[0], played.score.delivered[0]]
    if with_theory:
        values += [played.optimum.welfare for played in rounds]
        values += [played.theory.delivered[0] for played in rounds if played.theory]
    low = min(0, *values)
    high = max(0, *values)
    return [low, high + 0.2 * (high - low)]


def _round_chart(
    title: str, rounds: Sequence[PlayedRound], plan: Sequence[str], series: _Series, y_axis: Spec
) -> Chart:
    """Chart the series against the whole plan's rounds, over a band for each mechanism."""

    def table_rows() -> Rows:
        rows = []
        for index, played in enumerate(rounds):
            values = {name: column[index] for name, column in series.items()}
            rows.append({"round": played.round, "mechanism": played.mechanism, **values})
        return rows

    x_axis = axis("Round", range=[0.5, len(plan) + 0.5], dtick=1 + len(plan) // 10, tick0=1)
    y_axis = y_axis | {"tickfont": {"size": _FONT_SIZE}}
    spec = figure(_traces(rounds, series), x_axis, y_axis, height=380, shapes=_bands(plan))
    return Chart(title, spec, table_rows)


def _traces(rounds: Sequence[PlayedRound], series: _Series) -> list[Spec]:
    """A trace for each series, from back to front: dots for the class, and lines for the theory."""
    round_numbers = [played.round for played in rounds]
    traces = []
    if _WITH_WITHHELD in series:
        welfare = series[_WITH_WITHHELD]
        traces.append(dots(_WITH_WITHHELD, round_numbers, welfare, NEUTRAL, symbol="circle-open"))
    if _OPTIMUM in series:
        x, y = _level_strokes(round_numbers, series[_OPTIMUM])
        traces.append(line(_OPTIMUM, x, y, NEUTRAL, dash="dot"))
    if _EQUILIBRIUM in series:
        x, y = _level_strokes(round_numbers, series[_EQUILIBRIUM])
        traces.append(line(_EQUILIBRIUM, x, y, _EQUILIBRIUM_COLOUR, width=4))
    class_dots = dots(_CLASS, round_numbers, series[_CLASS], NEUTRAL)
    class_dots["marker"]["color"] = [mechanism_colour(played.mechanism) for played in rounds]
    traces.append(class_dots)
    return traces


def _level_strokes(
    round_numbers: list[int], values: list[float]
) -> tuple[list[float], list[float]]:
    """The x and y of a line that is level across each round, and broken by a NaN after it."""
    x = []
    y = []
    for round_number, value in zip(round_numbers, values, strict=True):
        x += [round_number - 0.5, round_number + 0.5, np.nan]
        y += [value, value, np.nan]
    return x, y


def _bands(plan: Sequence[str]) -> list[Spec]:
    """A labelled, shaded rectangle behind each run of rounds under one mechanism."""
    bands = []
    start = 0.5
    for name, run in groupby(plan):
        round_count = len(list(run))
        end = start + round_count
        band = {
            "type": "rect",
            "yref": "paper",
            "x0": start,
            "x1": end,
            "y0": 0,
            "y1": 1,
            "fillcolor": faded(mechanism_colour(name), 0.1),
            "line": {"width": 0},
            "layer": "below",
            "label": _band_label(mechanism(name).label, share_of_width=round_count / len(plan)),
        }
        bands.append(band)
        start = end
    return bands


def _band_label(text: str, share_of_width: float) -> Spec:
    """A label along the top of its band, or turned on its side if the band is too narrow."""
    label: Spec = {"text": text, "font": {"size": _FONT_SIZE}}
    if share_of_width < len(text) / _CHART_WIDTH_IN_LETTERS:
        return label | {"textposition": "middle center", "textangle": -90}
    return label | {"textposition": "top center"}
