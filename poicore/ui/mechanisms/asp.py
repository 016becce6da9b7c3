"""How ASP works, on the sidebar's scenario, with thresholds to set by hand."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.formatting import number, percent
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.studies.mechanisms import asp_payments
from poicore.studies.mechanisms.asp_payments import Payments
from poicore.ui import widgets
from poicore.ui.charts import display
from poicore.ui.charts.base import Chart, axis, dots, figure, line, rounded_list
from poicore.ui.charts.path_flows import path_key, path_styles
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour

_tuned = lru_cache(maxsize=16)(asp_payments.by_tuning)


def draw(draft: Draft) -> None:
    scenario, caption = draft.scenario, display.scenario_caption(draft, "typical")
    st.markdown(
        "**ASP (adaptive side payments) moves money until all used paths cost the same.** Tier one "
        "swaps the costs around, so that the most valued path is the costliest. Tier two then "
        "charges drivers on paths cheaper than a threshold θ, at least τ each, and shares the "
        "takings among drivers on the others."
    )
    theorem = asp_payments.by_theorem(scenario)
    settings = {"The paper's": theorem, "Tuned for the worst case": _tuned(scenario)}
    pick, theta_column, tau_column = st.columns([3, 2, 2])
    if asp_payments.ladder(scenario)[0] > 0:
        settings["By hand"] = _by_hand(scenario, theorem, theta_column, tau_column)
    else:
        st.info("All costs are equal, so ASP charges nothing and every flow is an equilibrium.")
    with pick:
        shown = settings[
            widgets.choice("Thresholds shown", "thresholds", {name: name for name in settings})
        ]
    if shown.equilibria.typical is None:
        st.error(f"ASP was not solved, so no flow is shown: {shown.equilibria.error}.")
        return
    left, right = st.columns(2)
    with left:
        display.show_chart(tiers_chart(scenario, shown), "asp-tiers", caption)
    with right:
        display.show_chart(transfers_chart(scenario, shown), "asp-transfers", caption)
    st.markdown(
        f"At the typical equilibrium tier two collects **{number(shown.takings)}** a head and "
        "pays it all out. Tier one sums to 0 over paths, not over drivers, so the operator's "
        f"balance is **{number(shown.equilibria.typical.balance)}**."
    )
    display.show_chart(
        ranges_chart(settings), "asp-ranges", display.scenario_caption(draft, "every", "optimum")
    )
    left, right = st.columns([4, 3])
    with left:
        widgets.show_table(
            ["Thresholds", "θ", "τ", "Paths paid", "Worst", "Typical", "Best"],
            [
                [
                    name,
                    number(p.theta),
                    number(p.tau),
                    str(p.omega),
                    percent(p.ratio_of(p.equilibria.worst)),
                    percent(p.ratio_of(p.equilibria.typical)),
                    percent(p.ratio_of(p.equilibria.best)),
                ]
                for name, p in settings.items()
            ],
        )
    with right:
        _formulas(len(scenario.paths))


def _by_hand(
    scenario: Scenario,
    theorem: asp_payments.Payments,
    theta_column: DeltaGenerator,
    tau_column: DeltaGenerator,
) -> asp_payments.Payments:
    costs = asp_payments.ladder(scenario)
    held = st.session_state.get("by_hand", {})
    if held.get("costs") != costs:
        held = st.session_state.by_hand = {
            "costs": costs,
            "theta": theorem.theta,
            "tau": theorem.tau,
        }

    def slider(column: DeltaGenerator, label: str, name: str, top: float) -> float:
        def change(value: float) -> None:
            held[name], st.session_state.thresholds = value, "By hand"

        value, end = float(min(held[name], top)), top or 1.0
        widgets.controlled_widget(
            column.slider,
            label,
            f"{name}:{end}",
            value,
            change,
            min_value=0.0,
            max_value=end,
            step=end / 100,
            format="%.3g",
            disabled=not top,
        )
        return value

    theta = slider(theta_column, "Threshold θ: paths above it are paid", "theta", costs[0])
    tau = slider(tau_column, "Charge τ", "tau", asp_payments.rewarded_by(scenario, theta)[1])
    return asp_payments.by_hand(scenario, theta, tau)


def _formulas(paths: int) -> None:
    if paths == 2:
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


_STAGES = ("Travel cost", "After tier one", "After tier two")


def tiers_chart(scenario: Scenario, payments: Payments) -> Chart:
    stages = np.cumsum([payments.costs, payments.first_tier, payments.second_tier], axis=0).T
    traces = [
        line(
            name,
            range(3),
            costs,
            colour,
            mode="lines+markers",
            marker={"size": 10},
            hovertemplate="%{y:.4~g}",
        )
        for (name, colour), costs in zip(path_styles(scenario), stages, strict=True)
    ]
    spec = figure(
        traces,
        axis(
            tickvals=[0, 1, 2],
            ticktext=[stage.replace(" ", "<br>", 1) for stage in _STAGES],
            range=[-0.15, 2.15],
        ),
        axis("Cost to a driver"),
        360,
        **path_key(scenario),
    )
    return Chart(
        "Each path's cost through the two tiers",
        spec,
        lambda: [
            {"path": name, **dict(zip(_STAGES, costs, strict=True))}
            for name, costs in zip(scenario.path_names, stages.tolist(), strict=True)
        ],
    )


def transfers_chart(scenario: Scenario, payments: Payments) -> Chart:
    outcome = payments.equilibria.typical
    assert outcome is not None
    names, colours = zip(*path_styles(scenario), ("<b>The operator</b>", NEUTRAL), strict=True)
    received = [*(-outcome.flow * outcome.charge).tolist(), outcome.balance]
    reach = 1.7 * max(*map(abs, received), 0.01)
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": names,
        "x": rounded_list(received),
        "marker": {"color": colours},
        "text": [number(value) for value in received],
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "y+text",
    }
    spec = figure(
        [bars],
        axis("← pays · receives →", range=[-reach, reach], zeroline=True),
        axis(type="category", autorange="reversed"),
        max(360, 24 * len(names)),
    )
    return Chart(
        "Who pays whom, per head of all drivers",
        spec,
        lambda: [
            {"party": name, "receives": value}
            for name, value in zip([*scenario.path_names, "operator"], received, strict=True)
        ],
    )


def ranges_chart(settings: Mapping[str, Payments]) -> Chart:
    """From the worst equilibrium to the best, for each choice of thresholds."""
    ratios = np.array(
        [
            [p.ratio_of(o) for o in (p.equilibria.worst, p.equilibria.typical, p.equilibria.best)]
            for p in settings.values()
        ]
    )
    colour, rows = mechanism_colour("asp"), range(len(settings))
    traces = [
        line("", span, [row] * 3, faded(colour, 0.4), width=8, showlegend=False, hoverinfo="skip")
        for row, span in enumerate(ratios)
    ]
    ends = {"Worst": "triangle-left", "Typical": "circle", "Best": "triangle-right"}
    traces += [
        dots(name, column, rows, colour, symbol, hovertemplate="%{x:.1%}")
        for (name, symbol), column in zip(ends.items(), ratios.T, strict=True)
    ]
    spec = figure(
        traces,
        axis(
            "Welfare, as a share of the optimum",
            tickformat=".0%",
            range=[float(np.fmin.reduce([0, *ratios.ravel()])) - 0.02, 1.03],
        ),
        axis(
            tickvals=list(rows),
            ticktext=list(settings),
            range=[len(settings) - 0.5, -0.5],
            zeroline=False,
        ),
        220,
    )
    return Chart(
        "The range of equilibria",
        spec,
        lambda: [
            {
                "thresholds": name,
                "tau": p.tau,
                "theta": p.theta,
                **dict(zip(ends, span, strict=True)),
            }
            for (name, p), span in zip(settings.items(), ratios.tolist(), strict=True)
        ],
    )
