import numpy as np
import pytest

from poicore.classroom import results
from poicore.classroom.equilibrium import class_equilibrium
from poicore.classroom.payoffs import fitted_mechanism
from poicore.classroom.teacher import open_room
from poicore.ui.classroom.closed_round import theory_in_words
from tests.support.oracle import build
from tests.support.rooms import GAME, play_out

SIZES = (10, 12, 20, 30, 100)
ON_SUNSET = {"none": [1, 0, 0, 0, 0], "air": [4, 5, 8, 12, 37], "asp": [7, 9, 15, 23, 79]}


@pytest.mark.parametrize("name", ON_SUNSET)
def test_the_equilibrium_for_each_size_of_class(name):
    seatings = [class_equilibrium(fitted_mechanism(GAME, name), (n // 2, n // 2)) for n in SIZES]
    assert [diners[0] + tourists[0] for diners, tourists in seatings] == ON_SUNSET[name]


def test_a_search_that_finds_no_equilibrium_says_so(store, monkeypatch):
    monkeypatch.setattr("poicore.classroom.equilibrium.is_nash", lambda rule, seating: False)
    (played,) = play_out(open_room(store, build([7, 0], [99, 98], [1], [[1, 1]]), "", ["air"], 1))
    assert theory_in_words(played, ["A", "B"]).startswith("No equilibrium was found")
    assert np.isnan(results.averages([played])[0].theory)
