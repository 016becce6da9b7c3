"""Flows by path as stacked bars, and the key to their colours."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from poicore.formatting import percent, unique_labels
from poicore.scenario import Scenario
from poicore.ui import escape
from poicore.ui.charts.base import MARGIN, Spec, rounded_list
from poicore.ui.palette import path_colours

MAX_LEGEND = 12
_KEY_WIDTH = 49  # characters, which fit a phone


@lru_cache(maxsize=8)  # asked for again by every frame
def path_styles(scenario: Scenario) -> list[tuple[str, str]]:
    """Each path's label and colour."""
    return list(
        zip(
            map(escape.plotly, unique_labels(scenario.path_names)),
            path_colours(scenario),
            strict=True,
        )
    )


def stacked_flows(
    scenario: Scenario, groups: Sequence[object], flows: Any, sideways: bool = False, **more: Any
) -> Spec:
    """One bar for each group, divided among the paths. `flows` has a row for each group.

    It is a single trace, because the browser's time goes mostly by the number of traces.
    """
    across, along = ("y", "x") if sideways else ("x", "y")
    flows, (names, colours) = np.asarray(flows), zip(*path_styles(scenario), strict=True)
    group, path = np.nonzero(flows >= 5e-4)  # any less is thinner than a pixel
    portions = flows[group, path]
    return {
        "type": "bar",
        "orientation": "h" if sideways else "v",
        across: [groups[at] for at in group.tolist()],
        along: rounded_list(portions),
        "base": rounded_list(flows.cumsum(axis=1)[group, path] - portions),
        "marker": {"color": [colours[j] for j in path]},
        "text": [percent(portion) if portion >= 0.08 else "" for portion in portions.tolist()],
        "hovertext": [
            f"{names[j]}: {portion:.1%}" for j, portion in zip(path, portions.tolist(), strict=True)
        ],
        "hoverinfo": "text",
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "showlegend": False,
        **more,
    }


def colour_key(entries: Sequence[tuple[str, str]], sign: str = "■", **place: Any) -> Spec:
    """Labels and colours as one annotation: tighter than Plotly's legend, and quicker to draw."""
    lines, used = [""], 0
    for label, colour in entries[:MAX_LEGEND]:
        if used and used + len(label) > _KEY_WIDTH:
            lines, used = [*lines, ""], 0
        lines[-1] += f'<span style="color:{colour};font-size:19px">{sign}</span> {label}   '
        used += len(label) + 5
    if len(entries) > MAX_LEGEND:
        lines.append("Point at a bar for the other names.")
    return {
        "text": "<br>".join(lines),
        "xref": "paper",
        "yref": "paper",
        "x": 0,
        "y": 1,
        "xanchor": "left",
        "yanchor": "bottom",
        "xshift": 10 - MARGIN["l"],
        "yshift": 8,
        "align": "left",
        "showarrow": False,
        "font": {"size": 13},
        **place,
    }


def path_key(scenario: Scenario, left: int = MARGIN["l"], right: int = 24) -> Spec:
    """Layout options that put the paths' colours above a figure."""
    key = colour_key(path_styles(scenario), xshift=10 - left)
    margin = {**MARGIN, "l": left, "r": right, "t": key_height(key)}
    return {"annotations": [key], "margin": margin, "showlegend": False}


def key_height(key: Spec) -> int:
    return int(32 + 17 * key["text"].count("<br>"))
