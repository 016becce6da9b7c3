"""The experiments' charts: a heatmap for one mechanism, and lines for several."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from poicore.arrays import Floats, Ints
from poicore.files.csv_export import Rows
from poicore.formatting import BENCHMARK_NAMES, percent
from poicore.mechanisms import mechanism
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.experiments import (
    CHEAP_WEIGHTS,
    FAVOURITE_WEIGHTS,
    HEATMAP_COSTS,
    HEATMAP_WEIGHTS,
    Measure,
    Sample,
)
from poicore.studies.paper.reported_results import gains_over_no_mechanism
from poicore.studies.paper.sweep import heatmap_rows
from poicore.ui.charts.base import MARGIN, Chart, Spec, axis, figure, line, rounded_list
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour
from poicore.ui.paper.experiment_controls import MEASURE_LABELS, SHORT_BENCHMARK_NAMES

Scale = tuple[int, int]  # the percentages at the two ends of a heatmap's colours

# Dark text reads on all of these colours, in either theme.
_HEATMAP_COLOURS = [[0, "#fffde8"], [0.35, "#cdebb0"], [0.7, "#6cc4bf"], [1, "#3f8fd0"]]
_HEATMAP_KEY = {"thickness": 12, "nticks": 6, "ticksuffix": "%", "outlinewidth": 0, "xpad": 4}
_LINES_HEIGHT = 360


def shared_scale(heatmaps: Sequence[Floats]) -> Scale:
    """A range that holds every mean share of these heatmaps, and ends on multiples of 10%."""
    low = 10 * math.floor(10 * np.nanmin(heatmaps))
    high = 10 * math.ceil(10 * np.nanmax(heatmaps) - 1e-9)  # a rounding error is not above 100%
    return min(low, high - 10), high


def heatmap_chart(
    name: str, sample: Sample, measure: Measure, benchmark: Benchmark, scale: Scale
) -> Chart:
    """Chart the named mechanism's mean share of the benchmark, by maximum weight and cost."""
    if measure == "floor":
        subject = "The floor, a low estimate"
    else:
        subject = f"{mechanism(name).label}: {MEASURE_LABELS[measure].lower()}"
    title = f"{subject}, as a % of {BENCHMARK_NAMES[benchmark]}"
    # Transposed, as Plotly wants a row for each y, which here is the cost.
    means = sample.mean(measure, benchmark).T
    errors = sample.standard_error(measure, benchmark).T
    cells = {
        "type": "heatmap",
        "x": rounded_list(HEATMAP_WEIGHTS),
        "y": rounded_list(HEATMAP_COSTS),
        "z": [rounded_list((100 * row).round(2)) for row in means],
        "customdata": [_error_labels(row) for row in errors],
        "colorscale": _HEATMAP_COLOURS,
        "zmin": scale[0],
        "zmax": scale[1],
        "colorbar": _HEATMAP_KEY,
        "xgap": 1,
        "ygap": 1,
        "texttemplate": "%{z:.0f}",
        "textfont": {"color": "#111111"},
        "hovertemplate": "Weight %{x:.0%}, cost %{y}<br>Average %{z:.1f}%<br>Standard error "
        "%{customdata}<extra></extra>",
    }
    spec = figure(
        [cells],
        axis("Weight of the favourite path", dtick=0.1, tickformat=".0%"),
        axis("Maximum cost", dtick=10, autorange="reversed", showgrid=False),
        height=320,
    )
    return Chart(title, spec, lambda: _heatmap_rows_with_errors(name, sample, measure, benchmark))


def _heatmap_rows_with_errors(
    name: str, sample: Sample, measure: Measure, benchmark: Benchmark
) -> Rows:
    """The CSV of `heatmap_chart`: each cell's means, and the standard error of the one charted."""
    rows = heatmap_rows(name, sample)
    means = sample.mean(measure, benchmark).ravel()
    errors = sample.standard_error(measure, benchmark).ravel()
    for row, mean, error in zip(rows, means, errors, strict=True):
        row[f"{measure}_over_{benchmark}"] = float(mean)  # the table lacks only the floor
        row[f"standard_error_of_{measure}_over_{benchmark}"] = float(error)
    return rows


def bands_chart(
    samples: Mapping[str, Sample],
    x_values: Floats | Ints,
    x_title: str,
    measure: Measure,
    benchmark: Benchmark,
    x_format: str = "",
) -> Chart:
    """Chart each mechanism's mean share, in a band that holds the middle 80% of the draws.

    `samples` is keyed by the mechanism's name, and its arrays have a row for each of `x_values`.
    """
    bands = []
    lines = []
    for name, sample in samples.items():
        low, high = sample.percentile_band(measure, benchmark)
        bands.append(_band(x_values, low, high, mechanism_colour(name)))
        lines.append(_mean_line(name, sample, x_values, measure, benchmark))
    spec = figure(
        [*bands, *lines],  # in this order, so that no band covers a line
        axis(x_title, tickformat=x_format),
        axis(f"Share of {SHORT_BENCHMARK_NAMES[benchmark]}", tickformat=".0%", rangemode="tozero"),
        height=_LINES_HEIGHT,
        margin=MARGIN,
    )
    return Chart(
        f"{MEASURE_LABELS[measure]} on average. The shading covers 80% of the games.",
        spec,
        lambda: _bands_rows(samples, x_values, x_title, measure, benchmark),
    )


def _band(x_values: Floats | Ints, low: Floats, high: Floats, colour: str) -> Spec:
    """A faint area between two curves: its outline runs out along `low` and back along `high`."""
    return line(
        "",
        [*x_values, *x_values[::-1]],
        [*low, *high[::-1]],
        colour,
        width=0,
        fill="toself",
        fillcolor=faded(colour, 0.08),
        showlegend=False,
        hoverinfo="skip",
    )


def _mean_line(
    name: str, sample: Sample, x_values: Floats | Ints, measure: Measure, benchmark: Benchmark
) -> Spec:
    """A line for one mechanism's mean, with its standard error in the hover."""
    return _mechanism_line(
        name,
        x_values,
        sample.mean(measure, benchmark),
        customdata=_error_labels(sample.standard_error(measure, benchmark)),
        hovertemplate="%{y:.1%}, standard error %{customdata}",
    )


def _mechanism_line(name: str, x: object, y: Floats, **options: Any) -> Spec:
    """A line in the mechanism's colour. Lifted AIR's is dotted, since it can lie on AIR's."""
    if name == "air-lifted":
        options |= {"dash": "dot", "width": 6}
    return line(mechanism(name).label, x, y, mechanism_colour(name), **options)


def _bands_rows(
    samples: Mapping[str, Sample],
    x_values: Floats | Ints,
    x_title: str,
    measure: Measure,
    benchmark: Benchmark,
) -> Rows:
    """The CSV of `bands_chart`: a row for each mechanism at each x."""
    rows = []
    for name, sample in samples.items():
        means = sample.mean(measure, benchmark)
        low, high = sample.percentile_band(measure, benchmark)
        errors = sample.standard_error(measure, benchmark)
        for index, x in enumerate(x_values):
            rows.append(
                {
                    "mechanism": name,
                    x_title: float(x),
                    "mean": float(means[index]),
                    "percentile_10": float(low[index]),
                    "percentile_90": float(high[index]),
                    "standard_error": float(errors[index]),
                }
            )
    return rows


def gains_chart(samples: Mapping[str, Sample], measure: Measure) -> Chart:
    """Chart each mechanism's gain over No-Mech, from its sample of `by_favourite_weight`."""

    def gains(values: Floats) -> Floats:
        return gains_over_no_mechanism(values, samples["none"])[1:]  # the first row has no weight

    gains_by_name = {name: gains(getattr(sample, measure)) for name, sample in samples.items()}
    optimum = gains(samples["none"].optimum)
    hover = "%{y:.1f} times"
    lines = [
        _mechanism_line(name, FAVOURITE_WEIGHTS, values, hovertemplate=hover)
        for name, values in gains_by_name.items()
    ]
    lines.append(
        line("Best possible", FAVOURITE_WEIGHTS, optimum, NEUTRAL, "dash", hovertemplate=hover)
    )
    spec = figure(
        lines,
        axis("Weight of the favourite path", tickformat=".0%"),
        axis("Compared with No-Mech", ticksuffix="×", rangemode="tozero"),
        height=_LINES_HEIGHT,
        margin=MARGIN,
    )
    rows = [
        {"mechanism": name, "favourite_weight": weight, "multiple_of_no_mechanism": float(gain)}
        for name, values in (gains_by_name | {"optimum": optimum}).items()
        for weight, gain in zip(FAVOURITE_WEIGHTS, values, strict=True)
    ]
    cheap_weight = percent(CHEAP_WEIGHTS[0])
    title = f"{MEASURE_LABELS[measure]} when the cheapest path has a weight of {cheap_weight}"
    return Chart(title, spec, lambda: rows)


def _error_labels(errors: Floats) -> list[str]:
    """Standard errors as the percentages that a hover shows."""
    return [percent(error, decimals=1) for error in errors]
