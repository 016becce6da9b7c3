"""The lesson: its numbers, its pages, and its picture in a browser."""

import re

import pytest

from poicore import solve
from poicore.sandbox.presets import preset
from poicore.studies.lesson import exercises, predictions
from poicore.studies.lesson.class_game import DAYS, class_game, days_played, moments, resting_place
from poicore.ui.lesson.navigation import STEPS
from poicore.ui.lesson.scene import step_data
from tests.harness import ROOT, press, ready, spot
from tests.oracle import Model
from tests.test_pages import checked, component, draft_of, edit, markup, open_page, words


def test_the_explanations_fit_the_computed_answers():
    right = [
        predictions.words()[key]["choices"][predictions.answer(key).choice]
        for key in predictions.steps()
    ]
    assert right == [
        "Less than twice as many",
        "Nobody",
        "Most, but not all",
        "With about a third on Sunset",
        "A little more",
        "With most on Sunset",
        "Nobody",
    ]


@pytest.mark.parametrize("name", ["none", "air", "asp", "marginal-pay"])
def test_drivers_come_to_rest_at_the_certified_equilibrium_and_the_bars_level_there(name):
    path, outcome = moments(name), solve(class_game(), [name]).mechanisms[name].typical
    (end,) = {path[resting_place(path, start)].flow for start in range(101)}
    rest = next(moment for moment in path if moment.flow == end)
    assert (end, rest.welfare, rest.delivered) == pytest.approx(
        (outcome.flow[0], outcome.welfare, outcome.delivered)
    )
    assert rest.gain == pytest.approx(-450 if name == "none" else 0, abs=1e-6)


def test_diners_alone_have_three_equilibria_and_two_basins():
    path = moments("air", diners_only=True)
    empty, tipping, high = (at for at, moment in enumerate(path) if moment.settled)
    assert {resting_place(path, at) for at in range(tipping)} == {empty} == {0}
    assert {resting_place(path, at) for at in range(tipping + 1, 101)} == {high}
    assert len(step_data("basins", True)["curve"]["marks"]) == 3


@pytest.mark.parametrize("key", predictions.steps())
def test_the_picture_marks_the_answer_and_only_once_it_is_revealed(key):
    hidden, shown = step_data(key, False), step_data(key, True)
    assert (hidden["curve"], hidden["end"]) == (None, None)
    assert [frame["roads"] for frame in hidden["frames"]] == [f["roads"] for f in shown["frames"]]
    assert shown["end"] in dict(shown["curve"]["marks"])
    assert shown["frames"][shown["end"]]["share"] == predictions.answer(key).facts["flow"]


def test_air_hides_finds_and_asp_moves_money():
    air, asp = (
        step_data(key, True)["frames"][step.end]
        for key in ("price", "asp")
        for step in [predictions.steps()[key]]
    )
    assert all(0 < road["hidden"] < road["lit"] for road in air["roads"]) and not air["money"]
    assert "delivered" in air["totals"] and not any(road["hidden"] for road in asp["roads"])
    assert asp["money"]["words"] == ["Sunset gets 90 each", "Wilshire pays 360 each"]


@pytest.mark.parametrize("seed", range(10))
def test_wilshire_always_pays_you_more_as_the_first_step_says(seed):
    choices, model = [seed >> day & 1 for day in range(DAYS)], Model(class_game())
    for mine, day in zip(choices, days_played(choices, seed)[1:], strict=True):
        earned = model.utility(1, [day.flow, 1 - day.flow]) - model.c[mine]
        assert day.payoff[mine] == pytest.approx(earned) and day.gain < 0


def test_the_exercises_answers():
    answers = " ".join(map(exercises.answer, exercises.exercises()))
    for phrase in (
        "from 33% of the optimum to 31%",
        "48% of the optimum on two paths and 9% on twelve",
        "82% on Path 1, so the charge is 41",
        "53% on the cheap path from an even start, and 100%",
        "73% of the optimum typically and 20% at worst. Tuned, the worst is 100%",
        "worst-off driver earns −22.7, and the app's operator keeps 172",
    ):
        assert phrase in answers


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


def test_the_sums_from_pois_to_welfare_add_up():
    assert "0.6 × 0 + 0.4 × 1,992 = 797" in step_data("selfish", True)["frames"][0]["you"]
    facts = predictions.answer("selfish").facts
    assert (facts["tourists_earn"], facts["diners_earn"], facts["selfish"]) == ("797", "199", "498")


@pytest.mark.parametrize("key", ["selfish", "air", "asp", "basins"])
def test_each_printed_payoff_is_the_sum_of_its_printed_parts(key):
    def numbers(text):
        found = re.findall(r"(− ?)?([\d,]+)", text)
        return [(-1 if minus else 1) * int(digits.replace(",", "")) for minus, digits in found]

    for frame in step_data(key, True)["frames"][1:]:
        for road in frame["roads"]:
            (payoff,) = numbers(road["payoff"])
            assert abs(sum(numbers(road["sum"])) - payoff) == road["sum"].startswith("≈")


def test_on_six_paths_air_falls_behind_as_the_home_page_says():
    answer = predictions.answer("six")
    assert predictions.words()["six"]["choices"][answer.choice] == "Less"
    assert [answer.facts[name] for name in ("welfare", "kept", "alone")] == ["86%", "12%", "33%"]


def test_a_clicker_steps_through_and_a_phone_sees_the_answer(server, visit):
    page = visit(f"{server.url}/lesson?step=6", width=390, height=700)
    page.keyboard.press("PageDown")
    ready(page)
    answer = page.get_by_test_id("stAlert").bounding_box()
    assert answer["y"] > 0 and answer["y"] + answer["height"] <= 700
    for key, heading in (("PageDown", "From two paths to six"), ("PageUp", "AIR's price")):
        page.keyboard.press(key)
        page.get_by_role("heading", name=heading).wait_for()
        ready(page)


def test_the_picture_follows_the_drag_and_a_reload_keeps_the_step(server, visit):
    page = visit(f"{server.url}/lesson?step=4", width=1920, height=1080)
    press(page, "button", "Next")
    page.reload()
    ready(page)
    assert page.url.endswith("/lesson?step=5") and page.get_by_test_id("stSidebar").count() == 0
    payoffs, hidden = page.locator("[data-payoff]"), page.locator(".find.withheld").count()
    before = payoffs.all_inner_texts()
    page.mouse.move(*spot(page, "Drivers on Sunset", 0.1))
    page.mouse.down()
    page.mouse.move(*spot(page, "Drivers on Sunset", 0.7))
    assert payoffs.all_inner_texts() != before and page.locator(".find.withheld").count() != hidden
    page.mouse.up()
    page.get_by_text("With most on Sunset").click()
    press(page, "button", "Reveal the answer")
    page.get_by_text("37% equilibrium").wait_for()
    assert payoffs.all_inner_texts() == ["633", "633"]
    picture = page.locator(".scene").bounding_box()
    assert picture["width"] > 1050 and 900 < picture["y"] + picture["height"] < 1080

    page.set_viewport_size({"width": 390, "height": 844})
    ready(page)
    picture, onward = page.locator(".scene").bounding_box(), page.get_by_role("button", name="Next")
    assert picture["y"] + picture["height"] < onward.bounding_box()["y"]
