import pytest

from poicore.mechanisms.slider_rule import RuleSettings
from poicore.studies.lesson import challenges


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
