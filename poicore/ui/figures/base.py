"""The parts that every figure is built from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from poicore.files.export import Rows
from poicore.scenario import Scenario
from poicore.ui import escape
from poicore.ui.palette import NEUTRAL, path_colours
from poicore.wording import distinct, percent

Spec = dict[str, Any]
SHARE_AXIS: Spec = {"tickformat": ".0%", "range": [0, 1.001]}
MAX_LEGEND = 12
_KEY_WIDTH = 49  # characters, which fit a phone
_AT_ONCE = {
    "mode": "immediate",
    "frame": {"duration": 0, "redraw": True},
    "transition": {"duration": 0},
}


@dataclass(frozen=True)
class Chart:
    title: str
    spec: Spec
    rows: Callable[[], Rows]  # its data, worked out only if someone downloads it


def numbers(values: Any) -> list[Any]:
    """Short, with gaps for undefined values."""
    floats = np.asarray(values, float).round(6).tolist()
    return [None if value != value else value for value in floats]


def axis(title: str = "", **options: Any) -> Spec:
    return {
        "title": {"text": title, "font": {"size": 14}, "standoff": 8},
        "tickfont": {"size": 14},
        "fixedrange": True,
        "automargin": True,
        **options,
    }


def figure(traces: Sequence[Spec], x: Spec, y: Spec, height: int = 340, **layout: Any) -> Spec:
    legend = {
        "orientation": "h",
        "x": 0,
        "y": 1.02,
        "yanchor": "bottom",
        "font": {"size": 13},
        "traceorder": "normal",
        "itemclick": False,
        "itemdoubleclick": False,
    }
    return {
        "data": list(traces),
        "layout": {
            "template": {"layout": {}},  # Streamlit writes its light or dark theme into this
            "height": height,
            "margin": {"l": 5, "r": 32, "t": 28, "b": 5},
            "font": {"size": 14},
            "barmode": "overlay",
            "uniformtext": {"minsize": 12, "mode": "hide"},
            "legend": legend,
            "xaxis": x,
            "yaxis": y,
            **layout,
        },
    }


def line(
    name: str, x: Any, y: Any, colour: str, dash: str = "solid", width: float = 3, **more: Any
) -> Spec:
    style = {"color": colour, "dash": dash, "width": width}
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": numbers(x),
        "y": numbers(y),
        "line": style,
        **more,
    }


def dots(name: str, x: Any, y: Any, colour: str, symbol: str = "circle", **more: Any) -> Spec:
    marker = {
        "color": colour,
        "size": 14,
        "symbol": symbol,
        "line": {"width": 3 * symbol.endswith("open")},
    }
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": numbers(x),
        "y": numbers(y),
        "marker": marker,
        "cliponaxis": False,
        **more,
    }


def cursor(x: float, low: float, high: float, **more: Any) -> Spec:
    """A vertical mark. It is a trace and not a shape, so that frames can move it."""
    return line(
        "", [x, x], [low, high], NEUTRAL, width=2, showlegend=False, hoverinfo="skip", **more
    )


@lru_cache(maxsize=8)  # asked for again by every frame
def path_styles(scenario: Scenario) -> list[tuple[str, str]]:
    """Each path's label and colour."""
    return list(
        zip(map(escape.plotly, distinct(scenario.path_names)), path_colours(scenario), strict=True)
    )


def stacked_flows(
    scenario: Scenario, groups: Sequence[str], flows: Any, sideways: bool = False, **more: Any
) -> Spec:
    """One bar for each group, divided among the paths. `flows` has a row for each group.

    It is a single trace, because the browser's time goes mostly by the number of traces.
    """
    across, along = ("y", "x") if sideways else ("x", "y")
    flows, (names, colours) = np.asarray(flows), zip(*path_styles(scenario), strict=True)
    group, path = np.nonzero(flows >= 5e-4)  # any less is thinner than a pixel
    shares = flows[group, path]
    return {
        "type": "bar",
        "orientation": "h" if sideways else "v",
        across: [groups[at] for at in group.tolist()],
        along: numbers(shares),
        "base": numbers(flows.cumsum(axis=1)[group, path] - shares),
        "marker": {"color": [colours[j] for j in path]},
        "text": [percent(share) if share >= 0.08 else "" for share in shares.tolist()],
        "hovertext": [
            f"{names[j]}: {share:.1%}" for j, share in zip(path, shares.tolist(), strict=True)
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
        "xshift": -66,
        "yshift": 8,
        "align": "left",
        "showarrow": False,
        "font": {"size": 13},
        **place,
    }


def path_key(scenario: Scenario, left: int = 76, right: int = 24) -> Spec:
    """Layout options that put the paths' colours above a figure."""
    key = colour_key(path_styles(scenario), xshift=10 - left)
    margin = {"l": left, "r": right, "t": key_height(key), "b": 60}
    return {"annotations": [key], "margin": margin, "showlegend": False}


def key_height(key: Spec) -> int:
    return int(32 + 17 * key["text"].count("<br>"))


def with_frames(
    spec: Spec,
    frames: Sequence[Sequence[Spec]],
    labels: Sequence[str],
    active: int,
    prefix: str,
    play: bool = False,
) -> Spec:
    """Add traces that follow Plotly's own slider, which moves them during the drag itself."""
    moving = list(range(len(spec["data"]), len(spec["data"]) + len(frames[active])))
    # A frame carries only what differs between frames, which keeps the page light.
    varying = [
        {"type"} | {key for key in first if any(frame[at][key] != first[key] for frame in frames)}
        for at, first in enumerate(frames[0])
    ]
    slider = {
        "active": active,
        "steps": [
            {"label": label, "method": "animate", "args": [[str(at)], _AT_ONCE]}
            for at, label in enumerate(labels)
        ],
        "currentvalue": {"prefix": prefix, "font": {"size": 15, "color": NEUTRAL}},
        "font": {"color": "rgba(0,0,0,0)", "size": 1},
        "pad": {"t": 66 if play else 52},
        "ticklen": 0,
        "minorticklen": 0,
        "bgcolor": "#C8CCD2",
        "bordercolor": NEUTRAL,
    }
    layout = {**spec["layout"], "sliders": [slider]}
    if play:
        onward = {**_AT_ONCE, "frame": {"duration": 140, "redraw": True}, "fromcurrent": True}
        buttons = [
            {"label": "Play", "method": "animate", "args": [None, onward]},
            {"label": "Pause", "method": "animate", "args": [[None], _AT_ONCE]},
        ]
        layout["updatemenus"] = [
            {
                "type": "buttons",
                "buttons": buttons,
                "direction": "left",
                "showactive": False,
                "x": 1,
                "y": 0,
                "xanchor": "right",
                "yanchor": "top",
                "pad": {"t": 54},
                "bgcolor": "#E8EBF0",
                "font": {"color": "#222222", "size": 14},
            }
        ]
    return {
        "data": [*spec["data"], *frames[active]],
        "layout": layout,
        "frames": [
            {
                "name": str(at),
                "traces": moving,
                "data": [
                    {key: trace[key] for key in keys}
                    for trace, keys in zip(frame, varying, strict=True)
                ],
            }
            for at, frame in enumerate(frames)
        ],
    }
