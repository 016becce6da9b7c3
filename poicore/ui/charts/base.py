"""The parts that every figure is built from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from poicore.files.csv_export import Rows
from poicore.ui.palette import NEUTRAL

Spec = dict[str, Any]
SHARE_AXIS: Spec = {"tickformat": ".0%", "range": [0, 1.001], "dtick": 0.25}
# Room enough for the usual labels. If Plotly has to widen a margin, it draws everything again.
MARGIN = {"l": 76, "r": 56, "t": 48, "b": 54}


@dataclass(frozen=True)
class Chart:
    title: str
    spec: Spec
    rows: Callable[[], Rows]  # its data, worked out only if someone downloads it


def rounded_list(values: Any) -> list[Any]:
    """Short, with gaps for undefined values."""
    floats = np.asarray(values, float).round(6).tolist()
    return [None if value != value else value for value in floats]


def axis(title: str = "", **options: Any) -> Spec:
    return {
        "title": {"text": title, "font": {"size": 14}, "standoff": 8},
        "tickfont": {"size": 14},
        "fixedrange": True,
        "automargin": True,
        "ticklabeloverflow": "allow",  # spares the browser measuring every label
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
        "x": rounded_list(x),
        "y": rounded_list(y),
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
        "x": rounded_list(x),
        "y": rounded_list(y),
        "marker": marker,
        "cliponaxis": False,
        **more,
    }


def cursor(x: float, low: float, high: float, **more: Any) -> Spec:
    """A vertical mark. It is a trace and not a shape, so that frames can move it."""
    return line(
        "", [x, x], [low, high], NEUTRAL, width=2, showlegend=False, hoverinfo="skip", **more
    )


def text_labels(x: Any, y: Any, text: Sequence[str], position: str, **more: Any) -> Spec:
    return {
        "type": "scatter",
        "mode": "text",
        "x": x,
        "y": y,
        "text": list(text),
        "textposition": position,
        "cliponaxis": False,
        "showlegend": False,
        "hoverinfo": "skip",
        **more,
    }


def ratio_range(ratios: Any, headroom: float) -> list[float]:
    """An axis range from 0 to 1 with room above, widened for any share outside it."""
    values = np.ravel(ratios)
    return [
        1.15 * float(np.fmin.reduce([0, *values])),
        headroom * float(np.fmax.reduce([1, *values])),
    ]
