"""What a seat would have gained by switching alone."""

import numpy as np
import pytest

from poicore.classroom.payoffs import fitted_mechanism
from poicore.classroom.results import played_rounds
from poicore.classroom.switching import average_switch
from poicore.classroom.teacher import open_room
from tests.support.rooms import GAME, SUNSET, WILSHIRE, payoff_by_hand, play_splits

FROM_SUNSET = np.array([True, False])


@pytest.mark.parametrize("name", ["none", "air", "asp"])
def test_the_gain_is_that_of_a_seat_that_really_moves(store, name):
    teacher = open_room(store, GAME, "", [name], rounds_each=1)
    play_splits(teacher, 29, on_sunset=[3])  # two Diners and a Tourist
    rounds = played_rounds(*teacher.history())
    switch = average_switch(fitted_mechanism(GAME, name), rounds, FROM_SUNSET, WILSHIRE)

    def change(type_index, old_path, new_path):
        before = payoff_by_hand(name, type_index, old_path, 3, 29)
        return payoff_by_hand(name, type_index, new_path, 2, 29) - before

    own_gains = [change(type_index, SUNSET, WILSHIRE) for type_index in (0, 0, 1)]
    assert switch.gain == pytest.approx(np.mean(own_gains), abs=0.01)
    assert switch.cost_saved == 450 and abs(switch.gain - 450) > 50
    # Each of the three leaves two others on Sunset, and 13 of each type on Wilshire.
    left_on_sunset = 4 * change(0, SUNSET, SUNSET) + 2 * change(1, SUNSET, SUNSET)
    on_wilshire = 13 * (change(0, WILSHIRE, WILSHIRE) + change(1, WILSHIRE, WILSHIRE))
    assert switch.gain_of_others == pytest.approx((left_on_sunset / 3 + on_wilshire) / 28, abs=0.01)


def test_there_is_no_switch_from_a_path_that_nobody_took(teacher):
    play_splits(teacher, 12, on_sunset=[0])
    rounds = played_rounds(*teacher.history())
    assert average_switch(fitted_mechanism(GAME, "none"), rounds, FROM_SUNSET, WILSHIRE) is None
