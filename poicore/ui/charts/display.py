"""Put a chart on the page."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st

from poicore.ui.charts.base import Chart
from poicore.ui.widgets import csv_button


class _Prebuilt(go.Figure):
    """Passes a finished figure through. Validating it costs more than solving, so tests do that."""

    def __init__(self, spec: dict[str, Any]) -> None:
        object.__setattr__(self, "_spec", spec)

    def to_dict(self) -> dict[str, Any]:
        return dict(self._spec)


def chart(figure: Chart, name: str) -> None:
    """A chart with its title, a camera for its picture, and its data as CSV."""
    with st.container(gap=None):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.markdown(f"**{figure.title}**", width="stretch")
            csv_button(figure.rows, name)
        config = {
            "displayModeBar": True,
            "displaylogo": False,
            "modeBarButtons": [["toImage"]],
            "toImageButtonOptions": {"format": "png", "filename": name, "scale": 2},
        }
        st.plotly_chart(
            _Prebuilt(figure.spec),
            key=name,
            config=config,
            alt=figure.title,
            height=figure.spec["layout"]["height"],
        )
