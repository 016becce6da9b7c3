"""A walk through the whole lesson, from its first step to an exercise on another page."""

import re

from poicore.sandbox.presets import preset
from poicore.studies.lesson import predictions
from poicore.studies.lesson.bot_days import DAYS_TO_PLAY
from poicore.ui.lesson.steps import STEP_BY_ADDRESS, STEPS
from tests.support.locations import ROOT
from tests.support.pages import checked, component, draft_of, edit, html_of, markdown_of, open_page


def done_steps(app):
    return component(app, "lesson")["progress"]["done"]


def guess_and_reveal(app, key):
    """Guess a step's first choice and reveal the answer, checking the page before and after."""
    assert app.button("reveal").disabled
    assert key not in done_steps(app)
    question_scene = component(app, "scene")

    first_choice = predictions.lesson_text()[key]["choices"][0]
    app.radio(f"guess:{key}").set_value(first_choice).run()
    checked(app.button("reveal").click().run())

    (answer,) = app.success if predictions.answer(key).choice == 0 else app.warning
    assert answer.value.startswith(("**Yes.**", "**No, the answer is"))
    assert component(app, "scene") != question_scene
    assert key in done_steps(app)


def test_every_released_address_keeps_its_subject():
    released = {
        "1": "play", "2": "overlap", "3": "selfish", "4": "optimum", "5": "air", "6": "price",
        "six": "six", "7": "asp", "8": "basins", "9": "hide", "refund": "refund", "toll": "toll",
        "anarchy": "anarchy", "pay": "pay", "recap": "recap", "10": "exercises",
    }  # fmt: skip
    assert {address: STEP_BY_ADDRESS[address].key for address in released} == released


def test_the_first_step_tells_the_story_and_shows_a_payoff_only_after_a_choice():
    app = open_page("lesson")
    assert markdown_of(app).startswith("A map app shows everyone")
    assert "1,520" not in html_of(app)
    checked(app.button("road0").click().run())
    assert "You earned **1,520** on Sunset" in app.info[0].value
    working = re.search("<details>(.*)</details>", html_of(app))[1]
    assert "How was this worked out?" in working
    assert html_of(app).count(" × ") == working.count(" × ") == 2


def test_the_lesson_plays_then_asks_before_it_reveals_and_ends_in_the_exercises():
    app = open_page("lesson")
    for day in range(DAYS_TO_PLAY):
        checked(app.button(f"road{day % 2}").click().run())
    assert "Your earnings fell" in app.info[0].value

    for step in STEPS[1:-1]:
        checked(app.button("next").click().run())
        if predictions.has_question(step.key):
            guess_and_reveal(app, step.key)
    assert "What you have seen" in app.header[0].value
    chapters = re.sub("<.*?>", "", component(app, "lesson")["html"])
    assert "1. The problem ✓" in chapters
    assert "3. Your own ruleHide" in chapters  # no challenge was met

    app.button("next").click().run()
    checked(app.button("open:two-starts").click().run())
    assert draft_of(app) == preset("two-basins")
    assert "does it matter where drivers start" in markdown_of(app)
    assert app.session_state["mechanisms.tab"] == "day-by-day"
    assert app.session_state["mechanisms.mechanism"] == "none"  # AIR would show half the answer

    app.switch_page(str(ROOT / "pages/mechanisms.py"))
    assert "Exercise" in markdown_of(edit(app, "max_cost", 5))
    assert "Exercise" not in markdown_of(edit(app, "preset", "rush-hour"))


def test_starting_again_forgets_the_answers_and_the_rule():
    app = open_page("lesson", step="recap", rule="1,0,0,0")
    assert done_steps(app) == ["recap"]
    checked(app.button("restart").click().run())
    assert component(app, "lesson")["step"] == "1"
    assert done_steps(app) == []
    assert app.session_state.visit.rule_settings.hide == 0
