"""The home page's chart of what each mechanism delivers at every stop of one slider."""

import numpy as np

from poicore.arrays import Floats
from poicore.files.csv_export import Rows
from poicore.formatting import BENCHMARK_NAMES
from poicore.sandbox.sliders import Slider
from poicore.studies.comparison import Benchmark
from poicore.ui import escape
from poicore.ui.charts.base import MARGIN, Chart, Spec, axis, figure, line
from poicore.ui.charts.legend import colour_legend_text, legend_annotation, legend_height
from poicore.ui.frame_renderer import ComparisonsByStop
from poicore.ui.home.chart_columns import column_labels
from poicore.ui.home.csv_rows import flow_rows
from poicore.ui.home.welfare_labels import MIN_PLOTTED_RATIO
from poicore.ui.palette import NEUTRAL, mechanism_colour

_CURVE_OPTIONS: Spec = {"hovertemplate": "%{y:.0%}", "showlegend": False, "mode": "lines+markers"}
_MIN_WITHHELD_RATIO = 1e-6  # a mechanism that never withholds more gets no dotted curve
_MAX_AXIS_TITLE_LENGTH = 60


def what_if_chart(slider: Slider, comparisons: ComparisonsByStop, benchmark: Benchmark) -> Chart:
    """Return a curve for each mechanism of its share of the benchmark, over the slider's stops."""
    first = next(iter(comparisons.values()))
    labels = column_labels(first, space=" ")[:-1]  # the optimum gets no curve
    styles = list(zip(labels, map(mechanism_colour, first.names), strict=True))
    ratios_by_stop = [comparison.ratios(benchmark) for comparison in comparisons.values()]
    welfare, delivered = np.stack(ratios_by_stop, axis=2)  # each is (mechanisms + 1, stops)

    legend = colour_legend_text(styles, symbol="━")
    legend += "<br>Solid: delivered. Dotted: with what is withheld."
    x_title = escape.plotly(_slider_title(slider), _MAX_AXIS_TITLE_LENGTH)
    y_title = f"Share of {BENCHMARK_NAMES[benchmark]}"
    spec = figure(
        _curves(list(comparisons), styles, welfare, delivered),
        x=axis(x_title, nticks=8),
        y=axis(y_title, tickformat=".0%", range=_y_range(welfare, delivered), nticks=5),
        annotations=[legend_annotation(legend)],
        margin={**MARGIN, "t": legend_height(legend), "b": 80},
    )
    return Chart(
        "Every stop of the slider that you last touched",
        spec,
        rows=lambda: _csv_rows(slider, comparisons, benchmark),
    )


def cursor_shape(value: float) -> Spec:
    """Return the vertical line that marks the slider's value on the chart."""
    ends = {"x0": value, "x1": value, "yref": "paper", "y0": 0, "y1": 1}
    return {"type": "line", "line": {"color": NEUTRAL, "width": 2}, **ends}


def _curves(
    stops: list[float], styles: list[tuple[str, str]], welfare: Floats, delivered: Floats
) -> list[Spec]:
    """Return each mechanism's solid curve of what it delivers and, if it withholds, a dotted one.

    `styles` has each mechanism's label and colour. The arrays have its ratios in the same row.
    """
    curves = []
    for row, (label, colour) in enumerate(styles):
        curves.append(line(label, stops, delivered[row], colour, **_CURVE_OPTIONS))
        withheld = welfare[row] - delivered[row]
        if (withheld > _MIN_WITHHELD_RATIO).any():
            dotted = line(
                f"{label} in all",
                stops,
                welfare[row],
                colour,
                dash="dot",
                width=2,
                **_CURVE_OPTIONS,
            )
            curves.append(dotted)
    return curves


def _y_range(welfare: Floats, delivered: Floats) -> list[float]:
    """Return the range from 0 to 1, widened for any ratio outside it, with room at the ends."""
    ratios = np.ravel([welfare, delivered])
    lowest = float(np.fmin.reduce([0, *ratios]))  # fmin and fmax pass over NaN
    highest = float(np.fmax.reduce([1, *ratios]))
    return [max(1.15 * lowest, MIN_PLOTTED_RATIO), 1.05 * highest]


def _slider_title(slider: Slider) -> str:
    """Say what the slider sets. The label of a share or a cost is only a type's or path's name."""
    if slider.key.startswith("share"):
        return f"Share of {slider.label} (%)"
    if slider.key.startswith("cost"):
        return f"Cost of {slider.label}"
    return slider.label


def _csv_rows(slider: Slider, comparisons: ComparisonsByStop, benchmark: Benchmark) -> Rows:
    """Return the flows and ratios at every stop, with the stop in the first column."""
    title = _slider_title(slider)
    rows = []
    for stop, comparison in comparisons.items():
        for row in flow_rows(comparison, benchmark):
            rows.append({title: stop, **row})
    return rows
