"""Designing a rule on the dashboard: the lesson's challenges, the sandbox, and the worst game."""

import re

import pytest

from poicore import solve, worst_game
from poicore.formatting import percent
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.studies.lesson import challenges
from poicore.studies.lesson.class_game import class_game, moments_by_charge, resting_place
from poicore.studies.worst_game.explanation import why_it_fails
from tests.harness import drag, press, ready, serious_faults, slider, snapshot, text_of
from tests.test_pages import checked, component, controls, draft_of, edit, markup, open_page, words


def judged(challenge, settings):
    if challenge == challenges.ON_SIX_ROADS:
        return challenges.judge_six_roads(*challenges.on_six_roads([settings]))
    return challenges.judge_two_roads(challenge, *challenges.on_two_roads([settings]))


@pytest.mark.parametrize(
    ("challenge", "settings", "met"),
    [
        *((challenge, RuleSettings(), False) for challenge in challenges.CHALLENGES),
        ("hide", RuleSettings(hide=0.55), False),  # only its best equilibrium would do
        ("hide", RuleSettings(hide=0.7), True),
        ("refund", RuleSettings(refund=0.9), False),  # which beats AIR only as No-Mech does
        ("refund", RuleSettings(hide=1), True),
        ("toll", RuleSettings(refund=1), False),
        ("toll", RuleSettings(refund=1, toll=100), True),
        ("pay", RuleSettings(refund=1, toll=100), None),
    ],
)
def test_the_solver_judges_each_challenge(challenge, settings, met):
    assert judged(challenge, settings).met == met


def test_a_near_miss_is_not_rounded_up_to_the_mark():
    assert "just under 90%" in challenges.judge_every_game(0.8999).reason


@pytest.mark.parametrize(
    ("settings", "count"),
    [
        (RuleSettings(hide=0.55), 3),
        (RuleSettings(refund=1), 101),
        (RuleSettings(0.8, 0.5, 0, 0.4), 1),
    ],
)
def test_the_picture_has_every_equilibrium_and_drivers_stop_at_one(settings, count):
    (path,) = challenges.on_two_roads([settings])
    found = solve(class_game(), settings.name).mechanisms[settings.name]
    assert sum(moment.settled for moment in path) == count
    assert path[challenges.worst_split(path)].delivered == pytest.approx(found.worst.delivered)
    assert path[resting_place(path, 50)].flow == pytest.approx(found.typical.flow[0], abs=1e-6)


def test_asps_charge_picks_the_split():
    for charge, path in moments_by_charge().items():
        (flow,) = (moment.flow for moment in path if moment.settled)
        assert flow == pytest.approx(charge / 450, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("none", "PoIs that nobody finds"),
        ("sliders:0,1,100,0", "fuel that the optimum would save"),
        ("sliders:0,0,0,1", "as much as the optimum"),
    ],
)
def test_a_witness_is_explained(name, cause):
    assert cause in why_it_fails(worst_game(name))


def test_sliders_arrive_one_at_a_time_and_later_ones_neither_count_nor_are_lost():
    app = open_page("lesson", step="9", rule="0.7,0,0,1")
    for count in (1, 2, 3, 0, 4):
        tuner = component(app, "tuner")
        assert len(tuner["sliders"] if tuner else []) == count
        if count == 1:
            assert "delivers 40" in tuner["verdict"]
        checked(app.button("next").click().run())
    assert app.session_state.visit.rule_settings == RuleSettings(hide=0.7, pay=1)


@pytest.mark.parametrize(("rule", "verdict"), [("0,1,100,0", "Not yet"), ("0,0,0,1", "met")])
def test_only_the_search_can_pass_the_last_challenge(rule, verdict):
    app = open_page("lesson", step="pay", rule=rule)
    assert "judged open" in component(app, "tuner")["verdict"]
    assert verdict in component(checked(app.button("search").click().run()), "tuner")["verdict"]


def test_the_lesson_sets_the_search_beside_the_papers_promises():
    app = open_page("lesson", step="anarchy")
    checked(app.button("search").click().run())
    assert re.search(r"No-Mech\W+0\W+at most 0%", re.sub("<.*?>", " ", markup(app)))
    assert "¼" in markup(app) and "½" in markup(app)


def test_a_witness_opens_in_the_sandbox_with_the_same_share():
    app = open_page("home", rule="0,1,100,0")
    checked(app.button("search").click().run())
    witness = worst_game("sliders:0,1,100,0")
    assert f"at most {percent(witness.ratio)}" in markup(app)
    checked(app.button("open_worst").click().run())
    assert draft_of(app).scenario == witness.scenario
    assert f"Your rule delivers {percent(witness.ratio)}," in markup(app).replace(":", ",")


def test_the_rule_is_one_visitors_own_and_survives_being_put_away():
    mine = open_page("home")
    for key, value in (("pay", 0.5), ("rule", False), ("rule", True)):
        edit(mine, key, value)
    assert "Your rule delivers most</b>, 99%" in markup(mine)
    assert controls(mine)["pay"]["value"] == 0.5
    assert mine.query_params["rule"] in ("0,0,0,0.5", ["0,0,0,0.5"])
    assert "Your rule" not in markup(open_page("home"))


def test_a_pinned_rule_is_compared_with_its_new_settings():
    app = open_page("home", rule="0,0,0,0")
    app.button("pin").click().run()
    assert "Your rule 33% → 100%" in markup(edit(app, "pay", 1))


def test_a_damaged_rule_in_a_link_costs_only_itself():
    app = open_page("home", rule="2,0,0,0", which="worst")
    assert "hide must be a number" in app.warning[0].value.replace("\\", "")
    assert (app.session_state.visit.view.rule, app.session_state.visit.view.which) == ("", "worst")


@pytest.mark.parametrize("page", ["map", "mechanisms"])
def test_the_rule_is_on_the_map_and_in_day_by_day(page):
    app = open_page(page, rule="0,0,0,1", mechanism="rule", tab="day-by-day")
    assert RuleSettings(pay=1).sentence in words(app) + markup(app)
    assert not app.error and not app.warning


def test_the_lessons_pictures_follow_a_rules_slider(server, visit):
    page = visit(f"{server.url}/lesson?step=9")
    drag(page, "Hide from the crowd", 1, release=False)
    assert "37% of drivers" in text_of(page) and "Challenge met" in text_of(page)
    page.mouse.up()
    page.wait_for_url(re.compile("rule=1%2C0"))
    press(page, "button", "Next")
    assert slider(page, "Hide from the crowd").get_attribute("aria-valuetext") == "1"
    before = page.locator(".lanes").inner_text()
    drag(page, "Refund the fuel", 1, release=False)
    assert page.locator(".lanes").inner_text() != before
    page.mouse.up()
    ready(page)
    assert serious_faults(page) == []


def test_asps_charge_can_be_dragged_and_the_answer_is_for_the_questions(server, visit):
    page = visit(f"{server.url}/lesson?step=7")
    drag(page, "Charge on Wilshire", 0.5)
    ready(page)
    assert "Wilshire pays 225 each" in page.locator(".money").text_content()
    page.get_by_text("With most on Sunset").click()
    press(page, "button", "Reveal the answer")
    page.get_by_text("80% of drivers find").wait_for()
    drag(page, "Charge on Wilshire", 0.5, release=False)
    assert "50% equilibrium" in text_of(page)
    page.mouse.up()
    ready(page)
    assert "50% equilibrium" in text_of(page) and "50% take Sunset" in text_of(page)


def test_the_sandbox_follows_a_rules_slider(server, visit):
    page = visit(f"{server.url}/")
    press(page, "checkbox", "Design your own rule")
    before = snapshot(page)
    drag(page, "Pay for what a trip adds", 1, release=False)
    page.get_by_text("Your rule pays 100%").wait_for()
    assert snapshot(page) != before and "rule=0%2C0%2C0%2C0" in page.url
    page.mouse.up()
    page.wait_for_url(re.compile("rule=0%2C0%2C0%2C1"))


def test_opening_a_witness_from_the_sandbox_brings_its_charts_into_view(server, visit):
    page = visit(f"{server.url}/?rule=0,1,100,0")
    press(page, "button", "Find its worst game")
    assert serious_faults(page) == []
    press(page, "button", "Open this game in the sandbox")
    assert page.get_by_text("The worst game found for Your rule").bounding_box()["y"] > 0
