"""Mechanisms side by side: flows and welfare, with a pinned result beside each bar."""

import math

from poicore.files.csv_export import Rows
from poicore.formatting import BENCHMARK_NAMES, percent
from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import without_settings
from poicore.studies.comparison import Benchmark, Comparison
from poicore.ui.charts.base import (
    MARGIN,
    SHARE_AXIS,
    Chart,
    Spec,
    axis,
    figure,
    rounded_list,
    text_labels,
)
from poicore.ui.charts.path_flows import colour_key, path_key, stacked_flows
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour, mechanism_label

HEIGHT = 300
FLOOR = -0.5  # a bar that goes lower is cut off, so that the others can still be read
LINE = 0.1  # the height of a line of text, as a part of the axis
_MARKS = {"for its worst case": "†", "beyond the paper": "‡"}
MARKS_EXPLAINED = (
    "†\u00a0ASP with the charges that make its worst equilibrium best. ‡\u00a0Beyond the paper."
)
_NOW: Spec = {"width": 0.72, "offset": -0.36}
_AFTER: Spec = {"width": 0.58, "offset": -0.2}
_BEFORE: Spec = {"width": 0.17, "offset": -0.41, "opacity": 0.55}


def short_labels(comparison: Comparison, space: str = "<br>") -> list[str]:
    rules = map(mechanism, comparison.names)
    labels = [rule.label.replace(" ", space) + _MARKS.get(rule.origin, "") for rule in rules]
    return [*labels, "Optimum"]


def ratio_rows(comparison: Comparison, benchmark: Benchmark) -> Rows:
    header = "mechanism", f"welfare_over_{benchmark}", f"delivered_over_{benchmark}"
    names = [*map(mechanism_label, comparison.names), "Optimum"]
    return [
        dict(zip(header, row, strict=True))
        for row in zip(names, *comparison.ratios(benchmark), strict=True)
    ]


def flow_rows(comparison: Comparison, benchmark: Benchmark = "optimum") -> Rows:
    return [
        {**row, "path": path, "flow": share}
        for row, flow in zip(ratio_rows(comparison, benchmark), comparison.flows(), strict=True)
        for path, share in zip(comparison.scenario.path_names, flow, strict=True)
    ]


def _columns(labels: list[str]) -> Spec:
    return axis(
        tickvals=list(range(len(labels))),
        ticktext=labels,
        range=[-0.5, len(labels) - 0.5],
        tickfont={"size": 15 if len(labels) < 5 else 12},
        autotickangles=[0, 90],
        showgrid=False,
        zeroline=False,
    )


def _shared(comparison: Comparison, pinned: Comparison) -> tuple[list[int], list[int]]:
    """The columns that the pinned result has too, and its own row for each."""
    now = [*map(without_settings, comparison.names), "optimum"]
    then = [*map(without_settings, pinned.names), "optimum"]
    columns = [at for at, name in enumerate(now) if name in then]
    return columns, [then.index(now[at]) for at in columns]


def _spotlight(comparison: Comparison, name: str | None) -> list[Spec]:
    if name is None:
        return []
    at = [*comparison.names, "optimum"].index(name)
    box = {"type": "rect", "yref": "paper", "x0": at - 0.49, "x1": at + 0.49, "y0": 0, "y1": 1}
    edge = {"color": "#E69F00", "width": 3}
    return [{**box, "layer": "below", "fillcolor": faded("#E69F00", 0.18), "line": edge}]


def flows_chart(
    comparison: Comparison, pinned: Comparison | None = None, spotlight: str | None = None
) -> Chart:
    labels = short_labels(comparison)
    place = _AFTER if pinned else _NOW
    traces = [stacked_flows(comparison.scenario, range(len(labels)), comparison.flows(), **place)]
    if pinned:
        columns, rows = _shared(comparison, pinned)
        flows = pinned.flows()[rows]
        traces.append(stacked_flows(pinned.scenario, columns, flows, text=None, **_BEFORE))
    spec = figure(
        traces,
        _columns(labels),
        axis("Share of drivers", **SHARE_AXIS),
        HEIGHT,
        shapes=_spotlight(comparison, spotlight),
        **path_key(comparison.scenario, right=10),
    )
    return Chart("Where drivers go", spec, lambda: flow_rows(comparison))


def promises(comparison: Comparison, benchmark: Benchmark) -> list[float]:
    """The least that the paper promises for each bar, on the benchmark's scale; NaN for none."""
    optimum = comparison.ratio_of(comparison.optimum.welfare, benchmark)
    parts = [mechanism(name).guarantee for name in comparison.names]
    return [part * optimum if part and optimum > 0 else math.nan for part in [*parts, None]]


def _clear_of(promise: float, foot: float, height: float) -> float:
    """Where a label can stand without the promise's line running through it."""
    return promise + 0.1 * height if foot - 0.1 * height < promise < foot + height else foot


def _labels(
    welfare: float, delivered: float, promise: float, line: float
) -> tuple[tuple[float, str], tuple[float, str] | None]:
    """A bar's label above it, and one on its solid part if there is room; each with its foot."""
    if math.isnan(welfare):
        return (0, ""), None
    cut = " ▼" if delivered < FLOOR else ""
    top, text, lines = max(welfare, 0), f"<b>{percent(welfare)}</b>", 1
    inner = None
    if percent(delivered) != percent(welfare):
        foot = _clear_of(promise, delivered, line)
        if delivered >= 0 and foot + 1.2 * line <= welfare:
            inner = foot, f"<b>{percent(delivered)}</b>"
        else:
            text, lines = f"{text}<br>■ {percent(delivered)}", 2
    return (_clear_of(promise, top, lines * line), text + cut), inner


def welfare_chart(
    comparison: Comparison,
    benchmark: Benchmark,
    pinned: Comparison | None = None,
    spotlight: str | None = None,
) -> Chart:
    """Each bar is as high as welfare: solid up to what is delivered, and hatched above."""
    columns, colours = short_labels(comparison), [*map(mechanism_colour, comparison.names), NEUTRAL]
    welfare, delivered = (ratios.tolist() for ratios in comparison.ratios(benchmark))
    promised, place = promises(comparison, benchmark), _AFTER if pinned else _NOW
    middles = [at + place["offset"] + place["width"] / 2 for at in range(len(columns))]
    pairs, earlier = list(zip(welfare, delivered, strict=True)), []

    hover = [f"Welfare {percent(w, 1)}<br>Delivered {percent(d, 1)}" for w, d in pairs]
    bar = {"type": "bar", "hoverinfo": "text", "showlegend": False}
    now = {**bar, **place, "x": list(range(len(columns))), "hovertext": hover}
    hatched = {
        "color": [faded(colour, 0.12) for colour in colours],
        "pattern": {"shape": "/", "solidity": 0.25, "fillmode": "overlay", "fgcolor": colours},
        "line": {"color": colours, "width": 1.5},
    }
    withheld = rounded_list([w - d for w, d in pairs])
    traces: list[Spec] = [
        {**now, "y": withheld, "base": rounded_list(delivered), "marker": hatched},
        {**now, "y": rounded_list(delivered), "marker": {"color": colours}},
    ]
    defined = comparison.benchmark(benchmark) > 0
    if pinned:
        at, rows = _shared(comparison, pinned)
        earlier = [ratio if defined else math.nan for ratio in pinned.ratios(benchmark)[1][rows]]
        hints = [f"Pinned: delivered {percent(ratio, 1)}" for ratio in earlier]
        marker = {"color": [colours[column] for column in at]}
        traces.append(
            {
                **bar,
                **_BEFORE,
                "x": at,
                "y": rounded_list(earlier),
                "hovertext": hints,
                "marker": marker,
            }
        )

    heights = [ratio for ratio in (*welfare, *delivered, *earlier) if not math.isnan(ratio)]
    # The axis moves in steps, so that it seldom changes during a drag.
    low, high = max(-_stepped(-min([0, *heights])), FLOOR), _stepped(max([1, *heights]))
    line = LINE * (high - low)
    above, inside = zip(
        *(_labels(w, d, promise, line) for (w, d), promise in zip(pairs, promised, strict=True)),
        strict=True,
    )
    tops = [
        "not<br>solved" if name in comparison.failures else text
        for name, (_, text) in zip([*comparison.names, "optimum"], above, strict=True)
    ]
    feet, font = [foot + line / 8 for foot, _ in above], {"size": 15 if len(columns) < 5 else 12}
    traces.append(text_labels(middles, rounded_list(feet), tops, "top center", textfont=font))
    ceiling = max(
        foot + (1.3 + top.count("<br>")) * line for foot, top in zip(feet, tops, strict=True)
    )

    key = "■ Delivered to drivers   ▨ Gathered but withheld<br>╍ Li and Duan's promise: "
    key += "¼ of the optimum (AIR), ½ (ASP)"
    undefined = f"Shares are undefined: {BENCHMARK_NAMES[benchmark]} is not above 0"
    spec = figure(
        traces,
        _columns(columns),
        axis(
            f"Share of {BENCHMARK_NAMES[benchmark]}",
            tickformat=".0%",
            range=[low, _stepped(max(ceiling, high + 1.5 * line))],
            nticks=4,
            showgrid=False,
        ),
        HEIGHT,
        margin={**MARGIN, "r": 10},
        shapes=[
            *_spotlight(comparison, spotlight),
            *(_promise_line(at, y) for at, y in enumerate(promised) if not math.isnan(y)),
        ],
        annotations=[
            colour_key([], text=key),
            *(_tag(x, *label) for x, label in zip(middles, inside, strict=True) if label),
            *([] if defined else [_tag((len(columns) - 1) / 2, 0.5, undefined)]),
        ],
    )
    title = "Welfare: what the PoIs are worth, less travel"
    return Chart(title, spec, lambda: ratio_rows(comparison, benchmark))


def _stepped(ratio: float) -> float:
    return math.ceil(20 * ratio - 1e-6) / 20


def _promise_line(at: int, height: float) -> Spec:
    style = {"color": "#777777", "dash": "6px,4px", "width": 3}
    ends = {"x0": at - 0.47, "x1": at + 0.47, "y0": height, "y1": height}
    return {"type": "line", "name": "promise", "line": style, **ends}


def _tag(x: float, foot: float, text: str) -> Spec:
    return {
        "x": x,
        "y": foot,
        "yanchor": "bottom",
        "text": f'<span style="color:#111111">{text}</span>',
        "bgcolor": "#FFFFFF",
        "borderpad": 0,
        "showarrow": False,
    }
