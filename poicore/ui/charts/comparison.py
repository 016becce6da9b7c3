"""Mechanisms side by side: flows and welfare."""

import numpy as np

from poicore.files.export import Rows
from poicore.mechanisms import mechanism
from poicore.studies.comparison import Benchmark, Comparison
from poicore.ui.charts.base import (
    MARGIN,
    SHARE_AXIS,
    Chart,
    Spec,
    axis,
    figure,
    numbers,
    share_range,
    texts,
)
from poicore.ui.charts.paths import colour_key, path_key, stacked_flows
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour, mechanism_label
from poicore.wording import BENCHMARKS, percent

_MARKS = {"Problem II": "†", "beyond the paper": "‡"}
MARKS_EXPLAINED = "† The paper's Problem II, tuned for its worst equilibrium. ‡ Beyond the paper."
_GUARANTEES = {"air": "¼", "asp": "½"}


def short_labels(comparison: Comparison, space: str = "<br>") -> list[str]:
    rules = map(mechanism, comparison.names)
    labels = [rule.label.replace(" ", space) + _MARKS.get(rule.origin, "") for rule in rules]
    return [*labels, "Optimum"]


def ratio_rows(comparison: Comparison, benchmark: Benchmark) -> Rows:
    header = "mechanism", f"welfare_over_{benchmark}", f"delivered_over_{benchmark}"
    names = [*map(mechanism_label, comparison.names), "Optimum"]
    return [
        dict(zip(header, row, strict=True))
        for row in zip(names, *comparison.shares(benchmark), strict=True)
    ]


def flow_rows(comparison: Comparison, benchmark: Benchmark = "optimum") -> Rows:
    return [
        {**row, "path": path, "flow": share}
        for row, flow in zip(ratio_rows(comparison, benchmark), comparison.flows(), strict=True)
        for path, share in zip(comparison.scenario.path_names, flow, strict=True)
    ]


def _groups(labels: list[str]) -> Spec:
    return axis(
        type="category",
        categoryarray=labels,
        range=[-0.5, len(labels) - 0.5],
        tickfont={"size": 15 if len(labels) < 5 else 12},
        autotickangles=[0, 90],
    )


def flows_chart(comparison: Comparison, height: int = 335) -> Chart:
    labels = short_labels(comparison)
    spec = figure(
        [stacked_flows(comparison.scenario, labels, comparison.flows())],
        _groups(labels),
        axis("Share of drivers", **SHARE_AXIS),
        height,
        **path_key(comparison.scenario, right=10),
    )
    return Chart("Where drivers go", spec, lambda: flow_rows(comparison))


def _delivered_tag(at: int, welfare: float, delivered: float) -> Spec:
    """At the top of a bar's solid part, on whichever side has more room."""
    above = welfare > 2 * delivered
    ink = "#111111" if above else "#FFFFFF"
    return {
        "x": at,
        "y": delivered,
        "yanchor": "bottom" if above else "top",
        "text": f'<span style="color:{ink}"><b>{percent(delivered)}</b></span>',
        "bgcolor": "#FFFFFF" if above else "rgba(0,0,0,0)",
        "showarrow": False,
    }


def _guarantees() -> tuple[list[Spec], list[Spec]]:
    """Lines at the paper's prices of anarchy, and their labels."""
    lines, labels = [], []
    for name, fraction in _GUARANTEES.items():
        at, text = mechanism(name).guarantee, f"{fraction} {mechanism(name).label}"
        style = {"color": mechanism_colour(name), "dash": "dash", "width": 2}
        lines.append(
            {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": at, "y1": at, "line": style}
        )
        labels.append(
            {"xref": "paper", "x": 1, "xanchor": "left", "y": at, "text": text, "showarrow": False}
        )
    return lines, labels


def welfare_chart(
    comparison: Comparison, benchmark: Benchmark, height: int = 335, guarantees: bool = True
) -> Chart:
    """Each bar is as high as welfare: solid up to what is delivered, and hatched above."""
    labels = short_labels(comparison)
    colours = [*map(mechanism_colour, comparison.names), NEUTRAL]
    welfare, delivered = comparison.shares(benchmark)
    pairs = list(zip(welfare, delivered, strict=True))
    hover = [f"Welfare {percent(w, 1)}<br>Delivered {percent(d, 1)}" for w, d in pairs]
    tops = [
        "not<br>solved" if name in comparison.failures else f"<b>{percent(pair[0])}</b>"
        for name, pair in zip([*comparison.names, "optimum"], pairs, strict=True)
    ]
    bar = {"type": "bar", "x": labels, "hovertext": hover, "hoverinfo": "text", "showlegend": False}
    hatched = {
        "color": [faded(colour, 0.12) for colour in colours],
        "pattern": {"shape": "/", "solidity": 0.25, "fillmode": "overlay", "fgcolor": colours},
        "line": {"color": colours, "width": 1.5},
    }
    font = {"size": 15 if len(labels) < 5 else 12}
    traces: list[Spec] = [
        {**bar, "y": numbers(welfare - delivered), "base": numbers(delivered), "marker": hatched},
        {**bar, "y": numbers(delivered), "marker": {"color": colours}},
        texts(labels, numbers(np.fmax(welfare, 0) + 0.015), tops, "top center", textfont=font),
    ]
    key = colour_key([], text="■ Delivered to drivers    ▨ Gathered but withheld")
    lines, notes = _guarantees() if guarantees else ([], [])
    notes += [_delivered_tag(at, w, d) for at, (w, d) in enumerate(pairs) if w - d >= 0.005]
    shares = axis(
        f"Share of {BENCHMARKS[benchmark]}",
        tickformat=".0%",
        range=share_range(pairs, 1.12),
        nticks=4,
    )
    spec = figure(
        traces,
        _groups(labels),
        shares,
        height,
        margin=MARGIN,
        shapes=lines,
        annotations=[key, *notes],
    )
    title = "Welfare: what the PoIs are worth, less travel"
    return Chart(title, spec, lambda: ratio_rows(comparison, benchmark))
