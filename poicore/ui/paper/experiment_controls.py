"""The row of controls that the three experiments' tabs share."""

from dataclasses import dataclass

import streamlit as st

from poicore.formatting import BENCHMARK_NAMES
from poicore.sandbox.draft import MAX_SEED
from poicore.solver import Which
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.experiments import DEFAULT_SEED, PAGE_DRAWS, Measure
from poicore.ui import widgets

_MIN_DRAWS = 2  # the fewest that have a standard error
_MAX_PAGE_DRAWS = 500
_OWN_ROUND_EXPLANATION = (
    "AIR sets access in rounds, and as printed multiplies a path's fractions from all of them. In "
    "the own-round reading, which fits the paper's prose, each path gets its own round's alone."
)


@dataclass(frozen=True)
class ExperimentSettings:
    """What the visitor has chosen: how an experiment is run, and what of it is charted."""

    measure: Measure
    benchmark: Benchmark
    asp_equilibrium: Which  # the other mechanisms are always at their typical one
    own_round_air: bool  # whether to show the own-round reading of AIR
    draws: int  # random games for each cell or point
    seed: int

    @property
    def caption(self) -> str:
        """These settings in one line, for the foot of a chart's saved picture."""
        return (
            f"Random games, {self.draws} draws, seed {self.seed} · typical equilibrium, ASP at its "
            f"{self.asp_equilibrium} · against {BENCHMARK_NAMES[self.benchmark]}"
        )


def draw_controls() -> ExperimentSettings:
    """Draw the controls, and return their values."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        measure = widgets.choice(
            "Measure",
            key="measure",
            options={"delivered": "Delivered", "welfare": "Welfare"},
            help="Delivered is welfare less the information that a mechanism withholds.",
        )
        benchmark = widgets.choice(
            "Compare with",
            key="sweep_benchmark",
            options={"ub": "UB", "optimum": "Optimum"},
            help="UB is the paper's upper bound on the optimum.",
        )
        asp_equilibrium = widgets.choice(
            "ASP's equilibrium", key="sweep_which", options=widgets.EQUILIBRIUM_LABELS
        )
        draws = _ask_for_draws()
        seed = _ask_for_seed()
        own_round_air = st.toggle(
            "Read AIR another way",
            key="sweep_own_round",
            persist_state="session",
            help=_OWN_ROUND_EXPLANATION,
        )
    if own_round_air:
        st.caption(_OWN_ROUND_EXPLANATION)
    return ExperimentSettings(measure, benchmark, asp_equilibrium, own_round_air, draws, seed)


def _ask_for_draws() -> int:
    return st.number_input(
        "Draws",
        min_value=_MIN_DRAWS,
        max_value=_MAX_PAGE_DRAWS,
        value=PAGE_DRAWS,
        step=50,
        key="draws",
        persist_state="session",
        width=90,
        help="Random games for each cell or point.",
    )


def _ask_for_seed() -> int:
    return st.number_input(
        "Seed",
        min_value=0,
        max_value=MAX_SEED,
        value=DEFAULT_SEED,
        key="sweep_seed",
        persist_state="session",
        width=80,
    )
