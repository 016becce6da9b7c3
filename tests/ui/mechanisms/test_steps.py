"""What each step says agrees with its picture and with the solver, in any scenario."""

import re
from dataclasses import replace

import numpy as np
import pytest

from poicore import los_angeles
from poicore.formatting import number, percent, unique_labels
from poicore.sandbox.presets import PRESETS, preset
from poicore.studies.comparison import compare
from poicore.studies.mechanisms import asp_payments
from poicore.studies.mechanisms.air_rounds import solve_air_rounds
from poicore.ui.mechanisms.air_steps import air_steps
from poicore.ui.mechanisms.asp_steps import asp_steps
from poicore.ui.palette import path_colours
from tests.support.hostile_names import HOSTILE_NAMES
from tests.support.oracle import build_scenario, random_scenario

SCENARIOS = {name: preset(name).scenario for name in PRESETS} | {
    "equal costs": build_scenario([0] * 3, [100] * 3, [1], [[1, 1, 1]]),
    "two highest costs tie": build_scenario([9, 9, 0], [100] * 3, [1], [[3, 2, 1]]),
    "no welfare": build_scenario([9000, 0], [100, 100], [1, 0], [[1, 0], [0, 1]]),
    "late Case 1": build_scenario([0, 250, 0], [1000] * 3, [9, 1], [[5, 4, 1], [1, 1, 1]]),
    **{f"random {n}": random_scenario(np.random.default_rng(n), 2 + n, 3) for n in range(8)},
}
every_scenario = pytest.mark.parametrize("scenario", SCENARIOS.values(), ids=SCENARIOS)


def solved(scenario):
    return compare([scenario], ["none", "air", "air-lifted", "asp"])[0]


def air_story(scenario):
    steps = air_steps(solve_air_rounds(scenario), solved(scenario))
    return {step.label: step for step in steps}


def asp_story(scenario, payments=None):
    payments = payments or asp_payments.solve_with_paper_thresholds(scenario)
    steps = asp_steps(payments, payments.equilibria.typical, solved(scenario))
    return {step.label: step for step in steps}


def words(step):
    return re.sub("</?[bi]>", "", " ".join(step.paragraphs))


def drawn(step, field, column=0):
    """One field of the step's picture, by the path's name."""
    texts = step.picture["columns"][column]["texts"][field]
    return dict(zip(step.picture["names"], texts, strict=True))


def drawn_costs(step):
    return dict(zip(step.picture["names"], step.picture["costs"], strict=True))


def scoreboard_row(step, label):
    row = re.search(f"<td>{label}</td>(.*?)</tr>", step.below)[1]
    return re.findall("<td>(.*?)</td>", row)


def test_sunsets_round_gives_only_shares_that_the_picture_has():
    step = air_story(los_angeles())["Round 2"]
    assert drawn(step, "drivers")["Sunset Blvd"] == "10%"
    assert list(drawn(step, "seen").values()) == ["14%", "24%", "?", "?", "?", "?"]
    assert re.findall(r"\d+%", words(step)) == ["100%", "86%", "24%", "62%"]
    assert "2.6 times as many drivers on Sunset Blvd as on the 4 later paths" in words(step)
    assert re.findall(r">(\d+%)<small>(.*?)<", step.below) == [
        ("14%", "Beverly Blvd"),
        ("24%", "Sunset Blvd"),
        ("62%", "left to divide"),
    ]


@every_scenario
def test_each_round_states_the_share_that_the_solver_gives_its_path(scenario):
    outcome = solved(scenario).outcomes["air"]
    names = unique_labels(scenario.path_names)
    rounds = [step for label, step in air_story(scenario).items() if label.startswith("Round")]
    for index, step in enumerate(rounds):
        name = step.picture["names"][index]
        share = percent(outcome.access[names.index(name)])
        assert drawn(step, "seen")[name] == share
        assert re.search(rf"sees? {share} of the PoIs found", words(step))
    assert drawn(rounds[-1], "seen") == dict(zip(names, map(percent, outcome.access), strict=True))


def test_rounds_with_nothing_to_divide_are_one_step():
    story = air_story(preset("dear-fuel").scenario)
    assert "Nobody drives on Sunset Blvd" in words(story["Round 2"])
    assert "Drivers on the 4 remaining paths see 0%" in words(story["Round 3"])
    assert "Round 4" not in story


def test_a_round_that_fixes_the_shares_is_the_last():
    story = air_story(SCENARIOS["late Case 1"])
    assert "shares that never change" not in words(story["Round 1"])
    assert "that is still left, plus or minus" in words(story["Round 2"])
    story = air_story(preset("unwilling").scenario)
    assert "shares that never change" in words(story["Round 1"])
    assert "Round 2" not in story


@every_scenario
def test_lifting_moves_no_car_and_lets_one_path_see_everything(scenario):
    step = air_story(scenario)["Lifted AIR"]
    air, lifted = step.picture["columns"]
    assert lifted["flow"] == pytest.approx(air["flow"], abs=1e-3)
    assert max(lifted.get("seen", [1])) == 1


def test_asps_result_adds_up_the_two_tiers():
    notes = asp_story(los_angeles())["The result"].picture["columns"][0]["notes"]
    assert notes[0] == "A driver pays 47.2, then receives 18.8. In all: pays 28.4."


def test_the_scoreboard_of_los_angeles():
    story = air_story(los_angeles())
    assert "less than the 33% that they get with no mechanism" in words(story["The result"])
    assert story["The result"].next_label == "Try lifted AIR (beyond the paper)"
    assert scoreboard_row(story["Lifted AIR"], "No-Mech") == ["33%", "0%", "0%", "33%"]
    assert scoreboard_row(story["Lifted AIR"], "AIR") == ["86%", "74%", "0%", "12%"]
    assert scoreboard_row(story["Lifted AIR"], "Lifted AIR") == ["86%", "7%", "0%", "79%"]
    asp_result = asp_story(los_angeles())["The result"]
    assert scoreboard_row(asp_result, "ASP") == ["92%", "0%", "6%", "85%"]


def test_air_is_not_said_to_help_or_to_hide_much_where_it_does_not():
    assert "AIR lowers welfare" in words(air_story(SCENARIOS["equal costs"])["The result"])
    result = air_story(SCENARIOS["no welfare"])["The result"]
    assert "the same paths as they do with no mechanism" in words(result)
    assert "best possible" not in words(result)
    assert result.next_label == "Next"


@every_scenario
def test_asp_ends_with_the_same_cost_for_every_driver(scenario):
    outcome = solved(scenario).outcomes["asp"]
    costs = np.array([path.cost for path in scenario.paths])
    totals = (costs - costs.min() + outcome.charge)[outcome.flow > 0]
    assert totals == pytest.approx(totals[0])
    expected = f"trip costs {number(totals[0])}." if np.ptp(costs) else "no money"
    assert expected in words(asp_story(scenario)["The result"])


def test_asp_swaps_the_costs_then_charges_then_pays():
    story = asp_story(los_angeles())
    assert drawn_costs(story["The problem"])["Beverly Blvd"] == "2.8"
    assert story["Tier one: swap"].picture["costs"] == ["50", "21.6", "12.4", "6.5", "2.8", "0"]
    assert story["Tier two: collect"].picture["costs"] == ["50"] + ["31.2"] * 5
    assert story["Tier two: pay out"].picture["costs"] == ["31.2"] * 6
    assert drawn(story["Tier two: collect"], "drivers")["West 3rd St"] == "100%"
    assert drawn(story["Tier two: pay out"], "drivers")["Beverly Blvd"] == "55%"
    assert "when 55% of all drivers take Beverly Blvd" in words(story["Tier two: pay out"])


@pytest.mark.parametrize(
    ("name", "label", "sentence"),
    [
        ("dear-fuel", "The result", "the app keeps the difference. Drivers get 24%"),
        ("dear-fuel", "The result", "Some drivers lose"),
        ("unwilling", "Tier one: swap", "tier one moves no money"),
        ("one-sided", "Pay out", "nobody pays the charge"),
        ("two highest costs tie", "Tier two: pay out", "nobody pays the charge"),
        ("no welfare", "Pay out", "there is no money to share"),
        ("class-game", "The result", "The app keeps no money"),
    ],
)
def test_asp_says_what_is_special_about_a_scenario(name, label, sentence):
    assert sentence in words(asp_story(SCENARIOS[name])[label])


def test_asp_names_every_paid_path_under_thresholds_set_by_hand():
    payments = asp_payments.solve_with_thresholds(los_angeles(), theta=15, tau=2)
    step = asp_story(los_angeles(), payments)["Tier two: pay out"]
    assert "to the drivers on Beverly Blvd and Sunset Blvd" in words(step)
    assert step.picture["costs"] == ["14.4"] * 6


def test_an_app_that_loses_money_is_said_to_pay_in():
    scenario = build_scenario([0, 10, 50], [1000] * 3, [1], [[3, 2, 1]])
    payments = asp_payments.solve_with_thresholds(scenario, theta=20, tau=0)
    result = asp_story(scenario, payments)["The result"]
    assert payments.equilibria.typical.balance < 0
    assert "the app pays in the difference" in words(result)
    assert scoreboard_row(result, "ASP")[2].startswith("pays in ")


def test_a_path_keeps_its_colour_although_the_picture_is_sorted_by_weight():
    scenario = build_scenario([0, 5, 9], [100] * 3, [1], [[1, 2, 3]])
    picture = air_story(scenario)["The problem"].picture
    assert list(picture["names"]) == ["P2", "P1", "P0"]
    assert picture["colours"] == path_colours(scenario)[::-1]


def test_names_are_escaped_in_every_step():
    city = los_angeles()
    names = zip(city.paths, HOSTILE_NAMES, strict=True)
    scenario = replace(city, paths=[replace(path, name=name) for path, name in names])
    for step in [*air_story(scenario).values(), *asp_story(scenario).values()]:
        markup = " ".join([step.heading, *step.paragraphs, step.below])
        assert [name for name in HOSTILE_NAMES if "<" in name and name in markup] == []
