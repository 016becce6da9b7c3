"""The class's behaviour beside the theory: the last round, every round, and the debrief."""

from collections.abc import Callable, Sequence
from html import escape as text
from itertools import groupby

import numpy as np
import streamlit as st

from poicore.classroom.records import Room
from poicore.classroom.report import Average, History, Played, averages
from poicore.mechanisms import mechanism
from poicore.results import ratio
from poicore.scoring import Score
from poicore.ui import escape, widgets
from poicore.ui.charts import display
from poicore.ui.charts.base import Chart, Spec, axis, dots, figure, line
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour, path_colours
from poicore.wording import counted, distinct, listed, number, percent, sentence

FAR = 0.1  # of the drivers, or of the optimum: from here the class's equilibrium needs explaining
MAX_NAMED = 8  # absentees
CHART_WIDTH = 40  # in letters of a band's label, on a 1366-pixel projector
_ON_TOP: Spec = {"textposition": "top center"}


def last_round(room: Room, history: History, rounds: Sequence[Played]) -> None:
    absent = [room.seats[n].nickname for n, path in history[-1].items() if path is None]
    more = [f"{len(absent) - MAX_NAMED} more"] if len(absent) > MAX_NAMED else []
    note = f"Absent: {listed(absent[:MAX_NAMED] + more)}." if absent else ""
    if not rounds or rounds[-1].round != room.round:
        st.html(f'<div class="stage"><p>Nobody chose in this round. {note}</p></div>')
        return
    played, names = rounds[-1], distinct(room.scenario.path_names)
    seats = (played.seats * played.score.flow[0]).round().astype(int)
    tally = "".join(
        f'<span style="--colour:{colour}"><b>{count}</b> on {text(name)}</span>'
        for count, name, colour in zip(seats, names, path_colours(room.scenario), strict=True)
    )
    st.html(
        f'<div class="stage"><p class="tally">{tally}</p><p>{earnings(played.score)} '
        f"{text(theory_in_words(played, names))} {note}</p></div>"
    )


def _operator(balance: float) -> str:
    return f"the operator {'kept' if balance > 0 else 'put in'} {number(abs(balance))}"


def earnings(score: Score) -> str:
    """HTML. The charts show delivered welfare, so any difference from it is spelt out."""
    delivered, balance = score.delivered[0], score.balance[0]
    words = f"The average seat earned <b>{number(delivered - balance)}</b>"
    if number(balance) == "0":
        return f"{words}."
    return f"{words}: {number(delivered)} was delivered, and {_operator(balance)}."


def theory_in_words(played: Played, names: Sequence[str]) -> str:
    if played.theory is None:
        return f"No equilibrium was found for these {played.seats} seats, so none is marked."
    seats = (played.seats * played.theory.flow[0]).round().astype(int)
    where = listed(
        [f"{count} on {name}" for count, name in zip(seats, names, strict=True) if count]
    )
    words = f"In theory, {where} would be an equilibrium: no seat would gain by switching."
    if (crowd := played.continuum) and (
        np.abs(crowd.flow - played.theory.flow[0]).max() > FAR
        or abs(crowd.delivered - played.theory.delivered[0]) > FAR * abs(played.optimum.welfare)
    ):
        words += (
            f" It delivers {number(played.theory.delivered[0])}, against {number(crowd.delivered)} "
            f"in the sandbox: there one driver changes nothing, but here each seat is "
            f"1/{played.seats} of the traffic, and moves its own payoff."
        )
    return words


def _round_chart(
    title: str,
    rounds: Sequence[Played],
    planned: Sequence[str],
    measure: Callable[[Score], float],
    best: Callable[[Played], float],
    y: Spec,
    with_withheld: bool = False,
) -> Chart:
    series = {
        "The class": [measure(p.score) for p in rounds],
        "Its equilibrium": [measure(p.theory) if p.theory else np.nan for p in rounds],
        "Optimum": [best(p) for p in rounds],
    }
    numbers = [p.round for p in rounds]

    def steps(values: list[float]) -> tuple[list[float], list[float]]:
        """A level stroke across each round."""
        xs = [x for n in numbers for x in (n - 0.5, n + 0.5, np.nan)]
        return xs, [y for value in values for y in (value, value, np.nan)]

    colours = [mechanism_colour(p.mechanism) for p in rounds]
    played = dots("The class", numbers, series["The class"], NEUTRAL)
    played["marker"]["color"] = colours
    traces = [
        played,
        line("Its equilibrium", *steps(series["Its equilibrium"]), "#B8860B", width=4),
        line("Optimum", *steps(series["Optimum"]), NEUTRAL, "dot"),
    ]
    if with_withheld and any(p.score.withheld[0] > 0 for p in rounds):
        whole = [p.score.welfare[0] if p.score.withheld[0] > 0 else np.nan for p in rounds]
        series["With what was withheld"] = whole
        traces.append(dots("With what was withheld", numbers, whole, NEUTRAL, "circle-open"))
    bands, start = [], 0.5
    for name, run in groupby(planned):
        end = start + len(list(run))
        label: Spec = {"text": mechanism(name).label, "font": {"size": 16}}
        narrow = (end - start) / len(planned) < len(label["text"]) / CHART_WIDTH
        label |= {"textposition": "middle center", "textangle": -90} if narrow else _ON_TOP
        box: Spec = {"type": "rect", "yref": "paper", "x0": start, "x1": end, "y0": 0, "y1": 1}
        fill: Spec = {"fillcolor": faded(mechanism_colour(name), 0.1), "line": {"width": 0}}
        bands.append({**box, **fill, "layer": "below", "label": label})
        start = end
    x = axis("Round", range=[0.5, start], dtick=1 + len(planned) // 10, tick0=1)
    return Chart(
        title,
        figure(traces[::-1], x, y | {"tickfont": {"size": 16}}, 380, shapes=bands),
        lambda: [
            {"round": p.round, "mechanism": p.mechanism, **{k: v[at] for k, v in series.items()}}
            for at, p in enumerate(rounds)
        ],
    )


def by_round(room: Room, rounds: Sequence[Played]) -> None:
    names = distinct(room.scenario.path_names)
    path = int(rounds[0].optimum.flow.argmax())
    if len(names) > 2:
        path = st.selectbox("Path to chart", range(len(names)), path, names.__getitem__, width=260)
    top = max(p.optimum.welfare for p in rounds)
    low = min(0, *(s.delivered[0] for p in rounds for s in (p.score, p.theory) if s))
    charts = {
        "class-flow": _round_chart(
            f"Share of the class on {names[path]}",
            rounds,
            room.plan,
            lambda score: score.flow[0, path],
            lambda played: played.optimum.flow[path],
            axis(tickformat=".0%", range=[-0.05, 1.15], dtick=0.25),
        ),
        "class-welfare": _round_chart(
            "Welfare delivered, per seat",
            rounds,
            room.plan,
            lambda score: score.delivered[0],
            lambda played: played.optimum.welfare,
            axis(range=[low, top + 0.2 * (top - low)]),
            with_withheld=True,
        ),
    }
    caption = f"{room.title} · room {room.code} · against its equilibrium and the optimum"
    for column, (name, chart) in zip(st.columns(2), charts.items(), strict=True):
        with column:
            display.chart(chart, name, caption)


def who_paid(average: Average, names: Sequence[str]) -> str:
    parts = [
        f"each on {name} {'paid' if charge > 0 else 'got'} {number(abs(charge))}"
        for name, charge in zip(names, average.charges, strict=True)
        if np.isfinite(charge) and number(charge) != "0"
    ]
    if number(average.balance) != "0":
        parts.append(_operator(average.balance))
    return sentence("; ".join(parts) or "nobody")


def debrief(room: Room, rounds: Sequence[Played]) -> None:
    if not rounds:
        st.markdown("Nobody chose in any round.")
        return
    names, means = distinct(room.scenario.path_names), averages(rounds)
    path, most = rounds[0].optimum.flow.argmax(), max(mean.delivered for mean in means)
    leaders = [mechanism(m.mechanism).label for m in means if number(m.delivered) == number(most)]
    if len(means) > 1:
        st.markdown(f"#### On average, {listed(leaders)} delivered most: {number(most)} a seat.")
    rows = [
        [
            f"{mechanism(mean.mechanism).label} ({counted(mean.rounds, 'round')})",
            percent(mean.flow[path]),
            number(mean.welfare),
            number(mean.withheld),
            f"{number(mean.delivered)} ({percent(float(ratio(mean.delivered, mean.optimum)))})",
            "none found" if np.isnan(mean.theory) else number(mean.theory),
            who_paid(mean, names),
        ]
        for mean in means
    ]
    header = [
        "Mechanism", f"On {escape.markup(names[path])}", "Welfare", "Withheld",
        "Delivered (of the optimum)", "At equilibrium", "Who paid",
    ]  # fmt: skip
    st.html(f'<div class="stage">{widgets.table_markup(header, rows)}</div>')
    st.caption(
        "Averages for one seat in one round. Welfare is what the reports are worth, less travel; "
        "delivered is that, less what was withheld. Money only changes hands, so it counts in "
        "neither. The equilibrium is for this class's size. "
        + escape.markdown(f"Take round {rounds[-1].round}. {theory_in_words(rounds[-1], names)}")
    )
