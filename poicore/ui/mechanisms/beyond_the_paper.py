"""The last tab: the three mechanisms from beyond the paper, each as one step of a story."""

import streamlit as st

from poicore.scenario import Scenario
from poicore.studies.comparison import Comparison
from poicore.studies.mechanisms.air_rounds import paper_order
from poicore.ui import result_cache, widgets
from poicore.ui.mechanisms import common_steps, scoreboard, step_through
from poicore.ui.mechanisms.step_through import Paths, Step
from poicore.ui.pictures.roads import RoadColumn

_MECHANISMS = ("none", "air", "air-lifted", "marginal-access", "marginal-pay")


def draw(scenario: Scenario) -> None:
    """Draw the tab, with each mechanism that was solved at its typical equilibrium."""
    st.markdown(
        "These three mechanisms are not in the paper. The first improves AIR. The two “marginal” "
        "ones ask what one more trip adds for everyone."
    )
    comparison = result_cache.solve_scenario(scenario, _MECHANISMS, "typical")
    widgets.show_failures(comparison)
    paths = Paths(scenario, paper_order(scenario))
    steps = []
    if {"air", "air-lifted"} <= comparison.outcomes.keys():
        steps.append(common_steps.lifted_air_step(paths, comparison))
    if "marginal-access" in comparison.outcomes:
        steps.append(_marginal_access_step(paths, comparison))
    if "marginal-pay" in comparison.outcomes:
        steps.append(_marginal_pay_step(paths, comparison))
    if steps:
        step_through.draw(steps, "beyond")
    with st.expander("The formulas"):
        _draw_formulas()


def _marginal_access_step(paths: Paths, comparison: Comparison) -> Step:
    outcome = comparison.outcomes["marginal-access"]
    drivers_get = scoreboard.amount(outcome.mean_payoff, comparison.optimum.welfare)
    paragraphs = [
        "One more driver on a path finds a few new PoIs, and everyone gains from them. The app "
        "works out that gain for each path.",
        "If your path has the largest gain, you see all the PoIs found. If it has half that gain, "
        "you see half of them. Nobody pays any money.",
        f"{common_steps.welfare_sentence('Marginal access', outcome, comparison)} Drivers get "
        f"{drivers_get}. But no rule that only hides PoIs works in every scenario. If the cheapest "
        "path has no PoIs that anyone wants, all drivers may still stay on it.",
    ]
    picture = paths.picture(RoadColumn(outcome.flow, outcome.access))
    table = common_steps.scoreboard_of(comparison, "none", "marginal-access")
    heading = "Marginal access shows more PoIs to drivers whose trips help more"
    return Step("Marginal access", heading, paragraphs, picture, table)


def _marginal_pay_step(paths: Paths, comparison: Comparison) -> Step:
    outcome = comparison.outcomes["marginal-pay"]
    paragraphs = [
        "The app pays each driver what everyone gains from one more trip on that driver’s path. "
        "To raise the money, it charges all drivers the same fee. The picture shows the payment "
        "and the fee together.",
        "The best path for a driver is then also the best for everyone. So drivers always settle "
        "at the best possible welfare, and the app keeps no money.",
        f"{common_steps.welfare_sentence('Marginal pay', outcome, comparison)} "
        f"{common_steps.losers_sentence(outcome, comparison)}",
    ]
    picture = paths.picture(RoadColumn(outcome.flow, charge=outcome.charge))
    table = common_steps.scoreboard_of(comparison, "none", "marginal-pay")
    heading = "Marginal pay gives more money to drivers whose trips help more"
    return Step("Marginal pay", heading, paragraphs, picture, table)


def _draw_formulas() -> None:
    st.markdown(
        r"""
**Lifted AIR.** Under AIR, drivers on path $j$ see a share $\gamma_j$ of all the PoIs found. Lifted
AIR raises every share until the largest is 1. It has exactly the same equilibria as AIR, so it adds
no guarantee about welfare.

$$
\gamma'_j = \gamma_j + 1 - \max_l \gamma_l
$$

**What a trip adds.** A share $x_j$ of drivers takes path $j$, and finds $U_j(x_j)$ PoIs there. The
path's weight is $a_j$. So one more trip on it is worth $v_j$ to everyone:

$$
v_j = a_j U_j'(x_j)
$$

**Marginal access** shows the drivers on path $j$ this share of all the PoIs found:

$$
\gamma_j = v_j \,/\, \max_l v_l
$$

**Marginal pay** charges them $t_j$, which is the common fee minus their own payment. Drivers who
care little about PoIs can be left with a loss.

$$
t_j = \sum_l x_l v_l - v_j
$$
"""
    )
