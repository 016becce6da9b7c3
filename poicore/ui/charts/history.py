"""Flows over the days of a run."""

import numpy as np

from poicore.files.export import Rows
from poicore.scenario import Scenario
from poicore.studies.dynamics import Run
from poicore.ui.charts.base import Chart, Spec, axis, figure, line
from poicore.ui.charts.paths import path_key, path_styles


def history_lines(scenario: Scenario, run: Run) -> list[Spec]:
    return [
        line(name, run.days + 1, flow, colour, hovertemplate="Day %{x}: %{y:.1%}")
        for (name, colour), flow in zip(path_styles(scenario), run.flows.T, strict=True)
    ]


def day_axis(run: Run, **options: object) -> Spec:
    return axis("Day", type="log", dtick=1, range=[0, float(np.log10(run.days[-1] + 2))], **options)


def history_rows(scenario: Scenario, run: Run) -> Rows:
    return [
        {"day": int(day) + 1, "path": name, "flow": share, "mean_regret": float(regret)}
        for day, flow, regret in zip(run.days, run.flows.tolist(), run.regrets, strict=True)
        for name, share in zip(scenario.path_names, flow, strict=True)
    ]


def history_chart(scenario: Scenario, run: Run) -> Chart:
    spec = figure(
        history_lines(scenario, run),
        day_axis(run),
        axis("Share of drivers", tickformat=".0%", range=[-0.03, 1.03]),
        380,
        **path_key(scenario),
    )
    return Chart("Where drivers go, day by day", spec, lambda: history_rows(scenario, run))
