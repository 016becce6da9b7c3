"""The equilibrium for a class of a given size."""

import numpy as np
import pytest

from poicore.classroom import results
from poicore.classroom.equilibrium import class_equilibrium
from poicore.classroom.payoffs import fitted_mechanism
from poicore.classroom.teacher import open_room
from poicore.ui.classroom.closed_round import describe_theory
from tests.support.oracle import build_scenario
from tests.support.rooms import GAME, SUNSET, play_to_the_end

CLASS_SIZES = (10, 12, 20, 30, 100)
ON_SUNSET = {"none": [1, 0, 0, 0, 0], "air": [4, 5, 8, 12, 37], "asp": [7, 9, 15, 23, 79]}


@pytest.mark.parametrize("name", ON_SUNSET)
def test_the_equilibrium_for_each_size_of_class(name):
    rule = fitted_mechanism(GAME, name)
    seatings = [class_equilibrium(rule, (size // 2, size // 2)) for size in CLASS_SIZES]
    assert [diners[SUNSET] + tourists[SUNSET] for diners, tourists in seatings] == ON_SUNSET[name]


def test_a_search_that_finds_no_equilibrium_says_so(store, monkeypatch):
    monkeypatch.setattr("poicore.classroom.equilibrium.is_nash", lambda rule, seating: False)
    scenario = build_scenario([7, 0], [99, 98], [1], [[1, 1]])
    (played,) = play_to_the_end(open_room(store, scenario, "", ["air"], rounds_each=1))
    assert describe_theory(played, ["A", "B"]).startswith("No equilibrium was found")
    assert np.isnan(results.mechanism_averages([played])[0].theory_mean_payoff)
