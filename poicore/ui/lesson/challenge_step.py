"""The lesson's challenges, in which a student designs a rule, one slider at a time."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.formatting import percent
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.results import Outcome
from poicore.studies.lesson import challenges, predictions
from poicore.studies.lesson.challenges import IN_EVERY_GAME, ON_SIX_ROADS, ChallengeVerdict
from poicore.studies.lesson.class_game import SplitOutcome
from poicore.ui import browser, result_cache, state, worst_game
from poicore.ui.lesson import scene, sliders
from poicore.ui.pictures import equilibrium_roads

KEPT_SLIDERS = 48  # each holds about a fifth of a megabyte of views


def challenge(key: str, picture: DeltaGenerator) -> bool:
    """Draw one challenge. True once it is met."""
    settings = challenges.allowed(state.visit().rule_settings, key)
    text = predictions.words()[key]
    st.markdown(text["idea"].format(**predictions.givens()))
    st.markdown(f"**Challenge: {text['challenge'].format(**predictions.givens())}**")
    sliders_place = st.container()
    witness_place = picture.container()
    with picture:
        verdict = _draw_roads(key, settings)
    if key == IN_EVERY_GAME:
        witness = worst_game.draw_search(state.WorstGameSearch(settings.name), witness_place)
        if witness and verdict.met is None:
            verdict = challenges.judge_every_game(witness.ratio)
    controls = [_control(key, settings, name) for name in challenges.sliders_of(key)]
    with sliders_place:
        sliders.draw(key, controls, _turn, verdict)
    return bool(verdict.met)


def _turn(key: str, value: Any) -> None:
    visit = state.visit()
    visit.show_rule(visit.rule_settings.with_value(key, value))


def _draw_roads(key: str, settings: RuleSettings) -> ChallengeVerdict:
    if key == ON_SIX_ROADS:
        (outcome,) = challenges.on_six_roads([settings])
        browser.mount("roads", {"step": key, **_six_roads(outcome)}, "roads")
        return challenges.judge_six_roads(outcome)
    (path,) = challenges.on_two_roads([settings])
    scene.draw(scene.challenge_data(key, path, _two_roads(key, path), settings.text))
    return challenges.judge_two_roads(key, path)


def _control(key: str, settings: RuleSettings, name: str) -> dict[str, Any]:
    slider = settings.slider(name)
    views = _views(key, tuple(settings.with_value(name, stop) for stop in slider.stops))
    return sliders.control(name, slider, getattr(settings, name), views)


@lru_cache(KEPT_SLIDERS)
def _views(key: str, stops: tuple[RuleSettings, ...]) -> list[sliders.View]:
    with result_cache.solver_lock():
        if key == ON_SIX_ROADS:
            outcomes = challenges.on_six_roads(stops)
            pictures = [_six_roads(outcome) for outcome in outcomes]
            verdicts = [challenges.judge_six_roads(outcome) for outcome in outcomes]
        else:
            paths = challenges.on_two_roads(stops)
            pictures = [_two_roads(key, path) for path in paths]
            verdicts = [challenges.judge_two_roads(key, path) for path in paths]
    return [
        sliders.view(picture, verdict, settings.sentence, settings.formula)
        for picture, verdict, settings in zip(pictures, verdicts, stops, strict=True)
    ]


def _two_roads(key: str, path: Sequence[SplitOutcome]) -> dict[str, Any]:
    mark = challenges.mark_on_two_roads(key)
    curve = scene.delivered_curve(path, mark, "No-Mech" if key == "hide" else percent(mark))
    return scene.preview(path, challenges.worst_split(path), curve)


def _six_roads(outcome: Outcome | None) -> dict[str, Any]:
    if outcome is None:
        return {"roads": "<p>No equilibrium was found, so no flow is shown.</p>"}
    city = challenges.rivals_on_six_roads()
    return {"roads": equilibrium_roads.roads_html(city.scenario, outcome, city.optimum)}
