"""All that one phone shows, in words and as HTML. browser/play.js only puts it on the page."""

from functools import lru_cache
from html import escape as text
from typing import Any

import numpy as np

from poicore.classroom.instructions import instructions, path_terms, rule_in_words
from poicore.classroom.payoffs import Receipt, Seating, receipt
from poicore.classroom.student import Turn
from poicore.formatting import count_with_noun, join_with_and, number, percent, unique_labels
from poicore.mechanisms.base import Mechanism
from poicore.mechanisms.slider_rule import SliderRule
from poicore.scenario import Scenario
from poicore.ui.palette import path_colours
from poicore.ui.pictures.class_roads import driven_roads, empty_roads

# A thousand phones are told nearly the same thing, so each shared part is worded once.
_shared = lru_cache(maxsize=256)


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
        "seat_code": turn.seat.seat_code,
        "seconds_left": room.seconds_left,
        "paths": _paths(room.scenario, room.rule(room.round)) if room.is_open else [],
        "above": _above_the_buttons(turn),
        "below": _below_the_buttons(turn),
    }


def _above_the_buttons(turn: Turn) -> str:
    room = turn.room
    if room.is_open:
        heading = f"<h2>Round {room.round} of {len(room.plan)}</h2>"
        label = "New rule" if room.changes_rule(room.round) else "Today's rule"
        return heading + _rule(room.scenario, room.rule(room.round), label)
    if room.over:
        return _standing(turn) + _result(turn)
    if room.round == 0:
        return "<h2>You are in</h2><p>Wait for your teacher to start.</p>"
    if room.changes_rule(room.round + 1):
        coming = _rule(room.scenario, room.rule(room.round + 1), "New rule from the next round")
        return _result(turn) + coming
    return f"{_result(turn)}<p><b>Wait for the next round.</b></p>"


def _below_the_buttons(turn: Turn) -> str:
    room = turn.room
    who = f"<p>You are <b>{turn.seat.nickname}</b>, {_tastes(room.scenario, turn.seat.kind)}</p>"
    if room.over:
        return who
    how = _how_to_play(room.scenario, room.rule(1))
    if room.round == 0:
        return who + how + _rule(room.scenario, room.rule(1), "The first rule")
    newcomer = turn.last_seating is None
    if newcomer and turn.seat.joined:
        who += '<p class="new">This is a new seat. If you had one, take it back below.</p>'
    if newcomer or (room.is_open and room.changes_rule(room.round)):
        return who + how
    return _result(turn) + who if room.is_open else who


@_shared
def _paths(scenario: Scenario, rule: Mechanism) -> list[dict[str, str]]:
    names = unique_labels(scenario.path_names)
    return [
        {
            "name": name,
            "note": note,
            "colour": colour,
            "saved": f"✓ Saved: you chose {name}. You can change it until the round closes.",
        }
        for name, note, colour in zip(names, path_terms(rule), path_colours(scenario), strict=True)
    ]


@_shared
def _rule(scenario: Scenario, rule: Mechanism, label: str) -> str:
    words = text(rule_in_words(rule, scenario))
    name = "your teacher's own" if isinstance(rule, SliderRule) else rule.label
    emphasis = ' class="new"' if label.startswith("New") else ""
    return f"<p{emphasis}><b>{label} ({name}):</b> {words}</p>"


@_shared
def _how_to_play(scenario: Scenario, rule: Mechanism) -> str:
    items = "".join(f"<li>{text(line)}</li>" for line in instructions(rule, scenario))
    return f"{empty_roads(scenario, rule)}<ul>{items}</ul>"


@_shared
def _tastes(scenario: Scenario, kind: int) -> str:
    tastes = scenario.types[kind].preferences
    worths = [
        f"{taste / sum(tastes):.2g} on {text(name)}"
        for taste, name in zip(tastes, unique_labels(scenario.path_names), strict=True)
    ]
    type_name = text(unique_labels(scenario.type_names)[kind])
    return f"one of the {type_name}. To you, one PoI is worth {join_with_and(worths)}."


def _standing(turn: Turn) -> str:
    words = f"You earned <b>{number(turn.total)}</b> in all."
    if turn.standing and turn.standing.out_of > 1:
        type_name = text(unique_labels(turn.room.scenario.type_names)[turn.seat.kind])
        words += (
            f" That is place <b>{turn.standing.place:,} of {turn.standing.out_of:,}</b> among the "
            f"{type_name}."
        )
    link = '<a data-page="lesson">Open the lesson</a> to see why the game goes as it does.'
    return f"<h2>The game is over</h2><p>{words}</p><p>{link}</p>"


def _result(turn: Turn) -> str:
    room = turn.room
    round = room.closed_rounds
    if turn.last_seating is None:
        return ""
    if turn.last_path is None:
        return f"<h2>Round {round}: absent</h2><p>No choice of yours arrived before it closed.</p>"
    seat = turn.seat.kind, turn.last_path
    earned = _earned(room.scenario, room.rule(round), round, turn.last_seating, *seat)
    return earned if room.over else f"{earned}<p>Your total: {number(turn.total)}.</p>"


@_shared
def _earned(
    scenario: Scenario, rule: Mechanism, round: int, seating: Seating, kind: int, path: int
) -> str:
    names = [text(name) for name in unique_labels(scenario.path_names)]
    loads = np.sum(seating, axis=0).tolist()
    paid = receipt(rule, seating, kind, path)
    elsewhere = [
        f"<b>{number(payoff)}</b> on {names[j]}"
        for j, payoff in enumerate(paid.elsewhere)
        if j != path
    ]
    return (
        f"<h2>Round {round}: you earned {number(paid.payoff)}</h2>"
        f"<p>You took {names[path]}, with {loads[path]:,} of "
        f"{count_with_noun(sum(loads), 'seat')}.</p>"
        f"{driven_roads(scenario, rule, seating, own_path=path)}{_receipt(paid)}"
        f"<p>Had you alone switched, you would have earned {join_with_and(elsewhere)}.</p>"
    )


def _receipt(paid: Receipt) -> str:
    lines = {"The PoIs found were worth": paid.utility}
    if paid.access < 1:
        lines[f"Withheld from you ({percent(1 - paid.access)})"] = (paid.access - 1) * paid.utility
    lines["Your trip"] = -paid.cost
    if number(paid.charge) != "0":
        lines["Your charge" if paid.charge > 0 else "Your reward"] = -paid.charge
    lines["You earned"] = paid.payoff
    rows = (f"<tr><td>{label}</td><td>{number(value)}</td></tr>" for label, value in lines.items())
    return f"<table>{''.join(rows)}</table>"
