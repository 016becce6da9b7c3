"""The AIR tab: how AIR works, on the sidebar's scenario."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.formatting import number, percent, unique_labels
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.studies.mechanisms.air_rounds import AirRounds, solve_air_rounds
from poicore.ui.charts import display
from poicore.ui.mechanisms.air_charts import rounds_chart, type_choices_chart
from poicore.ui.tables import show_table


def draw(draft: Draft) -> None:
    """Draw the tab: AIR as the paper prints it, and on request the own-round reading beside it."""
    st.markdown(
        "**AIR (adaptive information restriction) makes a crowded path less attractive by "
        "showing its drivers less.** Each round sets the most valued path that is left against "
        "all the others, like nested dolls. Usually each side keeps a fraction of the "
        "information equal to the other side's share of drivers: the paper calls this Case 2. If "
        "one type is large enough to tip the flow, the fractions are fixed near ½ and the rounds "
        "end: that is Case 1. A round's shares are of the drivers and PoIs that are left."
    )
    compare_readings = st.toggle(
        "Compare with another reading of the paper, in which only a path's own round counts",
        key="own_round",
        persist_state="session",
        help="Algorithm 2 multiplies a path's fractions over all rounds. The paper's prose fits a "
        "reading in which each path gets only its own round's.",
    )
    if not compare_readings:
        _draw_reading(draft, own_round=False, side_by_side=True)
        return
    left, right = st.columns(2)
    with left:
        st.subheader("As printed: the product", anchor=False)
        _draw_reading(draft, own_round=False, side_by_side=False)
    with right:
        st.subheader("The own-round reading", anchor=False)
        _draw_reading(draft, own_round=True, side_by_side=False)


def _draw_reading(draft: Draft, own_round: bool, side_by_side: bool) -> None:
    """Solve AIR under one reading of the paper, and draw its two charts, table and formulas."""
    scenario = draft.scenario
    air = solve_air_rounds(scenario, own_round)
    if air is None:
        st.error("No flow passed the equilibrium check, so none is shown.")
        return
    caption = display.scenario_caption(draft, "typical")
    suffix = "-own-round" if own_round else ""
    first, second = _two_containers(side_by_side)
    with first:
        display.show_chart(rounds_chart(scenario, air, own_round), f"air-rounds{suffix}", caption)
    with second:
        display.show_chart(type_choices_chart(scenario, air), f"air-riders{suffix}", caption)
    first, second = _two_containers(side_by_side)
    with first:
        _draw_path_table(scenario, air)
    with second:
        _draw_explanation(air, own_round)


def _two_containers(side_by_side: bool) -> list[DeltaGenerator]:
    """Add two containers to the page: as columns, or else one above the other."""
    if side_by_side:
        return list(st.columns(2))
    return [st.container(), st.container()]


def _draw_path_table(scenario: Scenario, air: AirRounds) -> None:
    """Draw each path's cost, flow and access, in the order of the rounds."""
    labels = unique_labels(scenario.path_names)
    header = [
        "Path <i>j</i>",
        "Cost",
        "Drivers <i>x<sub>j</sub></i>",
        "Access <i>γ<sub>j</sub></i>",
    ]
    rows = []
    for j in air.path_order:
        cost = number(scenario.paths[j].cost)
        flow = percent(air.outcome.flow[j], decimals=1)
        access = percent(air.outcome.access[j], decimals=1)
        rows.append([labels[j], cost, flow, access])
    show_table(header, rows)


def _draw_explanation(air: AirRounds, own_round: bool) -> None:
    """Say what AIR delivers, and give the formulas for access under this reading."""
    st.markdown(
        f"Drivers receive **{percent(air.delivered_share)}** of the optimum. Types sort "
        "themselves: those who value information most take the costlier paths, which give more "
        "access."
    )
    st.markdown(r"The share that stops in round $\lambda$, and the access that it leads to:")
    split_formula = r"p_\lambda = \frac{x_\lambda}{\sum_{t \ge \lambda} x_t}"
    if own_round:
        access_formula = r"\gamma_j = 1 - p_j"
    else:
        access_formula = r"\gamma_j = (1 - p_j) \prod_{\lambda < j} p_\lambda"
    st.latex(rf"{split_formula} \qquad {access_formula}")
    st.markdown(
        r"Case 1 uses $\tfrac12 \pm (c_\lambda - c_\psi) / 2U(1)$ instead, where $c$ is cost, "
        r"$\psi$ is the cheapest later path, and $U(1)$ is what path $\lambda$ yields when "
        "everyone takes it."
    )
