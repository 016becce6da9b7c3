"""A step's question on the projector: how many have answered, then their votes, then the answer."""

import html
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from poicore.classroom import questions, questions_in_lesson
from poicore.classroom.attendance import read_attendance
from poicore.classroom.questions import Question, Votes
from poicore.classroom.teacher import Teacher
from poicore.errors import InputError
from poicore.formatting import as_sentence, count_with_noun
from poicore.ui import browser, state

_FORWARD_BUTTON = ".st-key-poll-forward button"
_AGAIN_BUTTON = ".st-key-poll-again button"

_Action = Callable[[Teacher, int], None]  # what a button does, given the question's id


@dataclass(frozen=True)
class Poll:
    """The question of the step that a teacher is projecting."""

    teacher: Teacher
    askings: list[Votes]  # of each time that it was asked, the present one last
    correct: int  # the right option's position

    @property
    def revealed(self) -> bool:
        """Whether the class has been told the answer."""
        return self._question.correct is not None

    @property
    def clicker(self) -> dict[str, str]:
        """The selectors that browser/clicker.js needs in place of the lesson's own."""
        if self.revealed:
            return {}
        selectors = {"next": _FORWARD_BUTTON, "guarded": _FORWARD_BUTTON}
        if not self._question.is_open:
            selectors["back"] = _AGAIN_BUTTON
        return selectors

    def draw(self) -> None:
        """Draw the question and the teacher's buttons. The votes stay hidden while it is open."""
        if self._question.is_open:
            self._draw_open()
        else:
            self._draw_closed()

    @property
    def _question(self) -> Question:
        return self.askings[-1].question

    def _draw_open(self) -> None:
        """Draw the options, and how many students have answered so far."""
        question = self._question
        items = "".join(f"<li>{html.escape(option)}</li>" for option in question.options)
        self._draw_question(f"<ul>{items}</ul>")
        data = {"key": self.teacher.key, "question": question.id}
        browser.mount("votes", data | count_reply(self.teacher, question.id), "votes", uses=["api"])
        self._draw_forward_button("Show the votes", questions_in_lesson.show_votes)

    def _draw_closed(self) -> None:
        """Draw each option's votes, beside those of any earlier asking."""
        votes = self.askings[-1]
        earlier = next((each for each in reversed(self.askings[:-1]) if each.total), None)
        options = range(len(votes.counts))
        rows = "".join(_option_html(option, votes, earlier) for option in options)
        self._draw_question(f'<div class="votes">{rows}</div>')

        note = f"{count_with_noun(votes.total, 'student')} answered."
        with st.container(horizontal=True, vertical_alignment="center", key="poll-buttons"):
            if not self.revealed:
                reveal = partial(questions_in_lesson.reveal, correct=self.correct)
                self._draw_forward_button("Reveal the answer", reveal)
            st.button(
                "Ask again",
                help="Let neighbours discuss, and then take a new vote. Before the answer is "
                "revealed, the clicker's back button does this too.",
                on_click=self._press,
                args=(questions_in_lesson.ask_again,),
                key="poll-again",
            )
            st.html(f"<small>{note}</small>", width="content")

    def _draw_question(self, options_html: str) -> None:
        style = f"<style>{browser.asset('poll.css')}</style>"
        heading = f"<p><b>{html.escape(self._question.text)}</b></p>"
        st.html(f'<div class="poll">{style}{heading}{options_html}</div>')

    def _draw_forward_button(self, label: str, action: _Action) -> None:
        """Draw the button that moves the question on, which the clicker presses too."""
        st.button(label, type="primary", on_click=self._press, args=(action,), key="poll-forward")

    def _press(self, action: _Action) -> None:
        try:
            action(self.teacher, self._question.id)
        except InputError as error:
            state.show_message(as_sentence(error))


def _option_html(option: int, votes: Votes, earlier: Votes | None) -> str:
    """One option with its votes. They are counted, since the lesson is full of percentages."""
    label = html.escape(votes.question.options[option])
    classes = "option"
    if option == votes.question.correct:
        label = f"<b>✓ {label}</b>"
        classes += " correct"
    count = f"<b>{count_with_noun(votes.counts[option], 'vote')}</b>"
    if earlier:
        count += f" <small>({earlier.counts[option]:,} before)</small>"
    style = f"--share:{votes.share(option):.1%}"
    return f'<div class="{classes}" style="{style}">{label}</div><div>{count}</div>'


def count_reply(teacher: Teacher, question_id: int) -> dict[str, Any]:
    """The reply of `api/votes`: how many have answered this question, but not what they chose."""
    with teacher.store.transaction(writing=False) as db:
        room = teacher.read_state(db)
        votes = questions.read_current_votes(db, room)
        students = read_attendance(db, room).students
    if votes is None or votes.question.id != question_id:
        return {"text": "The phones have moved on. Reload this page to bring them back here."}
    if students == 0:
        return {"text": f"Nobody has joined room {room.code} yet."}
    return {"text": f"Answer on your phone. So far {votes.total:,} of {students:,} have answered."}
