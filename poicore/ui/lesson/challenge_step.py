"""The lesson's challenges, in which a student designs a rule, one slider at a time.

The sliders are the sidebar's own controls, so their edits and frames go the same way as there.
"""

from dataclasses import replace
from functools import partial

import streamlit as st

from poicore.mechanisms.slider_rule import RuleSettings
from poicore.studies.lesson import challenges
from poicore.studies.lesson.challenges import EVERY_GAME_CHALLENGE, LOS_ANGELES_CHALLENGE
from poicore.studies.lesson.predictions import fill_blanks, lesson_text, refund_explanation
from poicore.ui import sidebar, state, worst_game
from poicore.ui.lesson.challenge_frames import Attempt, ChallengeJob, try_rules
from poicore.ui.lesson.layout import Areas
from poicore.ui.lesson.progress import progress
from poicore.ui.live import drag


def draw(challenge: str, areas: Areas) -> None:
    """Draw a challenge, with the verdict on the visitor's rule."""
    visit = state.visit()
    with visit.edit_lock:
        applied = visit.last_applied_edit
        settings = challenges.allowed_settings(visit.rule_settings, challenge)
    (attempt,) = try_rules(challenge, [settings])

    worst_game_area = areas.picture.container()
    with areas.picture:
        _draw_text("stage", attempt)
    with areas.task:
        st.markdown(f"**Challenge: {fill_blanks(lesson_text()[challenge]['challenge'])}**")
        _draw_sliders(challenge, settings, applied)
        verdict_area = st.container(key="answer")  # filled last, since a search may decide it
        if challenge == EVERY_GAME_CHALLENGE:
            worst = worst_game.draw_search(state.WorstGameSearch(settings.name), worst_game_area)
            if worst:
                worst_game_area.markdown("**Your rule on Sunset and Wilshire**")
            if worst and attempt.verdict.met is None:
                attempt = replace(attempt, verdict=challenges.judge_worst_game(worst.ratio))
        with verdict_area:
            _draw_text("judged", attempt)

    with areas.picture:
        if challenge == LOS_ANGELES_CHALLENGE:
            with st.expander("With nothing hidden, why is a refund of 1 so much better than 0.95?"):
                st.markdown(refund_explanation())
        with st.expander("Your rule in words, and its formula"):
            _draw_text("rule", attempt)
    _follow_drag(attempt, applied)
    if attempt.verdict.met:
        progress().done.add(challenge)


def _draw_text(name: str, attempt: Attempt) -> None:
    drag.replaceable_text(name, attempt.texts[name], attempt.stamp)


def _draw_sliders(challenge: str, settings: RuleSettings, applied: int) -> None:
    """Draw the challenge's sliders. `applied` is the number of the last edit that they show."""
    controls = [
        {"kind": "slider", "key": key, "value": getattr(settings, key), **vars(slider)}
        for key, slider in challenges.sliders_of(challenge, settings).items()
    ]
    sidebar.draw_controls(state.visit(), applied, controls)


def _follow_drag(attempt: Attempt, applied: int) -> None:
    """Let the page follow the next drag of any of the challenge's sliders."""
    find_job = partial(ChallengeJob.of, attempt.challenge, attempt.settings)
    likeliest_job = find_job(state.visit().last_moved_slider) or find_job(attempt.challenge)
    assert likeliest_job is not None
    page = drag.DrawnPage(attempt.stamp, find_job)
    drag.follow_page(page, likeliest_job, applied, attempt.stamp)
