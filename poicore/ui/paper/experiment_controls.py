"""The controls that the three experiments' tabs share, and running an experiment under them."""

from dataclasses import dataclass

import streamlit as st

from poicore.formatting import BENCHMARK_NAMES, count_with_noun
from poicore.mechanisms import mechanism
from poicore.mechanisms.asp import Asp
from poicore.sandbox.draft import MAX_SEED
from poicore.solver import Which
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.experiments import DEFAULT_SEED, PAGE_DRAWS, Experiment, Measure, Sample
from poicore.ui import result_cache, widgets
from poicore.ui.view_switches import EQUILIBRIUM_LABELS

MEASURE_LABELS = {"welfare": "Welfare", "mean_payoff": "What drivers get"}
SHORT_BENCHMARK_NAMES = BENCHMARK_NAMES | {"ub": "UB"}  # once a title has spelled it out
OWN_ROUND_EXPLANATION = (
    "AIR decides what each path sees in rounds. The paper's algorithm multiplies a path's shares "
    "from all the rounds. Its prose suggests that each path keeps the share from its own round "
    "only, which we call the own-round reading."
)
METHOD_NOTE = (
    "A path's weight is how much the average driver values its PoIs. The paper uses UB in place "
    "of the best possible welfare, and UB is usually higher. The games have the paper's PoI counts "
    "and 2,000 drivers. The paper does not say exactly how it made its random games, so ours may "
    "differ."
)
_MEASURE_KEY = "measure"
_MIN_DRAWS = 2  # the fewest that have a standard error
_MAX_PAGE_DRAWS = 500


@dataclass(frozen=True)
class ExperimentSettings:
    """What the visitor has chosen: how an experiment is run, and what of it is charted."""

    measure: Measure
    benchmark: Benchmark
    asp_equilibrium: Which  # the other mechanisms are always at their typical one
    draws: int  # random games for each cell or point
    seed: int

    @property
    def caption(self) -> str:
        """These settings in one line, for the foot of a chart's saved picture."""
        return (
            f"Averages of {self.draws} random games, seed {self.seed} · ASP at its "
            f"{self.asp_equilibrium} equilibrium · against {BENCHMARK_NAMES[self.benchmark]}"
        )


def draw_controls() -> ExperimentSettings:
    """Draw the controls, and return their values."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        measure = widgets.choice(
            "Show",
            key=_MEASURE_KEY,
            options=MEASURE_LABELS,
            help="Welfare is the value of the PoIs found, minus the cost of the trips. The paper "
            "plots this. Drivers get the welfare, minus what is hidden and what the app keeps.",
        )
        benchmark = widgets.choice(
            "Compare with",
            key="sweep_benchmark",
            options={"ub": "Upper bound (UB)", "optimum": "Best possible"},
            help="The paper compares with UB, which is usually above the best possible welfare.",
        )
        asp_equilibrium = widgets.choice(
            "ASP's equilibrium",
            key="sweep_which",
            options=EQUILIBRIUM_LABELS,
            help="Under ASP, drivers can settle in many ways. Choose which of them to measure.",
        )
        draws = _ask_for_draws()
        seed = _ask_for_seed()
    return ExperimentSettings(measure, benchmark, asp_equilibrium, draws, seed)


def set_measure(measure: Measure) -> None:
    """Choose what the charts show, as if the visitor had."""
    st.session_state[_MEASURE_KEY] = measure


def _ask_for_draws() -> int:
    return st.number_input(
        "Games each",
        min_value=_MIN_DRAWS,
        max_value=_MAX_PAGE_DRAWS,
        value=PAGE_DRAWS,
        step=50,
        key="draws",
        persist_state="session",
        width=110,
        help="Each square or point of a chart is the average of this many random games.",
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
        help="Change this number to get other random games.",
    )


def run_experiment(experiment: Experiment, name: str, settings: ExperimentSettings) -> Sample:
    """Run an experiment on the named mechanism, and warn of any games that were not solved."""
    which = settings.asp_equilibrium if issubclass(mechanism(name), Asp) else "typical"
    sample = result_cache.run_experiment(experiment, name, settings.draws, settings.seed, which)
    if sample.unsolved_count:
        st.warning(
            f"Under {mechanism(name).label}, no equilibrium was found in "
            f"{count_with_noun(sample.unsolved_count, 'game')}. The averages use the other games."
        )
    return sample
