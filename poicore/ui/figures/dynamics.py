"""Drivers adapting, day by day."""

import numpy as np

from poicore.files.export import Rows
from poicore.scenario import Scenario
from poicore.studies.dynamics import Run
from poicore.ui.figures.base import Chart, Spec, axis, cursor, dots, figure, line
from poicore.ui.figures.frames import with_frames
from poicore.ui.figures.paths import path_key, path_styles, stacked_flows
from poicore.ui.palette import mechanism_colour


def _history(scenario: Scenario, run: Run) -> list[Spec]:
    return [
        line(name, run.days + 1, flow, colour, hovertemplate="Day %{x}: %{y:.1%}")
        for (name, colour), flow in zip(path_styles(scenario), run.flows.T, strict=True)
    ]


def _day_axis(run: Run, **options: object) -> Spec:
    return axis("Day", type="log", dtick=1, range=[0, float(np.log10(run.days[-1] + 2))], **options)


def _rows(scenario: Scenario, run: Run) -> Rows:
    return [
        {"day": int(day) + 1, "path": name, "flow": share, "mean_regret": float(regret)}
        for day, flow, regret in zip(run.days, run.flows.tolist(), run.regrets, strict=True)
        for name, share in zip(scenario.path_names, flow, strict=True)
    ]


def history_chart(scenario: Scenario, run: Run) -> Chart:
    spec = figure(
        _history(scenario, run),
        _day_axis(run),
        axis("Share of drivers", tickformat=".0%", range=[-0.03, 1.03]),
        380,
        **path_key(scenario),
    )
    return Chart("Where drivers go, day by day", spec, lambda: _rows(scenario, run))


def film_chart(scenario: Scenario, run: Run, name: str) -> Chart:
    """Today's flow on top; below it the flows so far, with regret beside them."""
    colour = mechanism_colour(name)
    beside: Spec = {"xaxis": "x2", "yaxis": "y2", "showlegend": False}
    regrets = np.maximum(run.regrets, max(1e-7 * run.regrets.max(), 1e-9))
    digits = np.log10(regrets)
    frames = [
        [
            cursor(day + 1, -0.03, 1.03),
            dots("Regret", [day + 1], [regret], colour, **beside) | {"y": [float(regret)]},
            stacked_flows(scenario, ["Today"], [flow], sideways=True, xaxis="x3", yaxis="y3"),
        ]
        for day, flow, regret in zip(run.days, run.flows, regrets, strict=True)
    ]
    spec = figure(
        [
            *_history(scenario, run),
            line("Regret", run.days + 1, regrets, colour, **beside) | {"y": regrets.tolist()},
        ],
        _day_axis(run, domain=[0, 0.58]),
        axis("Share of drivers", tickformat=".0%", range=[-0.03, 1.03], domain=[0, 0.8]),
        450,
        **path_key(scenario),
        xaxis2=_day_axis(run, domain=[0.66, 1], anchor="y2"),
        yaxis2=axis(
            "Average regret",
            type="log",
            anchor="x2",
            side="right",
            dtick=2,
            domain=[0, 0.8],
            range=[digits.min() - 0.5, digits.max() + 0.5],
            tickformat="~g",
        ),
        xaxis3=axis(anchor="y3", visible=False, range=[0, 1.001]),
        yaxis3=axis(anchor="x3", domain=[0.85, 1], type="category"),
    )
    labels = [f"{day + 1:,.0f}" for day in run.days]
    return Chart(
        "Press Play, or drag through the days",
        with_frames(spec, frames, labels, 0, "Day ", play=True),
        lambda: _rows(scenario, run),
    )
