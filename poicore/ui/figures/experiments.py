"""Heatmaps and bands over many random games."""

from collections.abc import Mapping

from poicore.arrays import Floats, Ints
from poicore.studies.comparison import Benchmark
from poicore.studies.sweep import MAX_COSTS, MAX_WEIGHTS, Measure, Sample, heatmap_rows
from poicore.ui.figures.base import Chart, axis, figure, line, numbers
from poicore.ui.palette import faded, mechanism_colour, mechanism_label, tint
from poicore.wording import BENCHMARKS, percent


def heatmap_chart(name: str, sample: Sample, measure: Measure, benchmark: Benchmark) -> Chart:
    means, errors = sample.mean(measure, benchmark), sample.error(measure, benchmark)
    colour = mechanism_colour(name)
    cells = {
        "type": "heatmap",
        "x": numbers(MAX_WEIGHTS),
        "y": numbers(MAX_COSTS),
        "z": [numbers((100 * row).round(2)) for row in means.T],
        "customdata": [[percent(error, 1) for error in row] for row in errors.T],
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
        340,
    )
    return Chart(
        f"{mechanism_label(name)}: {measure}, % of {BENCHMARKS[benchmark]}",
        spec,
        lambda: [
            {**row, f"standard_error_of_{measure}_over_{benchmark}": float(error)}
            for row, error in zip(heatmap_rows(name, sample), errors.ravel(), strict=True)
        ],
    )


def bands_chart(
    samples: Mapping[str, Sample],
    steps: Floats | Ints,
    label: str,
    measure: Measure,
    benchmark: Benchmark,
) -> Chart:
    """Each mechanism's mean, in a band that holds the middle 80% of the draws."""
    summaries = {
        name: (s.mean(measure, benchmark), *s.band(measure, benchmark), s.error(measure, benchmark))
        for name, s in samples.items()
    }
    bands, means = [], []
    for name, (mean, low, high, error) in summaries.items():
        colour = mechanism_colour(name)
        bands.append(
            line(
                "",
                [*steps, *steps[::-1]],
                [*low, *high[::-1]],
                colour,
                width=0,
                fill="toself",
                fillcolor=faded(colour, 0.15),
                showlegend=False,
                hoverinfo="skip",
            )
        )
        means.append(
            line(
                mechanism_label(name),
                steps,
                mean,
                colour,
                customdata=[percent(e, 1) for e in error],
                hovertemplate="%{y:.1%}, standard error %{customdata}",
            )
        )
    spec = figure(
        [*bands, *means],
        axis(label),
        axis(f"Share of {BENCHMARKS[benchmark]}", tickformat=".0%", rangemode="tozero"),
        380,
    )
    return Chart(
        f"{measure.capitalize()}: the mean, and the middle 80% of games",
        spec,
        lambda: [
            {
                "mechanism": name,
                label: float(step),
                **dict(
                    zip(
                        ("mean", "percentile_10", "percentile_90", "standard_error"),
                        map(float, values),
                        strict=True,
                    )
                ),
            }
            for name, summary in summaries.items()
            for step, *values in zip(steps, *summary, strict=True)
        ],
    )
