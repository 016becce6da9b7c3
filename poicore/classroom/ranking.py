"""Rank the students by their average earnings, so that one who came late can still do well."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass
from sqlite3 import Connection
from statistics import fmean

from poicore.classroom.attendance import turnout_of
from poicore.classroom.room import Room, read_choices

TIE_TOLERANCE = 1e-6  # averages this close share a place


@dataclass(frozen=True)
class Standing:
    """A student's average earnings in a round, and their place among those of their own type."""

    average: float
    rounds_played: int
    place: int
    out_of: int


def read_standings(db: Connection, room: Room) -> dict[int, Standing]:
    """Each student's standing, by seat number. One who played no counted round has none."""
    payoffs_by_seat = _read_counted_payoffs(db, room)
    players = [seat for seat in room.students if seat.number in payoffs_by_seat]
    averages = {seat.number: fmean(payoffs_by_seat[seat.number]) for seat in players}

    ascending_by_type = defaultdict(list)
    for seat in sorted(players, key=lambda seat: averages[seat.number]):
        ascending_by_type[seat.type_index].append(averages[seat.number])

    standings = {}
    for seat in players:
        average = averages[seat.number]
        rivals = ascending_by_type[seat.type_index]
        ahead = len(rivals) - bisect_right(rivals, average + TIE_TOLERANCE)
        rounds_played = len(payoffs_by_seat[seat.number])
        standings[seat.number] = Standing(average, rounds_played, ahead + 1, len(rivals))
    return standings


def _read_counted_payoffs(db: Connection, room: Room) -> dict[int, list[float]]:
    """Each seat's payoffs in the rounds that it played, but for those that most students missed."""
    payoffs_by_seat = defaultdict(list)
    query = "SELECT seat, payoff FROM choices WHERE room = ? AND round = ? AND payoff IS NOT NULL"
    for round_number in range(1, room.closed_rounds + 1):
        choices = read_choices(db, room.code, round_number)
        if turnout_of(room, choices).most_missed:
            continue
        for seat_number, payoff in db.execute(query, [room.code, round_number]):
            payoffs_by_seat[seat_number].append(payoff)
    return payoffs_by_seat
