"""Helpers for tests that play in a room."""

import csv
import io

from poicore.classroom import results
from poicore.classroom.student import Student
from poicore.files.csv_export import to_csv
from poicore.sandbox.presets import load_case
from tests.support.oracle import Model

GAME = load_case("class-game")
SUNSET, WILSHIRE = 0, 1


def join(host, count, first=0):
    students = [Student(host.store, host.room().code, f"phone {first + n}") for n in range(count)]
    for each in students:
        each.turn()
    return students


def rows_of(host):
    text = to_csv(results.result_rows(*host.history()), results.COLUMNS)
    return list(csv.DictReader(io.StringIO(text)))


def play_out(host):
    while not (room := host.room()).over:
        host.next_round(room.round)
        host.close_round(room.round + 1)
    return results.played_rounds(*host.history())


def play_round(host, paths):
    """Open the next round, let each student take their path, and close it."""
    round = host.room().round + 1
    host.next_round(round - 1)
    for student, path in paths.items():
        student.choose(round, path)
    host.close_round(round)


def payoff_by_hand(name, kind, path, on_sunset, seats):
    model, x = Model(GAME), [on_sunset / seats, 1 - on_sunset / seats]
    access = 1 - x[path] if name == "air" else 1
    charge = [-360.2647 * x[1] / (x[0] or 1), 360.2647][path] if name == "asp" else 0
    return access * model.utility(kind, x) - model.c[path] - charge
