"""The lesson's challenges, in which a student designs a rule, one slider at a time."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.formatting import percent
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.results import Outcome
from poicore.studies.lesson import challenges
from poicore.studies.lesson.challenges import (
    BEAT_NO_MECH_CHALLENGE,
    EVERY_GAME_CHALLENGE,
    LOS_ANGELES_CHALLENGE,
    ChallengeVerdict,
)
from poicore.studies.lesson.class_game import SplitOutcome
from poicore.studies.lesson.every_split import worst_split
from poicore.studies.lesson.predictions import fill_blanks, lesson_text
from poicore.ui import browser, result_cache, state, worst_game
from poicore.ui.lesson import scene, sliders
from poicore.ui.lesson.scene_curves import challenge_curve
from poicore.ui.pictures import equilibrium_roads

MAX_CACHED_SLIDERS = 48  # each holds about a fifth of a megabyte of views


def draw(challenge: str, picture_area: DeltaGenerator) -> bool:
    """Draw a challenge, with its picture in `picture_area`. Return whether the rule meets it."""
    settings = challenges.allowed_settings(state.visit().rule_settings, challenge)
    text = lesson_text()[challenge]
    st.markdown(fill_blanks(text["idea"]))
    st.markdown(f"**Challenge: {fill_blanks(text['challenge'])}**")
    # The sliders stand above the search button, but are drawn last, as they show its verdict.
    sliders_area = st.container()
    worst_game_area = picture_area.container()

    with picture_area:
        verdict = _draw_and_judge(challenge, settings)
    if challenge == EVERY_GAME_CHALLENGE:
        worst = worst_game.draw_search(state.WorstGameSearch(settings.name), worst_game_area)
        if worst and verdict.met is None:
            verdict = challenges.judge_worst_game(worst.ratio)

    offered = [_slider_data(challenge, settings, key) for key in challenges.sliders_of(challenge)]
    with sliders_area:
        sliders.draw(challenge, offered, _set_rule_value, verdict)
    return bool(verdict.met)


def _set_rule_value(slider_key: str, value: Any) -> None:
    """Change one setting of the visitor's own rule."""
    visit = state.visit()
    visit.show_rule(visit.rule_settings.with_value(slider_key, value))


def _draw_and_judge(challenge: str, settings: RuleSettings) -> ChallengeVerdict:
    """Solve the challenge's game under these settings, draw its roads, and return the verdict."""
    if challenge == LOS_ANGELES_CHALLENGE:
        (outcome,) = challenges.solve_los_angeles([settings])
        browser.mount("roads", {"step": challenge, **_los_angeles_picture(outcome)}, "roads")
        return challenges.judge_los_angeles(outcome)
    (outcomes,) = challenges.solve_class_game([settings])
    preview = _class_game_preview(challenge, outcomes)
    scene.draw(scene.for_challenge(challenge, outcomes, preview, setting=settings.text))
    return challenges.judge_class_game(challenge, outcomes)


def _slider_data(challenge: str, settings: RuleSettings, slider_key: str) -> dict[str, Any]:
    """One of the rule's sliders, solved at each of its stops with the others where they stand."""
    spec = settings.slider(slider_key)
    settings_by_stop = tuple(settings.with_value(slider_key, stop) for stop in spec.stops)
    views = _stop_views(challenge, settings_by_stop)
    return sliders.slider_data(slider_key, spec, getattr(settings, slider_key), views)


@lru_cache(maxsize=MAX_CACHED_SLIDERS)
def _stop_views(
    challenge: str, settings_by_stop: tuple[RuleSettings, ...]
) -> list[sliders.StopView]:
    """The challenge's picture, verdict and text under each of these settings, solved as a batch."""
    with result_cache.solver_lock():
        if challenge == LOS_ANGELES_CHALLENGE:
            equilibria = challenges.solve_los_angeles(settings_by_stop)
            pictures = [_los_angeles_picture(outcome) for outcome in equilibria]
            verdicts = [challenges.judge_los_angeles(outcome) for outcome in equilibria]
        else:
            by_stop = challenges.solve_class_game(settings_by_stop)
            pictures = [_class_game_preview(challenge, outcomes) for outcomes in by_stop]
            verdicts = [challenges.judge_class_game(challenge, outcomes) for outcomes in by_stop]
    return [
        sliders.stop_view(picture, verdict, settings.sentence, settings.formula)
        for picture, verdict, settings in zip(pictures, verdicts, settings_by_stop, strict=True)
    ]


def _class_game_preview(challenge: str, outcomes: Sequence[SplitOutcome]) -> dict[str, Any]:
    """A preview of the scene at the rule's worst equilibrium, with its curve against the target."""
    target = challenges.class_game_target(challenge)
    target_name = "No-Mech" if challenge == BEAT_NO_MECH_CHALLENGE else percent(target)
    curve = challenge_curve(outcomes, target, target_name)
    return scene.make_preview(outcomes, worst_split(outcomes), curve)


def _los_angeles_picture(outcome: Outcome | None) -> dict[str, Any]:
    """The six roads at an equilibrium, for browser/roads.js, or a note that none was found."""
    if outcome is None:
        return {"roads": "<p>No equilibrium was found, so no flow is shown.</p>"}
    rivals = challenges.los_angeles_rivals()
    return {"roads": equilibrium_roads.roads_html(rivals.scenario, outcome, rivals.optimum)}
