"""Put a chart on the page."""

import html
import re
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from poicore.formatting import BENCHMARK_NAMES, number
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import preset_of, title_of
from poicore.studies.comparison import Benchmark
from poicore.ui.charts.base import Chart, Spec
from poicore.ui.widgets import csv_button


class _Prebuilt(go.Figure):
    """Passes a finished figure through. Validating it costs more than solving, so tests do that."""

    def __init__(self, spec: dict[str, Any]) -> None:
        object.__setattr__(self, "_spec", spec)

    def to_dict(self) -> dict[str, Any]:
        return dict(self._spec)


def scenario_caption(draft: Draft, which: str = "", benchmark: Benchmark | None = None) -> str:
    """What a saved picture says of itself."""
    name, scenario = title_of(draft), draft.scenario
    if not preset_of(scenario):
        name += (
            f" ({draft.path_count} paths, costs to {number(draft.cost_gap)}, top weight "
            f"{number(draft.highest_weight)})"
        )
    parts = (
        name,
        which and f"{which} equilibrium",
        benchmark and f"against {BENCHMARK_NAMES[benchmark]}",
    )
    return " · ".join(filter(None, parts))


def show_chart(figure: Chart, name: str, caption: str = "") -> None:
    """A chart with its title, a camera for its picture, and its data as CSV.

    The title and the caption are also set in the figure. page.css hides them there, so only a saved
    picture has them.
    """
    layout = figure.spec["layout"]
    words = " · ".join(filter(None, [figure.title, caption]))
    footer = {
        "text": html.escape(words, quote=False),
        "font": {"size": 12},
        "xref": "container",
        "yref": "container",
        "x": 0.01,
        "y": 0.015,
        "xanchor": "left",
        "yanchor": "bottom",
    }
    margin = layout["margin"] | {"b": max(layout["margin"]["b"], _footer_room(layout))}
    file_name = "-".join(re.findall(r"\w+", f"{name} {caption}".lower()))[:150]
    width = max(1000, round(6.2 * len(words)))  # pixels enough for the whole footer
    config = {
        "displayModeBar": True,
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {
            "format": "png",
            "filename": file_name,
            "scale": 2,
            "width": width,
        },
    }
    with st.container(gap=None, key=f"chart-{name}"):
        # page.css magnifies the chart on a large screen, and must leave room for that.
        room = f".st-key-chart-{name} {{ --chart-height: {layout['height']}px; }}"
        st.html(f'<b class="chart-title">{html.escape(figure.title)}</b><style>{room}</style>')
        csv_button(figure.rows, name)
        st.plotly_chart(
            _Prebuilt({**figure.spec, "layout": layout | {"title": footer, "margin": margin}}),
            key=name,
            config=config,
            alt=figure.title,
            height=layout["height"],
        )


def _footer_room(layout: Spec) -> int:
    """The bottom margin, in pixels, that keeps the footer clear of the axis and any slider."""
    if "sliders" in layout:
        return 150
    return 78 if layout["xaxis"]["title"]["text"] else 54
