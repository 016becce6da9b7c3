"""A walk through the whole lesson, from its first step to an exercise on another page."""

from poicore.sandbox.presets import preset
from poicore.studies.lesson import predictions
from poicore.studies.lesson.bot_days import DAYS_TO_PLAY
from poicore.ui.lesson.navigation import KEY_BY_ADDRESS
from tests.support.locations import ROOT
from tests.support.pages import checked, component, draft_of, edit, html_of, markdown_of, open_page


def guess_and_reveal(app, key):
    """Guess a step's first choice and reveal the answer, checking the page before and after."""
    has_scene = key in predictions.prediction_steps()
    assert app.button("reveal").disabled
    if has_scene:
        assert not component(app, "scene")["curve"]

    first_choice = predictions.lesson_text()[key]["choices"][0]
    app.radio(f"guess:{key}").set_value(first_choice).run()
    checked(app.button("reveal").click().run())

    if predictions.answer(key).choice == 0:
        assert len(app.success) == 1
    else:
        assert len(app.info) == 1
    if has_scene:
        assert component(app, "scene")["curve"]
    else:
        assert "86% of drivers" in html_of(app)


def test_the_lesson_plays_then_asks_before_it_reveals_and_ends_in_the_exercises():
    app = open_page("lesson")
    for day in range(DAYS_TO_PLAY):
        checked(app.button(f"road{day % 2}").click().run())
    assert "would have earned" in app.info[0].value
    assert "The week is over" in markdown_of(app)

    between_play_and_exercises = list(KEY_BY_ADDRESS.values())[1:-1]
    for key in between_play_and_exercises:
        checked(app.button("next").click().run())
        if "answer" in predictions.lesson_text()[key]:
            guess_and_reveal(app, key)
    assert "What you have seen" in app.header[0].value

    app.button("next").click().run()
    checked(app.button("open:two-starts").click().run())
    assert draft_of(app) == preset("two-basins")
    assert "each of the first two starts" in markdown_of(app)
    assert app.session_state["mechanisms.tab"] == "day-by-day"
    assert "53% on Path 2" in markdown_of(app)  # AIR's answer, and not No-Mech's

    app.switch_page(str(ROOT / "pages/mechanisms.py"))
    assert "Exercise" in markdown_of(edit(app, "max_cost", 5))
    assert "Exercise" not in markdown_of(edit(app, "preset", "rush-hour"))
