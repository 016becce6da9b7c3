"""The parts that every figure is built from, as plain dictionaries in Plotly's format."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from poicore.files.csv_export import Rows
from poicore.ui.palette import NEUTRAL

Spec = dict[str, Any]  # a Plotly figure, or a part of one
SHARE_AXIS: Spec = {"tickformat": ".0%", "range": [0, 1.001], "dtick": 0.25}
# In pixels, with room for the usual labels. If Plotly has to widen one, it draws everything again.
MARGIN = {"l": 76, "r": 56, "t": 48, "b": 54}


@dataclass(frozen=True)
class Chart:
    """A figure with its title, and the data for its CSV button."""

    title: str
    spec: Spec
    rows: Callable[[], Rows]  # called only if someone downloads the data

    def with_layout(self, **changes: Any) -> "Chart":
        """Return a copy of the chart with these keys of its layout replaced."""
        layout = self.spec["layout"] | changes
        return replace(self, spec={**self.spec, "layout": layout})


def rounded_list(values: Any) -> list[Any]:
    """Return the numbers as a list for JSON: to six decimals, and with None, a gap, for NaN."""
    floats = np.asarray(values, float).round(6).tolist()
    return [None if math.isnan(value) else value for value in floats]


def axis(title: str = "", **options: Any) -> Spec:
    """Return an axis that cannot be zoomed. `options` are further Plotly keys."""
    return {
        "title": {"text": title, "font": {"size": 14}, "standoff": 8},
        "tickfont": {"size": 14},
        "fixedrange": True,
        "automargin": True,
        "ticklabeloverflow": "allow",  # spares the browser measuring every label
        **options,
    }


def figure(traces: Sequence[Spec], x: Spec, y: Spec, height: int = 340, **layout: Any) -> Spec:
    """Return a figure of these traces on the axes `x` and `y`, `height` pixels high.

    `layout` adds to the usual layout, or replaces keys of it.
    """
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
    name: str, x: Any, y: Any, colour: str, dash: str = "solid", width: float = 3, **options: Any
) -> Spec:
    """Return a trace that joins the points (x, y). `options` are further Plotly keys."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": rounded_list(x),
        "y": rounded_list(y),
        "line": {"color": colour, "dash": dash, "width": width},
        **options,
    }


def dots(name: str, x: Any, y: Any, colour: str, symbol: str = "circle", **options: Any) -> Spec:
    """Return a trace with a marker at each point (x, y). `options` are further Plotly keys."""
    outline_width = 3 if symbol.endswith("open") else 0
    marker = {"color": colour, "size": 14, "symbol": symbol, "line": {"width": outline_width}}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": rounded_list(x),
        "y": rounded_list(y),
        "marker": marker,
        "cliponaxis": False,
        **options,
    }


def cursor(x: float, low: float, high: float, **options: Any) -> Spec:
    """Return a vertical line at `x`, from `low` to `high`.

    It is a trace and not a shape, so that an animation's frames can move it.
    """
    return line(
        "", [x, x], [low, high], NEUTRAL, width=2, showlegend=False, hoverinfo="skip", **options
    )


def text_labels(x: Any, y: Any, texts: Sequence[str], position: str, **options: Any) -> Spec:
    """Return a trace that writes a text by each point (x, y), on the side that `position` names."""
    return {
        "type": "scatter",
        "mode": "text",
        "x": x,
        "y": y,
        "text": list(texts),
        "textposition": position,
        "cliponaxis": False,
        "showlegend": False,
        "hoverinfo": "skip",
        **options,
    }
