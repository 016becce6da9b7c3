"""What each mechanism delivers at every stop of one slider."""

from collections.abc import Mapping

import numpy as np

from poicore.formatting import BENCHMARK_NAMES
from poicore.sandbox.sliders import Slider
from poicore.studies.comparison import Benchmark, Comparison
from poicore.ui import escape
from poicore.ui.charts.base import MARGIN, Chart, Spec, axis, figure, line, ratio_range
from poicore.ui.charts.comparison import FLOOR, flow_rows, short_labels
from poicore.ui.charts.path_flows import colour_key, key_height
from poicore.ui.palette import NEUTRAL, mechanism_colour


def cursor_at(value: float) -> Spec:
    """The part of the layout that marks the slider's value."""
    ends = {"x0": value, "x1": value, "yref": "paper", "y0": 0, "y1": 1}
    return {"shapes": [{"type": "line", "line": {"color": NEUTRAL, "width": 2}, **ends}]}


def _measure(slider: Slider) -> str:
    if slider.key.startswith("share"):
        return f"Share of {slider.label} (%)"
    return f"Cost of {slider.label}" if slider.key.startswith("cost") else slider.label


def what_if_chart(
    slider: Slider, solved: Mapping[float, Comparison], benchmark: Benchmark
) -> Chart:
    first, stops = next(iter(solved.values())), list(solved)
    colours = map(mechanism_colour, first.names)
    styles = list(zip(short_labels(first, " "), colours, strict=False))
    welfare, delivered = np.stack([each.ratios(benchmark) for each in solved.values()], axis=2)
    options: Spec = {"hovertemplate": "%{y:.0%}", "showlegend": False, "mode": "lines+markers"}
    curves = []
    for (label, colour), whole, kept in zip(styles, welfare, delivered, strict=False):
        curves.append(line(label, stops, kept, colour, **options))
        if (whole - kept > 1e-6).any():
            curves.append(line(f"{label} in all", stops, whole, colour, "dot", 2, **options))
    key = colour_key(styles, "━")
    key["text"] += "<br>Solid: delivered. Dotted: with what is withheld."
    low, high = ratio_range([welfare, delivered], 1.05)
    spec = figure(
        curves,
        axis(escape.plotly(_measure(slider), 60), nticks=8),
        axis(
            f"Share of {BENCHMARK_NAMES[benchmark]}",
            tickformat=".0%",
            range=[max(low, FLOOR), high],
            nticks=5,
        ),
        340,
        annotations=[key],
        margin={**MARGIN, "t": key_height(key), "b": 80},
    )
    return Chart(
        "Every stop of the slider that you last touched",
        spec,
        lambda: [
            {_measure(slider): stop, **row}
            for stop, comparison in solved.items()
            for row in flow_rows(comparison, benchmark)
        ],
    )
