"""The ASP tab: how ASP works on the sidebar's scenario, with thresholds to set by hand."""

from collections.abc import Mapping
from functools import lru_cache

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.formatting import number, percent
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.studies.mechanisms import asp_payments
from poicore.studies.mechanisms.asp_payments import Payments
from poicore.ui import widgets
from poicore.ui.charts import display
from poicore.ui.mechanisms.asp_charts import tiers_chart, transfers_chart, welfare_ranges_chart
from poicore.ui.tables import show_table

_BY_HAND = "By hand"  # the label of the thresholds that the sliders set


def draw(draft: Draft) -> None:
    """Draw the tab: the payments under the chosen thresholds, then all the choices compared."""
    scenario = draft.scenario
    st.markdown(
        "**ASP (adaptive side payments) moves money until all used paths cost the same.** Tier one "
        "swaps the costs around, so that the most valued path is the costliest. Tier two then "
        "charges drivers on paths cheaper than a threshold θ, at least τ each, and shares the "
        "takings among drivers on the others."
    )
    payments_by_label, chosen_label = _draw_threshold_controls(scenario)
    payments = payments_by_label[chosen_label]
    outcome = payments.equilibria.typical
    if outcome is None:
        st.error(f"ASP was not solved, so no flow is shown: {payments.equilibria.error}.")
        return

    caption = display.scenario_caption(draft, "typical")
    left, right = st.columns(2)
    with left:
        display.show_chart(tiers_chart(scenario, payments), "asp-tiers", caption)
    with right:
        display.show_chart(transfers_chart(scenario, outcome), "asp-transfers", caption)
    st.markdown(
        f"At the typical equilibrium tier two collects **{number(payments.takings)}** a head and "
        "pays it all out. Tier one sums to 0 over paths, not over drivers, so the operator's "
        f"balance is **{number(outcome.balance)}**."
    )

    ranges_caption = display.scenario_caption(draft, "every", "optimum")
    display.show_chart(welfare_ranges_chart(payments_by_label), "asp-ranges", ranges_caption)
    left, right = st.columns([4, 3])
    with left:
        _draw_thresholds_table(payments_by_label)
    with right:
        _draw_formulas(len(scenario.paths))


@lru_cache(maxsize=16)
def _tuned_payments(scenario: Scenario) -> Payments:
    """Solve the tuned ASP, with a cache: every move of a slider would repeat its search."""
    return asp_payments.solve_with_tuned_thresholds(scenario)


def _draw_threshold_controls(scenario: Scenario) -> tuple[dict[str, Payments], str]:
    """Draw the choice of thresholds, and the sliders that set them by hand.

    Returns the payments under every choice by its label, and the label that is chosen.
    """
    paper_payments = asp_payments.solve_with_paper_thresholds(scenario)
    payments_by_label = {
        "The paper's": paper_payments,
        "Tuned for the worst case": _tuned_payments(scenario),
    }
    choice_column, theta_column, tau_column = st.columns([3, 2, 2])
    highest_cost = asp_payments.descending_costs(scenario)[0]
    if highest_cost > 0:
        _reset_sliders_if_costs_changed(scenario, paper_payments)
        theta = _draw_slider(
            theta_column, "Threshold θ: paths above it are paid", name="theta", limit=highest_cost
        )
        max_tau = asp_payments.max_tau(scenario, theta)
        tau = _draw_slider(tau_column, "Charge τ", name="tau", limit=max_tau)
        payments_by_label[_BY_HAND] = asp_payments.solve_with_thresholds(scenario, theta, tau)
    else:
        st.info("All costs are equal, so ASP charges nothing and every flow is an equilibrium.")
    with choice_column:
        options = {label: label for label in payments_by_label}
        chosen_label = widgets.choice("Thresholds shown", "thresholds", options)
    return payments_by_label, chosen_label


def _reset_sliders_if_costs_changed(scenario: Scenario, paper_payments: Payments) -> None:
    """Store the paper's θ and τ as the sliders' values, unless they were set for these costs."""
    costs = asp_payments.descending_costs(scenario)
    stored = st.session_state.get("by_hand", {})
    if stored.get("costs") != costs:
        st.session_state.by_hand = {
            "costs": costs,
            "theta": paper_payments.theta,
            "tau": paper_payments.tau,
        }


def _draw_slider(column: DeltaGenerator, label: str, name: str, limit: float) -> float:
    """Draw a slider from 0 to `limit` for the stored "theta" or "tau", and return its value.

    Moving it also chooses the thresholds set by hand.
    """
    stored = st.session_state.by_hand

    def store(new_value: float) -> None:
        stored[name] = new_value
        st.session_state.thresholds = _BY_HAND

    value = float(min(stored[name], limit))
    disabled = limit == 0
    max_value = 1.0 if disabled else limit  # a slider's two ends must differ
    widgets.controlled_widget(
        column.slider,
        label,
        key=f"{name}:{max_value}",
        value=value,
        change=store,
        min_value=0.0,
        max_value=max_value,
        step=max_value / 100,
        format="%.3g",
        disabled=disabled,
    )
    return value


def _draw_thresholds_table(payments_by_label: Mapping[str, Payments]) -> None:
    """Draw each choice of thresholds, with the share of the optimum that its equilibria reach."""
    rows = []
    for label, payments in payments_by_label.items():
        thresholds = [number(payments.theta), number(payments.tau), str(payments.omega)]
        shares = [percent(share) for share in payments.welfare_shares]
        rows.append([label, *thresholds, *shares])
    show_table(["Thresholds", "θ", "τ", "Paths paid", "Worst", "Typical", "Best"], rows)


def _draw_formulas(path_count: int) -> None:
    """Draw ASP's formulas, which are simpler on two paths than on more."""
    if path_count == 2:
        st.markdown(
            "With two paths tier one does nothing, and any θ pays the costlier path. A charge "
            r"$\tau$ on the cheap path sends a share $x$ to the path that costs $c_1$ more. The "
            "paper picks the best $x$ at which each type's utility $u_i$ covers the "
            "cost:"
        )
        st.latex(r"x = \tau / c_1 \qquad u_i(x) \ge c_1 x")
        return
    st.markdown(
        r"Sort the costs $C_1 \ge C_2 \ge \dots$; the $j$-th most valued path gets $C_j$, and "
        r"carries a share $x_j$. With $\omega$ paths paid, the charge $d_j$, the takings "
        r"$\Gamma$ and the reward $r_i$ are:"
    )
    st.latex(r"d_j = \tau + C_{\omega+1} - C_j \qquad \Gamma = \sum_{j > \omega} x_j d_j")
    st.latex(r"r_i = \frac{C_i \, \Gamma}{x_i \sum_{l \le \omega} C_l}")
    st.markdown(
        r"The paper's theorem takes $\omega = 1$ and ${\tau = \max(0, (C_1 + C_3)/2 - C_2)}$."
    )
