"""One closed round on the projector: who drove where, and what they earned."""

import html
from collections.abc import Sequence

import numpy as np
import streamlit as st

from poicore.classroom.results import PlayedRound
from poicore.classroom.room import Choices, Room
from poicore.formatting import count_with_noun, join_with_and, number, unique_labels
from poicore.scoring import Score
from poicore.ui.palette import path_colours
from poicore.ui.pictures.class_roads import driven_roads, seats_per_car

# A class's equilibrium needs explaining if it is further than this from the sandbox's, as a share
# of the drivers or of the optimal welfare.
MAX_UNEXPLAINED_GAP = 0.1
MAX_NAMED_ABSENTEES = 8


def draw(room: Room, choices: Choices, rounds: Sequence[PlayedRound], with_theory: bool) -> None:
    """Show the round that has just closed, given its choices and all the rounds played so far."""
    if not rounds or rounds[-1].round != room.round:
        st.html(
            '<div class="stage"><p>No student answered, so this round is not scored. '
            "<b>Undo</b> opens it again.</p></div>"
        )
        return
    played = rounds[-1]
    seating = room.seating(choices)
    loads = np.sum(seating, axis=0).tolist()
    bot_choices = {seat: path for seat, path in choices.items() if room.seats[seat].is_bot}
    bot_loads = np.sum(room.seating(bot_choices), axis=0).tolist()
    tally = _tally_html(room, loads, bot_loads)
    picture = driven_roads(room.scenario, room.rule(room.round), seating, bot_loads)

    notes = [earnings_html(played.score)]
    if with_theory:
        path_names = unique_labels(room.scenario.path_names)
        notes.append(html.escape(describe_theory(played, path_names)))
    if any(bot_loads):
        notes.append("Grey cars are bots.")
    if seats_per_car(seating) > 1:
        notes.append(f"A car stands for up to {seats_per_car(seating)} seats.")
    notes.append(_describe_absentees(room, choices))
    st.html(f'<div class="stage">{tally}{picture}<p>{" ".join(notes)}</p></div>')


def _tally_html(room: Room, loads: list[int], bot_loads: list[int]) -> str:
    """How many took each path. Bots are counted apart, so the class sees what it did itself."""
    path_names = [html.escape(name) for name in unique_labels(room.scenario.path_names)]
    is_rehearsal = loads == bot_loads
    spans = []
    for j, colour in enumerate(path_colours(room.scenario)):
        bot_count = bot_loads[j]
        if is_rehearsal:
            noun = "bot" if bot_count == 1 else "bots"
            count = f"<b>{bot_count}</b> {noun} on {path_names[j]}"
        else:
            count = f"<b>{loads[j] - bot_count:,}</b> on {path_names[j]}"
            if bot_count:
                count += f", and {count_with_noun(bot_count, 'bot')}"
        spans.append(f'<span style="--colour:{colour}">{count}</span>')
    return f'<p class="tally">{"".join(spans)}</p>'


def _describe_absentees(room: Room, choices: Choices) -> str:
    """Name the first few seats that did not choose, and count the rest. Empty if all chose."""
    absentees = [room.seats[seat].nickname for seat, path in choices.items() if path is None]
    if not absentees:
        return ""
    names = absentees[:MAX_NAMED_ABSENTEES]
    if len(absentees) > MAX_NAMED_ABSENTEES:
        names.append(f"{len(absentees) - MAX_NAMED_ABSENTEES} more")
    return f"Absent: {join_with_and(names)}."


def describe_balance(balance: float) -> str:
    """A clause that says how much the operator kept, or put in if the balance is negative."""
    verb = "kept" if balance > 0 else "put in"
    return f"the operator {verb} {number(abs(balance))}"


def earnings_html(score: Score) -> str:
    """Say what the average seat earned, and explain any gap to the charts' delivered welfare."""
    delivered = score.delivered[0]
    balance = score.balance[0]
    opening = f"The average seat earned <b>{number(delivered - balance)}</b>"
    if number(balance) == "0":
        return f"{opening}."
    return f"{opening}: {number(delivered)} was delivered, and {describe_balance(balance)}."


def describe_theory(played: PlayedRound, path_names: Sequence[str]) -> str:
    """Say in plain text which seating would be an equilibrium for this round's seats."""
    if played.theory is None:
        return (
            f"No equilibrium was found for these {played.seat_count} seats: "
            "a small class may have none."
        )
    loads = (played.seat_count * played.theory.flow[0]).round().astype(int)
    phrases = [f"{load} on {name}" for load, name in zip(loads, path_names, strict=True) if load]
    text = (
        f"In theory, {join_with_and(phrases)} would be an equilibrium: "
        "no seat would gain by switching."
    )
    if explanation := _explain_gap_to_sandbox(played):
        text += f" {explanation}"
    return text


def _explain_gap_to_sandbox(played: PlayedRound) -> str:
    """Say why this class's equilibrium is far from the sandbox's. Empty if it is not."""
    continuum = played.continuum
    if played.theory is None or continuum is None:
        return ""
    delivered = played.theory.delivered[0]
    flow_gap = np.abs(continuum.flow - played.theory.flow[0]).max()
    welfare_gap = abs(continuum.delivered - delivered)
    max_welfare_gap = MAX_UNEXPLAINED_GAP * abs(played.optimum.welfare)
    if flow_gap <= MAX_UNEXPLAINED_GAP and welfare_gap <= max_welfare_gap:
        return ""
    return (
        f"That delivers {number(delivered)}, against {number(continuum.delivered)} in the sandbox: "
        f"there one driver changes nothing, but here each seat is 1/{played.seat_count} of the "
        "traffic, and moves its own payoff."
    )
