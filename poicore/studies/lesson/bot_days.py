"""The lesson's first step: a few days of the class game among eleven bots, with no mechanism."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from poicore.classroom import bots
from poicore.classroom.payoffs import fitted_mechanism, receipt, score_seating, seating_of
from poicore.mechanisms.base import Mechanism
from poicore.studies.lesson.class_game import (
    DINER,
    TOURIST,
    SplitOutcome,
    best_welfare,
    class_game,
    split_outcome,
)

DAYS_TO_PLAY = 5
_BOT_TYPES = (DINER, TOURIST) * 5 + (DINER,)  # with you, a Tourist, there are six of each
_BOT_INERTIA = 0.55  # the chance that a bot keeps yesterday's path without a thought
_BOT_SEED = 0  # the bots' luck is the same each week, so that a student can compare two weeks


def play_days(choices: Sequence[int]) -> list[SplitOutcome]:
    """The outcome of each day on which you took the path in `choices`."""
    rule = fitted_mechanism(class_game(), "none")
    rng = np.random.default_rng(_BOT_SEED)
    # Two bots take Sunset, the next two Wilshire, and so on, which spreads both types evenly.
    bot_paths = [seat // 2 % 2 for seat in range(len(_BOT_TYPES))]

    outcomes = []
    for day, your_path in enumerate(choices):
        if day > 0:  # on the first day the bots have nothing to go on
            bots_yesterday = list(zip(_BOT_TYPES, bot_paths, strict=True))
            you_yesterday = (TOURIST, choices[day - 1])
            bot_paths = bots.choose(
                rule, bots_yesterday, [you_yesterday], rng, inertia=_BOT_INERTIA
            )
        outcomes.append(_day_outcome(rule, bot_paths, your_path))
    return outcomes


def _day_outcome(rule: Mechanism, bot_paths: Sequence[int], your_path: int) -> SplitOutcome:
    """The outcome of one day on which the bots and you take these paths.

    On the path that you did not take, the utility is what you would have had, had you switched.
    """
    seat_counts = np.zeros((2, 2), dtype=np.intp)  # by type, then by path
    for bot_type, bot_path in zip(_BOT_TYPES, bot_paths, strict=True):
        seat_counts[bot_type, bot_path] += 1
    seat_counts[TOURIST, your_path] += 1

    scores = score_seating(rule, seat_counts)
    outcome = split_outcome(scores, row=0, your_type=TOURIST, best=best_welfare())

    # With no mechanism, a payoff is just the utility less the cost.
    payoff_by_path = receipt(rule, seating_of(seat_counts), TOURIST, your_path).elsewhere
    utility_by_path = np.add(payoff_by_path, outcome.cost).tolist()
    return replace(outcome, utility=utility_by_path)
