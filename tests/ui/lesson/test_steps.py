from poicore.sandbox.presets import preset
from poicore.studies.lesson import predictions
from poicore.studies.lesson.class_game import DAYS
from poicore.ui.lesson.navigation import STEPS
from poicore.ui.lesson.scene import step_data
from tests.support.harness import ROOT
from tests.support.pages import checked, component, draft_of, edit, markup, open_page, words


def test_the_lesson_plays_then_asks_before_it_reveals_and_ends_in_the_exercises():
    app = open_page("lesson")
    for day in range(DAYS):
        checked(app.button(f"road{day % 2}").click().run())
    assert "would have earned" in app.info[0].value and "The week is over" in words(app)
    for key in list(STEPS.values())[1:-1]:
        checked(app.button("next").click().run())
        if "answer" not in predictions.words()[key]:
            continue
        on_roads = key in predictions.steps()
        assert app.button("reveal").disabled and not (on_roads and component(app, "scene")["curve"])
        app.radio(f"guess:{key}").set_value(predictions.words()[key]["choices"][0]).run()
        checked(app.button("reveal").click().run())
        assert len(app.success if predictions.answer(key).choice == 0 else app.info) == 1
        assert component(app, "scene")["curve"] if on_roads else "86% of drivers" in markup(app)
    assert "What you have seen" in app.header[0].value
    checked(app.button("next").click().run().button("open:two-starts").click().run())
    assert draft_of(app) == preset("two-basins") and "each of the first two starts" in words(app)
    assert app.session_state["mechanisms.tab"] == "day-by-day"
    assert "53% on Path 2" in words(app)  # AIR's answer, and not No-Mech's
    app.switch_page(str(ROOT / "pages/mechanisms.py"))
    assert "Exercise" in words(edit(app, "max_cost", 5))
    assert "Exercise" not in words(edit(app, "preset", "rush-hour"))


def test_welfare_appears_only_once_it_is_defined_and_no_step_prints_its_answer():
    def totals(key, revealed):
        return step_data(key, revealed)["frames"][predictions.steps()[key].end]["totals"]

    assert [totals(key, True) for key in ("overlap", "selfish", "air")] == [""] * 3
    assert totals("price", False) == "" and "<b>629</b> delivered" in totals("price", True)
    assert component(open_page("lesson"), "scene")["frames"][0]["totals"] == ""
