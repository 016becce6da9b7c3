"""The verdicts on a student's rule in the lesson's challenges."""

from itertools import product

import pytest

from poicore import worst_game
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.studies.lesson import challenges


def verdicts(challenge, rules):
    """Whether each of these rules meets the challenge, in the game that it is played on."""
    rules = [challenges.allowed_settings(rule, challenge) for rule in rules]
    if challenge == challenges.LOS_ANGELES_CHALLENGE:
        equilibria = challenges.LOS_ANGELES.solve_each(rules)
        return [challenges.judge_los_angeles(outcome).met for outcome in equilibria]
    solved = challenges.CLASS_GAME.solve_each(rules)
    return [challenges.judge_class_game(challenge, outcomes).met for outcomes in solved]


@pytest.mark.parametrize(
    ("challenge", "settings", "met"),
    [
        ("hide", RuleSettings(hide=0.55), False),  # only its best equilibrium would do
        ("hide", RuleSettings(hide=0.7), True),
        ("refund", RuleSettings(refund=0.95), False),
        ("refund", RuleSettings(refund=1), True),
        ("refund", RuleSettings(hide=0.1, refund=0.95), True),
        ("toll", RuleSettings(refund=1, toll=25), False),  # one key press after Refund
        ("toll", RuleSettings(refund=0.8, toll=700), True),
        ("pay", RuleSettings(), False),
        ("pay", RuleSettings(refund=1, toll=100), None),
    ],
)
def test_the_solver_judges_each_challenge(challenge, settings, met):
    assert verdicts(challenge, [settings]) == [met]


@pytest.mark.parametrize("challenge", ["hide", "refund", "toll"])
def test_no_setting_of_the_earlier_sliders_meets_a_challenge(challenge):
    *earlier, _own = challenges.sliders_of(challenge, RuleSettings()).values()
    rules = [RuleSettings(*values) for values in product(*(slider.stops for slider in earlier))]
    assert set(verdicts(challenge, rules)) == {False}


@pytest.mark.exhaustive
def test_no_setting_of_the_earlier_sliders_survives_its_worst_game():
    *earlier, _own = challenges.sliders_of("pay", RuleSettings()).values()
    rules = [RuleSettings(*values) for values in product(*(slider.stops for slider in earlier))]
    hopeful = [rule for rule, met in zip(rules, verdicts("pay", rules), strict=True) if met is None]
    assert hopeful
    for rule in hopeful:
        assert challenges.judge_worst_game(worst_game(rule.name).ratio).met is False


def test_a_near_miss_is_not_rounded_up_to_the_target():
    assert "just under 90%" in challenges.judge_worst_game(0.8999).reason
