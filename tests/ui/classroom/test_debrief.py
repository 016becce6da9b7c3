"""What the debrief's slides say about the game that a class played."""

import re

import numpy as np
import pytest

from poicore.classroom.teacher import open_room
from poicore.formatting import number
from poicore.mechanisms import CHOICES
from poicore.ui.classroom.announcements import lobby_html
from poicore.ui.classroom.debrief import slides_of
from poicore.ui.classroom.debrief.mechanisms import lifted_air_slide, mechanisms_slide
from poicore.ui.classroom.debrief.predictions import predictions_slide
from poicore.ui.classroom.debrief.switching import switching_slide
from poicore.ui.classroom.debrief.theory import equilibrium_slide, optimum_slide
from tests.support.oracle import awkward_scenario, build_scenario
from tests.support.projector import class_that_played, record_of, words_of
from tests.support.rooms import (
    GAME,
    SUNSET,
    WILSHIRE,
    payoff_by_hand,
    play_round,
    play_splits,
    play_to_the_end,
    seat_students,
)
from tests.support.sampling import sampled


def text_of(slide):
    return words_of(slide.body_html())


def test_each_term_is_defined_on_the_slide_where_it_first_appears(store):
    slides = slides_of(class_that_played(store, 30, none=4, air=12, asp=23))
    terms = ["free rider", "equilibrium", "welfare", "optimum", "mechanism", "lifted air"]
    first_slides = []
    for term in terms:
        pages = [(slide.title + slide.body_html()).lower() for slide in slides]
        first = next(position for position, page in enumerate(pages) if term in page)
        assert f"<b>{term}</b>" in pages[first]
        first_slides.append(first)
    assert first_slides == [1, 2, 3, 3, 4, 5]


def test_predictions_are_hidden_until_the_debrief_sets_them_beside_the_result(store):
    teacher = open_room(store, GAME, "", ["none"], rounds_each=1)
    students = seat_students(teacher, 12)
    before_any_vote = lobby_html(teacher.room())
    for student, band in zip(students, [1, 1, 1, 4, 4], strict=False):
        student.answer(teacher.room().question_id, band)
    assert lobby_html(teacher.room()) == before_any_vote
    play_round(teacher, dict.fromkeys(students, WILSHIRE) | dict.fromkeys(students[:3], SUNSET))
    text = text_of(predictions_slide(record_of(teacher)))
    assert "last round of No-Mech, 25% took it. That was predicted by 3 of 5 students." in text


def test_switching_pays_what_a_seat_would_really_have_gained(store):
    slide = switching_slide(class_that_played(store, 30, none=4))
    gains = [
        payoff_by_hand("none", kind, WILSHIRE, 3, 30) - payoff_by_hand("none", kind, SUNSET, 4, 30)
        for kind in (0, 1)
    ]
    gain = round(np.mean(gains))
    assert slide.title == "Why switching was worth it" and gain < 400
    assert f"the driver would have earned {gain} more" in text_of(slide)
    *own_bars, others_bar = re.findall(r": ([+−]\d+)", text_of(slide))
    assert f"other drivers would have earned {others_bar.removeprefix('−')} less" in text_of(slide)
    assert own_bars == ["+450", number(gain - 450), f"+{gain}"]


def test_a_class_with_no_detour_is_shown_the_switch_that_nobody_made(store):
    slide = switching_slide(class_that_played(store, 30, none=0))
    assert slide.title == "Why switching was not worth it"
    assert "had switched to Sunset Blvd" in text_of(slide)


@pytest.mark.parametrize(("on_sunset", "share"), [(2, "7%"), (22, "76%")])
def test_costly_trips_are_credited_with_their_real_share(store, on_sunset, share):
    text = text_of(equilibrium_slide(class_that_played(store, 29, none=on_sunset)))
    assert f"with 0% on Sunset Blvd. Your average over the rounds was {share}." in text
    assert "you took costly paths more than theory expects" in text


def test_a_class_at_its_equilibrium_has_nothing_to_explain(store):
    record = class_that_played(store, 30, none=0, air=12, asp=23)
    assert "costly paths" not in text_of(equilibrium_slide(record))
    assert "did not play the equilibria" not in text_of(mechanisms_slide(record))
    assert "80% of the class on Sunset Blvd, and a welfare of 1,933" in text_of(
        optimum_slide(record)
    )


def test_no_mechanism_beating_air_is_explained_after_the_welfare(store):
    text = text_of(mechanisms_slide(class_that_played(store, 32, none=2, air=12)))
    assert text.index("welfare was highest under AIR") < text.index("got more under No-Mech")
    assert "a driver gets 498 under No-Mech, and 638 under AIR" in text


@pytest.mark.parametrize("on_sunset", range(8, 14))
def test_the_scoreboards_printed_parts_add_up_to_the_welfare(store, on_sunset):
    slide = lifted_air_slide(class_that_played(store, 29, air=on_sunset))
    rows = re.findall(r"welfare (\d+)% · hidden (\d+)% · drivers got (\d+)%", text_of(slide))
    assert [int(hidden) + int(got) - int(welfare) for welfare, hidden, got in rows] == [0, 0]


def test_lifted_air_is_offered_only_if_it_would_have_given_more_and_was_not_played(store):
    slide = lifted_air_slide(class_that_played(store, 30, air=12))
    # Sunset's drivers saw 60%, so lifting shows everyone another 40% of what was found.
    found = np.mean([payoff_by_hand("none", kind, WILSHIRE, 12, 30) for kind in (0, 1)])
    under_air = (0.4 * 0.6 + 0.6 * 0.4) * found - 0.4 * 450
    assert f"{number(under_air + 0.4 * found)} instead of {number(under_air)}" in text_of(slide)
    assert slide.offers == "air-lifted" and "beyond the paper" in text_of(slide)
    assert lifted_air_slide(class_that_played(store, 30, air=0)) is None
    assert lifted_air_slide(class_that_played(store, 30, **{"air": 12, "air-lifted": 12})) is None


def test_a_game_that_everyone_missed_has_one_slide_that_says_so(store):
    teacher = open_room(store, GAME, "", ["none"], rounds_each=2)
    seat_students(teacher, 3)
    play_to_the_end(teacher)
    record = record_of(teacher)
    assert [slide.title for slide in slides_of(record)] == ["There is nothing to compare yet"]
    assert "leaves out rounds 1 and 2" in record.describe_counting()


def test_no_share_is_taken_of_a_best_possible_welfare_of_zero(store):
    nothing_is_worth_finding = build_scenario([9000, 0], [1000, 1000], [1], [[1, 0]])
    teacher = open_room(store, nothing_is_worth_finding, "", rounds_each=1)
    play_splits(teacher, 12, on_sunset=[1, 1, 1])
    slides = slides_of(record_of(teacher))
    assert "a welfare of 0. That is the best possible." in text_of(slides[-1])


@pytest.mark.parametrize("seed", sampled(range(24), 3))
def test_any_game_gets_a_debrief_with_real_numbers(store, seed):
    rng = np.random.default_rng(seed)
    scenario = awkward_scenario(rng, paths=2 + seed % 5, types=1 + seed % 3, power=seed % 2)
    teacher = open_room(store, scenario, "Odd", list(CHOICES)[seed % 2 :], rounds_each=1)
    play_to_the_end(teacher)
    slides = slides_of(record_of(teacher))
    assert len(slides) >= 4
    for slide in slides:
        assert not re.search(r"\b(nan|inf|undefined)\b", slide.body_html())
