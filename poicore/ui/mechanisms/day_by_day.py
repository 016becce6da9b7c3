"""Day by day: pick a mechanism and a start, and watch drivers adapt."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from poicore.arrays import Floats
from poicore.files.csv_export import Rows
from poicore.formatting import number, percent, unique_labels
from poicore.mechanisms.slider_rule import RuleSettings, is_slider_rule
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.studies.mechanisms import day_by_day
from poicore.studies.mechanisms.day_by_day import Run
from poicore.ui import escape, query_params, widgets
from poicore.ui.charts import display
from poicore.ui.charts.animation import with_frames
from poicore.ui.charts.base import Chart, Spec, axis, cursor, dots, figure, line
from poicore.ui.charts.path_flows import path_key, path_styles, stacked_flows
from poicore.ui.palette import mechanism_colour, mechanism_label

_STARTS = {"even": "Even", "crowded": "Nearly all on the cheapest", "custom": "Custom"}


def draw(draft: Draft, names: Sequence[str]) -> None:
    scenario = draft.scenario
    with st.container(horizontal=True):
        name = widgets.mechanism_choice(query_params.session_key("mechanism"), names)
        kind = widgets.choice("Start", "film_start", _STARTS)
    if is_slider_rule(name):
        st.markdown(RuleSettings.parse(name).sentence)
    starts = {
        "even": day_by_day.even_start,
        "crowded": day_by_day.crowded_start,
        "custom": _custom_start,
    }
    start = starts[kind](scenario)
    if not start.any():
        st.warning("Put some drivers on at least one path.")
        return
    run = day_by_day.adapt(scenario, name, start)
    busiest = int(run.flows[-1].argmax())
    where = (
        f"{percent(run.flows[-1, busiest])} on "
        f"{escape.markdown(unique_labels(scenario.path_names)[busiest])}"
    )
    if run.settled:
        st.markdown(f"**Drivers settle** by day {run.days[-1] + 1:,.0f}, with {where}.")
    else:
        st.warning(
            f"**This run has not settled** by day {run.days[-1] + 1:,.0f}. It stands at {where}, "
            f"with an average regret of {number(run.regrets[-1])}."
        )
    caption = f"{display.scenario_caption(draft)} · {mechanism_label(name)}"
    display.show_chart(film_chart(scenario, run, name), "day-by-day", caption)
    st.caption(
        "Each day, drivers copy those of their own type who do better. Regret is what a driver "
        "would gain by switching to their best path. Try AIR on the Two basins scenario: the "
        "first two starts end at different equilibria."
    )


def _custom_start(scenario: Scenario) -> Floats:
    with st.container(horizontal=True):
        sizes = [
            st.number_input(
                escape.markdown(name),
                0.0,
                1e6,
                10.0,
                5.0,
                "%g",
                key=f"start{j}",
                width=150,
                persist_state="session",
            )
            for j, name in enumerate(unique_labels(scenario.path_names))
        ]
    st.caption(
        f"Only proportions matter. An empty path starts with {day_by_day.PIONEERS:.2%}, so that "
        "there is someone to copy."
    )
    return np.array(sizes)


def _history(scenario: Scenario, run: Run) -> list[Spec]:
    return [
        line(name, run.days + 1, flow, colour, hovertemplate="Day %{x}: %{y:.1%}")
        for (name, colour), flow in zip(path_styles(scenario), run.flows.T, strict=True)
    ]


def _day_axis(run: Run, **options: object) -> Spec:
    return axis("Day", type="log", dtick=1, range=[0, float(np.log10(run.days[-1] + 2))], **options)


def _rows(scenario: Scenario, run: Run) -> Rows:
    return [
        {"day": int(day) + 1, "path": name, "flow": share, "mean_regret": float(regret)}
        for day, flow, regret in zip(run.days, run.flows.tolist(), run.regrets, strict=True)
        for name, share in zip(scenario.path_names, flow, strict=True)
    ]


def film_chart(scenario: Scenario, run: Run, name: str) -> Chart:
    """Today's flow on top; below it the flows so far, with regret beside them."""
    colour = mechanism_colour(name)
    beside: Spec = {"xaxis": "x2", "yaxis": "y2", "showlegend": False}
    regrets = np.maximum(run.regrets, max(1e-7 * run.regrets.max(), 1e-9))
    digits = np.log10(regrets)
    frames = [
        [
            cursor(day + 1, -0.03, 1.03),
            dots("Regret", [day + 1], [regret], colour, **beside) | {"y": [float(regret)]},
            stacked_flows(scenario, ["Today"], [flow], sideways=True, xaxis="x3", yaxis="y3"),
        ]
        for day, flow, regret in zip(run.days, run.flows, regrets, strict=True)
    ]
    spec = figure(
        [
            *_history(scenario, run),
            line("Regret", run.days + 1, regrets, colour, **beside) | {"y": regrets.tolist()},
        ],
        _day_axis(run, domain=[0, 0.58]),
        axis("Share of drivers", tickformat=".0%", range=[-0.03, 1.03], domain=[0, 0.8]),
        450,
        **path_key(scenario),
        xaxis2=_day_axis(run, domain=[0.66, 1], anchor="y2"),
        yaxis2=axis(
            "Average regret",
            type="log",
            anchor="x2",
            side="right",
            dtick=2,
            domain=[0, 0.8],
            range=[digits.min() - 0.5, digits.max() + 0.5],
            tickformat="~g",
        ),
        xaxis3=axis(anchor="y3", visible=False, range=[0, 1.001]),
        yaxis3=axis(anchor="x3", domain=[0.85, 1], type="category"),
    )
    labels = [f"{day + 1:,.0f}" for day in run.days]
    return Chart(
        "Press Play, or drag through the days",
        with_frames(spec, frames, labels, 0, "Day ", play=True),
        lambda: _rows(scenario, run),
    )
