"""What a phone is told: its place, its buttons, and the lesson's questions."""

import html
import json
import re
from dataclasses import replace

import pytest

from poicore.classroom import questions_in_lesson
from poicore.classroom.questions_in_lesson import StepQuestion
from poicore.classroom.teacher import open_room
from poicore.ui.play.screen import screen
from tests.support.rooms import GAME, SUNSET, WILSHIRE, payoff_by_hand, play_round, seat_students

QUESTION = StepQuestion("Is 1 < 2 <b>true</b>?", ["Yes <i>", "No & never"], correct=0)


def screen_of(student):
    return screen(student.seat_and_read_turn())


def words_of(student):
    """All the words above and below a phone's buttons."""
    reply = screen_of(student)
    return html.unescape(re.sub("<[^>]*>", "", reply["above"] + reply["below"]))


def test_a_latecomer_can_come_first_by_their_average(store):
    teacher = open_room(store, GAME, "", ["none"], rounds_each=3)
    students = seat_students(teacher, 12)
    for _ in range(2):
        play_round(teacher, dict.fromkeys(students, SUNSET))
    (latecomer,) = seat_students(teacher, 1, first_phone=12)
    play_round(teacher, dict.fromkeys(students, SUNSET) | {latecomer: WILSHIRE})

    payoff = payoff_by_hand("none", 0, WILSHIRE, on_sunset=12, seat_count=13)
    assert latecomer.seat_and_read_turn().total < students[0].seat_and_read_turn().total
    assert (
        f"You played 1 round and earned {payoff:,.0f} in all. Your average was {payoff:,.0f} a "
        "round. Your rank among the Diners is 1 of 7."
    ) in words_of(latecomer)


def test_a_phone_says_why_a_round_is_not_in_its_average(store):
    teacher = open_room(store, GAME, "", ["none"], rounds_each=2)
    keen, unlucky, absent, *others = seat_students(teacher, 6)
    play_round(teacher, dict.fromkeys([keen, unlucky], SUNSET))
    play_round(teacher, dict.fromkeys([keen, *others], WILSHIRE))
    assert "does not count for the ranking. Your average was" in words_of(keen)
    assert "does not count for the ranking.Open the lesson" in words_of(unlucky)
    assert "in all. Your average was" in words_of(others[0])
    assert "You played no round" in words_of(absent)


@pytest.mark.parametrize("name", ["none", "air", "air-lifted", "asp", "sliders:0.5,0.5,300,0"])
def test_a_receipts_rows_add_up_to_what_was_earned(store, name):
    teacher = open_room(store, GAME, "", [name])
    students = seat_students(teacher, 12)
    play_round(teacher, dict.fromkeys(students, WILSHIRE) | dict.fromkeys(students[:3], SUNSET))
    for student in (students[0], students[-1]):
        cells = re.findall("<td>([^<]*)</td></tr>", screen_of(student)["above"])
        *parts, earned = (float(cell.replace(",", "").replace("−", "-")) for cell in cells)
        assert sum(parts) == pytest.approx(earned, abs=len(cells) / 2)  # each is rounded
        assert earned == pytest.approx(student.seat_and_read_turn().total, abs=0.5)


def test_under_the_teachers_rule_each_button_gives_amounts(store):
    teacher = open_room(store, GAME, "", ["sliders:0,1,0,0"])
    (student,) = seat_students(teacher, 1)
    teacher.next_round(0)
    sunset, wilshire = (path["note"] for path in screen_of(student)["paths"])
    # The cost of 450 is refunded, and all share the bill: 450 times the share on Sunset.
    assert re.findall(r"reward of (\d+)", sunset) == ["338", "112"]
    assert re.findall(r"charge of (\d+)", wilshire) == ["338", "112"]


@pytest.mark.parametrize(
    ("type_name", "group"), [("Diners", "the Diners"), ("<b>Type 1", "the “<b>Type 1” drivers")]
)
def test_a_type_is_named_in_a_whole_sentence(store, type_name, group):
    types = (replace(GAME.types[0], name=type_name), GAME.types[1])
    teacher = open_room(store, replace(GAME, types=types), "")
    (student,) = seat_students(teacher, 1)
    assert f", one of {group}." in words_of(student)


def test_the_right_answer_reaches_a_phone_only_at_the_reveal(store):
    replies = []
    for correct in (0, 1):
        teacher = open_room(store, GAME, "")
        (student,) = seat_students(teacher, 1)
        (votes,) = questions_in_lesson.show_step(teacher, "3", replace(QUESTION, correct=correct))
        student.answer(votes.question.id, 1)
        questions_in_lesson.show_votes(teacher, votes.question.id)
        replies.append(screen_of(student)["above"])
        questions_in_lesson.reveal(teacher, votes.question.id, correct)
        verdict = "You were right" if correct == 1 else "The right answer is “Yes <i>”."
        assert verdict in words_of(student)
        assert QUESTION.text in words_of(student)
    assert replies[0] == replies[1]


def test_a_closed_round_is_drawn_in_the_road_picture_with_the_students_own_car(teacher):
    students = seat_students(teacher, 12)
    play_round(teacher, dict.fromkeys(students, WILSHIRE) | dict.fromkeys(students[:3], SUNSET))
    (data,) = re.findall("data-roads='([^']*)'", screen_of(students[0])["above"])
    (column,) = json.loads(data)["columns"]
    assert (column["cars"], column["you"]) == ([3, 9], SUNSET)
