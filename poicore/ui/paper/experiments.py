"""The two experiments that are drawn as lines: against no mechanism, and by number of paths."""

import streamlit as st

from poicore.formatting import percent
from poicore.geo.city import DEFAULT_MAX_COST
from poicore.studies.paper import experiments
from poicore.studies.paper.experiments import CHEAP_WEIGHTS, FAVOURITE_WEIGHTS, Experiment, Sample
from poicore.ui import state, widgets
from poicore.ui.charts import display
from poicore.ui.paper import experiment_sentences
from poicore.ui.paper.experiment_charts import bands_chart, gains_chart
from poicore.ui.paper.experiment_controls import (
    METHOD_NOTE,
    OWN_ROUND_EXPLANATION,
    ExperimentSettings,
    draw_controls,
    run_experiment,
)

# The favourite path's weight by its label. With None, the preferences stay as they were drawn.
_FAVOURITE_OPTIONS = {"Random": None} | {percent(weight): weight for weight in FAVOURITE_WEIGHTS}


def draw_against_no_mechanism() -> None:
    """Draw the tab that sets the mechanisms against No-Mech, as the paths' weights change."""
    settings = draw_controls()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        favourite_label = _choose_favourite_weight()
        names = _choose_mechanisms()
    left, right = st.columns(2)
    with left:
        _draw_by_cheap_weight(favourite_label, names, settings)
    with right:
        samples = _run_for_each(experiments.by_favourite_weight, names, settings)
        display.show_chart(gains_chart(samples, settings.measure), "favourite", settings.caption)
        st.markdown(experiment_sentences.favourite_weight_sentence(samples))
    st.caption(f"Each game has six paths and a maximum cost of {DEFAULT_MAX_COST}. {METHOD_NOTE}")


def _choose_favourite_weight() -> str:
    """Draw the choice of the favourite path's weight, and return its label."""
    label: str = widgets.choice(
        "Weight of the favourite path",
        key="favourite_weight",
        options={label: label for label in _FAVOURITE_OPTIONS},
        wrap=True,
        help="The favourite is one of the costlier paths. It has this weight while the cheapest "
        f"path has {percent(CHEAP_WEIGHTS[0])}, and less as the cheapest path's weight "
        "grows. With random preferences, drivers like all paths about equally.",
    )
    return label


def _draw_by_cheap_weight(
    favourite_label: str, names: list[str], settings: ExperimentSettings
) -> None:
    experiment = experiments.ByCheapWeight(_FAVOURITE_OPTIONS[favourite_label])
    samples = _run_for_each(experiment, names, settings)
    chart = bands_chart(
        samples,
        x_values=CHEAP_WEIGHTS,
        x_title="Weight of the cheapest path",
        measure=settings.measure,
        benchmark=settings.benchmark,
        x_format=".0%",
    )
    caption = f"{settings.caption} · favourite's weight: {favourite_label.lower()}"
    display.show_chart(chart, "no-incentive", caption)
    st.markdown(experiment_sentences.cheap_weight_sentence(samples, settings.benchmark))
    if experiment.favourite_weight:
        st.markdown(
            f"The favourite path starts with a weight of {favourite_label}. Its weight shrinks as "
            "the cheapest path's grows."
        )


def draw_by_path_count() -> None:
    """Draw the tab that compares the mechanisms as the number of paths grows."""
    settings = draw_controls()
    with st.container(horizontal=True):
        names = _choose_mechanisms()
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
        "These drivers have no strong favourite, so the results differ from the heatmaps. The "
        f"maximum cost is {DEFAULT_MAX_COST}. Paths 7 to 12 have the same PoI counts as paths 1 to "
        f"6. {METHOD_NOTE}"
    )


def _choose_mechanisms() -> list[str]:
    """Draw the switches that add mechanisms, and return the names of all that are to run."""
    view = state.visit().view
    widgets.controlled_widget(
        st.toggle,
        "Show lifted AIR (beyond the paper)",
        key="show_lifted",
        value="air-lifted" in view.built_in,
        change=lambda lifted: state.set_view(lifted=lifted),
        disabled=view.show == "all",
        help="Lifted AIR has the same welfare as AIR, but hides far less from drivers.",
    )
    widgets.controlled_widget(
        st.toggle,
        "Show every mechanism",
        key="show_all",
        value=view.show == "all",
        change=lambda show_all: state.set_view(show="all" if show_all else "main"),
    )
    shows_own_round = st.toggle(
        "Show another reading of AIR",
        key="sweep_own_round",
        persist_state="session",
        help=OWN_ROUND_EXPLANATION,
    )
    names = list(view.built_in)
    if shows_own_round:
        names.append("air-own-round")
    return names


def _run_for_each(
    experiment: Experiment, names: list[str], settings: ExperimentSettings
) -> dict[str, Sample]:
    """Run an experiment on each of the named mechanisms, and return the samples by name."""
    with st.container(gap=None):  # for the progress bars
        return {name: run_experiment(experiment, name, settings) for name in names}
