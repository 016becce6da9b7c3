"""The last tab: the two mechanisms from beyond the paper, on the sidebar's scenario."""

from collections.abc import Sequence

import streamlit as st

from poicore.formatting import number, percent, unique_labels
from poicore.results import Outcome
from poicore.scenario import Scenario
from poicore.studies.comparison import Comparison
from poicore.ui import result_cache, widgets
from poicore.ui.tables import show_table


def draw(scenario: Scenario) -> None:
    """Draw the tab: marginal pay and marginal access side by side, at their typical equilibria."""
    st.markdown(
        "**Both rules start from what one more driver on a path is worth to everyone.** For "
        "path $j$ that is $v_j = a_j U_j'(x_j)$: its utility weight $a_j$, times the PoIs that "
        "one more driver adds when a share $x_j$ is already there."
    )
    comparison = result_cache.solve_scenario(
        scenario, ("marginal-pay", "marginal-access"), "typical"
    )
    widgets.show_failures(comparison)
    left, right = st.columns(2)
    with left:
        _draw_marginal_pay(comparison)
    with right:
        _draw_marginal_access(comparison)


def _draw_marginal_pay(comparison: Comparison) -> None:
    st.markdown(
        "**Marginal pay** gives each driver that worth, and charges everyone the average to "
        "fund it. The budget always balances, and the equilibria are exactly the optima. A type "
        "that cares little for PoIs can end up below zero."
    )
    st.latex(r"t_j = \sum_l x_l v_l - v_j")
    if outcome := comparison.outcomes.get("marginal-pay"):
        charges = [number(charge) for charge in outcome.charge]
        _draw_outcome(comparison, outcome, "Net charge <i>t<sub>j</sub></i>", charges)


def _draw_marginal_access(comparison: Comparison) -> None:
    st.markdown(
        "**Marginal access** uses no money. The path where a driver is worth most gets full "
        "access, and the others get less in proportion. Like any rule that only limits access, "
        "it has no worst-case guarantee."
    )
    st.latex(r"\gamma_j = v_j \,/\, \max_l v_l")
    if outcome := comparison.outcomes.get("marginal-access"):
        access = [percent(fraction) for fraction in outcome.access]
        _draw_outcome(comparison, outcome, "Access <i>γ<sub>j</sub></i>", access)


def _draw_outcome(
    comparison: Comparison, outcome: Outcome, last_heading: str, last_column: Sequence[str]
) -> None:
    """Draw a table of each path's flow with one more column, and say how much is delivered."""
    labels = unique_labels(comparison.scenario.path_names)
    flows = [percent(flow) for flow in outcome.flow]
    rows = list(zip(labels, flows, last_column, strict=True))
    show_table(["Path", "Drivers <i>x<sub>j</sub></i>", last_heading], rows)
    delivered_share = comparison.ratio_of(outcome.delivered)
    st.markdown(f"It delivers **{percent(delivered_share)}** of the optimum.")
