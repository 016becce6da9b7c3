"""The projector's count of students.

browser/attendance.js refreshes it from a route, so that a new count costs no run of the page.
"""

import math
from typing import Any

from poicore.classroom.attendance import Attendance
from poicore.classroom.seats import MIN_PLAYERS, bots_needed
from poicore.classroom.teacher import Teacher
from poicore.formatting import count_with_noun
from poicore.ui import browser


def draw(teacher: Teacher, room_version: int, listed_seats: int | None) -> None:
    """Draw the count, which also runs the page again when the page is out of date.

    `room_version` is the version that the page shows, and `listed_seats` is how many seats the page
    lists, or None if that list is closed.
    """
    data = {
        "key": teacher.key,
        "stamp": _page_stamp(teacher, room_version),
        "markup": _count_html(teacher.attendance()),
        "listed": listed_seats,
    }
    browser.mount("attendance", data, "attendance", "stale", uses=["api"])


def attendance_reply(teacher: Teacher) -> dict[str, Any]:
    """The reply of `api/attendance`: the count, and what tells if the page is out of date."""
    attendance = teacher.attendance()
    return {
        "stamp": _page_stamp(teacher, attendance.room.version),
        "markup": _count_html(attendance),
        "students": attendance.students,
    }


def _page_stamp(teacher: Teacher, room_version: int) -> str:
    """A text that changes whenever the rest of the page must be drawn again."""
    return f"{room_version} {teacher.store.restored_at}"


def _count_html(attendance: Attendance) -> str:
    """Who is here before the start, and later how many have answered or made a prediction."""
    if attendance.room.round == 0:
        return _lobby_html(attendance)
    if attendance.room.is_open:
        return _open_round_html(attendance)
    return _predicted_html(attendance)


def _predicted_html(attendance: Attendance) -> str:
    """How many have made the prediction. What they predicted stays hidden until the debrief."""
    if attendance.predicted is None or attendance.students == 0:
        return ""
    counts = f"{attendance.predicted:,} of {attendance.students:,}"
    return f"<p><b>{counts}</b> have made a prediction.</p>"


def _lobby_html(attendance: Attendance) -> str:
    """How many students and bots would play, and the nicknames of the newest students."""
    count = f"<b>{count_with_noun(attendance.students, 'student')}</b> here"
    if bot_count := bots_needed(attendance.students):
        count += f", with {count_with_noun(bot_count, 'bot')}"
    names = [f"<span>{nickname}</span>" for nickname in attendance.newest_nicknames]
    unnamed_count = attendance.students - len(names)
    if unnamed_count > 0:
        names.append(f"and {unnamed_count:,} more")
    predicted = _predicted_html(attendance)
    return f'<p class="count">{count}</p>{predicted}<p class="names">{" ".join(names)}</p>'


def _open_round_html(attendance: Attendance) -> str:
    """How many have answered, the time that is left, and how many joined late."""
    if attendance.students == 0:
        count = f"<b>A rehearsal</b> with {MIN_PLAYERS} bots"
    else:
        count = f"<b>{attendance.answered:,} of {attendance.students:,}</b> have chosen a path"
        if attendance.answered < MIN_PLAYERS:
            count += f". Bots will join in, so that {MIN_PLAYERS} drivers play"
    seconds_left = attendance.room.seconds_left
    if seconds_left is not None:
        count += f". The round closes in <b>{math.ceil(seconds_left)}</b> s"
    if attendance.late:
        count += f". {attendance.late:,} joined after the start"
    return f'<p class="count">{count}.</p>'
