"""The home page's figures: flows, welfare, and both as one parameter varies."""

import numpy as np

from poicore.arrays import Floats
from poicore.files.export import Rows
from poicore.mechanisms import mechanism
from poicore.results import ratio
from poicore.studies.comparison import Benchmark, Comparison
from poicore.studies.one_parameter import Series
from poicore.ui.figures.base import (
    SHARE_AXIS,
    Chart,
    Spec,
    axis,
    colour_key,
    cursor,
    figure,
    key_height,
    line,
    numbers,
    path_key,
    path_styles,
    stacked_flows,
    with_frames,
)
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour, mechanism_label
from poicore.wording import BENCHMARKS, number, percent

_MARKS = {"Problem II": "†", "beyond the paper": "‡"}
MARKS_EXPLAINED = "† The paper's Problem II. ‡ Beyond the paper."
# Room enough for the usual labels. If Plotly has to widen a margin, it draws everything again.
_MARGIN = {"l": 76, "r": 56, "t": 48, "b": 60}


def _labels(comparison: Comparison, space: str = "<br>") -> list[str]:
    rules = map(mechanism, comparison.exact)
    return [
        *(rule.label.replace(" ", space) + _MARKS.get(rule.origin, "") for rule in rules),
        "Optimum",
    ]


def _groups(comparison: Comparison) -> Spec:
    crowded = len(comparison.exact) > 3
    return axis(
        type="category",
        tickfont={"size": 12 if crowded else 15},
        autotickangles=[0, 90],
        range=[-0.5, len(comparison.exact) + 0.5],
        categoryarray=_labels(comparison),
    )


def _flows(comparison: Comparison) -> Floats:
    """A row for each mechanism, empty if it failed, and then the optimum."""
    best, outcomes = comparison.optimum.flow, comparison.outcomes
    return np.array(
        [
            *(
                outcomes[name].flow if name in outcomes else best * np.nan
                for name in comparison.exact
            ),
            best,
        ]
    )


def _shares(comparison: Comparison, measure: str, benchmark: Benchmark) -> Floats:
    values = [getattr(comparison.outcomes.get(name), measure, np.nan) for name in comparison.exact]
    return ratio(np.array([*values, comparison.optimum.welfare]), comparison.benchmark(benchmark))


def _rows(comparison: Comparison, benchmark: Benchmark) -> Rows:
    names = [*map(mechanism_label, comparison.exact), "Optimum"]
    shares = zip(
        _shares(comparison, "welfare", benchmark),
        _shares(comparison, "delivered", benchmark),
        strict=True,
    )
    return [
        {
            "mechanism": name,
            f"welfare_over_{benchmark}": welfare,
            f"delivered_over_{benchmark}": delivered,
        }
        for name, (welfare, delivered) in zip(names, shares, strict=True)
    ]


def flows_chart(comparison: Comparison, height: int = 335) -> Chart:
    scenario, flows = comparison.scenario, _flows(comparison)
    spec = figure(
        [stacked_flows(scenario, _labels(comparison), flows)],
        _groups(comparison),
        axis("Share of drivers", **SHARE_AXIS),
        height,
        **path_key(scenario, right=10),
    )
    return Chart(
        "Where drivers go",
        spec,
        lambda: [
            {"mechanism": row["mechanism"], "path": path, "flow": share}
            for row, flow in zip(_rows(comparison, "optimum"), flows.tolist(), strict=True)
            for path, share in zip(scenario.path_names, flow, strict=True)
        ],
    )


def welfare_chart(comparison: Comparison, benchmark: Benchmark, height: int = 335) -> Chart:
    """Each bar is as high as welfare: solid up to what is delivered, and hatched above."""
    labels, colours = _labels(comparison), [*map(mechanism_colour, comparison.exact), NEUTRAL]
    welfare, delivered = (
        _shares(comparison, measure, benchmark) for measure in ("welfare", "delivered")
    )
    withheld = welfare - delivered
    hover = [
        f"Welfare {percent(w, 1)}<br>Delivered {percent(d, 1)}"
        for w, d in zip(welfare, delivered, strict=True)
    ]
    bar = {"type": "bar", "x": labels, "hovertext": hover, "hoverinfo": "text", "showlegend": False}
    hatch = {"shape": "/", "size": 8, "solidity": 0.25, "fillmode": "overlay"}
    tops = [
        f"<b>{percent(d)}</b>" + (f"<br>{percent(w)} in all" if w - d >= 0.005 else "")
        for w, d in zip(welfare, delivered, strict=True)
    ]
    for at, name in enumerate(comparison.exact):
        tops[at] = "not<br>solved" if name in comparison.failures else tops[at]
    traces: list[Spec] = [
        {
            **bar,
            "y": numbers(withheld),
            "base": numbers(delivered),
            "marker": {
                "color": [faded(c, 0.12) for c in colours],
                "pattern": {**hatch, "fgcolor": colours},
                "line": {"color": colours, "width": 1.5},
            },
        },
        {**bar, "y": numbers(delivered), "marker": {"color": colours}},
        {
            **bar,
            "type": "scatter",
            "mode": "text",
            "y": numbers(np.fmax(welfare, 0)),
            "text": tops,
            "textposition": "top center",
            "textfont": {"size": 15 if len(labels) < 5 else 12},
            "cliponaxis": False,
        },
    ]
    key = colour_key([], text="■ Delivered to drivers    ▨ Gathered but withheld")
    guarantees = [
        (rule.guarantee, rule.label, mechanism_colour(name))
        for name in ("air", "asp")
        for rule in [mechanism(name)]
    ]
    span = [
        1.15 * float(np.fmin.reduce([0, *delivered])),
        1.2 * float(np.fmax.reduce([1, *welfare])),
    ]
    spec = figure(
        traces,
        _groups(comparison),
        axis(f"Share of {BENCHMARKS[benchmark]}", tickformat=".0%", range=span),
        height,
        margin=_MARGIN,
        shapes=[
            {
                "type": "line",
                "xref": "paper",
                "x0": 0,
                "x1": 1,
                "y0": at,
                "y1": at,
                "line": {"color": colour, "dash": "dash", "width": 2},
            }
            for at, _, colour in guarantees
        ],
        annotations=[key]
        + [
            {
                "xref": "paper",
                "x": 1,
                "xanchor": "left",
                "y": at,
                "text": f"{sign} {label}",
                "showarrow": False,
            }
            for (at, label, _), sign in zip(guarantees, "¼½", strict=True)
        ],
    )
    return Chart(
        "Welfare: what the PoIs are worth, less travel", spec, lambda: _rows(comparison, benchmark)
    )


def series_chart(series: Series, benchmark: Benchmark) -> Chart:
    """Ratios above and flows below, under one slider."""
    widest = max(series.comparisons, key=lambda found: len(found.scenario.paths)).scenario
    names, labels = list(series.comparisons[0].exact), _labels(series.comparisons[0], " ")
    welfare, delivered = (
        np.array([_shares(found, measure, benchmark) for found in series.comparisons])
        for measure in ("welfare", "delivered")
    )
    hover: Spec = {"hovertemplate": "%{y:.0%}", "showlegend": False}
    traces = []
    for at, name in enumerate(names):
        colour = mechanism_colour(name)
        traces.append(line(labels[at], series.values, delivered[:, at], colour, **hover))
        if (welfare[:, at] - delivered[:, at] > 1e-6).any():
            traces.append(
                line(
                    f"{labels[at]} with withheld",
                    series.values,
                    welfare[:, at],
                    colour,
                    "dot",
                    **hover,
                )
            )
    span = [
        float(np.fmin.reduce([0, *delivered.ravel()])),
        1.05 * float(np.fmax.reduce([1, *welfare.ravel()])),
    ]

    frames = []
    for value, found, shares in zip(series.values, series.comparisons, delivered, strict=True):
        bars = stacked_flows(widest, labels, _flows(found), sideways=True, xaxis="x2", yaxis="y2")
        readout = {
            "type": "scatter",
            "mode": "text",
            "x": [1.005] * len(labels),
            "y": labels,
            "xaxis": "x2",
            "yaxis": "y2",
            "text": [f"<b>{percent(share)}</b>" for share in shares],
            "textposition": "middle right",
            "cliponaxis": False,
            "showlegend": False,
            "hoverinfo": "skip",
        }
        frames.append([cursor(value, *span), bars, readout])
    lines = colour_key(
        list(zip(labels, map(mechanism_colour, names), strict=False)), "━", xshift=-86
    )
    lines["text"] += "<br>Solid: delivered. Dotted: with what is withheld."
    paths = colour_key(path_styles(widest), xshift=-86, yshift=2)
    upper, lower = 200, 30 * len(labels)
    inner = upper + 60 + key_height(paths) + lower
    spec = figure(
        traces,
        axis(series.label),
        axis(
            f"Share of {BENCHMARKS[benchmark]}",
            tickformat=".0%",
            range=span,
            domain=[1 - upper / inner, 1],
        ),
        key_height(lines) + inner + 125,
        annotations=[lines, {**paths, "y": lower / inner}],
        margin={**_MARGIN, "l": 96, "t": key_height(lines), "b": 125},
        xaxis2=axis(
            "Where drivers go, and the share delivered",
            anchor="y2",
            showticklabels=False,
            range=[0, 1.011],
        ),
        yaxis2=axis(
            domain=[0, lower / inner],
            type="category",
            categoryarray=labels,
            range=[len(labels) - 0.5, -0.5],
        ),
    )
    return Chart(
        f"Drag to change the {series.label.lower()}",
        with_frames(
            spec,
            frames,
            [number(value) for value in series.values],
            series.current,
            f"{series.label}: ",
        ),
        lambda: [
            {series.label: value, **row, "path": path, "flow": share}
            for value, found in zip(series.values, series.comparisons, strict=True)
            for row, flow in zip(_rows(found, benchmark), _flows(found).tolist(), strict=True)
            for path, share in zip(found.scenario.path_names, flow, strict=True)
        ],
    )
