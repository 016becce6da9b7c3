"""Day by day: pick a mechanism and a start, and watch drivers adapt."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from poicore.arrays import Floats
from poicore.scenario import Scenario
from poicore.studies import dynamics
from poicore.ui import escape, widgets
from poicore.ui.figures.dynamics import film_chart
from poicore.wording import distinct, number, percent

_STARTS = {"even": "Even", "crowded": "Nearly all on the cheapest", "custom": "Custom"}


def draw(scenario: Scenario, names: Sequence[str]) -> None:
    with st.container(horizontal=True):
        name = widgets.mechanism_choice("film_mechanism", names)
        kind = widgets.choice("Start", "film_start", _STARTS)
    starts = {
        "even": dynamics.even_start,
        "crowded": dynamics.crowded_start,
        "custom": _custom_start,
    }
    start = starts[kind](scenario)
    if not start.any():
        st.warning("Put some drivers on at least one path.")
        return
    run = dynamics.adapt(scenario, name, start)
    busiest = int(run.flows[-1].argmax())
    where = (
        f"{percent(run.flows[-1, busiest])} on "
        f"{escape.markdown(distinct(scenario.path_names)[busiest])}"
    )
    if run.settled:
        st.markdown(f"**Drivers settle** by day {run.days[-1] + 1:,.0f}, with {where}.")
    else:
        st.warning(
            f"**This run has not settled** by day {run.days[-1] + 1:,.0f}. It stands at {where}, "
            f"with an average regret of {number(run.regrets[-1])}."
        )
    widgets.chart(film_chart(scenario, run, name), "day-by-day")
    st.caption(
        "Each day, drivers copy those of their own type who do better. Regret is what a driver "
        "would gain by switching to their best path. Try AIR on the Two basins scenario: the "
        "first two starts end in different places."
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
            for j, name in enumerate(distinct(scenario.path_names))
        ]
    st.caption(
        f"Only proportions matter. An empty path starts with {dynamics.PIONEERS:.2%}, so that "
        "there is someone to copy."
    )
    return np.array(sizes)
