"""The Two paths tab: the paper's two-path game, on two paths of the sidebar's scenario."""

import streamlit as st

from poicore.formatting import number, unique_labels
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.studies.mechanisms import two_paths
from poicore.ui import escape
from poicore.ui.charts import display
from poicore.ui.mechanisms.two_paths_charts import air_gain_chart, asp_charge_chart


def draw(draft: Draft) -> None:
    """Draw the tab: a choice of two paths, then AIR's figure and ASP's side by side."""
    first, second = _choose_two_paths(draft.scenario)
    scenario = two_paths.keep_two_paths(draft.scenario, first, second)
    costly, cheap = scenario.paths
    costly_label = escape.markdown(costly.name) or "path 1"
    st.markdown(
        f"A share $x$ of drivers takes **{costly_label}**, which "
        f"costs $c_1$ = {number(costly.cost - cheap.cost)} more. Each thin line is a type; the "
        "bold one is the largest."
    )
    caption = display.scenario_caption(draft)
    left, right = st.columns(2)
    with left:
        _draw_air(scenario, caption)
    with right:
        _draw_asp(scenario, caption)


def _choose_two_paths(scenario: Scenario) -> tuple[int, int]:
    """The indices of two paths: the costliest and the cheapest, until the visitor picks others.

    The choice is drawn only if there are more than two.
    """
    labels = unique_labels(scenario.path_names)
    costliest_first = sorted(range(len(labels)), key=lambda j: -scenario.paths[j].cost)
    if len(labels) == 2:
        return costliest_first[0], costliest_first[1]

    def label_of(index: int) -> str:
        return labels[index]

    with st.container(horizontal=True):
        first = st.selectbox(
            "Keep only this path", costliest_first, format_func=label_of, width=260
        )
        others_cheapest_first = [j for j in reversed(costliest_first) if j != first]
        second = st.selectbox(
            "and this one", others_cheapest_first, format_func=label_of, width=260
        )
    return first, second


def _draw_air(scenario: Scenario, caption: str) -> None:
    """Draw and explain AIR's figure, for a scenario of two paths with the costlier first."""
    display.show_chart(air_gain_chart(scenario), "two-paths-air", caption)
    st.markdown(
        r"A type whose information is worth $u(x)$ gains $G(x) = (1 - 2x)\,u(x)$ in access "
        "on the costlier path, and takes it while that is above $c_1$. An equilibrium is "
        "**stable** if drivers drift back to it after a small push."
    )


def _draw_asp(scenario: Scenario, caption: str) -> None:
    """Draw and explain ASP's figure, for a scenario of two paths with the costlier first."""
    costly, cheap = scenario.paths
    if costly.cost == cheap.cost:
        st.info("The two costs are equal, so ASP charges nothing and every flow is an equilibrium.")
        return
    sweep = two_paths.sweep_charges(scenario)
    display.show_chart(asp_charge_chart(scenario, sweep), "two-paths-asp", caption)
    st.markdown(
        r"A charge $\tau$ sends $x = \tau / c_1$ to the costlier path. Between $x_L$ and "
        r"$x_H$ every type's utility covers the charge, and $\tau$ is feasible if its flow "
        f"lies there. Here the feasible charges are **0 to {number(sweep.max_feasible_charge)}**, "
        rf"and the best is $\tau^*$ = **{number(sweep.best_charge)}**."
    )
