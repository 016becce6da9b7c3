"""One parameter varies: ratios above and flows below, under one slider."""

import numpy as np

from poicore.studies.comparison import Benchmark
from poicore.studies.one_parameter import Series
from poicore.ui.charts.base import (
    MARGIN,
    Chart,
    Spec,
    axis,
    cursor,
    figure,
    line,
    share_range,
    texts,
)
from poicore.ui.charts.comparison import flow_rows, short_labels
from poicore.ui.charts.frames import with_frames
from poicore.ui.charts.paths import colour_key, key_height, path_styles, stacked_flows
from poicore.ui.palette import mechanism_colour
from poicore.wording import BENCHMARKS, number, percent

_BELOW: Spec = {"xaxis": "x2", "yaxis": "y2"}
_QUIET: Spec = {"hovertemplate": "%{y:.0%}", "showlegend": False}
_LEFT, _UPPER, _GAP, _ROW, _BOTTOM = 96, 200, 60, 30, 125  # pixels


def series_chart(series: Series, benchmark: Benchmark) -> Chart:
    steps = list(zip(series.values, series.comparisons, strict=True))
    widest = max((found.scenario for _, found in steps), key=lambda scenario: len(scenario.paths))
    labels = short_labels(series.comparisons[0], " ")
    styles = list(zip(labels, map(mechanism_colour, series.comparisons[0].names), strict=False))
    welfare, delivered = np.stack([found.shares(benchmark) for _, found in steps], axis=2)
    span = share_range([welfare, delivered], 1.05)

    curves = []
    for (label, colour), whole, kept in zip(styles, welfare, delivered, strict=False):
        curves.append(line(label, series.values, kept, colour, **_QUIET))
        if (whole - kept > 1e-6).any():
            curves.append(line(f"{label} in all", series.values, whole, colour, "dot", **_QUIET))
    frames = []
    for (value, found), shares in zip(steps, delivered.T, strict=True):
        readout = [f"<b>{percent(share)}</b>" for share in shares]
        frames.append(
            [
                cursor(value, *span),
                stacked_flows(widest, labels, found.flows(), sideways=True, **_BELOW),
                texts([1.005] * len(labels), labels, readout, "middle right", **_BELOW),
            ]
        )

    curve_key = colour_key(styles, "━", xshift=10 - _LEFT)
    curve_key["text"] += "<br>Solid: delivered. Dotted: with what is withheld."
    flow_key = colour_key(path_styles(widest), xshift=10 - _LEFT, yshift=2)
    inner = _UPPER + _GAP + key_height(flow_key) + _ROW * len(labels)
    upper, lower = [1 - _UPPER / inner, 1], [0, _ROW * len(labels) / inner]
    spec = figure(
        curves,
        axis(series.label, nticks=6),
        axis(
            f"Share of {BENCHMARKS[benchmark]}",
            tickformat=".0%",
            range=span,
            domain=upper,
            nticks=4,
        ),
        key_height(curve_key) + inner + _BOTTOM,
        annotations=[curve_key, {**flow_key, "y": lower[1]}],
        margin={**MARGIN, "l": _LEFT, "t": key_height(curve_key), "b": _BOTTOM},
        xaxis2=axis(
            "Where drivers go, and the share delivered",
            anchor="y2",
            showticklabels=False,
            range=[0, 1.011],
        ),
        yaxis2=axis(
            domain=lower, type="category", categoryarray=labels, range=[len(labels) - 0.5, -0.5]
        ),
    )
    stops = [number(value) for value in series.values]
    return Chart(
        f"Drag to change the {series.label.lower()}",
        with_frames(spec, frames, stops, series.current, f"{series.label}: "),
        lambda: [
            {series.label: value, **row}
            for value, found in steps
            for row in flow_rows(found, benchmark)
        ],
    )
