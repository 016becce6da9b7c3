"""Helpers for tests that read what the projector and the report would show."""

import html
import json
import re

from poicore.classroom.results import featured_path
from poicore.classroom.teacher import open_room
from poicore.ui.classroom.record import ClassRecord
from tests.support.rooms import GAME, play_splits


def record_of(teacher):
    """All that the teacher's class has played and voted."""
    room, history = teacher.history()
    return ClassRecord(room, history, teacher.votes(), featured_path(room.scenario))


def class_that_played(store, student_count, **on_sunset):
    """The record of a class that played one round of each named rule, with so many on Sunset."""
    teacher = open_room(store, GAME, "Class game", list(on_sunset), rounds_each=1)
    play_splits(teacher, student_count, on_sunset.values())
    return record_of(teacher)


def words_of(markup):
    """The text of some HTML."""
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


def notes_on_roads(markup):
    """What the first road picture in some HTML says of each path's drivers."""
    picture = json.loads(re.search(r"data-roads='(.*?)'", markup)[1])
    return picture["columns"][0]["notes"]
