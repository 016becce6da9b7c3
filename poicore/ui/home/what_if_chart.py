"""The home page's chart of each mechanism's welfare at every stop of one slider."""

import threading
from collections.abc import Hashable

import numpy as np
from cachetools import LRUCache, cached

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
from poicore.ui.home.welfare_chart import MAX_PLOTTED_RATIO, MIN_PLOTTED_RATIO
from poicore.ui.palette import NEUTRAL, mechanism_colour

_TITLE = "What if? Welfare at every value of one slider"
_KEY = (
    "<br>Solid lines show welfare, and dotted lines what drivers get."
    "<br>The upright line is where the slider is now."
)
_CURVE_OPTIONS: Spec = {"hovertemplate": "%{y:.0%}", "showlegend": False}
_MIN_VISIBLE_GAP = 0.005  # a dotted curve is drawn only if it leaves its solid one by this much
_MAX_AXIS_TITLE_LENGTH = 60
_MAX_CACHED_CHARTS = 16  # few, since each keeps its results alive for its CSV


def _cache_key(slider: Slider, comparisons: ComparisonsByStop, benchmark: Benchmark) -> Hashable:
    return slider.key, tuple(comparisons.items()), benchmark


# A drag's frames ask for this chart, and then its release asks again.
@cached(LRUCache(_MAX_CACHED_CHARTS), key=_cache_key, lock=threading.Lock())
def what_if_chart(slider: Slider, comparisons: ComparisonsByStop, benchmark: Benchmark) -> Chart:
    """Return a curve for each mechanism of its share of the benchmark, over the slider's stops."""
    first = next(iter(comparisons.values()))
    labels = column_labels(first, space=" ")[:-1]  # the optimum gets no curve
    styles = list(zip(labels, map(mechanism_colour, first.names), strict=True))
    scoreboards = np.array([each.scoreboard(benchmark) for each in comparisons.values()])
    welfare, _hidden, _kept, drivers_get = scoreboards.T  # each is (mechanisms + 1, stops)
    stops = [slider.scale * stop for stop in comparisons]

    legend = colour_legend_text(styles, symbol="━") + _KEY
    if "air-lifted" in first.names and np.allclose(*welfare[_air_rows(first.names)]):
        legend += "<br>AIR's solid line lies under lifted AIR's."
    x_title = escape.plotly(slider_title(slider), _MAX_AXIS_TITLE_LENGTH)
    y_title = f"Share of {BENCHMARK_NAMES[benchmark]}"
    spec = figure(
        _curves(stops, styles, welfare, drivers_get),
        x=axis(x_title, ticksuffix=slider.unit, range=_x_range(stops), nticks=8, zeroline=False),
        y=axis(y_title, tickformat=".0%", range=_y_range(welfare, drivers_get), nticks=5),
        annotations=[legend_annotation(legend)],
        margin={**MARGIN, "t": legend_height(legend), "b": 80},
    )
    return Chart(_TITLE, spec, rows=lambda: _csv_rows(slider, comparisons, benchmark))


def cursor_shape(value: float) -> Spec:
    """Return the upright line that marks the slider's value on the chart."""
    ends = {"x0": value, "x1": value, "yref": "paper", "y0": 0, "y1": 1}
    return {"type": "line", "line": {"color": NEUTRAL, "width": 2}, **ends}


def _curves(
    stops: list[float], styles: list[tuple[str, str]], welfare: Floats, drivers_get: Floats
) -> list[Spec]:
    """Return each mechanism's curve of welfare and, if drivers get something else, a dotted one.

    `styles` has each mechanism's label and colour. The arrays have its shares in the same row.
    """
    curves = []
    for row, (label, colour) in enumerate(styles):
        curves.append(line(label, stops, welfare[row], colour, **_CURVE_OPTIONS))
        if (np.abs(welfare[row] - drivers_get[row]) > _MIN_VISIBLE_GAP).any():
            name = f"{label}: drivers get"
            dotted = line(name, stops, drivers_get[row], colour, "dot", width=2, **_CURVE_OPTIONS)
            curves.append(dotted)
    return curves


def _air_rows(names: tuple[str, ...]) -> list[int]:
    """Return the positions of AIR and of lifted AIR."""
    return [names.index("air"), names.index("air-lifted")]


def _x_range(stops: list[float]) -> list[float]:
    """Return the range of the stops, with a little room at each end."""
    room = 0.01 * (stops[-1] - stops[0]) or 1
    return [stops[0] - room, stops[-1] + room]


def _y_range(welfare: Floats, drivers_get: Floats) -> list[float]:
    """Return the range from 0 to 1, widened for any share outside it, with room at the ends."""
    ratios = np.ravel([welfare, drivers_get])
    lowest = float(np.fmin.reduce(ratios, initial=0))  # fmin and fmax pass over NaN
    highest = float(np.fmax.reduce(ratios, initial=1))
    return [max(1.15 * lowest, MIN_PLOTTED_RATIO), min(1.05 * highest, MAX_PLOTTED_RATIO)]


def slider_title(slider: Slider) -> str:
    """Say what the slider sets. The label of a share or a cost is only a type's or path's name."""
    if slider.key.startswith("share"):
        return f"Share of {slider.label}"
    if slider.key.startswith("cost"):
        return f"Cost of {slider.label}"
    return slider.label


def _csv_rows(slider: Slider, comparisons: ComparisonsByStop, benchmark: Benchmark) -> Rows:
    """Return the flows and ratios at every stop, with the stop in the first column."""
    title = slider_title(slider)
    if slider.key.startswith("share"):
        title += " (%)"
    rows = []
    for stop, comparison in comparisons.items():
        for row in flow_rows(comparison, benchmark):
            rows.append({title: stop, **row})
    return rows
