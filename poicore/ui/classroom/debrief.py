"""The debrief: each mechanism's averages beside the theory, and what explains the difference."""

from collections.abc import Sequence
from html import escape as text

import numpy as np
import streamlit as st

from poicore.classroom.debrief import departures, free_riding
from poicore.classroom.results import MechanismAverage, PlayedRound, averages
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
from poicore.ui import escape, widgets
from poicore.ui.classroom.closed_round import operator_words, theory_in_words


def who_paid(average: MechanismAverage, names: Sequence[str]) -> str:
    parts = [
        f"each on {name} {'paid' if charge > 0 else 'got'} {number(abs(charge))}"
        for name, charge in zip(names, average.charges, strict=True)
        if np.isfinite(charge) and number(charge) != "0"
    ]
    if number(average.balance) != "0":
        parts.append(operator_words(average.balance))
    return as_sentence("; ".join(parts) or "nobody")


def draw(room: Room, rounds: Sequence[PlayedRound]) -> None:
    if not rounds:
        st.markdown("No round was scored, because no student answered in any.")
        return
    names = unique_labels(room.scenario.path_names)
    means = averages(rounds)
    path = int(means[0].costs.argmax())
    st.html(
        f'<div class="stage">{_winner(means)}{_table(means, names, path)}'
        f"{_against_the_theory(means, names)}{_free_riders(rounds, means, names)}</div>"
    )
    st.caption(
        "Averages for one seat in one round, bots included. Welfare is what the PoIs found are "
        "worth, less travel; delivered is that, less what was withheld. Money only changes hands, "
        "so it counts in neither. The equilibrium is for this class's size."
    )
    last_rounds = {played.mechanism: played for played in rounds}
    theories = (
        f"**{mechanism(name).label}.** {escape.markdown(theory_in_words(played, names))}"
        for name, played in last_rounds.items()
    )
    st.caption("  \n".join(theories))


def _as_printed(value: float) -> float:
    """So that a difference in the table is the difference of what stands beside it."""
    return float(number(value).replace(",", "").replace("−", "-"))


def _winner(means: Sequence[MechanismAverage]) -> str:
    if len(means) == 1:
        return ""
    most = number(max(mean.delivered for mean in means))
    leaders = [mechanism(m.mechanism).label for m in means if number(m.delivered) == most]
    return f"<p><b>On average, {join_with_and(leaders)} delivered most: {most} a seat.</b></p>"


def _table(means: Sequence[MechanismAverage], names: Sequence[str], path: int) -> str:
    rows = [
        [
            f"{mechanism(mean.mechanism).label} ({count_with_noun(mean.rounds, 'round')})",
            percent(mean.flow[path]),
            number(mean.welfare),
            number(_as_printed(mean.welfare) - _as_printed(mean.delivered)),
            f"{number(mean.delivered)} ({percent(float(ratio(mean.delivered, mean.optimum)))})",
            "none found" if np.isnan(mean.theory) else number(mean.theory),
            who_paid(mean, names),
        ]
        for mean in means
    ]
    header = [
        "Mechanism", f"On {escape.html_entities(names[path])}", "Welfare", "Withheld",
        "Delivered (of the optimum)", "At equilibrium", "Who paid",
    ]  # fmt: skip
    return widgets.table_html(header, rows)


def _against_the_theory(means: Sequence[MechanismAverage], names: Sequence[str]) -> str:
    if all(np.isnan(mean.theory) for mean in means):
        return ""
    found = departures(means, names) or ["Nowhere by much: on average it kept to the equilibrium."]
    items = "".join(f"<li>{text(words)}</li>" for words in found)
    return f"<h3>Where did this class leave the theory?</h3><ul>{items}</ul>"


def _free_riders(
    rounds: Sequence[PlayedRound], means: Sequence[MechanismAverage], names: Sequence[str]
) -> str:
    costs = means[0].costs
    if not costs.any():  # no path is cheaper than another, so nobody can ride free
        return ""
    cheapest = join_with_and(
        [text(name) for name, cost in zip(names, costs, strict=True) if cost == 0]
    )
    rows = [
        [mechanism(mean.mechanism).label, *_free_riding_cells(rounds, mean.mechanism)]
        for mean in means
    ]
    header = ["Mechanism", f"Free riders, on {cheapest}", "Others of their type", "Did it pay?"]
    note = (
        "This compares seats in the same round. It is not what one seat would gain by switching, "
        "since that moves the traffic; each phone showed that sum."
    )
    return f"<h3>Did free riders earn more?</h3>{widgets.table_html(header, rows)}<p>{note}</p>"


def _free_riding_cells(rounds: Sequence[PlayedRound], name: str) -> list[str]:
    earned = free_riding([played for played in rounds if played.mechanism == name])
    if earned is None:
        return ["–", "–", "Nothing to compare: no type had both in one round"]
    lead = _as_printed(earned.free_riders) - _as_printed(earned.others)
    verdict = f"Yes: {number(lead)} more" if lead > 0 else f"No: {number(-lead)} less"
    if number(lead) == "0":
        verdict = "No difference"
    return [number(earned.free_riders), number(earned.others), verdict]
