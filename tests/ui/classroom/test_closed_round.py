"""What the projector says about a closed round."""

import numpy as np

from poicore import los_angeles
from poicore.classroom.payoffs import fitted_mechanism, score_seating
from poicore.classroom.teacher import open_room
from poicore.ui.classroom.closed_round import describe_theory, earnings_html
from tests.support.rooms import GAME, play_to_the_end


def test_what_the_operator_keeps_is_set_between_delivered_and_earned():
    nobody_on_sunset = score_seating(fitted_mechanism(GAME, "asp"), np.array([[0, 6], [0, 6]]))
    assert earnings_html(nobody_on_sunset).endswith(
        "<b>138</b>: 498 was delivered, and the operator kept 360."
    )


def test_a_small_class_far_from_the_continuum_is_explained(store):
    teacher = open_room(store, los_angeles(), "LA", ["none"], rounds_each=1)
    (played,) = play_to_the_end(teacher)
    assert played.theory.welfare[0] > 2 * played.continuum.welfare
    assert "each seat is 1/12" in describe_theory(played, los_angeles().path_names)
