"""The debrief: each mechanism's averages beside the theory, and what explains the difference."""

import html
from collections.abc import Sequence

import numpy as np
import streamlit as st

from poicore.classroom.debrief import describe_departures, free_riding
from poicore.classroom.results import MechanismAverage, PlayedRound, mechanism_averages
from poicore.classroom.room import Room
from poicore.formatting import (
    as_sentence,
    count_with_noun,
    join_with_and,
    number,
    percent,
    unique_labels,
)
from poicore.mechanisms import mechanism
from poicore.results import ratio
from poicore.ui import escape
from poicore.ui.classroom.closed_round import describe_balance, describe_theory
from poicore.ui.tables import table_html


def draw(room: Room, rounds: Sequence[PlayedRound]) -> None:
    """Show the debrief of the rounds played so far. It gives the theory away."""
    if not rounds:
        st.markdown("No round was scored, because no student answered in any.")
        return
    path_names = unique_labels(room.scenario.path_names)
    averages = mechanism_averages(rounds)
    sections = [
        _winner_html(averages),
        _averages_html(averages, path_names),
        _departures_html(averages, path_names),
        _free_riding_html(rounds, averages, path_names),
    ]
    st.html(f'<div class="stage">{"".join(sections)}</div>')
    st.caption(
        "Averages for one seat in one round, bots included. Welfare is what the PoIs found are "
        "worth, less travel; delivered is that, less what was withheld. Money only changes hands, "
        "so it counts in neither. The equilibrium is for this class's size."
    )
    last_round_by_mechanism = {played.mechanism: played for played in rounds}
    theory_lines = [
        f"**{mechanism(name).label}.** {escape.markdown(describe_theory(played, path_names))}"
        for name, played in last_round_by_mechanism.items()
    ]
    st.caption("  \n".join(theory_lines))


def _printed_difference(value: float, other: float) -> float:
    """Subtract two numbers as they are printed, so that a table's row visibly adds up."""
    return _as_printed(value) - _as_printed(other)


def _as_printed(value: float) -> float:
    """Round a value exactly as `number` does."""
    return float(number(value).replace(",", "").replace("−", "-"))


def _winner_html(averages: Sequence[MechanismAverage]) -> str:
    """Say which mechanisms delivered most, as printed. Empty if only one was played."""
    if len(averages) == 1:
        return ""
    most = number(max(average.delivered for average in averages))
    winners = [average for average in averages if number(average.delivered) == most]
    labels = [mechanism(winner.mechanism).label for winner in winners]
    return f"<p><b>On average, {join_with_and(labels)} delivered most: {most} a seat.</b></p>"


def _averages_html(averages: Sequence[MechanismAverage], path_names: Sequence[str]) -> str:
    """The main table, with a row for each mechanism."""
    costliest_path = int(averages[0].costs.argmax())
    header = [
        "Mechanism",
        f"On {escape.html_entities(path_names[costliest_path])}",
        "Welfare",
        "Withheld",
        "Delivered (of the optimum)",
        "At equilibrium",
        "Who paid",
    ]
    rows = []
    for average in averages:
        label = mechanism(average.mechanism).label
        share_of_optimum = float(ratio(average.delivered, average.optimal_welfare))
        has_theory = not np.isnan(average.theory_delivered)
        row = [
            f"{label} ({count_with_noun(average.round_count, 'round')})",
            percent(average.flow[costliest_path]),
            number(average.welfare),
            number(_printed_difference(average.welfare, average.delivered)),
            f"{number(average.delivered)} ({percent(share_of_optimum)})",
            number(average.theory_delivered) if has_theory else "none found",
            _describe_payments(average, path_names),
        ]
        rows.append(row)
    return table_html(header, rows)


def _describe_payments(average: MechanismAverage, path_names: Sequence[str]) -> str:
    """Say what a seat on each path paid or got, and what was left to the operator."""
    clauses = []
    for name, charge in zip(path_names, average.charges, strict=True):
        if np.isfinite(charge) and number(charge) != "0":
            verb = "paid" if charge > 0 else "got"
            clauses.append(f"each on {name} {verb} {number(abs(charge))}")
    if number(average.balance) != "0":
        clauses.append(describe_balance(average.balance))
    return as_sentence("; ".join(clauses) if clauses else "nobody")


def _departures_html(averages: Sequence[MechanismAverage], path_names: Sequence[str]) -> str:
    """List where the class left the theory. Empty if no mechanism has a theory to compare with."""
    if all(np.isnan(average.theory_delivered) for average in averages):
        return ""
    paragraphs = describe_departures(averages, path_names)
    if not paragraphs:
        paragraphs = ["Nowhere by much: on average it kept to the equilibrium."]
    items = "".join(f"<li>{html.escape(paragraph)}</li>" for paragraph in paragraphs)
    return f"<h3>Where did this class leave the theory?</h3><ul>{items}</ul>"


def _free_riding_html(
    rounds: Sequence[PlayedRound], averages: Sequence[MechanismAverage], path_names: Sequence[str]
) -> str:
    """A table of whether free riding paid under each mechanism."""
    costs = averages[0].costs
    if not costs.any():  # no path is cheaper than another, so nobody can ride free
        return ""
    # The solver shifts costs, so the cheapest paths cost exactly 0.
    cheapest_paths = join_with_and(
        [html.escape(name) for name, cost in zip(path_names, costs, strict=True) if cost == 0]
    )
    header = [
        "Mechanism",
        f"Free riders, on {cheapest_paths}",
        "Others of their type",
        "Did it pay?",
    ]
    rows = [_free_riding_row(rounds, average.mechanism) for average in averages]
    note = (
        "This compares seats in the same round. It is not what one seat would gain by switching, "
        "since that moves the traffic; each phone showed that sum."
    )
    return f"<h3>Did free riders earn more?</h3>{table_html(header, rows)}<p>{note}</p>"


def _free_riding_row(rounds: Sequence[PlayedRound], mechanism_name: str) -> list[str]:
    """One mechanism's label, the payoffs of its free riders and of the others, and the verdict."""
    label = mechanism(mechanism_name).label
    payoffs = free_riding([played for played in rounds if played.mechanism == mechanism_name])
    if payoffs is None:
        return [label, "–", "–", "Nothing to compare: no type had both in one round"]
    advantage = _printed_difference(payoffs.free_riders, payoffs.others)
    if number(advantage) == "0":
        verdict = "No difference"
    elif advantage > 0:
        verdict = f"Yes: {number(advantage)} more"
    else:
        verdict = f"No: {number(-advantage)} less"
    return [label, number(payoffs.free_riders), number(payoffs.others), verdict]
