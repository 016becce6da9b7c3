"""The three experiments' tabs, each with what the paper reports and what we get."""

import streamlit as st

from poicore.geo.city import DEFAULT_MAX_COST
from poicore.mechanisms import MECHANISMS, mechanism
from poicore.mechanisms.asp import Asp
from poicore.studies.paper import experiments
from poicore.studies.paper.experiments import Experiment, Sample
from poicore.ui import result_cache, state, widgets
from poicore.ui.charts import display
from poicore.ui.palette import mechanism_label
from poicore.ui.paper import experiment_sentences
from poicore.ui.paper.experiment_charts import bands_chart, heatmap_chart
from poicore.ui.paper.experiment_controls import ExperimentSettings, draw_controls

_METHOD_NOTE = (
    "UB is the paper's upper bound on the optimum. These are random games with the paper's PoI "
    "counts and 2,000 drivers. The paper does not fully specify its draws: ours are uniform "
    "shares, preferences and costs, reshaped to each maximum. Every equilibrium is checked."
)


def draw_heatmaps() -> None:
    """Draw the tab of two heatmaps, each for a mechanism that the visitor chooses."""
    settings = draw_controls()
    left, right = st.columns(2)
    with left:
        _draw_heatmap(settings, default_mechanism="air", chart_name="heatmap-left")
    with right:
        _draw_heatmap(settings, default_mechanism="asp", chart_name="heatmap-right")
    st.caption(_METHOD_NOTE)


def _draw_heatmap(settings: ExperimentSettings, default_mechanism: str, chart_name: str) -> None:
    """Draw a choice of mechanism, its heatmap, and how that compares with the paper's."""
    names = list(MECHANISMS)
    name = st.selectbox(
        "Mechanism",
        names,
        index=names.index(default_mechanism),
        format_func=mechanism_label,
        key=f"heatmap:{default_mechanism}",
        persist_state="session",
        label_visibility="collapsed",
    )
    if name == "air" and settings.own_round_air:
        name = "air-own-round"
    sample = _run_experiment(experiments.heatmap, name, settings)
    chart = heatmap_chart(name, sample, settings.measure, settings.benchmark)
    display.show_chart(chart, chart_name, settings.caption)
    st.markdown(experiment_sentences.heatmap_sentence(name, sample, settings.benchmark))


def draw_against_no_incentive() -> None:
    """Draw the tab that sets the mechanisms against No-Mech, as the cheapest path gains weight."""
    settings = draw_controls()
    names = _choose_mechanisms(settings)
    samples = _run_for_each(experiments.ByCheapWeight(), names, settings)
    chart = bands_chart(
        samples,
        x_values=experiments.CHEAP_WEIGHTS,
        x_title="Utility weight of the cheapest path",
        measure=settings.measure,
        benchmark=settings.benchmark,
    )
    display.show_chart(chart, "no-incentive", settings.caption)
    st.markdown(experiment_sentences.no_incentive_sentence(samples))
    st.caption(f"Six paths, with a maximum cost of {DEFAULT_MAX_COST}.")
    st.caption(_METHOD_NOTE)


def draw_by_path_count() -> None:
    """Draw the tab that compares the mechanisms as the number of paths grows."""
    settings = draw_controls()
    names = _choose_mechanisms(settings)
    samples = _run_for_each(experiments.by_path_count, names, settings)
    chart = bands_chart(
        samples,
        x_values=experiments.PATH_COUNTS,
        x_title="Number of paths",
        measure=settings.measure,
        benchmark=settings.benchmark,
    )
    display.show_chart(chart, "number-of-paths", settings.caption)
    st.markdown(experiment_sentences.path_count_sentence(samples, settings.benchmark))
    st.caption(
        f"Weights as drawn, with a maximum cost of {DEFAULT_MAX_COST}. Past six paths, the "
        "paper's PoI counts repeat."
    )
    st.caption(_METHOD_NOTE)


def _choose_mechanisms(settings: ExperimentSettings) -> list[str]:
    """Draw the switch that adds more mechanisms, and return the names of all that are to run."""
    widgets.controlled_widget(
        st.toggle,
        "Three more mechanisms",
        key="show_all",
        value=state.visit().view.show == "all",
        change=lambda show_all: state.set_view(show="all" if show_all else "main"),
    )
    names = list(state.visit().view.built_in)
    if settings.own_round_air:
        names.append("air-own-round")
    return names


def _run_for_each(
    experiment: Experiment, names: list[str], settings: ExperimentSettings
) -> dict[str, Sample]:
    """Run an experiment on each of the named mechanisms, and return the samples by name."""
    with st.container(gap=None):  # for the progress bars
        return {name: _run_experiment(experiment, name, settings) for name in names}


def _run_experiment(experiment: Experiment, name: str, settings: ExperimentSettings) -> Sample:
    """Run an experiment on the named mechanism, and warn of any games that were not solved."""
    which = settings.asp_equilibrium if issubclass(mechanism(name), Asp) else "typical"
    sample = result_cache.run_experiment(experiment, name, settings.draws, settings.seed, which)
    if sample.unsolved_count:
        st.warning(
            f"{sample.unsolved_count} games were not solved under {mechanism(name).label}, and are "
            "left out."
        )
    return sample
