"""The experiments' charts: a heatmap for one mechanism, and lines in bands for several."""

from collections.abc import Mapping

import numpy as np

from poicore.arrays import Floats, Ints
from poicore.files.csv_export import Rows
from poicore.formatting import BENCHMARK_NAMES, percent
from poicore.mechanisms import mechanism
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.experiments import (
    HEATMAP_COSTS,
    HEATMAP_WEIGHTS,
    Measure,
    Sample,
)
from poicore.studies.paper.reported_results import Spread
from poicore.studies.paper.sweep import heatmap_rows
from poicore.ui.charts.base import Chart, Spec, axis, figure, line, rounded_list
from poicore.ui.palette import faded, mechanism_colour, mechanism_label, tint


def heatmap_chart(name: str, sample: Sample, measure: Measure, benchmark: Benchmark) -> Chart:
    """Chart the named mechanism's mean share of the benchmark, by maximum weight and cost."""
    title = f"{mechanism_label(name)}: {measure}, % of {BENCHMARK_NAMES[benchmark]}"
    if _differs_from_delivered(sample, measure):
        delivered = Spread.of(sample.mean("delivered", benchmark))
        title += f"; it delivers {delivered.span}"
    # Transposed, as Plotly wants a row for each y, which here is the cost.
    means = sample.mean(measure, benchmark).T
    errors = sample.standard_error(measure, benchmark).T
    colour = mechanism_colour(name)
    cells = {
        "type": "heatmap",
        "x": rounded_list(HEATMAP_WEIGHTS),
        "y": rounded_list(HEATMAP_COSTS),
        "z": [rounded_list((100 * row).round(2)) for row in means],
        "customdata": [_error_labels(row) for row in errors],
        "colorscale": [[0, tint(colour, 0.08)], [1, tint(colour, 0.65)]],
        "showscale": False,
        "xgap": 1,
        "ygap": 1,
        "texttemplate": "%{z:.0f}",
        "textfont": {"color": "#111111"},
        "hovertemplate": "Weight %{x}, cost %{y}<br>Mean %{z:.1f}%<br>Standard error "
        "%{customdata}<extra></extra>",
    }
    spec = figure(
        [cells],
        axis("Maximum utility weight", dtick=0.1),
        axis("Maximum cost", dtick=10, autorange="reversed", showgrid=False),
        height=340,
    )
    return Chart(title, spec, lambda: _heatmap_rows_with_errors(name, sample, measure, benchmark))


def _heatmap_rows_with_errors(
    name: str, sample: Sample, measure: Measure, benchmark: Benchmark
) -> Rows:
    """The CSV of `heatmap_chart`: each cell's means, and the standard error of the one charted."""
    rows = heatmap_rows(name, sample)
    errors = sample.standard_error(measure, benchmark).ravel()
    for row, error in zip(rows, errors, strict=True):
        row[f"standard_error_of_{measure}_over_{benchmark}"] = float(error)
    return rows


def bands_chart(
    samples: Mapping[str, Sample],
    x_values: Floats | Ints,
    x_title: str,
    measure: Measure,
    benchmark: Benchmark,
) -> Chart:
    """Chart each mechanism's mean share, in a band that holds the middle 80% of the draws.

    `samples` is keyed by the mechanism's name, and its arrays have a row for each of `x_values`.
    """
    bands = []
    lines = []
    for name, sample in samples.items():
        low, high = sample.percentile_band(measure, benchmark)
        bands.append(_band(x_values, low, high, mechanism_colour(name)))
        lines.extend(_mean_lines(name, sample, x_values, measure, benchmark))
    spec = figure(
        [*bands, *lines],  # in this order, so that no band covers a line
        axis(x_title),
        axis(f"Share of {BENCHMARK_NAMES[benchmark]}", tickformat=".0%", rangemode="tozero"),
        height=380,
    )
    return Chart(
        f"{measure.capitalize()}: the mean, and the middle 80% of games",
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
        fillcolor=faded(colour, 0.15),
        showlegend=False,
        hoverinfo="skip",
    )


def _mean_lines(
    name: str, sample: Sample, x_values: Floats | Ints, measure: Measure, benchmark: Benchmark
) -> list[Spec]:
    """A line for one mechanism's mean, and a dotted one for what it delivers if that differs."""
    colour = mechanism_colour(name)
    mean_line = line(
        mechanism_label(name),
        x_values,
        sample.mean(measure, benchmark),
        colour,
        customdata=_error_labels(sample.standard_error(measure, benchmark)),
        hovertemplate="%{y:.1%}, standard error %{customdata}",
    )
    if not _differs_from_delivered(sample, measure):
        return [mean_line]
    label = f"{mechanism(name).label}, delivered"
    delivered = sample.mean("delivered", benchmark)
    return [mean_line, line(label, x_values, delivered, colour, dash="dot")]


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


def _differs_from_delivered(sample: Sample, measure: Measure) -> bool:
    """Whether this measure counts something that drivers do not get."""
    return not np.allclose(getattr(sample, measure), sample.delivered, equal_nan=True)


def _error_labels(errors: Floats) -> list[str]:
    """Standard errors as the percentages that a hover shows."""
    return [percent(error, decimals=1) for error in errors]
