"""The three experiments, each with what the paper reports and what we get."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import streamlit as st

from poicore.arrays import Floats, Ints
from poicore.formatting import BENCHMARK_NAMES, percent
from poicore.geo.city import DEFAULT_MAX_COST
from poicore.mechanisms import MECHANISMS, mechanism
from poicore.mechanisms.asp import Asp
from poicore.sandbox.draft import MAX_SEED
from poicore.solver import Which
from poicore.studies.comparison import Benchmark
from poicore.studies.paper import experiments, reported_results
from poicore.studies.paper.experiments import MAX_COSTS, MAX_WEIGHTS, Measure, Sample, heatmap_rows
from poicore.ui import result_cache, state, widgets
from poicore.ui.charts import display
from poicore.ui.charts.base import Chart, axis, figure, line, rounded_list
from poicore.ui.palette import faded, mechanism_colour, mechanism_label, tint

MOST_DRAWS = 500
OWN_ROUND = (
    "AIR sets access in rounds, and as printed multiplies a path's fractions from all of them. In "
    "the own-round reading, which fits the paper's prose, each path gets its own round's alone."
)


@dataclass(frozen=True)
class Setup:
    measure: experiments.Measure
    benchmark: Benchmark
    which: Which  # for ASP; the others are at their typical equilibrium
    own_round: bool
    draws: int
    seed: int

    @property
    def caption(self) -> str:
        return (
            f"Random games, {self.draws} draws, seed {self.seed} · typical equilibrium, ASP at its "
            f"{self.which} · against {BENCHMARK_NAMES[self.benchmark]}"
        )

    def run(self, experiment: experiments.Experiment, name: str) -> experiments.Sample:
        which = self.which if issubclass(mechanism(name), Asp) else "typical"
        sample = result_cache.run_experiment(experiment, name, self.draws, self.seed, which)
        if sample.unsolved:
            st.warning(
                f"{sample.unsolved} games were not solved under {mechanism(name).label}, and are "
                "left out."
            )
        return sample

    def run_all(self, experiment: experiments.Experiment) -> dict[str, experiments.Sample]:
        widgets.controlled_widget(
            st.toggle,
            "Three more mechanisms",
            "show_all",
            state.visit().view.show == "all",
            lambda on: state.set_view(show="all" if on else "main"),
        )
        names = [*state.visit().view.built_in, *(["air-own-round"] if self.own_round else [])]
        with st.container(gap=None):
            return {name: self.run(experiment, name) for name in names}


def draw(experiment: Callable[[Setup], None]) -> None:
    """One experiment, under the controls that all three share."""
    experiment(_controls())
    st.caption(
        "UB is the paper's upper bound on the optimum. These are random games with the paper's PoI "
        "counts and 2,000 drivers. The paper does not fully specify its draws: ours are uniform "
        "shares, preferences and costs, reshaped to each maximum. Every equilibrium is checked."
    )


def _controls() -> Setup:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        measure = widgets.choice(
            "Measure",
            "measure",
            {"delivered": "Delivered", "welfare": "Welfare"},
            help="Delivered is welfare less the information that a mechanism withholds.",
        )
        benchmark = widgets.choice(
            "Compare with",
            "sweep_benchmark",
            {"ub": "UB", "optimum": "Optimum"},
            help="UB is the paper's upper bound on the optimum.",
        )
        which = widgets.choice(
            "ASP's equilibrium",
            "sweep_which",
            widgets.EQUILIBRIA,
        )
        draws = st.number_input(
            "Draws",
            2,
            MOST_DRAWS,
            experiments.PAGE_DRAWS,
            50,
            key="draws",
            persist_state="session",
            width=90,
            help="Random games for each cell or point.",
        )
        seed = st.number_input(
            "Seed",
            0,
            MAX_SEED,
            experiments.DEFAULT_SEED,
            key="sweep_seed",
            persist_state="session",
            width=80,
        )
        own_round = st.toggle(
            "Read AIR another way",
            key="sweep_own_round",
            persist_state="session",
            help=OWN_ROUND,
        )
    if own_round:
        st.caption(OWN_ROUND)
    return Setup(measure, benchmark, which, own_round, draws, seed)


def heatmaps(setup: Setup) -> None:
    for column, first in zip(st.columns(2), ("air", "asp"), strict=True):
        with column:
            name = st.selectbox(
                "Mechanism",
                list(MECHANISMS),
                list(MECHANISMS).index(first),
                mechanism_label,
                key=f"heatmap:{first}",
                persist_state="session",
                label_visibility="collapsed",
            )
            name = "air-own-round" if name == "air" and setup.own_round else name
            sample = setup.run(experiments.heatmap, name)
            display.show_chart(
                heatmap_chart(name, sample, setup.measure, setup.benchmark),
                f"heatmap-{'left' if first == 'air' else 'right'}",
                setup.caption,
            )
            st.markdown(reported_results.heatmap_sentence(name, sample, setup.benchmark))


def against_no_incentive(setup: Setup) -> None:
    samples = setup.run_all(experiments.by_cheap_weight)
    display.show_chart(
        bands_chart(
            samples,
            experiments.CHEAP_WEIGHTS,
            "Utility weight of the cheapest path",
            setup.measure,
            setup.benchmark,
        ),
        "no-incentive",
        setup.caption,
    )
    st.markdown(reported_results.no_incentive_sentence(samples))
    st.caption(f"Six paths, with a maximum cost of {DEFAULT_MAX_COST}.")


def by_number_of_paths(setup: Setup) -> None:
    samples = setup.run_all(experiments.by_path_count)
    display.show_chart(
        bands_chart(
            samples, experiments.PATH_COUNTS, "Number of paths", setup.measure, setup.benchmark
        ),
        "number-of-paths",
        setup.caption,
    )
    st.markdown(reported_results.path_count_sentence(samples, setup.benchmark))
    st.caption(
        f"Weights as drawn, with a maximum cost of {DEFAULT_MAX_COST}. Past six paths, the "
        "paper's PoI counts repeat."
    )


def _withholds(sample: Sample, measure: Measure) -> bool:
    """Whether this measure counts something that drivers do not get."""
    return not np.allclose(getattr(sample, measure), sample.delivered, equal_nan=True)


def heatmap_chart(name: str, sample: Sample, measure: Measure, benchmark: Benchmark) -> Chart:
    means, errors = sample.mean(measure, benchmark), sample.error(measure, benchmark)
    colour = mechanism_colour(name)
    title = f"{mechanism_label(name)}: {measure}, % of {BENCHMARK_NAMES[benchmark]}"
    delivered = sample.mean("delivered", benchmark)
    if _withholds(sample, measure):
        title += f"; it delivers {reported_results.Spread.of(delivered).span}"
    cells = {
        "type": "heatmap",
        "x": rounded_list(MAX_WEIGHTS),
        "y": rounded_list(MAX_COSTS),
        "z": [rounded_list((100 * row).round(2)) for row in means.T],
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
        title,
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
        if _withholds(samples[name], measure):
            kept = samples[name].mean("delivered", benchmark)
            means.append(line(f"{mechanism(name).label}, delivered", steps, kept, colour, "dot"))
    spec = figure(
        [*bands, *means],
        axis(label),
        axis(f"Share of {BENCHMARK_NAMES[benchmark]}", tickformat=".0%", rangemode="tozero"),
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
