"""The days that a student plays among bots, checked against the oracle."""

import pytest

from poicore.studies.lesson.bot_days import DAYS_TO_PLAY, play_days
from poicore.studies.lesson.class_game import TOURIST, class_game
from tests.support.oracle import Model


@pytest.mark.parametrize("seed", range(10))
def test_wilshire_always_pays_you_more_as_the_first_step_says(seed):
    # The seed's binary digits give each case a different week of choices.
    choices = [(seed >> day) & 1 for day in range(DAYS_TO_PLAY)]
    model = Model(class_game())
    days = play_days(choices, seed)[1:]
    for your_path, day in zip(choices, days, strict=True):
        earned = model.utility(TOURIST, [day.flow, 1 - day.flow]) - model.c[your_path]
        assert day.payoff[your_path] == pytest.approx(earned)
        assert day.gain_on_sunset < 0
