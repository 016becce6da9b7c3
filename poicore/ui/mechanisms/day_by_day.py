"""The Day by day tab: pick a mechanism and a start, and watch drivers adapt."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from poicore.arrays import Floats
from poicore.formatting import number, percent, unique_labels
from poicore.mechanisms.slider_rule import RuleSettings, is_slider_rule
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.studies.mechanisms import day_by_day
from poicore.studies.mechanisms.day_by_day import Run
from poicore.ui import escape, query_params, widgets
from poicore.ui.charts import display
from poicore.ui.mechanisms.day_by_day_chart import run_chart
from poicore.ui.palette import mechanism_label

_START_LABELS = {"even": "Even", "crowded": "Nearly all on the cheapest", "custom": "Custom"}


def draw(draft: Draft, mechanism_names: Sequence[str]) -> None:
    """Draw the tab: a choice among these mechanisms and of a start, and the run that follows."""
    scenario = draft.scenario
    with st.container(horizontal=True):
        name = widgets.mechanism_choice(query_params.session_key("mechanism"), mechanism_names)
        chosen_start = widgets.choice("Start", "film_start", _START_LABELS)
    if is_slider_rule(name):
        st.markdown(RuleSettings.parse(name).sentence)

    if chosen_start == "even":
        start = day_by_day.even_start(scenario)
    elif chosen_start == "crowded":
        start = day_by_day.crowded_start(scenario)
    else:
        start = _ask_for_start(scenario)
    if not start.any():
        st.warning("Put some drivers on at least one path.")
        return

    run = day_by_day.simulate(scenario, name, start)
    _draw_ending(scenario, run)
    caption = f"{display.scenario_caption(draft)} · {mechanism_label(name)}"
    display.show_chart(run_chart(scenario, run, name), "day-by-day", caption)
    st.caption(
        "Each day, drivers copy those of their own type who do better. Regret is what a driver "
        "would gain by switching to their best path. Try AIR on the Two basins scenario: the "
        "first two starts end at different equilibria."
    )


def _ask_for_start(scenario: Scenario) -> Floats:
    """Draw a number box for each path, and return how many drivers start on each, (k,)."""
    driver_counts = []
    with st.container(horizontal=True):
        for j, label in enumerate(unique_labels(scenario.path_names)):
            count = st.number_input(
                escape.markdown(label),
                min_value=0.0,
                max_value=1e6,
                value=10.0,
                step=5.0,
                format="%g",
                key=f"start{j}",
                width=150,
                persist_state="session",
            )
            driver_counts.append(count)
    st.caption(
        f"Only proportions matter. An empty path starts with {day_by_day.MIN_START_SHARE:.2%}, so "
        "that there is someone to copy."
    )
    return np.array(driver_counts)


def _draw_ending(scenario: Scenario, run: Run) -> None:
    """Say whether the run settled, and how many drivers ended on the busiest path."""
    last_day = run.days[-1] + 1  # the page counts days from 1
    final_flow = run.flows[-1]
    busiest = int(final_flow.argmax())
    busiest_label = escape.markdown(unique_labels(scenario.path_names)[busiest])
    share_on_busiest = f"{percent(final_flow[busiest])} on {busiest_label}"
    if run.settled:
        st.markdown(f"**Drivers settle** by day {last_day:,.0f}, with {share_on_busiest}.")
    else:
        st.warning(
            f"**This run has not settled** by day {last_day:,.0f}. It stands at "
            f"{share_on_busiest}, with an average regret of {number(run.regrets[-1])}."
        )
