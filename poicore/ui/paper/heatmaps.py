"""The tab that reruns the paper's two heatmaps."""

from functools import partial
from typing import NamedTuple

import streamlit as st

from poicore.mechanisms import CHOICES
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.claims import FLOOR_INFERENCE
from poicore.studies.paper.experiments import Measure, Sample, heatmap
from poicore.ui import widgets
from poicore.ui.charts import display
from poicore.ui.palette import mechanism_label
from poicore.ui.paper.experiment_charts import heatmap_chart, shared_scale
from poicore.ui.paper.experiment_controls import (
    METHOD_NOTE,
    OWN_ROUND_EXPLANATION,
    ExperimentSettings,
    draw_controls,
    run_experiment,
    set_measure,
)
from poicore.ui.paper.experiment_sentences import floor_sentence, heatmap_sentence

_FLOOR = "floor"  # offered beside the mechanisms, although it is none
_OPTIONS = (*CHOICES, "air-own-round", _FLOOR)
_DEFAULTS = {"left": "air", "right": "asp"}
_RIVALS_OF_AIR = {
    _FLOOR: "Why might the paper differ?",
    "air-lifted": "Compare lifted AIR (beyond the paper)",
}
_EXPLANATIONS = {
    "air-own-round": OWN_ROUND_EXPLANATION,
    "air-lifted": "Lifted AIR raises the share that every driver sees by the same amount. No "
    "driver changes path, so its welfare is the same as AIR's.",
}


class _Heatmap(NamedTuple):
    """What one side plots."""

    name: str  # the mechanism's
    sample: Sample
    measure: Measure


def draw() -> None:
    """Draw two heatmaps on one colour scale, each of whatever the visitor chooses."""
    st.markdown(
        "The paper tests its mechanisms on random games. Each square below is an average of such "
        "games. From left to right, drivers favour one path more and more strongly."
    )
    settings = draw_controls()
    columns = dict(zip(_DEFAULTS, st.columns(2), strict=True))
    heatmaps = {}
    for side, column in columns.items():
        with column:
            _draw_choice(side)
            heatmaps[side] = _solve(_shown_on(side), settings)
    means = [each.sample.mean(each.measure, settings.benchmark) for each in heatmaps.values()]
    scale = shared_scale(means)
    for side, column in columns.items():
        with column:
            chart = heatmap_chart(*heatmaps[side], settings.benchmark, scale)
            display.show_chart(chart, f"heatmap-{side}", settings.caption)
            _draw_words(side, heatmaps[side], settings.benchmark)
    st.caption(f"The favourite path is the one with the most weight. {METHOD_NOTE}")


def _draw_choice(side: str) -> None:
    """Draw the choice of what this side plots."""
    widgets.controlled_widget(
        st.selectbox,
        f"The {side} heatmap",
        key=f"heatmap-choice:{side}",
        value=_shown_on(side),
        change=partial(_show, side),
        options=_OPTIONS,
        format_func=_option_label,
        label_visibility="collapsed",
    )


def _solve(option: str, settings: ExperimentSettings) -> _Heatmap:
    """Run the experiment behind an option. The floor is read from AIR's games."""
    if option == _FLOOR:
        return _Heatmap("air", run_experiment(heatmap, "air", settings), "floor")
    return _Heatmap(option, run_experiment(heatmap, option, settings), settings.measure)


def _draw_words(side: str, shown: _Heatmap, benchmark: Benchmark) -> None:
    """Say how a heatmap compares with the paper's. Under AIR's, offer its two rivals."""
    if shown.measure == "floor":
        st.markdown(f"{floor_sentence(shown.sample, benchmark)}\n\n{FLOOR_INFERENCE}")
        return
    st.markdown(heatmap_sentence(*shown, benchmark))
    if shown.name in _EXPLANATIONS:
        st.markdown(_EXPLANATIONS[shown.name])
    if shown.name == "air":
        with st.container(horizontal=True):
            for rival, label in _RIVALS_OF_AIR.items():
                key = f"{side}:{rival}"
                st.button(label, key=key, on_click=compare_air_with, args=(rival, side))


def _shown_on(side: str) -> str:
    return str(st.session_state.get(f"heatmap:{side}", _DEFAULTS[side]))


def _show(side: str, option: str) -> None:
    st.session_state[f"heatmap:{side}"] = option


def compare_air_with(rival: str, air_side: str = "left") -> None:
    """Show AIR on one side and a rival on the other, by the measure on which the two differ."""
    for side in _DEFAULTS:
        _show(side, "air" if side == air_side else rival)
    set_measure("welfare" if rival == _FLOOR else "mean_payoff")


def _option_label(option: str) -> str:
    if option == _FLOOR:
        return "The floor: a low estimate that may explain the paper's result"
    return mechanism_label(option)
