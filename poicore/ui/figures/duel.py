"""The paper's two-path figures, each under a slider that follows the drag."""

import numpy as np

from poicore.arrays import Floats
from poicore.scenario import Scenario
from poicore.studies import duel
from poicore.ui import escape
from poicore.ui.figures.base import SHARE_AXIS, Chart, Spec, axis, dots, figure, line
from poicore.ui.figures.frames import with_frames
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour
from poicore.wording import distinct, number


def _type_lines(game: Scenario, curves: Floats, legend: str, colour: str) -> list[Spec]:
    """One line a type, the largest type's in bold, under a single legend entry."""
    largest = int(np.argmax([kind.share for kind in game.types]))
    return [
        line(
            legend,
            duel.FLOWS,
            curve.round(3),
            colour if i == largest else faded(colour, 0.45),
            width=3.5 if i == largest else 1.5,
            showlegend=i == largest,
            hovertext=escape.plotly(name),
            hoverinfo="text+x+y",
        )
        for i, (name, curve) in enumerate(zip(distinct(game.type_names), curves, strict=True))
    ]


def _flow_axis() -> Spec:
    return axis("Share on the costlier path, x", **SHARE_AXIS)


def _curve_rows(game: Scenario, curves: Floats, series: str) -> list[dict[str, object]]:
    return [
        {"series": f"{series}: {name}", "x": float(x), "y": float(y)}
        for name, curve in zip(game.type_names, curves, strict=True)
        for x, y in zip(duel.FLOWS, curve, strict=True)
    ]


def g_chart(game: Scenario) -> Chart:
    curves, (crossings, own), colour = (
        duel.g_curves(game),
        duel.crossings(game),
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
                    duel.FLOWS,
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


def utility_chart(game: Scenario, tolls: duel.Tolls) -> Chart:
    curves, colour = duel.utility_curves(game), mechanism_colour("asp")
    cost, best = tolls.taus[-1], tolls.taus[tolls.best]
    top = 1.08 * max(float(curves.max()), cost)
    still = [
        *_type_lines(game, curves, "Utility, by type", colour),
        line(
            "Feasible τ = c₁x",
            [0, tolls.feasible_up_to / cost],
            [0, tolls.feasible_up_to],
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
            line("Flow at τ", [flow, flow], [0, top], NEUTRAL, "dash", 2),
        ]
        for tau, flow, low, high in zip(tolls.taus, tolls.flows, tolls.low, tolls.high, strict=True)
    ]
    labels = [
        f"{number(tau)}, "
        + (f"welfare {number(welfare)}" if tau <= tolls.feasible_up_to else "not feasible")
        for tau, welfare in zip(tolls.taus, tolls.welfare, strict=True)
    ]
    spec = figure(
        still, _flow_axis(), axis("Utility, and the charge τ", range=[-0.03 * top, top]), 440
    )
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
