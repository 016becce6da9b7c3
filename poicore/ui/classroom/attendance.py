"""The projector's count. browser/attendance.js refreshes it from a route, at no cost in runs."""

import math
from typing import Any

from poicore.classroom.seats import MIN_PLAYERS, bots_needed
from poicore.classroom.teacher import Attendance, Teacher
from poicore.formatting import count_with_noun
from poicore.ui import browser


def draw(teacher: Teacher, version: int, listed: int | None) -> None:
    """`version` is the room's as the page drew it, and `listed` how many seats the page lists."""
    data = {
        "key": teacher.key,
        "stamp": _stamp(teacher, version),
        "markup": _markup(teacher.attendance()),
        "listed": listed,
    }
    browser.mount("attendance", data, "attendance", "stale", uses=["routes"])


def attendance_reply(teacher: Teacher) -> dict[str, Any]:
    """The reply of `api/attendance`."""
    present = teacher.attendance()
    return {
        "stamp": _stamp(teacher, present.room.version),
        "markup": _markup(present),
        "students": present.students,
    }


def _stamp(teacher: Teacher, version: int) -> str:
    """Changes when the rest of the page must."""
    return f"{version} {teacher.store.rescued_at}"


def _markup(present: Attendance) -> str:
    room = present.room
    if room.round == 0:
        return _lobby(present)
    if not room.is_open:
        return ""
    words = f"<b>{present.answered:,} of {present.students:,}</b> have answered"
    if present.students == 0:
        words = f"<b>A rehearsal</b> with {MIN_PLAYERS} bots"
    elif present.answered < MIN_PLAYERS:
        words += f"; bots make up {MIN_PLAYERS}"
    if room.seconds_left is not None:
        words += f". Closes in <b>{math.ceil(room.seconds_left)}</b> s"
    late = f"<p>{present.late:,} joined after the start.</p>" if present.late else ""
    return f'<p class="count">{words}</p>{late}'


def _lobby(present: Attendance) -> str:
    words = f"<b>{count_with_noun(present.students, 'student')}</b> here"
    if bots := bots_needed(present.students):
        words += f", with {count_with_noun(bots, 'bot')}"
    names = [f"<span>{nickname}</span>" for nickname in present.latest]
    if present.students > len(names):
        names.append(f"and {present.students - len(names):,} more")
    return f'<p class="count">{words}</p><p class="names">{" ".join(names)}</p>'
