"""What the projector says about a closed round."""

import re

import numpy as np

from poicore import los_angeles
from poicore.classroom.teacher import open_room
from poicore.formatting import number
from poicore.ui.classroom.closed_round import closed_round_html, describe_theory
from tests.support.projector import class_that_played, notes_on_roads, record_of, words_of
from tests.support.rooms import (
    SUNSET,
    WILSHIRE,
    payoff_by_hand,
    play_round,
    play_to_the_end,
    seat_students,
)


def average_earnings(name, path, on_sunset, seat_count):
    """What a path's drivers earn, as printed, when the two types are equally many on it."""
    payoffs = [payoff_by_hand(name, kind, path, on_sunset, seat_count) for kind in (0, 1)]
    return number(np.mean(payoffs))


def test_each_road_says_what_its_own_drivers_saw(store):
    markup = closed_round_html(class_that_played(store, 27, air=7), with_theory=False)
    on_sunset, on_wilshire = notes_on_roads(markup)
    assert "saw 74% of all PoIs found" in on_sunset
    earned = average_earnings("air", WILSHIRE, 7, 27)
    assert on_wilshire == f"↓ Drivers here saw 26% of all PoIs found and earned {earned}."


def test_each_road_says_what_its_drivers_paid_or_received(store):
    markup = closed_round_html(class_that_played(store, 30, asp=20), with_theory=False)
    on_sunset, on_wilshire = notes_on_roads(markup)
    earned = [average_earnings("asp", path, 20, 30) for path in (SUNSET, WILSHIRE)]
    assert on_sunset == f"↑ Drivers here got a reward of 180 and earned {earned[0]} in all."
    assert on_wilshire == f"↓ Drivers here paid a charge of 360 and earned {earned[1]} in all."


def test_the_app_keeps_a_pot_that_nobody_shares(store):
    markup = closed_round_html(class_that_played(store, 12, asp=0), with_theory=False)
    assert "The average driver earned 138. The app kept 360 for each driver." in words_of(markup)
    assert notes_on_roads(markup)[SUNSET] == "↑ Nobody drove here."


def test_only_a_round_that_most_students_missed_is_flagged(teacher):
    students = seat_students(teacher, 29)
    warnings = []
    for answered in (0, 2, 15):
        play_round(teacher, dict.fromkeys(students[:answered], SUNSET))
        text = words_of(closed_round_html(record_of(teacher), with_theory=False))
        warnings.append(re.findall(r"^(.*) answered, so this round is left out.*Press Undo", text))
    assert warnings == [["No student"], ["Only 2 of 29 students"], []]


def test_the_theory_is_shown_only_when_asked_for(store):
    record = class_that_played(store, 30, air=7)
    theory = re.compile("equilibrium|optimum", re.IGNORECASE)
    assert not theory.search(closed_round_html(record, with_theory=False))
    revealed = closed_round_html(record, with_theory=True)
    assert "12 on Sunset Blvd and 18 on Wilshire Blvd would be an equilibrium" in revealed


def test_a_small_class_far_from_the_continuum_is_explained(store):
    teacher = open_room(store, los_angeles(), "LA", ["none"], rounds_each=1)
    (played,) = play_to_the_end(teacher)
    assert played.theory.welfare[0] > 2 * played.continuum.welfare
    assert "each driver is 1/12" in describe_theory(played, los_angeles().path_names)
