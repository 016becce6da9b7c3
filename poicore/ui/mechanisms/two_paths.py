"""The Two paths tab: the paper's two-path game, on two paths of the sidebar's scenario."""

import streamlit as st

from poicore.formatting import number, unique_labels
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.studies.mechanisms import two_paths
from poicore.ui import escape
from poicore.ui.charts import display
from poicore.ui.mechanisms import animation
from poicore.ui.mechanisms.two_paths_charts import air_gain_chart, asp_charge_chart


def draw(draft: Draft) -> None:
    """Draw the tab: a choice of two paths, then AIR's figure and ASP's side by side."""
    first, second = _choose_two_paths(draft.scenario)
    scenario = two_paths.keep_two_paths(draft.scenario, first, second)
    costly, cheap = scenario.paths
    costly_label, cheap_label = _labels_costlier_first(draft.scenario, first, second)
    extra_cost = f"costs {number(costly.cost - cheap.cost)} more than"
    if costly.cost == cheap.cost:
        extra_cost = "counts as the costlier path, although it costs the same as"
    st.markdown(
        f"The paper begins with a choice between just two paths. Here **{costly_label}** "
        f"{extra_cost} **{cheap_label}**. Both charts have a curve for each type of driver, and "
        "the bold curve is for the type with the most drivers."
    )
    caption = display.scenario_caption(draft)
    left, right = st.columns(2)
    with left:
        _draw_air(scenario, caption)
    with right:
        _draw_asp(scenario, caption)
    with st.expander("The formulas"):
        _draw_formulas()


def _labels_costlier_first(scenario: Scenario, first: int, second: int) -> list[str]:
    """The Markdown labels of the paths at these two indices."""
    labels = unique_labels(scenario.path_names)
    return [escape.markdown(labels[j]) for j in two_paths.costlier_first(scenario, first, second)]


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
    animation.draw(air_gain_chart(scenario), "two-paths-air", caption)
    st.markdown(
        "The curve shows what a driver gains from seeing more PoIs on the costlier path. Drivers "
        "move to that path while the gain is above the extra cost. Each dot is an equilibrium, "
        "where no driver wants to switch. An equilibrium is **stable** if drivers come back to it "
        "after a few of them have moved."
    )


def _draw_asp(scenario: Scenario, caption: str) -> None:
    """Draw and explain ASP's figure, for a scenario of two paths with the costlier first."""
    costly, cheap = scenario.paths
    if costly.cost == cheap.cost:
        st.info("The two paths cost the same, so ASP charges nothing. Drivers may take either one.")
        return
    sweep = two_paths.sweep_charges(scenario)
    animation.draw(asp_charge_chart(scenario, sweep), "two-paths-asp", caption)
    st.markdown(
        "The app charges the drivers on the cheaper path, and gives the money to the others. The "
        "thick grey curve shows the charge needed to move a share of drivers to the costlier path. "
        f"The dashed line marks the result of your charge. {_charge_limit_sentences(sweep)} The "
        f"star marks the best charge that is allowed, **{number(sweep.best_charge)}**."
    )


def _charge_limit_sentences(sweep: two_paths.ChargeSweep) -> str:
    """Say what limits the charge: that everyone has moved, or that some type would lose."""
    highest_charge = sweep.charges[-1]
    if sweep.max_feasible_charge < highest_charge:
        return (
            f"The charge must not be above {number(sweep.max_feasible_charge)}. Otherwise some "
            "drivers would pay more than the PoIs are worth to them, which the green curves show."
        )
    return (
        f"At {number(highest_charge)} every driver has moved, and nobody is left to pay. The green "
        "curves show that the PoIs are then still worth the cost to everyone."
    )


def _draw_formulas() -> None:
    """Give the paper's symbols for what the two charts show."""
    st.markdown(
        r"""
Write $x$ for the share of drivers on the costlier path, and $c_1$ for its extra cost. The value of
all the PoIs found, to one type of driver, is $u(x)$.

**AIR** shows a share $1 - x$ of the PoIs on the costlier path, and a share $x$ on the other. So
the gain is $G(x) = (1 - 2x)\,u(x)$, and a driver takes the costlier path if $G(x) > c_1$. When one
type is large enough to tip the balance by itself, AIR fixes the two shares instead. The chart then
has a dotted curve for that type's gain.

**ASP** with a charge $\tau$ sends a share $x = \tau / c_1$ of drivers to the costlier path. The
level line in the chart runs from $x_L$ to $x_H$, where $u(x) \ge \tau$ for every type. The paper
calls a charge feasible if its $x$ lies in that range. The best feasible charge is $\tau^*$.
"""
    )
