"""The two-path game, on two paths of the sidebar's scenario."""

import numpy as np
import streamlit as st

from poicore.arrays import Floats
from poicore.formatting import number, unique_labels
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.studies.mechanisms import two_paths
from poicore.ui import escape
from poicore.ui.charts import display
from poicore.ui.charts.animation import with_frames
from poicore.ui.charts.base import SHARE_AXIS, Chart, Spec, axis, dots, figure, line
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour


def draw(draft: Draft) -> None:
    scenario, caption = draft.scenario, display.scenario_caption(draft)
    names = unique_labels(scenario.path_names)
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
    game = two_paths.pair(scenario, first, second)
    costly, cheap = game.paths
    st.markdown(
        f"A share $x$ of drivers takes **{escape.markdown(costly.name) or 'path 1'}**, which "
        f"costs $c_1$ = {number(costly.cost - cheap.cost)} more. Each thin line is a type; the "
        "bold one is the largest."
    )
    left, right = st.columns(2)
    with left:
        display.show_chart(g_chart(game), "two-paths-air", caption)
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
        tolls = two_paths.tolls(game)
        display.show_chart(utility_chart(game, tolls), "two-paths-asp", caption)
        st.markdown(
            r"A charge $\tau$ sends $x = \tau / c_1$ to the costlier path. Between $x_L$ and "
            r"$x_H$ every type's utility covers the charge, and $\tau$ is feasible if its flow "
            f"lies there. Here the feasible charges are **0 to {number(tolls.feasible_up_to)}**, "
            rf"and the best is $\tau^*$ = **{number(tolls.taus[tolls.best])}**."
        )


def _type_lines(game: Scenario, curves: Floats, legend: str, colour: str) -> list[Spec]:
    """One line a type, the largest type's in bold, under a single legend entry."""
    largest = int(np.argmax([kind.share for kind in game.types]))
    return [
        line(
            legend,
            two_paths.FLOWS,
            curve.round(3),
            colour if i == largest else faded(colour, 0.45),
            width=3.5 if i == largest else 1.5,
            showlegend=i == largest,
            hovertext=escape.plotly(name),
            hoverinfo="text+x+y",
        )
        for i, (name, curve) in enumerate(zip(unique_labels(game.type_names), curves, strict=True))
    ]


def _flow_axis() -> Spec:
    return axis("Share on the costlier path, x", **SHARE_AXIS)


def _curve_rows(game: Scenario, curves: Floats, series: str) -> list[dict[str, object]]:
    return [
        {"series": f"{series}: {name}", "x": float(x), "y": float(y)}
        for name, curve in zip(game.type_names, curves, strict=True)
        for x, y in zip(two_paths.FLOWS, curve, strict=True)
    ]


def g_chart(game: Scenario) -> Chart:
    curves, (crossings, own), colour = (
        two_paths.g_curves(game),
        two_paths.crossings(game),
        mechanism_colour("air"),
    )
    largest, frames = int(np.argmax([kind.share for kind in game.types])), []
    for crossing in crossings:
        frame = [
            line("Extra cost c₁", [0, 1], [crossing.cost] * 2, mechanism_colour("none"), width=2)
        ]
        for stable, name, symbol in (
            (True, "Stable equilibrium", "circle"),
            (False, "Not stable", "circle-open"),
        ):
            flows = [point.flow for point in crossing.points if point.stable == stable]
            frame.append(
                dots(
                    name,
                    flows or [np.nan],
                    [crossing.cost] * max(len(flows), 1),
                    mechanism_colour("marginal-pay"),
                    symbol,
                    hovertemplate="%{x:.1%}",
                )
            )
        if any(other.fixed for other in crossings):
            frame.append(
                line(
                    "Gain under fixed fractions",
                    two_paths.FLOWS,
                    crossing.pulls[largest] * (1 if crossing.fixed else np.nan),
                    NEUTRAL,
                    "dot",
                )
            )
        frames.append(frame)
    top = 1.05 * crossings[-1].cost or 1
    spec = figure(
        _type_lines(game, curves, "Gain G(x), by type", colour),
        _flow_axis(),
        axis("Gain from the costlier path", range=[-0.1 * top, top]),
        440,
    )
    labels = [number(c.cost) + (" (fixed)" if c.fixed else "") for c in crossings]
    return Chart(
        "AIR: where the gain meets the cost",
        with_frames(spec, frames, labels, own, "Extra cost c₁: "),
        lambda: (
            _curve_rows(game, curves, "G")
            + [
                {
                    "series": f"{'stable' if point.stable else 'not stable'} equilibrium",
                    "x": point.flow,
                    "y": crossing.cost,
                }
                for crossing in crossings
                for point in crossing.points
            ]
        ),
    )


def utility_chart(game: Scenario, tolls: two_paths.Tolls) -> Chart:
    curves, colour = two_paths.utility_curves(game), mechanism_colour("asp")
    cost, best = tolls.taus[-1], tolls.taus[tolls.best]
    top = 1.08 * max(float(curves.max()), cost)
    # A cost far below the utilities would lie flat along a linear axis.
    y, foot = axis("Utility, and the charge τ", range=[-0.03 * top, top]), 0.0
    if top > 5 * cost:
        foot = cost / 20
        span = np.log10([foot, 1.2 * top]).tolist()
        y = axis("Utility and charge (log scale)", type="log", range=span, dtick=1, tickformat="~g")
    feasible = np.linspace(0, tolls.feasible_up_to, 41)
    still = [
        *_type_lines(game, curves, "Utility, by type", colour),
        line(
            "Feasible τ = c₁x",
            feasible / cost,
            feasible,
            faded(NEUTRAL, 0.55),
            width=7,
        ),
        dots("Best charge τ*", [best / cost], [best], mechanism_colour("marginal-pay"), "star"),
    ]
    frames = [
        [
            line(
                "Willing range",
                [low, high],
                [tau, tau],
                mechanism_colour("none"),
                width=2,
                mode="lines+markers+text",
                text=["x<sub>L</sub>", "x<sub>H</sub>"],
                textposition=["top right", "top left"],
                cliponaxis=False,
            ),
            line("Flow at τ", [flow, flow], [foot, top], NEUTRAL, "dash", 2),
        ]
        for tau, flow, low, high in zip(tolls.taus, tolls.flows, tolls.low, tolls.high, strict=True)
    ]
    labels = [
        f"{number(tau)}, "
        + (f"welfare {number(welfare)}" if tau <= tolls.feasible_up_to else "not feasible")
        for tau, welfare in zip(tolls.taus, tolls.welfare, strict=True)
    ]
    spec = figure(still, _flow_axis(), y, 440)
    return Chart(
        "ASP: which charges leave everyone willing",
        with_frames(spec, frames, labels, tolls.best, "τ: "),
        lambda: (
            _curve_rows(game, curves, "utility")
            + [
                {"series": series, "x": float(x), "y": float(tau)}
                for series, xs in (
                    ("flow at tau", tolls.flows),
                    ("x_L", tolls.low),
                    ("x_H", tolls.high),
                )
                for x, tau in zip(xs, tolls.taus, strict=True)
            ]
        ),
    )
