"""The class's rounds as two charts, with the theory beside them once it may be shown."""

from collections.abc import Callable, Sequence
from itertools import groupby

import numpy as np
import streamlit as st

from poicore.classroom.results import PlayedRound
from poicore.classroom.room import Room
from poicore.formatting import unique_labels
from poicore.mechanisms import mechanism
from poicore.scoring import Score
from poicore.ui.charts import display
from poicore.ui.charts.base import Chart, Spec, axis, dots, figure, line
from poicore.ui.palette import NEUTRAL, faded, mechanism_colour

CHART_WIDTH = 40  # in letters of a band's label, on a 1366-pixel projector
_ON_TOP: Spec = {"textposition": "top center"}


def _round_chart(
    title: str,
    rounds: Sequence[PlayedRound],
    planned: Sequence[str],
    measure: Callable[[Score], float],
    best: Callable[[PlayedRound], float] | None,
    y: Spec,
    with_withheld: bool = False,
) -> Chart:
    """`best` gives the optimum's measure. Without it the chart shows no theory at all."""
    series = {"The class": [measure(p.score) for p in rounds]}
    numbers = [p.round for p in rounds]

    def steps(values: list[float]) -> tuple[list[float], list[float]]:
        """A level stroke across each round."""
        xs = [x for n in numbers for x in (n - 0.5, n + 0.5, np.nan)]
        return xs, [y for value in values for y in (value, value, np.nan)]

    colours = [mechanism_colour(p.mechanism) for p in rounds]
    played = dots("The class", numbers, series["The class"], NEUTRAL)
    played["marker"]["color"] = colours
    traces = [played]
    if best:
        series["Its equilibrium"] = [measure(p.theory) if p.theory else np.nan for p in rounds]
        series["Optimum"] = [best(p) for p in rounds]
        traces += [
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


def by_round(room: Room, rounds: Sequence[PlayedRound], with_theory: bool) -> None:
    """Without the theory, not even an axis or the choice of path depends on it."""
    names = unique_labels(room.scenario.path_names)
    path = int(rounds[0].score.cost[0].argmax())
    if len(names) > 2:
        path = st.selectbox("Path to chart", range(len(names)), path, names.__getitem__, width=260)
    heights = [height for p in rounds for height in (p.score.welfare[0], p.score.delivered[0])]
    if with_theory:
        heights += [p.optimum.welfare for p in rounds]
        heights += [p.theory.delivered[0] for p in rounds if p.theory]
    top = max(0, *heights)
    low = min(0, *heights)
    charts = {
        "class-flow": _round_chart(
            f"Share of the class on {names[path]}",
            rounds,
            room.plan,
            lambda score: score.flow[0, path],
            (lambda played: played.optimum.flow[path]) if with_theory else None,
            axis(tickformat=".0%", range=[-0.05, 1.15], dtick=0.25),
        ),
        "class-welfare": _round_chart(
            "Welfare delivered: PoIs seen, less travel",
            rounds,
            room.plan,
            lambda score: score.delivered[0],
            (lambda played: played.optimum.welfare) if with_theory else None,
            axis(range=[low, top + 0.2 * (top - low)]),
            with_withheld=True,
        ),
    }
    caption = f"{room.title} · room {room.code}"
    for column, (name, chart) in zip(st.columns(2), charts.items(), strict=True):
        with column:
            display.show_chart(chart, name, caption)
