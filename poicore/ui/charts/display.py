"""Put a chart on the page, with its title, its CSV button and a footer for its saved picture."""

import html
import re

import plotly.graph_objects as go
import streamlit as st

from poicore.formatting import BENCHMARK_NAMES, number, percent
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import preset_of, title_of
from poicore.studies.comparison import Benchmark
from poicore.ui.charts import csv_request
from poicore.ui.charts.base import Chart, Spec
from poicore.ui.tables import csv_button

_MAX_FILE_NAME_LENGTH = 150
_MIN_PICTURE_WIDTH = 1000  # pixels
_FOOTER_PIXELS_PER_CHARACTER = 6.2
# This lies under the chart, and so is seen only until Plotly has loaded and drawn it.
_PLACEHOLDER = (
    '<span class="chart-coming" aria-hidden="true" data-text="Drawing the chart…"></span>'
)


class _UnvalidatedFigure(go.Figure):
    """Hands a finished figure to Streamlit. Validation costs more than solving, so tests do it."""

    def __init__(self, spec: Spec) -> None:
        object.__setattr__(self, "_spec", spec)

    def to_dict(self) -> Spec:
        return dict(self._spec)


def scenario_caption(draft: Draft, which: str = "", benchmark: Benchmark | None = None) -> str:
    """Return a chart's caption: the scenario, and the equilibrium and benchmark if given."""
    scenario_name = title_of(draft)
    if not preset_of(draft.scenario):
        scenario_name += (
            f" ({draft.path_count} paths, maximum cost {number(draft.cost_gap)}, maximum weight "
            f"{percent(draft.highest_weight)})"
        )
    parts = [scenario_name]
    if which:
        parts.append(f"{which} equilibrium")
    if benchmark:
        parts.append(f"against {BENCHMARK_NAMES[benchmark]}")
    return _join_with_dots(parts)


def show_chart(
    chart: Chart, name: str, caption: str = "", footnotes: str = "", plain_csv_button: bool = False
) -> None:
    """Draw a chart with its title, a button that saves its picture, and one that saves its data.

    `name` is the chart's key on the page, and begins the names of its files. The title, the
    caption and any footnotes are also set in the figure as a footer. page.css hides that, so only
    a saved picture has it. `plain_csv_button` chooses the cheaper button of `csv_request`, which
    needs the sidebar.
    """
    height = chart.spec["layout"]["height"]
    footer = _join_with_dots([chart.title, caption, footnotes])
    with st.container(gap=None, key=f"chart-{name}"):
        # page.css magnifies the chart on a large screen, and must leave room for that.
        style = f".st-key-chart-{name} {{ --chart-height: {height}px; }}"
        title = f'<b class="chart-title">{html.escape(chart.title)}</b>'
        header = f"{title}{_PLACEHOLDER}<style>{style}</style>"
        if plain_csv_button:
            st.html(header + csv_request.button_html(name))
            csv_request.send_if_requested(chart, name)
        else:
            st.html(header)
            csv_button(chart.rows, name)
        st.plotly_chart(
            _UnvalidatedFigure(_with_footer(chart, footer).spec),
            key=name,
            config=_toolbar_config(name, caption, footer),
            alt=chart.title,
            height=height,
        )


def _join_with_dots(parts: list[str]) -> str:
    """Join the parts that are not empty with " · "."""
    return " · ".join(part for part in parts if part)


def _with_footer(chart: Chart, footer: str) -> Chart:
    """Return the chart with this text as its Plotly title, moved to the bottom left corner."""
    title = {
        "text": html.escape(footer, quote=False),
        "font": {"size": 12},
        "xref": "container",
        "yref": "container",
        "x": 0.01,
        "y": 0.015,
        "xanchor": "left",
        "yanchor": "bottom",
    }
    layout = chart.spec["layout"]
    bottom_margin = max(layout["margin"]["b"], _footer_margin(layout))
    return chart.with_layout(title=title, margin=layout["margin"] | {"b": bottom_margin})


def _footer_margin(layout: Spec) -> int:
    """Return the bottom margin, in pixels, that keeps the footer below the axis."""
    return 78 if layout["xaxis"]["title"]["text"] else 54


def _toolbar_config(name: str, caption: str, footer: str) -> Spec:
    """Return Plotly's settings for a toolbar of one button, which saves the chart as a PNG."""
    file_name_words = re.findall(r"\w+", f"{name} {caption}".lower())
    footer_width = round(_FOOTER_PIXELS_PER_CHARACTER * len(footer))
    return {
        "displayModeBar": True,
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {
            "format": "png",
            "filename": "-".join(file_name_words)[:_MAX_FILE_NAME_LENGTH],
            "scale": 2,
            "width": max(_MIN_PICTURE_WIDTH, footer_width),
        },
    }
