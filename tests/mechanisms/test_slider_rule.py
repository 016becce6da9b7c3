"""The sliders' rule: its formula, its name and its wording."""

import numpy as np
import pytest

from poicore import InputError, Rule, los_angeles
from poicore.games import Games
from poicore.mechanisms import MECHANISMS, mechanism
from poicore.mechanisms.slider_rule import RuleSettings, SliderRule
from poicore.sandbox.presets import load_case
from poicore.solver import equilibrium_of_each
from tests.support.oracle import Model, random_scenario
from tests.support.own_rules import equilibria_of, worst_over_optimum
from tests.support.sampling import sampled


@pytest.mark.parametrize(
    ("settings", "class_game", "city"),
    [
        (RuleSettings(), 0.258, 0.326),
        (RuleSettings(hide=0.5), 0.129, 0.742),
        (RuleSettings(hide=1), 0.326, 0.700),
        (RuleSettings(refund=0.9), 0.258, 0.326),
        (RuleSettings(refund=1), 0.258, 0.326),
        (RuleSettings(refund=1, toll=100), 0.901, 0.897),
        (RuleSettings(pay=0.5), 0.988, 0.990),
        (RuleSettings(pay=1), 1, 1),
    ],
)
def test_the_sliders_deliver_what_a_separate_implementation_found(settings, class_game, city):
    scenarios = [load_case("class-game"), los_angeles()]
    shares = [worst_over_optimum(scenario, settings.name) for scenario in scenarios]
    assert shares == pytest.approx([class_game, city], abs=6e-4)


@pytest.mark.parametrize("seed", sampled(range(20), 4))
def test_the_sliders_rule_is_its_formula_and_balances_its_budget(seed):
    rng = np.random.default_rng(seed)
    scenario = random_scenario(rng, paths=2 + seed % 6, types=1 + seed % 4, max_cost=300)
    hide, refund, toll, pay = (rng.random(4) * [1, 1, 1000, 1]).tolist()

    def charge(path):
        terms = -refund * path.cost + toll * path.flow - pay * path.marginal
        return terms - path.flow @ terms

    formula = Rule("Mine", access=lambda path: 1 - hide * path.flow, charge=charge)
    expected = equilibria_of(scenario, formula).typical
    outcome = equilibria_of(scenario, RuleSettings(hide, refund, toll, pay).name).typical
    model = Model(scenario)
    assert outcome.flow == pytest.approx(expected.flow, abs=1e-6)
    assert model.regret(outcome) <= 1e-7 * model.scale
    assert outcome.balance == pytest.approx(0, abs=1e-9 * model.scale)


def test_a_name_holds_the_settings_and_registers_nothing():
    before = dict(MECHANISMS)
    rule = mechanism("sliders:0.50,1.0,1e2,-0")
    assert rule.settings.name == "sliders:0.5,1,100,0"
    assert rule.label == "Your rule"
    assert mechanism("sliders:0,0,0,1").settings == RuleSettings(pay=1)
    assert rule.settings != RuleSettings(pay=1)
    assert before == MECHANISMS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not four numbers"),
        ("1,1,1", "not four numbers"),
        ("1,1,1,x", "not four numbers"),
        ("2,0,0,0", "hide must be a number from 0 to 1"),
        ("0,nan,0,0", "refund must be"),
        ("0,0,1001,0", "toll must be a number from 0 to 1000"),
        ("0,0,0,-1", "pay must be"),
    ],
)
def test_a_bad_name_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        mechanism(f"sliders:{text}")


def test_the_sentence_names_only_what_the_rule_does():
    assert RuleSettings().sentence == "Your rule leaves drivers alone, just as No-Mech does."
    assert RuleSettings(hide=0.35).sentence == (
        "Your rule hides more PoIs from you as your path gets busier (at most 35%)."
    )
    assert RuleSettings(refund=1, toll=100).sentence == (
        "Your rule refunds 100% of each trip’s cost and charges a toll that grows as your path "
        "gets busier (at most 100). Every driver pays the same fee to cover what is paid out. The "
        "tolls are handed back to all drivers in equal parts."
    )


def test_each_game_of_a_batch_keeps_its_own_settings():
    scenario = los_angeles()
    all_settings = [RuleSettings(hide=1), RuleSettings(pay=0.5), RuleSettings(refund=1, toll=100)]
    rule = SliderRule.with_settings(Games.of(scenario, scenario, scenario), all_settings)
    one_by_one = [
        equilibria_of(scenario, settings.name).typical.delivered for settings in all_settings
    ]
    assert equilibrium_of_each(rule).delivered == pytest.approx(one_by_one)
