"""The home page's chart of each mechanism's welfare, as a share of the benchmark."""

import math

from poicore.formatting import BENCHMARK_NAMES, percent
from poicore.mechanisms import mechanism
from poicore.studies.comparison import Benchmark, Comparison
from poicore.ui.charts.base import MARGIN, Chart, Spec, axis, figure, rounded_list, text_labels
from poicore.ui.charts.legend import legend_annotation
from poicore.ui.home.chart_columns import (
    CHART_HEIGHT,
    PINNED_BAR,
    bar_placement,
    column_axis,
    column_font,
    column_labels,
    highlight_shapes,
    match_pinned_columns,
)
from poicore.ui.home.csv_rows import ratio_rows
from poicore.ui.home.welfare_labels import MIN_PLOTTED_RATIO, BarLabel, WelfareBar, label_bars
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour

LINE_HEIGHT_SHARE = 0.1  # the height of a line of text, as a part of the range of the bars
_AXIS_STEPS_PER_UNIT = 20  # the axis ends on a multiple of 5%, so it seldom moves during a drag

_TITLE = "Welfare: what the PoIs are worth, less travel"
_LEGEND = (
    "■ Delivered to drivers   ▨ Gathered but withheld<br>"
    "╍ Li and Duan's promise: ¼ of the optimum (AIR), ½ (ASP)"
)
_BAR_TRACE: Spec = {"type": "bar", "hoverinfo": "text", "showlegend": False}


def welfare_chart(
    comparison: Comparison,
    benchmark: Benchmark,
    pinned: Comparison | None = None,
    highlighted: str | None = None,
) -> Chart:
    """Return a bar for each mechanism and the optimum, as high as its welfare.

    A bar is solid up to what is delivered, and hatched above. What a pinned result delivered
    stands beside it as a thin bar. `highlighted` names a column to point out.
    """
    placement = bar_placement(pinned)
    bars = _build_bars(comparison, benchmark, placement)
    traces = _bar_traces(bars, placement)
    heights = [bar.welfare for bar in bars] + [bar.delivered for bar in bars]
    if pinned:
        pinned_columns, pinned_heights = _pinned_bars(comparison, pinned, benchmark)
        traces.append(_pinned_trace(pinned_columns, pinned_heights, bars))
        heights += pinned_heights

    low, high = _range_of_bars(heights)
    line_height = LINE_HEIGHT_SHARE * (high - low)
    top_labels, inner_labels = label_bars(bars, line_height)
    traces.append(_top_labels_trace(top_labels))
    axis_top = _top_of_axis(high, top_labels, line_height)

    spec = figure(
        traces,
        x=column_axis(column_labels(comparison)),
        y=_ratio_axis(benchmark, low, axis_top),
        height=CHART_HEIGHT,
        margin={**MARGIN, "r": 10},
        shapes=highlight_shapes(comparison, highlighted) + _promise_lines(bars),
        annotations=_annotations(comparison, benchmark, inner_labels),
    )
    return Chart(_TITLE, spec, rows=lambda: ratio_rows(comparison, benchmark))


def _build_bars(comparison: Comparison, benchmark: Benchmark, placement: Spec) -> list[WelfareBar]:
    """Return a bar for each mechanism, and then the optimum's."""
    welfare_ratios, delivered_ratios = comparison.ratios(benchmark)
    welfare = welfare_ratios.tolist()
    delivered = delivered_ratios.tolist()
    optimum_ratio = welfare[-1]
    bars = []
    for column, name in enumerate([*comparison.names, "optimum"]):
        bar = WelfareBar(
            centre=column + placement["offset"] + placement["width"] / 2,
            colour=NEUTRAL if name == "optimum" else mechanism_colour(name),
            welfare=welfare[column],
            delivered=delivered[column],
            promise=_promised_ratio(name, optimum_ratio),
            failed=name in comparison.failures,
        )
        bars.append(bar)
    return bars


def _promised_ratio(name: str, optimum_ratio: float) -> float:
    """Return the least share of the benchmark that the paper guarantees a column; NaN for none.

    A guarantee is a part of the optimum, and `optimum_ratio` is the optimum over the benchmark.
    """
    guarantee = None if name == "optimum" else mechanism(name).guarantee
    if guarantee and optimum_ratio > 0:
        return guarantee * optimum_ratio
    return math.nan


def _bar_traces(bars: list[WelfareBar], placement: Spec) -> list[Spec]:
    """Return a trace of the bars' hatched parts, and one of their solid parts."""
    colours = [bar.colour for bar in bars]
    delivered = rounded_list([bar.delivered for bar in bars])
    withheld = rounded_list([bar.welfare - bar.delivered for bar in bars])
    hover_texts = [
        f"Welfare {percent(bar.welfare, 1)}<br>Delivered {percent(bar.delivered, 1)}"
        for bar in bars
    ]
    hatching = {
        "color": [faded(colour, 0.12) for colour in colours],
        "pattern": {"shape": "/", "solidity": 0.25, "fillmode": "overlay", "fgcolor": colours},
        "line": {"color": colours, "width": 1.5},
    }
    common = {**_BAR_TRACE, **placement, "x": list(range(len(bars))), "hovertext": hover_texts}
    return [
        {**common, "y": withheld, "base": delivered, "marker": hatching},
        {**common, "y": delivered, "marker": {"color": colours}},
    ]


def _pinned_bars(
    comparison: Comparison, pinned: Comparison, benchmark: Benchmark
) -> tuple[list[int], list[float]]:
    """Return the columns that the pinned result has too, and the share that it delivered in each.

    The shares are NaN while the current result's are undefined.
    """
    columns, pinned_rows = match_pinned_columns(comparison, pinned)
    if comparison.benchmark_value(benchmark) > 0:
        _, delivered = pinned.ratios(benchmark)
        return columns, list(delivered[pinned_rows])
    return columns, [math.nan for _ in columns]


def _pinned_trace(columns: list[int], heights: list[float], bars: list[WelfareBar]) -> Spec:
    """Return a trace of thin bars in these columns, coloured like the bars beside them."""
    return {
        **_BAR_TRACE,
        **PINNED_BAR,
        "x": columns,
        "y": rounded_list(heights),
        "hovertext": [f"Pinned: delivered {percent(height, 1)}" for height in heights],
        "marker": {"color": [bars[column].colour for column in columns]},
    }


def _top_labels_trace(labels: list[BarLabel]) -> Spec:
    return text_labels(
        x=[label.x for label in labels],
        y=rounded_list([label.bottom for label in labels]),
        texts=[label.text for label in labels],
        position="top center",
        textfont=column_font(len(labels)),
    )


def _range_of_bars(heights: list[float]) -> tuple[float, float]:
    """Return the range from 0 to 1, widened in steps to hold the bars, down to the cut-off."""
    defined = [height for height in heights if not math.isnan(height)]
    lowest = min([0, *defined])
    highest = max([1, *defined])
    rounded_down = -_round_up_to_step(-lowest)
    return max(rounded_down, MIN_PLOTTED_RATIO), _round_up_to_step(highest)


def _top_of_axis(top_of_bars: float, top_labels: list[BarLabel], line_height: float) -> float:
    """Return a top for the y axis that leaves room above the bars and above all their labels."""
    top = top_of_bars + 1.5 * line_height
    for label in top_labels:
        lines_with_padding = 1.3 + label.text.count("<br>")
        top = max(top, label.bottom + lines_with_padding * line_height)
    return _round_up_to_step(top)


def _round_up_to_step(ratio: float) -> float:
    """Round up to a step of the axis, unless the ratio is past a step by mere rounding error."""
    return math.ceil(_AXIS_STEPS_PER_UNIT * ratio - 1e-6) / _AXIS_STEPS_PER_UNIT


def _ratio_axis(benchmark: Benchmark, bottom: float, top: float) -> Spec:
    title = f"Share of {BENCHMARK_NAMES[benchmark]}"
    return axis(title, tickformat=".0%", range=[bottom, top], nticks=4, showgrid=False)


def _promise_lines(bars: list[WelfareBar]) -> list[Spec]:
    """Return a dashed line across each column whose mechanism has a guarantee, at that height."""
    shapes = []
    for column, bar in enumerate(bars):
        if not math.isnan(bar.promise):
            style = {"color": "#777777", "dash": "6px,4px", "width": 3}
            ends = {"x0": column - 0.47, "x1": column + 0.47, "y0": bar.promise, "y1": bar.promise}
            shapes.append({"type": "line", "name": "promise", "line": style, **ends})
    return shapes


def _annotations(
    comparison: Comparison, benchmark: Benchmark, inner_labels: list[BarLabel]
) -> list[Spec]:
    """Return the legend, the labels inside the bars, and a notice if the shares are undefined."""
    annotations = [legend_annotation(_LEGEND)]  # browser/sketch.js expects it first
    annotations += [_label_on_white(label) for label in inner_labels]
    if not comparison.benchmark_value(benchmark) > 0:
        notice = f"Shares are undefined: {BENCHMARK_NAMES[benchmark]} is not above 0"
        middle = len(comparison.names) / 2
        annotations.append(_label_on_white(BarLabel(x=middle, bottom=0.5, text=notice)))
    return annotations


def _label_on_white(label: BarLabel) -> Spec:
    """Return the label as an annotation in dark text on white, which reads over any bar."""
    return {
        "x": label.x,
        "y": label.bottom,
        "yanchor": "bottom",
        "text": f'<span style="color:#111111">{label.text}</span>',
        "bgcolor": "#FFFFFF",
        "borderpad": 0,
        "showarrow": False,
    }
