"""Inside AIR and ASP."""

from collections.abc import Mapping

import numpy as np

from poicore.scenario import Scenario
from poicore.studies.anatomy import Matryoshka, Payments
from poicore.ui import escape
from poicore.ui.figures.base import SHARE_AXIS, Chart, axis, dots, figure, line, numbers
from poicore.ui.figures.paths import path_key, path_styles, stacked_flows
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour
from poicore.wording import distinct, number, percent

_STAGES = ("Travel cost", "After tier one", "After tier two")


def rounds_chart(scenario: Scenario, found: Matryoshka, own_round: bool) -> Chart:
    """One box for each round, inside the box of the round before."""
    styles, boxes = path_styles(scenario), []
    for count, step in enumerate(found.rounds, 1):
        name, colour = styles[step.path]
        detail = f"{percent(step.split)} stop and keep ×{step.own:.2f}"
        if not own_round or count == len(scenario.paths) - 1:
            detail += f"; the rest ×{step.rest:.2f}"
        if step.case == 1:
            detail = f"Fixed: ×{step.own:.3f} here or costlier; else ×{step.rest:.3f}"
        boxes.append((colour, f"<b>Round {count}, Case {step.case}: {name}</b><br>{detail}"))
    name, colour = styles[found.innermost[0]]
    others = len(found.innermost) - 1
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
            for count, step in enumerate(found.rounds, 1)
        ],
    )


def riders_chart(scenario: Scenario, found: Matryoshka) -> Chart:
    masses = found.outcome.flow_by_type
    present = [i for i in found.utilities.argsort() if masses[i].sum() > 0]
    names = distinct(scenario.type_names)
    labels = [f"{escape.plotly(names[i], 22)} ({number(found.utilities[i])})" for i in present]
    shares = masses[present] / masses[present].sum(axis=1, keepdims=True)
    spec = figure(
        [stacked_flows(scenario, labels, shares, sideways=True)],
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
                scenario.type_names, found.utilities, masses.tolist(), strict=True
            )
            for path, mass in zip(scenario.path_names, row, strict=True)
        ],
    )


def tiers_chart(scenario: Scenario, found: Payments) -> Chart:
    stages = np.cumsum([found.costs, found.first_tier, found.second_tier], axis=0).T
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


def transfers_chart(scenario: Scenario, found: Payments) -> Chart:
    outcome = found.found.typical
    assert outcome is not None
    names, colours = zip(*path_styles(scenario), ("<b>The operator</b>", NEUTRAL), strict=True)
    received = [*(-outcome.flow * outcome.charge).tolist(), outcome.balance]
    reach = 1.7 * max(*map(abs, received), 0.01)
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": names,
        "x": numbers(received),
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
    shares = np.array(
        [
            [p.share(o) for o in (p.found.worst, p.found.typical, p.found.best)]
            for p in settings.values()
        ]
    )
    colour, rows = mechanism_colour("asp"), range(len(settings))
    traces = [
        line("", span, [row] * 3, faded(colour, 0.4), width=8, showlegend=False, hoverinfo="skip")
        for row, span in enumerate(shares)
    ]
    ends = {"Worst": "triangle-left", "Typical": "circle", "Best": "triangle-right"}
    traces += [
        dots(name, column, rows, colour, symbol, hovertemplate="%{x:.1%}")
        for (name, symbol), column in zip(ends.items(), shares.T, strict=True)
    ]
    spec = figure(
        traces,
        axis(
            "Welfare, as a share of the optimum",
            tickformat=".0%",
            range=[float(np.fmin.reduce([0, *shares.ravel()])) - 0.02, 1.03],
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
            for (name, p), span in zip(settings.items(), shares.tolist(), strict=True)
        ],
    )
