"""The calls that the Lesson makes. For a visitor who is in no room, each does nothing."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from poicore.classroom import questions_in_lesson
from poicore.classroom.limits import LECTURE_SECONDS
from poicore.classroom.questions import lesson_topic
from poicore.classroom.questions_in_lesson import StepQuestion
from poicore.classroom.room import RoomState
from poicore.classroom.store import StoreError, default_store
from poicore.classroom.student import Student
from poicore.classroom.teacher import Teacher
from poicore.classroom.turn import Turn
from poicore.errors import InputError
from poicore.formatting import as_sentence
from poicore.scenario import Scenario
from poicore.ui import browser_storage, escape, query_params, widgets
from poicore.ui.questions.class_result import describe_class_result
from poicore.ui.questions.poll import Poll

__all__ = ["Poll", "StepQuestion", "begin", "draw_class_result", "leave", "send_guess", "show_step"]

# Keys of the session state.
_VISITOR = "lesson_room.visitor"  # the Teacher who is projecting, or the Student, or None
_SENDS_QUESTIONS = "lesson_room.sends_questions"  # by a room's key: whether its switch is on
_HAS_LANDED = "lesson_room.has_landed"  # whether the student has been taken to the teacher's step
_HAS_LEFT = "lesson_room.has_left"  # whether the phones have been brought back to the game


def begin() -> None:
    """Find the room that this visitor teaches or sits in, and draw one line about it.

    Call it before the step is read, since it takes a student to the teacher's step.
    """
    st.session_state[_VISITOR] = None
    st.session_state[_HAS_LEFT] = False
    stored = browser_storage.sync(only_if_in_a_room=True)
    # One container whatever it holds, so that the line does not rebuild the page below it.
    with st.container(key="lesson-room"):
        if stored is None:
            return
        # A teacher who rehearses has a phone's page in one tab, and the projector's in another.
        is_phones_tab = stored.has_joined_in_tab and not stored.room
        with _warning_on_failure():
            if is_phones_tab or not _begin_as_teacher(stored):
                _begin_as_student(stored)


def show_step(address: str, question: StepQuestion | None) -> Poll | None:
    """Bring a teacher's room to this step. Returns a Poll if its question is now on the phones."""
    teacher = st.session_state.get(_VISITOR)
    if isinstance(teacher, Teacher):
        with _warning_on_failure():
            askings = questions_in_lesson.show_step(teacher, address, question)
            if question:
                return Poll(teacher, askings, question.correct)
    return None


def draw_class_result(mechanism_name: str, scenario: Scenario | None = None) -> None:
    """Say what the teacher's class did under this mechanism, if it played this scenario with it.

    The default scenario is the class game.
    """
    teacher = st.session_state.get(_VISITOR)
    if isinstance(teacher, Teacher):
        with _warning_on_failure():
            if sentences := describe_class_result(teacher, mechanism_name, scenario):
                st.info(escape.markdown(sentences), icon=":material/groups:")


def send_guess(address: str, option: int) -> None:
    """Store a student's guess as their answer, if their room is being asked this step."""
    student = st.session_state.get(_VISITOR)
    if not isinstance(student, Student):
        return
    with _warning_on_failure():
        turn = student.read_turn_if_seated()
        question = turn.question if turn else None
        if question and question.is_open and question.topic == lesson_topic(address):
            student.answer(question.id, option)
            st.toast("Your answer was sent to your class.")


def leave(teacher: Teacher) -> None:
    """Bring the phones back to the game, as the teacher arrives at the room's own page.

    Later runs of that page leave them alone, since the lesson may be open in another window.
    """
    _switches().setdefault(teacher.key, True)  # a room that is projected is in use, however old
    if not st.session_state.get(_HAS_LEFT):
        st.session_state[_HAS_LEFT] = True
        questions_in_lesson.leave(teacher)


def _begin_as_teacher(stored: browser_storage.Stored) -> bool:
    """Draw the teacher's switch, if this browser has a room open. Returns whether it has."""
    if not stored.open_room:
        return False
    teacher = Teacher(default_store(), stored.open_room)
    try:
        with teacher.store.transaction(writing=False) as db:
            room = teacher.read_state(db)
    except StoreError:
        raise
    except InputError:  # the room has expired, or was deleted
        return False

    def switch(is_on: bool) -> None:
        _switches()[teacher.key] = is_on
        if not is_on:
            with _warning_on_failure():
                questions_in_lesson.leave(teacher)

    is_on = _switches().setdefault(teacher.key, _is_in_use(room))
    label = f"Send the questions to the phones in room {room.code}"
    widgets.controlled_widget(st.toggle, label, key="send-questions", value=is_on, change=switch)
    if is_on:
        st.session_state[_VISITOR] = teacher
    return True


def _switches() -> dict[str, bool]:
    switches: dict[str, bool] = st.session_state.setdefault(_SENDS_QUESTIONS, {})
    return switches


def _begin_as_student(stored: browser_storage.Stored) -> None:
    """Draw a student's way back to their room, if this browser has a seat in one."""
    if not (stored.joined and stored.device):
        return
    student = Student(default_store(), stored.joined, stored.device)
    try:
        turn = student.read_turn_if_seated()
    except StoreError:
        raise
    except InputError:  # the room is gone, or the seat was removed
        return
    if turn is None or not _is_in_use(turn.room):
        return

    st.session_state[_VISITOR] = student
    _land_on_teachers_step(turn)
    code = turn.room.code
    link = f'<a href="play?room={code}" style="color:inherit">Return to the class</a>'
    st.html(f"<p>You are {turn.seat.nickname}. {link} when your teacher asks a question.</p>")


def _land_on_teachers_step(turn: Turn) -> None:
    """Go to the teacher's step, once, unless the student has asked for a step of their own."""
    if st.session_state.get(_HAS_LANDED):
        return
    st.session_state[_HAS_LANDED] = True
    if turn.room.lesson_step and "step" not in st.query_params:
        st.session_state[query_params.session_key("step")] = turn.room.lesson_step
        st.rerun()  # to write the step into the address


def _is_in_use(room: RoomState) -> bool:
    """Whether the room belongs to today's lecture, and not to an earlier one."""
    return time.time() - room.last_used_at < LECTURE_SECONDS


@contextmanager
def _warning_on_failure() -> Iterator[None]:
    """Let the lesson go on without its room if that fails, and say why."""
    try:
        yield
    except InputError as error:
        st.warning(escape.markdown(f"The lesson cannot reach your room. {as_sentence(error)}"))
