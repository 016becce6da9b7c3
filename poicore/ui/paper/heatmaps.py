"""The tab that reruns the paper's two heatmaps."""

from functools import partial

import streamlit as st

from poicore.mechanisms import CHOICES
from poicore.studies.paper.claims import FLOOR_INFERENCE
from poicore.studies.paper.experiments import heatmap
from poicore.ui import widgets
from poicore.ui.charts import display
from poicore.ui.palette import mechanism_label
from poicore.ui.paper.experiment_charts import heatmap_chart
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


def draw() -> None:
    """Draw two heatmaps, each of whatever the visitor chooses."""
    settings = draw_controls()
    for side, column in zip(_DEFAULTS, st.columns(2), strict=True):
        with column:
            _draw_side(side, settings)
    st.caption(f"The favourite path is the one with the most weight. {METHOD_NOTE}")


def _draw_side(side: str, settings: ExperimentSettings) -> None:
    """Draw a choice of what to plot, its heatmap, and how that compares with the paper's."""
    option = _shown_on(side)
    widgets.controlled_widget(
        st.selectbox,
        f"The {side} heatmap",
        key=f"heatmap-choice:{side}",
        value=option,
        change=partial(_show, side),
        options=_OPTIONS,
        format_func=_option_label,
        label_visibility="collapsed",
    )
    if option == _FLOOR:
        _draw_floor(f"heatmap-{side}", settings)
    else:
        _draw_mechanism(option, f"heatmap-{side}", settings)
    if option == "air":
        with st.container(horizontal=True):
            for rival, label in _RIVALS_OF_AIR.items():
                st.button(
                    label, key=f"{side}:{rival}", on_click=compare_air_with, args=(rival, side)
                )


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
        return "A cautious floor (our guess at the paper's figure for AIR)"
    return mechanism_label(option)


def _draw_mechanism(name: str, chart_name: str, settings: ExperimentSettings) -> None:
    sample = run_experiment(heatmap, name, settings)
    chart = heatmap_chart(name, sample, settings.measure, settings.benchmark)
    display.show_chart(chart, chart_name, settings.caption)
    st.markdown(heatmap_sentence(name, sample, settings.measure, settings.benchmark))
    if name in _EXPLANATIONS:
        st.markdown(_EXPLANATIONS[name])


def _draw_floor(chart_name: str, settings: ExperimentSettings) -> None:
    air = run_experiment(heatmap, "air", settings)
    chart = heatmap_chart("air", air, "floor", settings.benchmark)
    display.show_chart(chart, chart_name, settings.caption)
    st.markdown(floor_sentence(air, settings.benchmark))
    st.markdown(FLOOR_INFERENCE)
