"""The verdicts on a student's rule in the lesson's challenges."""

import pytest

from poicore.mechanisms.slider_rule import RuleSettings
from poicore.studies.lesson import challenges

DOING_NOTHING_FAILS = [(challenge, RuleSettings(), False) for challenge in challenges.CHALLENGES]


def solve_and_judge(challenge, settings):
    """The verdict on these settings in the game that the challenge is played on."""
    if challenge == challenges.LOS_ANGELES_CHALLENGE:
        (outcome,) = challenges.solve_los_angeles([settings])
        return challenges.judge_los_angeles(outcome)
    (outcomes,) = challenges.solve_class_game([settings])
    return challenges.judge_class_game(challenge, outcomes)


@pytest.mark.parametrize(
    ("challenge", "settings", "met"),
    [
        *DOING_NOTHING_FAILS,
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
    assert solve_and_judge(challenge, settings).met == met


def test_a_near_miss_is_not_rounded_up_to_the_target():
    assert "just under 90%" in challenges.judge_worst_game(0.8999).reason
