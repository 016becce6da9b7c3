"""Which rooms a server deletes to make space for a new one."""

import math
import time
from sqlite3 import Connection

from poicore.classroom.limits import (
    EXPIRY_DAYS,
    MAX_ROOMS,
    SECONDS_PER_DAY,
    SECONDS_PER_HOUR,
    UNUSED_ROOM_SECONDS,
)
from poicore.classroom.room import expiry_cutoff
from poicore.errors import InputError
from poicore.formatting import count_with_noun


def make_space_for_room(db: Connection) -> set[str]:
    """Delete the expired rooms, and if the server is still full, one that was never used.

    Returns the codes that a new room must not take. Raises InputError if no room can go yet.
    """
    db.execute("DELETE FROM rooms WHERE touched < ?", [expiry_cutoff()])
    taken_codes = {code for (code,) in db.execute("SELECT code FROM rooms")}
    if len(taken_codes) < MAX_ROOMS:
        return taken_codes

    never_used = "round = 0 AND code NOT IN (SELECT room FROM seats WHERE device IS NOT NULL)"
    query = f"""SELECT code, touched + (CASE WHEN {never_used} THEN ? ELSE ? END) AS free_at
        FROM rooms ORDER BY free_at LIMIT 1"""
    lifetimes = [UNUSED_ROOM_SECONDS, EXPIRY_DAYS * SECONDS_PER_DAY]
    code, free_at = db.execute(query, lifetimes).fetchone()
    if free_at > time.time():
        raise InputError(
            f"this server already holds its limit of {MAX_ROOMS} rooms, and the next will be free "
            f"in {_format_duration(free_at - time.time())} at the earliest. Delete a room of your "
            "own, or run poicore on your own computer"
        )
    db.execute("DELETE FROM rooms WHERE code = ?", [code])
    return taken_codes


def _format_duration(seconds: float) -> str:
    """A rough length of time, such as '5 minutes' or 'about 3 days'."""
    if seconds > 2 * SECONDS_PER_DAY:
        return f"about {round(seconds / SECONDS_PER_DAY)} days"
    if seconds > 2 * SECONDS_PER_HOUR:
        return f"about {round(seconds / SECONDS_PER_HOUR)} hours"
    return count_with_noun(math.ceil(seconds / 60), "minute")
