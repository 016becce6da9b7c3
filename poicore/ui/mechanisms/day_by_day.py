"""The Day by day tab: pick a mechanism and a start, and watch drivers adapt."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from poicore.arrays import Floats
from poicore.formatting import number, percent, unique_labels
from poicore.mechanisms import CHOICES
from poicore.mechanisms.slider_rule import RuleSettings, is_slider_rule
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.studies.mechanisms import day_by_day
from poicore.studies.mechanisms.day_by_day import Run
from poicore.ui import escape, query_params, result_cache, widgets
from poicore.ui.charts import display
from poicore.ui.mechanisms import animation, scoreboard
from poicore.ui.mechanisms.day_by_day_chart import run_chart
from poicore.ui.palette import mechanism_label

_START_LABELS = {
    "even": "Spread evenly",
    "crowded": "Nearly all on the cheapest path",
    "custom": "You choose",
}


def draw(draft: Draft, mechanism_names: Sequence[str]) -> None:
    """Draw the tab: a choice among these mechanisms and of a start, and the run that follows."""
    scenario = draft.scenario
    st.markdown(
        "Each day, some drivers copy the path of others who have the same preferences and did "
        "better. Choose a mechanism and a start, and press Play to see where the drivers end up."
    )
    with st.container(horizontal=True):
        name = _choose_mechanism(mechanism_names)
        chosen_start = widgets.choice("Where drivers start", "film_start", _START_LABELS, wrap=True)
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
    animation.draw(run_chart(scenario, run, name), "day-by-day", caption)
    st.markdown(
        "The bar on top shows the day that you choose with the slider. The chart on the left shows "
        "all the days. The chart on the right shows how much the average driver would gain by "
        "switching to their best path. At an equilibrium that gain is 0. A scenario can have "
        "several equilibria, so a different start may lead to a different end."
    )
    _draw_last_day(scenario, run, name)


def _choose_mechanism(shown_names: Sequence[str]) -> str:
    """Draw a choice among the sidebar's mechanisms, lifted AIR, and any that a link has named."""
    key = query_params.session_key("mechanism")
    offered = {*shown_names, "air-lifted", st.session_state.get(key)}
    built_in = [name for name in CHOICES if name in offered]
    own_rules = [name for name in shown_names if is_slider_rule(name)]
    return widgets.mechanism_choice(key, built_in + own_rules)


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
        "Type how many drivers start on each path. A path with 0 still gets "
        f"{day_by_day.MIN_START_SHARE:.2%} of the drivers, so that there is someone to copy."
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
        st.markdown(
            f"**In the end the drivers settle**, with {share_on_busiest}. From day "
            f"{run.first_steady_day + 1:,.0f} on, they hardly move."
        )
    else:
        st.warning(
            f"**The drivers have not settled** by day {last_day:,.0f}, with {share_on_busiest}. "
            f"The average driver would still gain {number(run.regrets[-1])} by switching."
        )


def _draw_last_day(scenario: Scenario, run: Run, name: str) -> None:
    """Draw the scoreboard of the run's last day."""
    st.subheader("The last day", anchor=False)
    best_possible = result_cache.solve_scenario(scenario, ("none",), "typical").optimum.welfare
    st.html(scoreboard.table({mechanism_label(name): run.last_totals}, best_possible))
    if name == "air":
        st.button("Try lifted AIR (beyond the paper)", on_click=_choose_lifted_air, key="lift_air")
    if name == "air-lifted":
        st.markdown(
            "Lifted AIR adds the same amount to the share of PoIs that every driver sees. So "
            "drivers move from day to day just as they do under AIR."
        )


def _choose_lifted_air() -> None:
    st.session_state[query_params.session_key("mechanism")] = "air-lifted"
