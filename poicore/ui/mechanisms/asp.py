"""The ASP tab: ASP's story on the sidebar's scenario, with its settings and formulas beneath."""

from collections.abc import Mapping
from functools import lru_cache

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.files.csv_export import Rows
from poicore.formatting import number, percent
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.studies.mechanisms import asp_payments
from poicore.studies.mechanisms.asp_payments import Payments
from poicore.ui import result_cache, widgets
from poicore.ui.charts import display
from poicore.ui.mechanisms import step_through
from poicore.ui.mechanisms.asp_charts import welfare_ranges_chart
from poicore.ui.mechanisms.asp_steps import asp_steps
from poicore.ui.tables import csv_button, show_table

# The labels of the three choices of thresholds.
_PAPERS = "The paper's"
_TUNED = "Tuned for the worst case"
_BY_HAND = "By hand"


def draw(draft: Draft) -> None:
    """Draw the tab: the story under the chosen thresholds, and then the folds."""
    scenario = draft.scenario
    st.markdown(
        "**ASP** stands for adaptive side payments. Under ASP, a map app charges the drivers on "
        "some paths and pays the drivers on others."
    )
    story = st.container()  # filled last, because the first fold holds its settings
    with st.expander("Try other charges", key="asp_settings", on_change="rerun") as fold:
        payments_by_label, chosen_label = _draw_threshold_controls(scenario)
        if fold.open:
            _draw_comparison(draft, payments_by_label)
    payments = payments_by_label[chosen_label]
    with st.expander("The formulas"):
        _draw_formulas(len(scenario.paths))
        st.caption("The CSV file has each path's cost before ASP, and after each tier.")
        csv_button(lambda: _csv_rows(scenario, payments), "asp-tiers")
    with story:
        _draw_story(scenario, payments)
        if chosen_label != _PAPERS:
            st.caption("These steps use the settings chosen below, in place of the paper's.")


def _draw_story(scenario: Scenario, payments: Payments) -> None:
    outcome = payments.equilibria.typical
    if outcome is None:
        st.error(widgets.not_solved_sentence("asp", str(payments.equilibria.error)))
        return
    comparison = result_cache.solve_scenario(scenario, ("none",), "typical")
    step_through.draw(asp_steps(payments, outcome, comparison), "asp")


@lru_cache(maxsize=16)
def _tuned_payments(scenario: Scenario) -> Payments:
    """Solve the tuned ASP, with a cache: every move of a slider would repeat its search."""
    return asp_payments.solve_with_tuned_thresholds(scenario)


def _draw_threshold_controls(scenario: Scenario) -> tuple[dict[str, Payments], str]:
    """Draw the choice of thresholds, and the sliders that set them by hand.

    Returns the payments under every choice by its label, and the label that is chosen.
    """
    paper_payments = asp_payments.solve_with_paper_thresholds(scenario)
    payments_by_label = {_PAPERS: paper_payments, _TUNED: _tuned_payments(scenario)}
    st.markdown(
        "The app has two settings. A path's drivers are paid if its cost, after the swap, is above "
        "a **threshold**. The drivers on all other paths pay at least the **smallest charge**. "
        "The steps above follow the settings that you choose here."
    )
    choice_column, theta_column, tau_column = st.columns([3, 2, 2])
    highest_cost = asp_payments.descending_costs(scenario)[0]
    if highest_cost > 0:
        _reset_sliders_if_costs_changed(scenario, paper_payments)
        theta = _draw_slider(theta_column, "Threshold (θ)", name="theta", limit=highest_cost)
        max_tau = asp_payments.max_tau(scenario, theta)
        tau = _draw_slider(tau_column, "Smallest charge (τ)", name="tau", limit=max_tau)
        payments_by_label[_BY_HAND] = asp_payments.solve_with_thresholds(scenario, theta, tau)
    else:
        st.info("All paths cost the same, so ASP charges nothing and there is nothing to set.")
    with choice_column:
        options = {label: label for label in payments_by_label}
        chosen_label = widgets.choice("Settings", "thresholds", options, wrap=True)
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


def _draw_comparison(draft: Draft, payments_by_label: Mapping[str, Payments]) -> None:
    """Draw the welfare that each choice of thresholds reaches, as a chart and as a table."""
    caption = display.scenario_caption(draft, "every", "optimum")
    display.show_chart(welfare_ranges_chart(payments_by_label), "asp-ranges", caption)
    rows = []
    for label, payments in payments_by_label.items():
        thresholds = [number(payments.theta), number(payments.tau), str(payments.omega)]
        shares = [percent(share) for share in payments.welfare_shares]
        rows.append([label, *thresholds, *shares])
    settings = ["Settings", "Threshold", "Smallest charge", "Paths that are paid"]
    show_table([*settings, "Worst welfare", "Typical welfare", "Best welfare"], rows)
    st.caption(
        "At an equilibrium, no driver gains by switching path. ASP can have many of them. The "
        "tuned settings give the worst equilibrium as much welfare as they can."
    )


def _draw_formulas(path_count: int) -> None:
    """Draw ASP's formulas, which are simpler on two paths than on more."""
    if path_count == 2:
        st.markdown(
            r"""
With two paths, the app swaps no costs. Write $c_1$ for the extra cost of the costlier path. A
charge $\tau$ on the cheaper path sends this share $x$ of drivers to the costlier one:

$$
x = \tau / c_1
$$

Write $u_i(x)$ for what the PoIs found are worth to drivers of type $i$. The paper chooses the $x$
that gives the most welfare, among those at which no type loses:

$$
u_i(x) \ge c_1 x
$$
"""
        )
        return
    st.markdown(
        r"""
**Tier one.** Number the paths from the highest weight to the lowest, and sort the costs so that
$C_1 \ge C_2 \ge \dots$ The app charges or pays the drivers on path $j$ so that it costs $C_j$.
These payments add up to 0 over the paths. But some paths have more drivers than others, so the app
can gain or lose money.

**Tier two.** The first $\omega$ paths are paid, and they are those that cost more than the
threshold $\theta$. On each later path $j$, a driver pays $d_j$. If a share $x_j$ of drivers takes
that path, the app collects $\Gamma$ in all:

$$
d_j = \tau + C_{\omega+1} - C_j \qquad \Gamma = \sum_{j > \omega} x_j d_j
$$

The app pays all of that out again. A driver on one of the first $\omega$ paths, path $i$, receives:

$$
r_i = \frac{C_i \, \Gamma}{x_i \sum_{l \le \omega} C_l}
$$

The paper's theorem pays just one path, so $\omega = 1$. Its smallest charge is:

$$
\tau = \max(0, (C_1 + C_3)/2 - C_2)
$$
"""
    )


def _csv_rows(scenario: Scenario, payments: Payments) -> Rows:
    """A row for each path, with what it costs a driver before ASP and after each tier."""
    rows = []
    for j, name in enumerate(scenario.path_names):
        rows.append(
            {
                "path": name,
                "Travel cost": float(payments.costs[j]),
                "After tier one": float(payments.swapped_costs[j]),
                "After tier two": float(payments.final_costs[j]),
            }
        )
    return rows
