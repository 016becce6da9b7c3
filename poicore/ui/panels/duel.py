"""The two-path game, on two paths of the sidebar's scenario."""

import streamlit as st

from poicore.scenario import Scenario
from poicore.studies import duel
from poicore.ui import escape, widgets
from poicore.ui.figures.duel import g_chart, utility_chart
from poicore.wording import distinct, number


def draw(scenario: Scenario) -> None:
    names = distinct(scenario.path_names)
    by_cost = sorted(range(len(names)), key=lambda j: -scenario.paths[j].cost)
    first, second = by_cost[0], by_cost[-1]
    if len(names) > 2:
        with st.container(horizontal=True):
            first = st.selectbox(
                "Keep only this path", by_cost, format_func=names.__getitem__, width=260
            )
            second = st.selectbox(
                "and this one",
                [j for j in by_cost[::-1] if j != first],
                format_func=names.__getitem__,
                width=260,
            )
    game = duel.pair(scenario, first, second)
    costly, cheap = game.paths
    st.markdown(
        f"A share $x$ of drivers takes **{escape.markdown(costly.name) or 'path 1'}**, which "
        f"costs $c_1$ = {number(costly.cost - cheap.cost)} more. Each thin line is a type; the "
        "bold one is the largest."
    )
    left, right = st.columns(2)
    with left:
        widgets.chart(g_chart(game), "two-paths-air")
        st.markdown(
            r"A type whose information is worth $u(x)$ gains $G(x) = (1 - 2x)\,u(x)$ in access "
            "on the costlier path, and takes it while that is above $c_1$. An equilibrium is "
            "**stable** if drivers drift back to it after a small push."
        )
    with right:
        if costly.cost == cheap.cost:
            st.info(
                "The two costs are equal, so ASP charges nothing and every flow is an equilibrium."
            )
            return
        tolls = duel.tolls(game)
        widgets.chart(utility_chart(game, tolls), "two-paths-asp")
        st.markdown(
            r"A charge $\tau$ sends $x = \tau / c_1$ to the costlier path. Between $x_L$ and "
            r"$x_H$ every type's utility covers the charge, and $\tau$ is feasible if its flow "
            f"lies there. Here the feasible charges are **0 to {number(tolls.feasible_up_to)}**, "
            rf"and the best is $\tau^*$ = **{number(tolls.taus[tolls.best])}**."
        )
