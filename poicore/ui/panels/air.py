"""How AIR works, on the sidebar's scenario."""

import streamlit as st

from poicore.scenario import Scenario
from poicore.studies.anatomy import Matryoshka, matryoshka
from poicore.ui import widgets
from poicore.ui.figures.anatomy import riders_chart, rounds_chart
from poicore.wording import distinct, number, percent


def draw(scenario: Scenario) -> None:
    st.markdown(
        "**AIR (adaptive information restriction) makes a crowded path less attractive by "
        "showing its drivers less.** Each round sets the most valued path that is left against "
        "all the others, like nested dolls. In Case 2, each side keeps a fraction of the "
        "information equal to the other side's share of drivers. If one type is large enough to "
        "tip the flow, Case 1 fixes the fractions near ½ and ends the rounds."
    )
    both = st.toggle(
        "Show the own-round reading beside it",
        key="own_round",
        persist_state="session",
        help="Algorithm 2 multiplies a path's fractions over all rounds. The paper's prose fits a "
        "reading in which each path gets only its own round's.",
    )
    if both:
        for column, own_round in zip(st.columns(2), (False, True), strict=True):
            with column:
                st.subheader(
                    "Own round only" if own_round else "As printed: the product", anchor=False
                )
                _reading(scenario, own_round, side_by_side=False)
    else:
        _reading(scenario, own_round=False, side_by_side=True)


def _reading(scenario: Scenario, own_round: bool, side_by_side: bool) -> None:
    found, suffix = matryoshka(scenario, own_round), "-own-round" if own_round else ""
    if found is None:
        st.error("No flow passed the equilibrium check, so none is shown.")
        return
    left, right = st.columns(2) if side_by_side else (st.container(), st.container())
    with left:
        widgets.chart(rounds_chart(scenario, found, own_round), f"air-rounds{suffix}")
    with right:
        widgets.chart(riders_chart(scenario, found), f"air-riders{suffix}")
    left, right = st.columns(2) if side_by_side else (st.container(), st.container())
    with left:
        _numbers(scenario, found)
    with right:
        _formulas(found, own_round)


def _numbers(scenario: Scenario, found: Matryoshka) -> None:
    names, outcome = distinct(scenario.path_names), found.outcome
    order = [*(step.path for step in found.rounds), *found.innermost]
    widgets.table(
        ["Path <i>j</i>", "Cost", "Drivers <i>x<sub>j</sub></i>", "Access <i>γ<sub>j</sub></i>"],
        [
            [
                names[j],
                number(scenario.paths[j].cost),
                percent(outcome.flow[j], 1),
                percent(outcome.access[j], 1),
            ]
            for j in order
        ],
    )


def _formulas(found: Matryoshka, own_round: bool) -> None:
    st.markdown(
        f"Drivers receive **{percent(found.delivered_share)}** of the optimum. Types sort "
        "themselves: those who value information most take the costlier paths, which give more "
        "access."
    )
    st.markdown(r"The share that stops in round $\lambda$, and the access that it leads to:")
    access = (
        r"\gamma_j = 1 - p_j"
        if own_round
        else r"\gamma_j = (1 - p_j) \prod_{\lambda < j} p_\lambda"
    )
    st.latex(rf"p_\lambda = \frac{{x_\lambda}}{{\sum_{{t \ge \lambda}} x_t}} \qquad {access}")
    st.markdown(
        r"Case 1 uses $\tfrac12 \pm (c_\lambda - c_\psi) / 2U(1)$ instead, where $c$ is cost, "
        r"$\psi$ is the cheapest later path, and $U(1)$ is what path $\lambda$ yields when "
        "everyone takes it."
    )
