"""One closed round on the projector: what each path's drivers got, beside the rounds so far."""

import html
from collections.abc import Sequence

import numpy as np

from poicore.classroom.attendance import turnout_of
from poicore.classroom.instructions import describe_rule
from poicore.classroom.results import PlayedRound, is_far_from_continuum
from poicore.classroom.room import Choices, Room
from poicore.formatting import count_with_noun, join_with_and, number
from poicore.ui.classroom import trend
from poicore.ui.classroom.record import ClassRecord
from poicore.ui.pictures.class_roads import driven_roads

MAX_NAMED_ABSENTEES = 5


def closed_round_html(record: ClassRecord, with_theory: bool) -> str:
    """The round that has just closed, on the left, and the trend and the rule on the right."""
    room = record.room
    choices = record.history[-1]
    parts = [_warning_html(room, choices)]
    if record.rounds and record.rounds[-1].round == room.round:
        played = record.rounds[-1]
        notes = [describe_earnings(played), _describe_absentees(room, choices)]
        if with_theory:
            notes.append(describe_theory(played, record.path_names))
        parts.append(f"{roads_html(record, played)}<p>{' '.join(notes)}</p>")
    chart = trend_html(record, with_theory)
    rule = room.rule(room.round)
    description = html.escape(describe_rule(rule, room.scenario))
    reminder = f'<p class="rule"><b>{rule.label}:</b> {description}</p>'
    return f'<div class="result"><div>{"".join(parts)}</div><div>{chart}{reminder}</div></div>'


def roads_html(record: ClassRecord, played: PlayedRound) -> str:
    """The roads after a round, with what each path's drivers saw, paid and earned."""
    room = record.room
    choices = record.history[played.round - 1]
    bot_choices = {seat: path for seat, path in choices.items() if room.seats[seat].is_bot}
    bot_loads = np.sum(room.seating(bot_choices), axis=0).tolist()
    return driven_roads(room.scenario, room.rule(played.round), played.seating, bot_loads)


def trend_html(record: ClassRecord, with_theory: bool) -> str:
    """The charted path's share and the mean payoff, round by round. Empty before any is scored.

    Unless `with_theory`, nothing gives the theory away: not even the range of an axis.
    """
    if not record.rounds:
        return ""
    lines = [trend.EQUILIBRIUM, trend.OPTIMUM] if with_theory else []
    panels = [
        trend.share_panel(record.room, record.rounds, record.charted_path, lines),
        trend.earnings_panel(record.rounds, with_theory),
    ]
    return trend.trend_svg(record.room.plan, record.rounds, panels)


def describe_earnings(played: PlayedRound) -> str:
    """Say what the average driver earned, and what the app kept or paid in, as HTML."""
    text = f"The average driver earned <b>{number(played.score.mean_payoff[0])}</b>."
    balance = played.score.balance[0]
    if number(balance) != "0":
        verb = "kept" if balance > 0 else "paid in"
        text += f" The app {verb} {number(abs(balance))} for each driver."
    return text


def describe_theory(played: PlayedRound, path_names: Sequence[str]) -> str:
    """Say which seating would be an equilibrium for this round's seats."""
    if played.theory is None:
        return (
            f"No equilibrium was found for these {played.seat_count} drivers. "
            "A class of this size may have none."
        )
    loads = (played.seat_count * played.theory.flow[0]).round().astype(int)
    phrases = [f"{load} on {name}" for load, name in zip(loads, path_names, strict=True) if load]
    text = (
        f"In theory, {join_with_and(phrases)} would be an equilibrium: "
        "no driver would earn more by switching alone."
    )
    if is_far_from_continuum(played):
        text += (
            " The Sandbox shows another equilibrium, because one driver changes nothing there. "
            f"Here each driver is 1/{played.seat_count} of the traffic."
        )
    return text


def _warning_html(room: Room, choices: Choices) -> str:
    """Flag a round that most students missed. Empty for any other."""
    turnout = turnout_of(room, choices)
    if not turnout.most_missed:
        return ""
    who = f"Only {turnout.answered:,} of {count_with_noun(turnout.students, 'student')}"
    if turnout.answered == 0:
        who = "No student"
    on_bots = ""
    if bot_count := sum(room.seats[seat].is_bot for seat in choices):
        on_bots = (
            f" With {count_with_noun(bot_count, 'bot')}, {turnout.answered + bot_count} drivers "
            "played. However few they are, the drivers stand for the whole town."
        )
    return (
        f'<p class="warning"><b>{who} answered</b>, so this round is left out of the averages. '
        f"Press <b>Undo</b> to open it again.{on_bots}</p>"
    )


def _describe_absentees(room: Room, choices: Choices) -> str:
    """Name the seats that did not choose, or count them if they are many. Empty if all chose."""
    absentees = [room.seats[seat].nickname for seat, path in choices.items() if path is None]
    if not absentees:
        return ""
    if len(absentees) > MAX_NAMED_ABSENTEES:
        return f"Absent students: {len(absentees):,}."
    noun = "student" if len(absentees) == 1 else "students"
    return f"Absent {noun}: {join_with_and(absentees)}."
