"""How AIR works, on the sidebar's scenario."""

import streamlit as st

from poicore.formatting import number, percent, unique_labels
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.studies.mechanisms.air_rounds import AirRounds, solve_air_rounds
from poicore.ui import escape, widgets
from poicore.ui.charts import display
from poicore.ui.charts.base import SHARE_AXIS, Chart, axis, figure, line
from poicore.ui.charts.path_flows import path_key, path_styles, stacked_flows
from poicore.ui.palette import faded


def draw(draft: Draft) -> None:
    st.markdown(
        "**AIR (adaptive information restriction) makes a crowded path less attractive by "
        "showing its drivers less.** Each round sets the most valued path that is left against "
        "all the others, like nested dolls. Usually each side keeps a fraction of the "
        "information equal to the other side's share of drivers: the paper calls this Case 2. If "
        "one type is large enough to tip the flow, the fractions are fixed near ½ and the rounds "
        "end: that is Case 1. A round's shares are of the drivers and PoIs that are left."
    )
    both = st.toggle(
        "Compare with another reading of the paper, in which only a path's own round counts",
        key="own_round",
        persist_state="session",
        help="Algorithm 2 multiplies a path's fractions over all rounds. The paper's prose fits a "
        "reading in which each path gets only its own round's.",
    )
    if both:
        for column, own_round in zip(st.columns(2), (False, True), strict=True):
            with column:
                st.subheader(
                    "The own-round reading" if own_round else "As printed: the product",
                    anchor=False,
                )
                _reading(draft, own_round, side_by_side=False)
    else:
        _reading(draft, own_round=False, side_by_side=True)


def _reading(draft: Draft, own_round: bool, side_by_side: bool) -> None:
    scenario, caption = draft.scenario, display.scenario_caption(draft, "typical")
    nest, suffix = solve_air_rounds(scenario, own_round), "-own-round" if own_round else ""
    if nest is None:
        st.error("No flow passed the equilibrium check, so none is shown.")
        return
    left, right = st.columns(2) if side_by_side else (st.container(), st.container())
    with left:
        display.show_chart(rounds_chart(scenario, nest, own_round), f"air-rounds{suffix}", caption)
    with right:
        display.show_chart(riders_chart(scenario, nest), f"air-riders{suffix}", caption)
    left, right = st.columns(2) if side_by_side else (st.container(), st.container())
    with left:
        _numbers(scenario, nest)
    with right:
        _formulas(nest, own_round)


def _numbers(scenario: Scenario, nest: AirRounds) -> None:
    names, outcome = unique_labels(scenario.path_names), nest.outcome
    order = [*(step.path for step in nest.rounds), *nest.innermost]
    widgets.show_table(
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


def _formulas(nest: AirRounds, own_round: bool) -> None:
    st.markdown(
        f"Drivers receive **{percent(nest.delivered_share)}** of the optimum. Types sort "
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


def rounds_chart(scenario: Scenario, nest: AirRounds, own_round: bool) -> Chart:
    """One box for each round, inside the box of the round before."""
    styles, boxes = path_styles(scenario), []
    for count, step in enumerate(nest.rounds, 1):
        name, colour = styles[step.path]
        detail = f"{percent(step.split)} take it, and see {percent(step.own)}"
        if not own_round or count == len(scenario.paths) - 1:
            detail += f"; the rest divide {percent(step.rest)}"
        if step.case == 1:
            detail = (
                f"Fixed: {percent(step.own, 1)} seen here or at a higher cost; "
                f"else {percent(step.rest, 1)}"
            )
        boxes.append((colour, f"<b>Round {count}, Case {step.case}: {name}</b><br>{detail}"))
    name, colour = styles[nest.innermost[0]]
    others = len(nest.innermost) - 1
    boxes.append(
        (colour, f"<b>Left inside: {name}</b>" + (f" and {others} more" if others else ""))
    )

    depth, traces, notes = len(boxes), [], []
    inset = min(0.025, 0.12 / depth)
    for level, (colour, text) in enumerate(boxes):
        left, top, bottom = level * inset, -level, -depth - 0.14 * (depth - level - 2)
        x, y = [left, 1 - left / 2, 1 - left / 2, left, left], [top, top, bottom, bottom, top]
        traces.append(
            line(
                "",
                x,
                y,
                colour,
                fill="toself",
                fillcolor=faded(colour, 0.05),
                hoverinfo="skip",
                showlegend=False,
            )
        )
        notes.append(
            {
                "x": left,
                "y": top,
                "xanchor": "left",
                "yanchor": "top",
                "xshift": 6,
                "yshift": -2,
                "align": "left",
                "text": text,
                "showarrow": False,
            }
        )
    spec = figure(
        traces,
        axis(visible=False, range=[-0.01, 1.01]),
        axis(visible=False, range=[-1.14 * depth + 0.2, 0.08]),
        30 + 54 * depth,
        annotations=notes,
        margin={"l": 0, "r": 0, "t": 28, "b": 0},
    )
    return Chart(
        "The rounds, one inside another",
        spec,
        lambda: [
            {
                "round": count,
                "path": scenario.paths[step.path].name,
                "case": step.case,
                "share_that_stops": step.split,
                "own_fraction": step.own,
                "rest_fraction": step.rest,
            }
            for count, step in enumerate(nest.rounds, 1)
        ],
    )


def riders_chart(scenario: Scenario, nest: AirRounds) -> Chart:
    masses = nest.outcome.flow_by_type
    present = [i for i in nest.utilities.argsort() if masses[i].sum() > 0]
    names = unique_labels(scenario.type_names)
    labels = [f"{escape.plotly(names[i], 22)} ({number(nest.utilities[i])})" for i in present]
    choices = masses[present] / masses[present].sum(axis=1, keepdims=True)
    spec = figure(
        [stacked_flows(scenario, labels, choices, sideways=True)],
        axis("Share of the type", **SHARE_AXIS),
        axis("Type (value of full access)", type="category"),
        max(300, 170 + 32 * len(present)),
        **path_key(scenario, left=150),
    )
    return Chart(
        "Who rides where",
        spec,
        lambda: [
            {"type": kind, "utility": float(utility), "path": path, "mass": mass}
            for kind, utility, row in zip(
                scenario.type_names, nest.utilities, masses.tolist(), strict=True
            )
            for path, mass in zip(scenario.path_names, row, strict=True)
        ],
    )
