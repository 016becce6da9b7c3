import itertools

import numpy as np
import pytest

from poicore.classroom.equilibrium import is_nash
from poicore.classroom.instructions import rule_in_words
from poicore.classroom.payoffs import fitted_mechanism, receipt, score_seating
from poicore.classroom.teacher import open_room
from poicore.mechanisms import DEFAULT_MECHANISMS, MECHANISMS
from poicore.ui.classroom.closed_round import theory_in_words
from tests.support.harness import sampled
from tests.support.oracle import Model, awkward_scenario
from tests.support.rooms import GAME, payoff_by_hand, play_out, rows_of


@pytest.mark.parametrize("name", DEFAULT_MECHANISMS)
def test_payoffs_switches_and_the_judge_agree_with_sums_by_hand(name):
    rule = fitted_mechanism(GAME, name)
    for diners, tourists in itertools.product(range(4), range(5)):
        seating, on_sunset, stable = (
            ((diners, 3 - diners), (tourists, 4 - tourists)),
            diners + tourists,
            True,
        )
        for kind, path in np.argwhere(seating).tolist():
            paid = receipt(rule, seating, kind, path)
            here = payoff_by_hand(name, kind, path, on_sunset, 7)
            there = payoff_by_hand(name, kind, 1 - path, on_sunset + 2 * path - 1, 7)
            assert (paid.payoff, paid.elsewhere[1 - path]) == pytest.approx((here, there), abs=0.5)
            stable &= there <= here
        assert is_nash(rule, seating) == stable


@pytest.mark.parametrize("seed", sampled(range(24), 4))
def test_any_game_under_any_mechanism_can_be_played(store, seed):
    scenario = awkward_scenario(np.random.default_rng(seed), 2 + seed % 5, 1 + seed % 3, seed % 2)
    host = open_room(store, scenario, "Odd", list(MECHANISMS), 1)
    for played in play_out(host):
        assert rule_in_words(host.room().rule(played.round), scenario).endswith(".")
        assert played.score.welfare[0] <= played.optimum.welfare + 1e-7 * Model(scenario).scale
        assert theory_in_words(played, scenario.path_names).startswith(
            ("In theory", "No equilibrium")
        )
    assert np.isfinite([float(row["payoff"]) for row in rows_of(host)]).all()


def test_the_operator_keeps_what_nobody_collects():
    assert score_seating(fitted_mechanism(GAME, "asp"), np.array([[0, 6], [0, 6]])).balance[0] > 360
