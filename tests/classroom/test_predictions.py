"""The class is asked where it will end up, once for each rule."""

import pytest

from poicore.classroom import predictions, questions
from poicore.classroom.teacher import open_room
from tests.support.rooms import GAME, play_round, seat_students


def question_on_phones(teacher):
    """The question that the phones show, or None."""
    with teacher.store.transaction(writing=False) as db:
        votes = questions.read_current_votes(db, teacher.read_state(db))
    return votes.question if votes else None


def test_each_rule_is_asked_about_from_its_announcement_until_its_first_round_closes(store):
    teacher = open_room(store, GAME, "", ["none", "air", "asp"], rounds_each=2)
    assert question_on_phones(teacher).text == (
        "Under No-Mech, what percentage of the class will end up on Sunset Blvd?"
    )
    play_round(teacher, {})
    assert question_on_phones(teacher) is None
    play_round(teacher, {})
    assert question_on_phones(teacher).text.startswith("Under AIR,")
    teacher.next_round(2)
    assert question_on_phones(teacher).text.startswith("Under AIR,")
    teacher.skip_mechanism(3)
    assert question_on_phones(teacher).text.startswith("Under ASP,")
    teacher.skip_mechanism(4)
    assert question_on_phones(teacher) is None
    teacher.add_mechanism("marginal-pay")
    assert question_on_phones(teacher).topic == "prediction:marginal-pay"


def test_an_undo_brings_a_question_back_with_its_votes(teacher):
    students = seat_students(teacher, 3)
    asked = question_on_phones(teacher)
    for student, option in zip(students, (0, 2, 2), strict=True):
        student.answer(asked.id, option)
    play_round(teacher, {})
    assert teacher.attendance().predicted is None
    teacher.undo(teacher.room().version)
    assert question_on_phones(teacher) == asked
    assert teacher.attendance().predicted == 3
    assert predictions.counts_for(teacher.votes(), "none") == (1, 0, 2, 0, 0)
    assert predictions.counts_for(teacher.votes(), "air") == (0, 0, 0, 0, 0)


@pytest.mark.parametrize(
    ("share", "band"),
    [(0, "0–20%"), (0.204, "0–20%"), (0.206, "21–40%"), (0.6, "41–60%"), (1, "81–100%")],
)
def test_a_share_falls_in_the_band_that_holds_it_as_printed(share, band):
    assert list(predictions.BANDS)[predictions.band_of(share)] == band
