"""All that one phone shows, in words and as HTML. browser/play.js only puts it on the page.

A thousand phones are told nearly the same thing, so the parts that they share are cached.
"""

import html
from functools import lru_cache
from typing import Any

import numpy as np

from poicore.classroom.instructions import describe_path_costs, describe_rule
from poicore.classroom.payoffs import Receipt, Seating, receipt
from poicore.classroom.turn import Turn
from poicore.formatting import count_with_noun, join_with_and, number, percent, unique_labels
from poicore.mechanisms.base import Mechanism
from poicore.mechanisms.slider_rule import SliderRule
from poicore.scenario import Scenario
from poicore.ui.palette import path_colours
from poicore.ui.pictures.class_roads import driven_roads, illustrated_instructions

_CACHE_SIZE = 256


def screen(turn: Turn) -> dict[str, Any]:
    """The reply of `api/turn`. docs/formats.md lists the fields that programs may rely on."""
    room = turn.room
    return {
        "version": turn.version,
        "round": room.round,
        "open": room.is_open,
        "over": room.over,
        "nickname": turn.seat.nickname,
        "choice": turn.choice,
        "question": _open_question(turn),
        "seat_code": turn.seat.seat_code,
        "seconds_left": room.seconds_left,
        "paths": _path_buttons(room.scenario, room.rule(room.round)) if room.is_open else [],
        "above": _html_above_buttons(turn),
        "below": _html_below_buttons(turn),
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


def _html_above_buttons(turn: Turn) -> str:
    """The news: the open round and its rule, or else the last result and what comes next."""
    room = turn.room
    if room.is_open:
        heading = f"<h2>Round {room.round} of {len(room.plan)}</h2>"
        lead_in = "New rule" if room.has_new_rule(room.round) else "Today's rule"
        return heading + _rule_html(room.scenario, room.rule(room.round), lead_in)
    if room.over:
        return _game_over_html(turn) + _last_round_html(turn)
    if room.round == 0:
        return "<h2>You are in</h2><p>Wait for your teacher to start.</p>"
    if room.has_new_rule(room.round + 1):
        next_rule = room.rule(room.round + 1)
        announcement = _rule_html(room.scenario, next_rule, "New rule from the next round")
        return _last_round_html(turn) + announcement
    return _last_round_html(turn) + "<p><b>Wait for the next round.</b></p>"


def _html_below_buttons(turn: Turn) -> str:
    """The background: who the student is, with the instructions or the last result if they help."""
    room = turn.room
    driver_type = _driver_type_html(room.scenario, turn.seat.type_index)
    identity = f"<p>You are <b>{turn.seat.nickname}</b>, {driver_type}</p>"
    if room.over:
        return identity
    instructions = _instructions_html(room.scenario, room.rule(1))
    if room.round == 0:
        return identity + instructions + _rule_html(room.scenario, room.rule(1), "The first rule")
    is_newcomer = turn.last_seating is None
    if is_newcomer and turn.seat.joined_in_round > 0:
        identity += '<p class="new">This is a new seat. If you had one, take it back below.</p>'
    if is_newcomer or (room.is_open and room.has_new_rule(room.round)):
        return identity + instructions
    if room.is_open:
        return _last_round_html(turn) + identity
    return identity


@lru_cache(maxsize=_CACHE_SIZE)
def _path_buttons(scenario: Scenario, rule: Mechanism) -> list[dict[str, str]]:
    """The plain texts and the colour of each path's button."""
    names = unique_labels(scenario.path_names)
    notes = describe_path_costs(rule)
    buttons = []
    for name, note, colour in zip(names, notes, path_colours(scenario), strict=True):
        saved = f"✓ Saved: you chose {name}. You can change it until the round closes."
        buttons.append({"name": name, "note": note, "colour": colour, "saved": saved})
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


@lru_cache(maxsize=_CACHE_SIZE)
def _driver_type_html(scenario: Scenario, type_index: int) -> str:
    """Words to follow "You are NAME,": the seat's type, and what each path's PoIs are worth."""
    preferences = scenario.types[type_index].preferences
    worths = [
        f"{preference / sum(preferences):.2g} on {html.escape(name)}"
        for preference, name in zip(preferences, unique_labels(scenario.path_names), strict=True)
    ]
    type_name = _escaped_type_name(scenario, type_index)
    return f"one of the {type_name}. To you, one PoI is worth {join_with_and(worths)}."


def _escaped_type_name(scenario: Scenario, type_index: int) -> str:
    return html.escape(unique_labels(scenario.type_names)[type_index])


def _game_over_html(turn: Turn) -> str:
    """The seat's total, its place among its own type, and a link to the lesson."""
    summary = f"You earned <b>{number(turn.total)}</b> in all."
    if turn.standing and turn.standing.out_of > 1:
        type_name = _escaped_type_name(turn.room.scenario, turn.seat.type_index)
        summary += (
            f" That is place <b>{turn.standing.place:,} of {turn.standing.out_of:,}</b> among the "
            f"{type_name}."
        )
    link = '<a data-page="lesson">Open the lesson</a> to see why the game goes as it does.'
    return f"<h2>The game is over</h2><p>{summary}</p><p>{link}</p>"


def _last_round_html(turn: Turn) -> str:
    """How the last closed round went for this seat. Empty if it was not in the room then."""
    room = turn.room
    round_number = room.closed_rounds
    if turn.last_seating is None:
        return ""
    if turn.last_path is None:
        heading = f"<h2>Round {round_number}: absent</h2>"
        return heading + "<p>No choice of yours arrived before it closed.</p>"
    earnings = _earnings_html(
        room.scenario,
        room.rule(round_number),
        round_number,
        turn.last_seating,
        turn.seat.type_index,
        turn.last_path,
    )
    if room.over:  # the total stands at the top by then
        return earnings
    return f"{earnings}<p>Your total: {number(turn.total)}.</p>"


@lru_cache(maxsize=_CACHE_SIZE)
def _earnings_html(
    scenario: Scenario,
    rule: Mechanism,
    round_number: int,
    seating: Seating,
    type_index: int,
    path: int,
) -> str:
    """What a seat of this type earned on this path, and what it would have on the others."""
    path_names = [html.escape(name) for name in unique_labels(scenario.path_names)]
    loads = np.sum(seating, axis=0).tolist()
    seat_receipt = receipt(rule, seating, type_index, path)
    alternatives = [
        f"<b>{number(payoff)}</b> on {path_names[j]}"
        for j, payoff in enumerate(seat_receipt.elsewhere)
        if j != path
    ]
    return (
        f"<h2>Round {round_number}: you earned {number(seat_receipt.payoff)}</h2>"
        f"<p>You took {path_names[path]}, with {loads[path]:,} of "
        f"{count_with_noun(sum(loads), 'seat')}.</p>"
        f"{driven_roads(scenario, rule, seating, own_path=path)}"
        f"{_receipt_html(seat_receipt)}"
        f"<p>Had you alone switched, you would have earned {join_with_and(alternatives)}.</p>"
    )


def _receipt_html(seat_receipt: Receipt) -> str:
    """A table of the amounts that add up to a seat's payoff, with the payoff in its last row."""
    amounts = {"The PoIs found were worth": seat_receipt.utility}
    if seat_receipt.access < 1:
        label = f"Withheld from you ({percent(1 - seat_receipt.access)})"
        amounts[label] = (seat_receipt.access - 1) * seat_receipt.utility
    amounts["Your trip"] = -seat_receipt.cost
    if number(seat_receipt.charge) != "0":
        label = "Your charge" if seat_receipt.charge > 0 else "Your reward"
        amounts[label] = -seat_receipt.charge
    amounts["You earned"] = seat_receipt.payoff
    rows = "".join(
        f"<tr><td>{label}</td><td>{number(amount)}</td></tr>" for label, amount in amounts.items()
    )
    return f"<table>{rows}</table>"
