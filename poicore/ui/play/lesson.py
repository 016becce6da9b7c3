"""What a phone shows, as HTML, while the teacher projects the lesson."""

import html
from urllib.parse import urlencode

from poicore.classroom.questions import Question
from poicore.classroom.room import RoomState


def question_html(question: Question, answer: int | None) -> str:
    """What stands above an open question's buttons, or takes their place once it has closed."""
    if question.is_open:
        return "<h2>A question for you</h2>"

    options = [f"“{html.escape(option)}”" for option in question.options]
    own_answer = "You did not answer." if answer is None else f"You answered {options[answer]}."
    if question.correct is None:
        heading = "The votes are in"
        outcome = "The teacher's screen shows how the class voted."
    elif question.correct == answer:
        heading = "You were right"
        outcome = ""
    else:
        heading = "The answer"
        outcome = f"The right answer is <b>{options[question.correct]}</b>."
    return f"<h2>{heading}</h2><p>{html.escape(question.text)}</p><p>{own_answer} {outcome}</p>"


def link_html(room: RoomState) -> str:
    """A link to the teacher's step, or to the lesson's start once the game is over; else empty."""
    if room.lesson_step is not None:
        page = f"lesson?{urlencode({'step': room.lesson_step})}"
        link = f'<a data-page="{page}">Open the lesson</a>'
        return f"<p>{link} to read the page that your teacher is showing. You can come back.</p>"
    if room.over:
        return '<p><a data-page="lesson">Open the lesson</a> to see why the game went this way.</p>'
    return ""
