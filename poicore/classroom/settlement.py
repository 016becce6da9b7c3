"""Turn the students' choices in a round into its stored results, and back again for an undo."""

from dataclasses import replace
from sqlite3 import Connection

import numpy as np

from poicore.classroom import bots, seats
from poicore.classroom.payoffs import score_seating
from poicore.classroom.room import Choices, Room, Seat, read_choices


def settle_round(db: Connection, room: Room) -> None:
    """Store the open round's results: mark the absent, let bots play, and pay every seat."""
    submitted = read_choices(db, room.code, room.round)
    choices = {seat.number: submitted.get(seat.number) for seat in room.students}
    playing = [seat for seat in room.students if seat.number in submitted]
    is_rehearsal = not room.students
    if playing or is_rehearsal:
        bot_seats = seats.seat_bots(db, room, playing)
        choices.update(_bot_choices(db, room, bot_seats, playing))
        # Some of the bots may have been seated only now, after the room was read.
        bots_by_number = {bot.number: bot for bot in bot_seats}
        room = replace(room, seats={**room.seats, **bots_by_number})

    payoffs = _payoffs_by_seat(room, choices)
    rows = [
        (room.code, room.round, seat_number, path, payoffs.get(seat_number))
        for seat_number, path in choices.items()
    ]
    db.execute("DELETE FROM choices WHERE room = ? AND round = ?", [room.code, room.round])
    query = "INSERT INTO choices (room, round, seat, path, payoff) VALUES (?, ?, ?, ?, ?)"
    db.executemany(query, rows)


def unsettle_round(db: Connection, room: Room, round_number: int) -> None:
    """Erase a round's absences, bots and payoffs, leaving only the students' own choices.

    Those are marked with the round's mechanism, since they count again only under the same one.
    """
    db.execute(
        """DELETE FROM choices WHERE room = :room AND round = :round AND (path IS NULL
        OR seat IN (SELECT number FROM seats WHERE room = :room AND device IS NULL))""",
        {"room": room.code, "round": round_number},
    )
    query = "UPDATE choices SET payoff = NULL, made_under = ? WHERE room = ? AND round = ?"
    db.execute(query, [room.plan[round_number - 1], room.code, round_number])


def _bot_choices(db: Connection, room: Room, bot_seats: list[Seat], playing: list[Seat]) -> Choices:
    """Let the bots choose in the open round, from what everyone did in the round before."""
    last_choices = read_choices(db, room.code, room.round - 1)
    # Seeded by the round, so that closing it again after an undo gives the same results.
    rng = np.random.default_rng([room.seed, room.round])
    bot_players = [(bot.type_index, last_choices.get(bot.number)) for bot in bot_seats]
    people = [(seat.type_index, last_choices.get(seat.number)) for seat in playing]
    paths = bots.choose(room.rule(room.round), bot_players, people, rng)
    return {bot.number: path for bot, path in zip(bot_seats, paths, strict=True)}


def _payoffs_by_seat(room: Room, choices: Choices) -> dict[int, float]:
    """What each seat that chose a path earns in the open round, by seat number."""
    paths = {seat_number: path for seat_number, path in choices.items() if path is not None}
    if not paths:
        return {}
    counts = np.array(room.seating(paths))
    payoff_table = score_seating(room.rule(room.round), counts).payoff[0].tolist()
    return {
        seat_number: payoff_table[room.seats[seat_number].type_index][path]
        for seat_number, path in paths.items()
    }
