"""The Day by day tab's chart: a run of the drivers' adaptation, played as an animation."""

import numpy as np

from poicore.arrays import Floats
from poicore.files.csv_export import Rows
from poicore.scenario import Scenario
from poicore.studies.mechanisms.day_by_day import Run
from poicore.ui.charts.base import Chart, Spec, axis, cursor, dots, figure, line
from poicore.ui.charts.path_flows import path_legend_layout, path_styles, stacked_flows
from poicore.ui.mechanisms.animation import AnimatedChart
from poicore.ui.palette import mechanism_colour

_FLOW_RANGE = (-0.03, 1.03)
# The flows are on the first pair of axes. These options put a trace on one of the other two.
_ON_REGRET_AXES: Spec = {"xaxis": "x2", "yaxis": "y2", "showlegend": False}
_ON_TODAY_AXES: Spec = {"xaxis": "x3", "yaxis": "y3"}


def run_chart(scenario: Scenario, run: Run, mechanism_name: str) -> AnimatedChart:
    """Chart a run, with a frame for each recorded day.

    That day's flow is a bar on top. Below it are the flows over all days, and beside them regret.
    """
    colour = mechanism_colour(mechanism_name)
    # A log axis has no 0, so days count from 1 and regret has a floor.
    days = run.days + 1
    regret_floor = max(1e-7 * run.regrets.max(), 1e-9)
    regrets = np.maximum(run.regrets, regret_floor)

    traces = [
        line(label, days, flows, path_colour, hovertemplate="Day %{x}: %{y:.1%}")
        for (label, path_colour), flows in zip(path_styles(scenario), run.flows.T, strict=True)
    ]
    regret_line = line("Gain from switching", days, regrets, colour, **_ON_REGRET_AXES)
    regret_line["y"] = regrets.tolist()  # `line` would round the smallest to 0
    traces.append(regret_line)
    spec = _three_panel_figure(scenario, traces, days, regrets)

    frames = [
        _day_frame(scenario, day, flow, regret, colour)
        for day, flow, regret in zip(days, run.flows, regrets, strict=True)
    ]
    labels = [f"Day {day:,.0f}" for day in days]
    chart = Chart("Where drivers go from day to day", spec, lambda: _run_rows(scenario, run))
    return AnimatedChart(chart, frames, "Day", labels, can_play=True)


def _three_panel_figure(
    scenario: Scenario, traces: list[Spec], days: Floats, regrets: Floats
) -> Spec:
    """A figure of these traces, with axes for the flows, for the regrets and for today's bar."""
    log_regrets = np.log10(regrets)
    regret_axis = axis(
        "Gain from switching",
        type="log",
        anchor="x2",
        side="right",
        dtick=2,
        domain=[0, 0.8],
        range=[log_regrets.min() - 0.5, log_regrets.max() + 0.5],
        tickformat="~g",
    )
    return figure(
        traces,
        _day_axis(days, domain=[0, 0.58]),
        axis("Share of drivers", tickformat=".0%", range=list(_FLOW_RANGE), domain=[0, 0.8]),
        height=370,
        **path_legend_layout(scenario),
        xaxis2=_day_axis(days, domain=[0.66, 1], anchor="y2"),
        yaxis2=regret_axis,
        xaxis3=axis(anchor="y3", visible=False, range=[0, 1.001]),
        yaxis3=axis(anchor="x3", domain=[0.85, 1], type="category"),
    )


def _day_axis(days: Floats, **options: object) -> Spec:
    """A log axis from day 1 to just past the last of `days`."""
    log_end = float(np.log10(days[-1] + 1))
    return axis("Day (log scale)", type="log", dtick=1, range=[0, log_end], **options)


def _day_frame(
    scenario: Scenario, day: float, flow: Floats, regret: float, colour: str
) -> list[Spec]:
    """The traces that move with the day: a cursor on the flows, a dot on regret, and the bar."""
    regret_dot = dots("Gain from switching", [day], [regret], colour, **_ON_REGRET_AXES)
    regret_dot["y"] = [float(regret)]  # `dots` would round a small one to 0
    today_bar = stacked_flows(scenario, ["This day"], [flow], sideways=True, **_ON_TODAY_AXES)
    return [cursor(day, *_FLOW_RANGE), regret_dot, today_bar]


def _run_rows(scenario: Scenario, run: Run) -> Rows:
    """The CSV of `run_chart`: a row for each path on each recorded day."""
    rows = []
    for day, flow, regret in zip(run.days, run.flows.tolist(), run.regrets.tolist(), strict=True):
        for name, share in zip(scenario.path_names, flow, strict=True):
            rows.append({"day": int(day) + 1, "path": name, "flow": share, "mean_regret": regret})
    return rows
