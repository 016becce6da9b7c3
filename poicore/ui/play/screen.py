"""All that one phone shows, in words and as HTML. browser/play.js only puts it on the page.

A thousand phones are told nearly the same thing, so the parts that they share are cached.
"""

import html
from functools import lru_cache
from typing import Any

from poicore.classroom.instructions import describe_path_costs, describe_rule
from poicore.classroom.turn import Turn
from poicore.formatting import unique_labels
from poicore.mechanisms.base import Mechanism
from poicore.mechanisms.slider_rule import SliderRule
from poicore.scenario import Scenario
from poicore.ui.palette import path_colours
from poicore.ui.pictures.class_roads import illustrated_instructions
from poicore.ui.play import identity, lesson
from poicore.ui.play.earnings import game_over_html, last_round_details, last_round_heading

_CACHE_SIZE = 256


def screen(turn: Turn) -> dict[str, Any]:
    """The reply of `api/turn`. docs/formats.md lists the fields that programs may rely on."""
    room = turn.room
    above, below = _html_around_buttons(turn)
    return {
        "room": room.code,
        "version": turn.version,
        "round": room.round,
        "open": room.is_open,
        "over": room.over,
        "nickname": turn.seat.nickname,
        "choice": turn.choice,
        "question": _open_question(turn),
        "answer_prompt": _answer_prompt(turn),
        "in_lesson": room.lesson_step is not None,
        "seat_code": turn.seat.seat_code,
        "seconds_left": room.seconds_left,
        "paths": _path_buttons(room.scenario, room.rule(room.round)) if room.is_open else [],
        "above": above,
        "below": below,
    }


def _open_question(turn: Turn) -> dict[str, Any] | None:
    """The question that takes answers now, with this seat's own answer and nobody else's."""
    question = turn.question
    if question is None or not question.is_open:
        return None
    return {
        "id": question.id,
        "text": question.text,
        "options": question.options,
        "answer": turn.answer,
    }


def _answer_prompt(turn: Turn) -> str:
    """What stands under a question's buttons until the seat has answered."""
    if turn.question and turn.question.is_from_lesson:
        return "Tap an answer."
    return "Tap your prediction. It does not change what you earn."


def _html_around_buttons(turn: Turn) -> tuple[str, str]:
    """The news, which stands above any buttons, and the background, which stands below them."""
    room = turn.room
    if room.is_open:
        return _open_round_html(turn)
    link = lesson.link_html(room)
    if turn.question and turn.question.is_from_lesson:
        news = lesson.question_html(turn.question, turn.answer)
        return news, link + identity.name_html(turn)
    if room.round == 0:
        return _lobby_html(turn)
    if room.over:
        return game_over_html(turn) + link, _last_round_html(turn) + _identity_html(turn)
    news, background = _closed_round_html(turn)
    return news, background + link


def _lobby_html(turn: Turn) -> tuple[str, str]:
    """All that a student needs to predict the first rule's outcome comes before the question."""
    room = turn.room
    news = "<h2>You have joined</h2>" + identity.name_html(turn)
    if turn.question:
        news += '<p class="new">Read how the game works. Then answer the question below it.</p>'
    news += _instructions_html(room.scenario, room.rule(1))
    news += identity.values_html(turn)
    news += _rule_html(room.scenario, room.rule(1), "The first rule")
    return news, "<p><b>Wait for your teacher to start.</b></p>" + lesson.link_html(room)


def _open_round_html(turn: Turn) -> tuple[str, str]:
    room = turn.room
    is_new_rule = room.has_new_rule(room.round)
    heading = f"<h2>Round {room.round} of {len(room.plan)}: choose a path</h2>"
    lead_in = "New rule" if is_new_rule else "The rule"
    news = heading + _rule_html(room.scenario, room.rule(room.round), lead_in)
    if turn.last_seating is None:
        return news, _newcomer_html(turn)
    return news, _last_round_html(turn) + _identity_html(turn)


def _closed_round_html(turn: Turn) -> tuple[str, str]:
    room = turn.room
    background = _newcomer_html(turn) if turn.last_seating is None else _identity_html(turn)
    if not room.has_new_rule(room.round + 1):
        return _last_round_html(turn) + "<p><b>Wait for the next round.</b></p>", background
    # The round's details go below, so that the new rule and its question are on the first screen.
    next_rule = room.rule(room.round + 1)
    announcement = _rule_html(
        room.scenario, next_rule, f"New rule, starting in round {room.round + 1}"
    )
    return last_round_heading(turn) + announcement, _last_round_in_detail(turn) + background


def _last_round_html(turn: Turn) -> str:
    return last_round_heading(turn) + last_round_details(turn)


def _last_round_in_detail(turn: Turn) -> str:
    """The last round's details, for a place that is apart from its heading."""
    details = last_round_details(turn)
    return f"<h3>How round {turn.room.closed_rounds} went</h3>{details}" if details else ""


def _newcomer_html(turn: Turn) -> str:
    """The instructions, for a seat that has not been in a closed round yet."""
    markup = identity.name_html(turn)
    if turn.seat.joined_in_round > 0:
        markup += (
            '<p class="new">You have joined as a new player. If you played here earlier, tap '
            "“Continue here” at the bottom of this page.</p>"
        )
    markup += _instructions_html(turn.room.scenario, turn.room.rule(1))
    return markup + identity.values_html(turn)


def _identity_html(turn: Turn) -> str:
    return identity.name_html(turn) + identity.values_html(turn)


@lru_cache(maxsize=_CACHE_SIZE)
def _path_buttons(scenario: Scenario, rule: Mechanism) -> list[dict[str, str]]:
    """The plain texts and the colour of each path's button."""
    names = unique_labels(scenario.path_names)
    notes = describe_path_costs(rule)
    buttons = []
    for name, note, colour in zip(names, notes, path_colours(scenario), strict=True):
        saved = f"✓ Saved: you chose {name}. You can change it until the round closes."
        buttons.append({"name": name, "note": f"{note}.", "colour": colour, "saved": saved})
    return buttons


@lru_cache(maxsize=_CACHE_SIZE)
def _rule_html(scenario: Scenario, rule: Mechanism, lead_in: str) -> str:
    """A paragraph that explains the rule. It stands out if its lead-in begins with "New"."""
    description = html.escape(describe_rule(rule, scenario))
    name = "your teacher's own" if isinstance(rule, SliderRule) else rule.label
    emphasis = ' class="new"' if lead_in.startswith("New") else ""
    return f"<p{emphasis}><b>{lead_in} ({name}):</b> {description}</p>"


@lru_cache(maxsize=_CACHE_SIZE)
def _instructions_html(scenario: Scenario, rule: Mechanism) -> str:
    return illustrated_instructions(scenario, rule)
