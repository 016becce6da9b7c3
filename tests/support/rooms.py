"""Helpers for tests that play in a room."""

import csv
import io

from poicore.classroom import questions, results
from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.student import Student
from poicore.classroom.teacher import open_room
from poicore.files.csv_export import to_csv
from poicore.sandbox.presets import load_case
from tests.support.oracle import Model

GAME = load_case("class-game")
SUNSET = 0
WILSHIRE = 1
ASP_CHARGE = 360.30835  # τ in the class game


def start_room(server):
    """Open a room in a running server's store and start it. Returns its teacher and its code."""
    teacher = open_room(Store(server.log.parent / FILE_NAME), GAME, "")
    teacher.next_round(0)
    return teacher, teacher.room().code


def seat_students(teacher, count, first_phone=0):
    """Seat this many students, whose secrets are "phone 0", "phone 1"…, and return them."""
    students = []
    for number in range(first_phone, first_phone + count):
        student = Student(teacher.store, teacher.room().code, f"phone {number}")
        student.seat_and_read_turn()
        students.append(student)
    return students


def ask(teacher, topic, options=("Sun", "Rain", "Snow")):
    """Put a question of this topic on the room's phones, and return its id."""
    with teacher.store.transaction() as db:
        questions.ask(db, teacher.room(), topic, "What comes tomorrow?", options)
    return teacher.room().question_id


def votes_on(teacher, topic):
    """The count of each option, for each time that this topic was asked."""
    with teacher.store.transaction() as db:
        return [votes.counts for votes in questions.read_votes(db, teacher.room().code, topic)]


def csv_rows(teacher):
    """The room's results as they read back from the CSV: a dictionary of strings for each row."""
    text = to_csv(results.result_rows(*teacher.history()), results.RESULT_COLUMNS)
    return list(csv.DictReader(io.StringIO(text)))


def play_to_the_end(teacher):
    """Open and close each remaining round with no student's choice. Returns the played rounds."""
    while not teacher.room().over:
        play_round(teacher, {})
    return results.played_rounds(*teacher.history())


def play_round(teacher, paths_by_student):
    """Open the next round, let each student take their path, and close it."""
    round_number = teacher.room().round + 1
    teacher.next_round(after=round_number - 1)
    for student, path in paths_by_student.items():
        student.choose(round_number, path)
    teacher.close_round(round_number)


def play_splits(teacher, student_count, on_sunset):
    """Seat students, and play a round for each number in `on_sunset`. Returns the students.

    So many of the first students take Sunset. Their types alternate, beginning with a Diner.
    """
    students = seat_students(teacher, student_count)
    for count in on_sunset:
        paths = dict.fromkeys(students, WILSHIRE) | dict.fromkeys(students[:count], SUNSET)
        play_round(teacher, paths)
    return students


def payoff_by_hand(mechanism_name, type_index, path, on_sunset, seat_count):
    """A seat's payoff in the class game, worked out without the product's mechanisms."""
    model = Model(GAME)
    flow = [on_sunset / seat_count, 1 - on_sunset / seat_count]
    access = 1 - flow[path] if mechanism_name == "air" else 1
    if mechanism_name != "asp":
        charge = 0
    elif path == WILSHIRE:
        charge = ASP_CHARGE
    else:
        charge = -ASP_CHARGE * flow[WILSHIRE] / flow[SUNSET]
    return access * model.utility(type_index, flow) - model.c[path] - charge
