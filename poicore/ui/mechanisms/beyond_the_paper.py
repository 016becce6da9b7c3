"""The two mechanisms from beyond the paper, on the sidebar's scenario."""

import streamlit as st

from poicore.formatting import number, percent, unique_labels
from poicore.scenario import Scenario
from poicore.ui import result_cache, widgets

_RULES = {
    "marginal-pay": (
        "**Marginal pay** gives each driver that worth, and charges everyone the average to "
        "fund it. The budget always balances, and the equilibria are exactly the optima. A type "
        "that cares little for PoIs can end up below zero.",
        r"t_j = \sum_l x_l v_l - v_j",
        "Net charge <i>t<sub>j</sub></i>",
    ),
    "marginal-access": (
        "**Marginal access** uses no money. The path where a driver is worth most gets full "
        "access, and the others get less in proportion. Like any rule that only limits access, "
        "it has no worst-case guarantee.",
        r"\gamma_j = v_j \,/\, \max_l v_l",
        "Access <i>γ<sub>j</sub></i>",
    ),
}


def draw(scenario: Scenario) -> None:
    st.markdown(
        "**Both rules start from what one more driver on a path is worth to everyone.** For "
        "path $j$ that is $v_j = a_j U_j'(x_j)$: its utility weight $a_j$, times the PoIs that "
        "one more driver adds when a share $x_j$ is already there."
    )
    comparison = result_cache.comparison(scenario, tuple(_RULES), "typical")
    widgets.show_failures(comparison)
    for column, (name, (words, formula, heading)) in zip(
        st.columns(2), _RULES.items(), strict=True
    ):
        with column:
            st.markdown(words)
            st.latex(formula)
            if outcome := comparison.outcomes.get(name):
                terms = (
                    map(number, outcome.charge)
                    if name == "marginal-pay"
                    else map(percent, outcome.access)
                )
                rows = zip(
                    unique_labels(scenario.path_names),
                    map(percent, outcome.flow),
                    terms,
                    strict=True,
                )
                widgets.show_table(["Path", "Drivers <i>x<sub>j</sub></i>", heading], list(rows))
                kept = percent(comparison.ratio_of(outcome.delivered))
                st.markdown(f"It delivers **{kept}** of the optimum.")
