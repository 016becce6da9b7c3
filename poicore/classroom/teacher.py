"""What a teacher can do. The secret key is the only way to a room's controls."""

import json
import secrets
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from sqlite3 import Connection

from poicore.classroom import predictions, questions, rounds, seats
from poicore.classroom.attendance import Attendance, read_attendance
from poicore.classroom.codes import digest, new_room_code
from poicore.classroom.limits import EXPIRY_DAYS, MAX_ROOM_PATHS, MAX_ROUNDS_PER_MECHANISM
from poicore.classroom.room import (
    Choices,
    Room,
    RoomState,
    read_choices,
    read_room_state,
    update_room,
    with_seats,
)
from poicore.classroom.room_eviction import make_space_for_room
from poicore.classroom.store import Store
from poicore.errors import InputError
from poicore.files.scenario_file import scenario_to_json
from poicore.mechanisms import DEFAULT_MECHANISMS, mechanism
from poicore.scenario import Scenario

DEFAULT_ROUNDS_PER_MECHANISM = 5
_KEY_BYTES = 18
_SEED_BITS = 48


def open_room(
    store: Store,
    scenario: Scenario,
    title: str,
    mechanisms: Sequence[str] = DEFAULT_MECHANISMS,
    rounds_each: int = DEFAULT_ROUNDS_PER_MECHANISM,
) -> "Teacher":
    """Create a room that plays these mechanisms in order, and return its teacher."""
    _check_room_settings(scenario, mechanisms, rounds_each)
    key = secrets.token_urlsafe(_KEY_BYTES)
    plan = [name for name in mechanisms for _ in range(rounds_each)]
    with store.transaction() as db:
        taken_codes = make_space_for_room(db)
        code = new_room_code()
        while code in taken_codes:
            code = new_room_code()
        db.execute(
            """INSERT INTO rooms (code, key, title, scenario, plan, round, is_open, locked, seed,
            touched) VALUES (:code, :key, :title, :scenario, :plan, 0, 0, 0, :seed, :touched)""",
            {
                "code": code,
                "key": digest(key),
                "title": title,
                "scenario": scenario_to_json(scenario),
                "plan": json.dumps(plan),
                "seed": secrets.randbits(_SEED_BITS),
                "touched": time.time(),
            },
        )
        predictions.ask_if_due(db, code)
    return Teacher(store, key)


def _check_room_settings(scenario: Scenario, mechanisms: Sequence[str], rounds_each: int) -> None:
    """Raise InputError unless a class can play this game."""
    if len(scenario.paths) > MAX_ROOM_PATHS:
        raise InputError(
            f"a class can play at most {MAX_ROOM_PATHS} paths, not {len(scenario.paths)}"
        )
    if not mechanisms:
        raise InputError("choose at least one mechanism")
    for name in mechanisms:
        mechanism(name)  # raises if there is none of that name
    if not 1 <= rounds_each <= MAX_ROUNDS_PER_MECHANISM:
        raise InputError(
            f"each mechanism can have 1 to {MAX_ROUNDS_PER_MECHANISM} rounds, not {rounds_each}"
        )


@dataclass(frozen=True)
class Teacher:
    """The controls of the room with this key. Its methods raise InputError if the room is gone.

    A step is given the round or the version that the teacher saw, and does nothing if the room has
    moved on since. So a second click, or a click in a stale window, takes no second step.
    """

    store: Store
    key: str

    def room(self) -> Room:
        """Read the room, with its seats."""
        with self.store.transaction(writing=False) as db:
            return with_seats(db, self.read_state(db))

    def attendance(self) -> Attendance:
        """Count the students, and how many of them have answered."""
        with self.store.transaction(writing=False) as db:
            return read_attendance(db, self.read_state(db))

    def history(self) -> tuple[Room, list[Choices]]:
        """Read the room, and each closed round's choices."""
        with self.store.transaction(writing=False) as db:
            room = with_seats(db, self.read_state(db))
            round_numbers = range(1, room.closed_rounds + 1)
            return room, [read_choices(db, room.code, number) for number in round_numbers]

    def votes(self) -> list[questions.Votes]:
        """Read the votes on every question that the class has been asked, in order."""
        with self.store.transaction(writing=False) as db:
            return questions.read_votes(db, self.read_state(db).code)

    def last_step(self) -> str | None:
        """What `undo` would take back, in words that follow "Undo". None if there is nothing."""
        with self.store.transaction(writing=False) as db:
            return rounds.last_step(db, self.read_state(db))

    def next_round(self, after: int) -> None:
        """Open the round that follows the closed round `after`, which is 0 to start the game."""
        with self.edit_room() as (db, room):
            if room.round == after and not room.is_open and not room.over:
                rounds.open_next_round(db, room)

    def close_round(self, round_number: int) -> None:
        """Close this round, if it is the open one, and pay the seats that chose."""
        with self.edit_room() as (db, room):
            if room.round == round_number and room.is_open:
                rounds.close_round(db, room)

    def skip_mechanism(self, round_number: int) -> None:
        """Skip the current mechanism's remaining rounds, if the room is still at this round."""
        with self.edit_room() as (db, room):
            if room.round == round_number and round_number > 0 and not room.over:
                rounds.skip_mechanism(db, room)

    def add_round(self, version: int) -> None:
        """Add a round of the current mechanism, if the room is still at this version."""
        with self.edit_room() as (db, room):
            if room.version == version:
                rounds.add_round(db, room)

    def add_mechanism(self, name: str) -> None:
        """End the plan with this mechanism, for as many rounds as the default plan gives each."""
        with self.edit_room() as (db, room):
            rounds.add_mechanism(db, room, name, DEFAULT_ROUNDS_PER_MECHANISM)

    def undo(self, version: int) -> None:
        """Take back the last step, if the room is still at this version."""
        with self.edit_room() as (db, room):
            if room.version == version:
                rounds.undo(db, room)

    def set_timer(self, seconds: int) -> None:
        """Close each round after so long, the open one counted from now; 0 for no timer."""
        with self.edit_room() as (db, room):
            closes_at = rounds.deadline(seconds) if room.is_open else None
            update_room(db, room, timer=seconds, closes_at=closes_at)

    def set_locked(self, locked: bool) -> None:
        """Lock the room against newcomers, or unlock it."""
        with self.edit_room() as (db, room):
            update_room(db, room, locked=locked)

    def remove_seat(self, seat_number: int) -> None:
        """Remove this seat, if it is still in the room."""
        with self.edit_room() as (db, room):
            if seat_number in room.seats and not room.seats[seat_number].removed:
                rounds.remove_seat(db, room, seat_number)

    def seat_code(self, seat_number: int) -> str:
        """The code that a student types to take this seat back. One is made if it has none."""
        with self.edit_room() as (db, room):
            return room.seats[seat_number].seat_code or seats.renew_seat_code(db, room, seat_number)

    def delete_room(self) -> None:
        """Delete the room for good, with its seats and results."""
        with self.edit_room() as (db, room):
            db.execute("DELETE FROM rooms WHERE code = ?", [room.code])

    def read_state(self, db: Connection) -> RoomState:
        """Read the room without its seats, or raise InputError if it is gone."""
        row = db.execute("SELECT code FROM rooms WHERE key = ?", [digest(self.key)]).fetchone()
        state = read_room_state(db, code=row[0]) if row else None
        if state is None:
            raise InputError(
                f"that room is not here. Rooms are kept for {EXPIRY_DAYS} days after their last "
                "use, unless the host clears its disk"
            )
        return state

    @contextmanager
    def edit_room(self) -> Iterator[tuple[Connection, Room]]:
        """Yield the room inside a transaction, then mark it as used and call `store.on_change`."""
        with self.store.transaction() as db:
            room = with_seats(db, self.read_state(db))
            yield db, room
            db.execute("UPDATE rooms SET touched = ? WHERE code = ?", [time.time(), room.code])
        if self.store.on_change:
            self.store.on_change()
