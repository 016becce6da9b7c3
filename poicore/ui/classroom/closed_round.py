"""One closed round on the projector: who drove where, and what they earned."""

from collections.abc import Sequence
from html import escape as text

import numpy as np
import streamlit as st

from poicore.classroom.results import PlayedRound
from poicore.classroom.room import Choices, Room
from poicore.formatting import count_with_noun, join_with_and, number, unique_labels
from poicore.scoring import Score
from poicore.ui.palette import path_colours
from poicore.ui.pictures.class_roads import driven_roads, seats_per_car

FAR = 0.1  # of the drivers, or of the optimum: from here the class's equilibrium needs explaining
MAX_NAMED = 8  # absentees


def last_round(
    room: Room, choices: Choices, rounds: Sequence[PlayedRound], with_theory: bool
) -> None:
    if not rounds or rounds[-1].round != room.round:
        st.html(
            '<div class="stage"><p>No student answered, so this round is not scored. '
            "<b>Undo</b> opens it again.</p></div>"
        )
        return
    played = rounds[-1]
    seating = room.seating(choices)
    of_bots = {seat: path for seat, path in choices.items() if room.seats[seat].bot}
    bots = np.sum(room.seating(of_bots), axis=0).tolist()
    picture = driven_roads(room.scenario, room.rule(room.round), seating, bots)
    notes = [earnings(played.score)]
    if with_theory:
        notes.append(text(theory_in_words(played, unique_labels(room.scenario.path_names))))
    if any(bots):
        notes.append("Grey cars are bots.")
    if seats_per_car(seating) > 1:
        notes.append(f"A car stands for up to {seats_per_car(seating)} seats.")
    notes.append(_absentees(room, choices))
    tally = _tally(room, np.sum(seating, axis=0).tolist(), bots)
    st.html(f'<div class="stage">{tally}{picture}<p>{" ".join(notes)}</p></div>')


def _tally(room: Room, loads: list[int], bots: list[int]) -> str:
    """Students and bots apart, so that the class can see what it did itself."""
    names = unique_labels(room.scenario.path_names)
    parts = []
    for j, colour in enumerate(path_colours(room.scenario)):
        words = f"<b>{loads[j] - bots[j]:,}</b> on {text(names[j])}"
        if loads == bots:  # a rehearsal
            words = f"<b>{bots[j]}</b> {'bot' if bots[j] == 1 else 'bots'} on {text(names[j])}"
        elif bots[j]:
            words += f", and {count_with_noun(bots[j], 'bot')}"
        parts.append(f'<span style="--colour:{colour}">{words}</span>')
    return f'<p class="tally">{"".join(parts)}</p>'


def _absentees(room: Room, choices: Choices) -> str:
    absent = [room.seats[seat].nickname for seat, path in choices.items() if path is None]
    if len(absent) > MAX_NAMED:
        absent[MAX_NAMED:] = [f"{len(absent) - MAX_NAMED} more"]
    return f"Absent: {join_with_and(absent)}." if absent else ""


def operator_words(balance: float) -> str:
    return f"the operator {'kept' if balance > 0 else 'put in'} {number(abs(balance))}"


def earnings(score: Score) -> str:
    """HTML. The charts show delivered welfare, so any difference from it is spelt out."""
    delivered, balance = score.delivered[0], score.balance[0]
    words = f"The average seat earned <b>{number(delivered - balance)}</b>"
    if number(balance) == "0":
        return f"{words}."
    return f"{words}: {number(delivered)} was delivered, and {operator_words(balance)}."


def theory_in_words(played: PlayedRound, names: Sequence[str]) -> str:
    if played.theory is None:
        return (
            f"No equilibrium was found for these {played.seats} seats: a small class may have none."
        )
    seats = (played.seats * played.theory.flow[0]).round().astype(int)
    where = join_with_and(
        [f"{count} on {name}" for count, name in zip(seats, names, strict=True) if count]
    )
    words = f"In theory, {where} would be an equilibrium: no seat would gain by switching."
    return f"{words} {class_size_in_words(played)}".strip()


def class_size_in_words(played: PlayedRound) -> str:
    """Why this class's equilibrium is far from the sandbox's; empty if it is not."""
    crowd = played.continuum
    if played.theory is None or crowd is None:
        return ""
    delivered = played.theory.delivered[0]
    flows_differ = np.abs(crowd.flow - played.theory.flow[0]).max() > FAR
    if not flows_differ and abs(crowd.delivered - delivered) <= FAR * abs(played.optimum.welfare):
        return ""
    return (
        f"That delivers {number(delivered)}, against {number(crowd.delivered)} in the sandbox: "
        f"there one driver changes nothing, but here each seat is 1/{played.seats} of the traffic, "
        "and moves its own payoff."
    )
