"""The three experiments, each with what the paper reports and what we get."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import streamlit as st

from poicore.draft import MAX_SEED
from poicore.geo.city import DEFAULT_MAX_COST
from poicore.mechanisms import MECHANISMS, mechanism
from poicore.mechanisms.asp import Asp
from poicore.solver import Which
from poicore.studies import findings, sweep
from poicore.studies.comparison import Benchmark
from poicore.ui import cache, widgets
from poicore.ui.figures.experiments import bands_chart, heatmap_chart
from poicore.ui.palette import mechanism_label


@dataclass(frozen=True)
class Setup:
    names: Sequence[str]
    measure: sweep.Measure
    benchmark: Benchmark
    which: Which  # for ASP; the others are at their typical equilibrium
    own_round: bool
    draws: int
    seed: int

    def run(self, experiment: Callable[..., sweep.Sample], name: str) -> sweep.Sample:
        which = self.which if issubclass(mechanism(name), Asp) else "typical"
        found = cache.sample(experiment, name, self.draws, self.seed, which)
        if found.unsolved:
            st.warning(
                f"{found.unsolved} games were not solved under {mechanism(name).label}, and are "
                "left out."
            )
        return found

    def run_all(self, experiment: Callable[..., sweep.Sample]) -> dict[str, sweep.Sample]:
        names = [*self.names, *(["air-own-round"] if self.own_round else [])]
        with st.container(gap=None):
            return {name: self.run(experiment, name) for name in names}


def controls(names: Sequence[str]) -> Setup:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        measure = widgets.choice(
            "Measure",
            "measure",
            {"welfare": "Welfare", "delivered": "Delivered"},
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
            200,
            sweep.DEFAULT_DRAWS,
            10,
            key="draws",
            persist_state="session",
            width=90,
            help="Random games for each cell or point.",
        )
        seed = st.number_input(
            "Seed",
            0,
            MAX_SEED,
            sweep.DEFAULT_SEED,
            key="sweep_seed",
            persist_state="session",
            width=80,
        )
        own_round = st.toggle(
            "Own-round AIR",
            key="sweep_own_round",
            persist_state="session",
            help="Each path gets its own round's fraction, not Algorithm 2's product.",
        )
    return Setup(names, measure, benchmark, which, own_round, draws, seed)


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
            found = setup.run(sweep.heatmap, name)
            widgets.chart(
                heatmap_chart(name, found, setup.measure, setup.benchmark),
                f"heatmap-{'left' if first == 'air' else 'right'}",
            )
            st.markdown(findings.heatmap_sentence(name, found, setup.measure, setup.benchmark))


def against_no_incentive(setup: Setup) -> None:
    samples = setup.run_all(sweep.by_cheap_weight)
    widgets.chart(
        bands_chart(
            samples,
            sweep.CHEAP_WEIGHTS,
            "Utility weight of the cheapest path",
            setup.measure,
            setup.benchmark,
        ),
        "no-incentive",
    )
    st.markdown(findings.no_incentive_sentence(samples, setup.measure))
    st.caption(f"Six paths, with a maximum cost of {DEFAULT_MAX_COST}.")


def by_number_of_paths(setup: Setup) -> None:
    samples = setup.run_all(sweep.by_path_count)
    widgets.chart(
        bands_chart(samples, sweep.PATH_COUNTS, "Number of paths", setup.measure, setup.benchmark),
        "number-of-paths",
    )
    st.markdown(findings.path_count_sentence(samples, setup.measure, setup.benchmark))
    st.caption(
        f"Weights as drawn, with a maximum cost of {DEFAULT_MAX_COST}. Past six paths, the "
        "paper's PoI counts repeat."
    )
