"""One seat's view of a room: the rule, a button a path, and what the last round paid."""

from html import escape as text

import numpy as np
import streamlit as st

from poicore.classroom.rules import receipt
from poicore.classroom.student import Student, Turn
from poicore.classroom.words import path_terms, rule_in_words
from poicore.errors import InputError
from poicore.ui import browser, escape
from poicore.ui.palette import path_colours
from poicore.wording import distinct, listed, number, percent, sentence

KEY = "choice"
# Each poll costs the server about as much as a small page, so a large class asks less often.
POLL, ROOM_RATE = 2, 50  # seconds between polls at least; polls a second from a room at most
STYLE = """<style>
[data-testid="stHeader"] { display: none; }
body [data-testid="stMainBlockContainer"] { padding-top: 1rem; max-width: 32rem; }
.phone p { margin: 0 0 0.5rem; }
.phone h2 { margin: 0.3rem 0; padding: 0; font-weight: 600; }
.phone table { width: 100%; margin-bottom: 0.5rem; border-collapse: collapse; }
.phone td:last-child { text-align: right; }
.phone tr:last-child { border-top: 1px solid #888; font-weight: 600; }
</style>"""


def draw(student: Student, turn: Turn) -> None:
    room, (round, refusal) = turn.room, st.session_state.get("refusal", (0, ""))
    with st.container():
        if refusal and turn.choice is None and room.closed_rounds <= round:
            st.warning(escape.markdown(refusal))
    if room.is_open:
        _say(f"<h2>Round {room.round} of {len(room.plan)}</h2>{_rule(turn)}")
        _buttons(turn)
        _say(_status(turn) + _who(turn) + _result(turn))
    else:
        waiting = "You are in. Wait for your teacher to start." if not room.round else ""
        ending = "The game is over." if room.over else waiting or "Wait for the next round."
        _say(f"{_result(turn)}<p><b>{ending}</b></p>{_who(turn)}")

    @st.fragment(run_every=max(POLL, len(room.students) / ROOM_RATE))
    def watch() -> None:
        try:
            changed = student.pulse() != turn.pulse
        except InputError:
            changed = False  # the store is in trouble; keep the page, and ask again
        if changed:
            st.rerun()

    watch()


def _say(markup: str) -> None:
    st.html(f'<div class="phone" aria-live="polite">{markup}</div>')


def _who(turn: Turn) -> str:
    scenario = turn.room.scenario
    tastes = scenario.types[turn.seat.kind].preferences
    parts = [
        f"{taste / sum(tastes):.2g} on {text(name)}"
        for taste, name in zip(tastes, distinct(scenario.path_names), strict=True)
    ]
    return (
        f"<p>You are <b>{turn.seat.nickname}</b>, one of the "
        f"{text(distinct(scenario.type_names)[turn.seat.kind])}. Drivers report the places that "
        f"they pass, and you gain from everyone's reports. One place is worth, to you, "
        f"{listed(parts)}.</p>"
    )


def _rule(turn: Turn) -> str:
    rule = turn.room.rule(turn.room.round)
    words = text(rule_in_words(rule, turn.room.scenario))
    return f"<p><b>Today's rule ({rule.label}):</b> {words}</p>"


def take_tap(student: Student) -> None:
    """Store the latest tap, unless it has been answered. One that is refused is told why."""
    tap = (st.session_state.get(KEY) or {}).get("tap")
    if isinstance(tap, dict) and tap.get("id") != st.session_state.get("answered"):
        try:
            student.choose(tap["round"], tap["path"])
        except InputError as error:
            st.session_state.refusal = tap["round"], sentence(error)
        st.session_state.answered = tap.get("id")


def _buttons(turn: Turn) -> None:
    room = turn.room
    names, notes = distinct(room.scenario.path_names), path_terms(room.rule(room.round))
    paths = [
        {"name": name, "note": note, "colour": colour}
        for name, note, colour in zip(names, notes, path_colours(room.scenario), strict=True)
    ]
    answered = st.session_state.get("answered")
    data = {"round": room.round, "paths": paths, "choice": turn.choice, "answered": answered}
    browser.mount("choice", data, KEY, "tap")


def _status(turn: Turn) -> str:
    if turn.choice is None:
        return "<p><b>Tap a path.</b></p>"
    name = text(distinct(turn.room.scenario.path_names)[turn.choice])
    return f"<p><b>✓ Saved: you chose {name}.</b> You can change it until the round closes.</p>"


def _result(turn: Turn) -> str:
    room, path, round = turn.room, turn.last_path, turn.room.closed_rounds
    if turn.last_seating is None:
        return ""
    if path is None:
        return f"<h2>Round {round}: absent</h2><p>No choice of yours arrived before it closed.</p>"
    names = list(map(text, distinct(room.scenario.path_names)))
    loads = np.sum(turn.last_seating, axis=0)
    paid = receipt(room.rule(round), turn.last_seating, turn.seat.kind, path)
    lines = {
        "Everyone's reports were worth to you": paid.utility,
        f"Hidden from you ({percent(1 - paid.access)})": (paid.access - 1) * paid.utility,
        "Your trip": -paid.cost,
        "Your charge" if paid.charge > 0 else "Your reward": -paid.charge,
    }
    rows = [
        (label, value) for at, (label, value) in enumerate(lines.items()) if value or at % 2 == 0
    ]
    table = "".join(
        f"<tr><td>{label}</td><td>{number(value)}</td></tr>"
        for label, value in [*rows, ("You earned", paid.payoff)]
    )
    others = [
        f"<b>{number(payoff)}</b> on {name}"
        for j, (name, payoff) in enumerate(zip(names, paid.elsewhere, strict=True))
        if j != path
    ]
    return (
        f"<h2>Round {round}: you earned {number(paid.payoff)}</h2>"
        f"<p>You took {names[path]}, where {loads[path]} of {loads.sum()} drove.</p>"
        f"<table>{table}</table><p>Had you alone switched, you would have earned "
        f"{listed(others)}.</p>"
        f"<p>Your total: {number(turn.total)}.</p>"
    )
