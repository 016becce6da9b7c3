"""The slider for ASP's charge, in the lesson's step on ASP."""

from functools import cache
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.errors import InputError, quoted
from poicore.formatting import number, percent
from poicore.mechanisms.slider_rule import SliderSpec
from poicore.studies.lesson import predictions
from poicore.studies.lesson.challenges import worst_split
from poicore.studies.lesson.class_game import best_welfare, moments_by_charge
from poicore.ui.lesson import scene, sliders

STEP = "asp"


@cache
def _slider() -> SliderSpec:
    charges = tuple(moments_by_charge())
    return SliderSpec("Charge on Wilshire", charges, "What each driver on Wilshire pays.")


@cache
def _views(revealed: bool) -> list[sliders.View]:
    """Until the answer is revealed, they do not show where drivers come to rest."""
    views = []
    for charge, path in moments_by_charge().items():
        if not revealed:
            views.append(
                sliders.view(scene.preview(path, predictions.steps()[STEP].start), None, "")
            )
            continue
        at = worst_split(path)
        sentence = (
            f"A charge of {number(charge)} puts {percent(path[at].flow)} on Sunset, and delivers "
            f"{percent(path[at].delivered / best_welfare())} of the optimum."
        )
        picture = scene.preview(path, at, scene.step_curve(predictions.steps()[STEP], path))
        views.append(sliders.view(picture, None, sentence))
    return views


def draw(revealed: bool, picture: DeltaGenerator) -> None:
    """The picture and its slider. Revealing the answer goes back to the question's charge."""
    name = f"{STEP}:{'answer' if revealed else 'question'}"
    charges: dict[str, float] = st.session_state.setdefault("charges", {})
    charge = charges.get(name, predictions.asp_charge())

    def turn(key: str, value: Any) -> None:
        if value not in _slider().stops:
            raise InputError(f"the charge cannot be {quoted(value)}")
        charges[name] = value

    data = scene.step_data(STEP, revealed) | {"tuner": name}
    if name in charges:
        shown = _views(revealed)[_slider().stops.index(charge)]["picture"]
        data |= scene.tuned(moments_by_charge()[charge], shown, f"{charge}")
    with picture:
        scene.draw(data)
    sliders.draw(name, [sliders.control("charge", _slider(), charge, _views(revealed))], turn)
