"""The days that a student plays among bots, checked against the oracle."""

from itertools import product

import pytest

from poicore.studies.lesson.bot_days import DAYS_TO_PLAY, play_days
from poicore.studies.lesson.class_game import SUNSET, TOURIST, WILSHIRE, class_game
from tests.support.oracle import Model


def test_in_every_week_wilshire_pays_more_and_earnings_fall_as_the_first_step_says():
    model = Model(class_game())
    for choices in product((SUNSET, WILSHIRE), repeat=DAYS_TO_PLAY):
        days = play_days(choices)
        for your_path, day in zip(choices, days, strict=True):
            earned = model.utility(TOURIST, [day.flow, 1 - day.flow]) - model.c[your_path]
            assert day.payoff[your_path] == pytest.approx(earned)
            assert day.gain_on_sunset < 0
        assert days[-1].payoff[choices[-1]] < days[0].payoff[choices[0]]
        assert sum(days[-1].gathered) < sum(days[0].gathered)
