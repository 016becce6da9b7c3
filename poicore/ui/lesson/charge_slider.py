"""The slider for ASP's charge, and the scene that follows it, in the lesson's step on ASP."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.errors import InputError, quoted
from poicore.formatting import number, percent
from poicore.mechanisms.slider_rule import SliderSpec
from poicore.studies.lesson.class_game import SplitOutcome, best_welfare
from poicore.studies.lesson.every_split import outcomes_by_charge, worst_split
from poicore.studies.lesson.predictions import asp_charge, prediction_steps
from poicore.ui.lesson import scene, sliders
from poicore.ui.lesson.scene_curves import answer_curve

ASP_STEP = "asp"


def draw(revealed: bool, picture_area: DeltaGenerator) -> None:
    """Draw the slider, and its scene in `picture_area`.

    The question and the answer each have their own slider, so that revealing the answer goes back
    to the charge that was asked about.
    """
    phase = "answer" if revealed else "question"
    slider_name = f"{ASP_STEP}:{phase}"
    chosen_charges: dict[str, float] = st.session_state.setdefault("charges", {})
    charge = chosen_charges.get(slider_name, asp_charge())
    spec = _slider_spec()
    views = _stop_views(revealed)

    def set_charge(_key: str, value: Any) -> None:
        if value not in spec.stops:
            raise InputError(f"the charge cannot be {quoted(value)}")
        chosen_charges[slider_name] = value

    scene_data = scene.for_prediction(ASP_STEP, revealed) | {"tuner": slider_name}
    if slider_name in chosen_charges:
        preview = views[spec.stops.index(charge)]["picture"]
        outcomes = outcomes_by_charge()[charge]
        scene_data |= scene.slider_fields(outcomes, preview, setting=str(charge))
    with picture_area:
        scene.draw(scene_data)
    slider = sliders.slider_data("charge", spec, charge, views)
    sliders.draw(slider_name, [slider], set_charge)


@cache
def _slider_spec() -> SliderSpec:
    """The slider's label and help, with a stop at each charge that has been solved."""
    charges = tuple(outcomes_by_charge())
    return SliderSpec("Charge on Wilshire", charges, "What each driver on Wilshire pays.")


@cache
def _stop_views(revealed: bool) -> list[sliders.StopView]:
    """The view at each of the slider's stops, before or after the answer is revealed."""
    views = []
    for charge, outcomes in outcomes_by_charge().items():
        if revealed:
            views.append(_answer_view(charge, outcomes))
        else:
            views.append(_question_view(outcomes))
    return views


def _question_view(outcomes: Sequence[SplitOutcome]) -> sliders.StopView:
    """The step's starting split under one charge, which does not give away where drivers settle."""
    start = prediction_steps()[ASP_STEP].start_split
    return sliders.stop_view(scene.make_preview(outcomes, start))


def _answer_view(charge: float, outcomes: Sequence[SplitOutcome]) -> sliders.StopView:
    """The equilibrium under one charge, with its curve and a sentence on what it delivers."""
    split = worst_split(outcomes)
    equilibrium = outcomes[split]
    sentence = (
        f"A charge of {number(charge)} puts {percent(equilibrium.flow)} on Sunset, and delivers "
        f"{percent(equilibrium.delivered / best_welfare())} of the optimum."
    )
    curve = answer_curve(prediction_steps()[ASP_STEP], outcomes)
    return sliders.stop_view(scene.make_preview(outcomes, split, curve), sentence=sentence)
