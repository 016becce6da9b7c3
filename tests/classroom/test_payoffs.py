"""A round's payoffs among a finite number of seats."""

import itertools

import numpy as np
import pytest

from poicore.classroom.equilibrium import is_nash
from poicore.classroom.instructions import describe_rule
from poicore.classroom.payoffs import fitted_mechanism, receipt, score_seating
from poicore.classroom.teacher import open_room
from poicore.mechanisms import DEFAULT_MECHANISMS, MECHANISMS
from poicore.ui.classroom.closed_round import describe_theory
from tests.support.oracle import Model, awkward_scenario
from tests.support.rooms import GAME, SUNSET, csv_rows, payoff_by_hand, play_to_the_end
from tests.support.sampling import sampled


@pytest.mark.parametrize("name", DEFAULT_MECHANISMS)
def test_payoffs_switches_and_is_nash_agree_with_sums_by_hand(name):
    rule = fitted_mechanism(GAME, name)
    for diners, tourists in itertools.product(range(4), range(5)):
        seating = ((diners, 3 - diners), (tourists, 4 - tourists))
        on_sunset = diners + tourists
        stable = True
        for type_index, path in np.argwhere(seating).tolist():
            seat_receipt = receipt(rule, seating, type_index, path)
            other_path = 1 - path
            on_sunset_after = on_sunset - 1 if path == SUNSET else on_sunset + 1
            staying = payoff_by_hand(name, type_index, path, on_sunset, seat_count=7)
            moving = payoff_by_hand(name, type_index, other_path, on_sunset_after, seat_count=7)
            assert seat_receipt.payoff == pytest.approx(staying, abs=0.5)
            assert seat_receipt.elsewhere[other_path] == pytest.approx(moving, abs=0.5)
            stable &= moving <= staying
        assert is_nash(rule, seating) == stable


@pytest.mark.parametrize("seed", sampled(range(24), 4))
def test_any_game_under_any_mechanism_can_be_played(store, seed):
    rng = np.random.default_rng(seed)
    scenario = awkward_scenario(rng, paths=2 + seed % 5, types=1 + seed % 3, power=seed % 2)
    teacher = open_room(store, scenario, "Odd", list(MECHANISMS), rounds_each=1)
    for played in play_to_the_end(teacher):
        assert describe_rule(teacher.room().rule(played.round), scenario).endswith(".")
        assert played.score.welfare[0] <= played.optimum.welfare + 1e-7 * Model(scenario).scale
        theory = describe_theory(played, scenario.path_names)
        assert theory.startswith(("In theory", "No equilibrium"))
    assert np.isfinite([float(row["payoff"]) for row in csv_rows(teacher)]).all()


def test_the_operator_keeps_what_nobody_collects():
    nobody_on_sunset = np.array([[0, 6], [0, 6]])
    assert score_seating(fitted_mechanism(GAME, "asp"), nobody_on_sunset).balance[0] > 360
