"""Draws one solved scenario on the home page: the roads, the two bar charts and the verdict."""

import streamlit as st

from poicore.sandbox.sliders import Slider
from poicore.studies.comparison import Comparison
from poicore.ui import state, view_switches
from poicore.ui.charts import display
from poicore.ui.home.chart_columns import footnotes_of
from poicore.ui.home.flows_chart import flows_chart
from poicore.ui.home.roads import fits_above_charts, roads_picture
from poicore.ui.home.still_flows import explain_still_flows
from poicore.ui.home.verdict import verdict_html
from poicore.ui.home.welfare_chart import welfare_chart
from poicore.ui.live import drag
from poicore.ui.pictures.roads import picture_html

_MAX_MECHANISMS_SIDE_BY_SIDE = 5  # with more, each chart needs the page's whole width


def draw(
    comparison: Comparison,
    slider: Slider,
    stamp: str,
    caption: str,
    highlighted: str | None,
    header: str,
) -> None:
    """Draw the result, with the switches that choose its equilibrium and its benchmark.

    `slider` is the one last moved, and `stamp` tells a drag's frames which result this is.
    `caption` goes into saved pictures, and `highlighted` names a column to point out. `header` is
    any HTML that comes first.
    """
    visit = state.visit()
    roads = drag.replaceable_html("roads", picture_html(roads_picture(comparison)), stamp)
    verdict = verdict_html(comparison, visit.view.benchmark, visit.pin)
    still_flows = explain_still_flows(slider, visit.view.which)

    # Neighbours are drawn as one element, since the server pays for every element on every move.
    above_charts = header
    below_charts = drag.replaceable_html("verdict", verdict, stamp)
    below_charts += drag.replaceable_html("still", still_flows, stamp)
    if fits_above_charts(comparison):
        above_charts += roads
    else:
        below_charts += roads

    if above_charts:
        st.html(above_charts)
    is_wide = len(comparison.names) > _MAX_MECHANISMS_SIDE_BY_SIDE
    with st.container(horizontal=True, key="wide-charts" if is_wide else "pair"):
        _draw_charts(comparison, stamp, caption, highlighted)
        st.html(view_switches.PLACEHOLDER)
    st.html(below_charts)


def _draw_charts(comparison: Comparison, stamp: str, caption: str, highlighted: str | None) -> None:
    visit = state.visit()
    pinned = None
    if visit.pin:
        pinned = visit.pin.comparison
        caption += f" · thin bars: {visit.pin.title}"
    footnotes = footnotes_of(comparison)
    charts = {
        "flows": flows_chart(comparison, pinned, highlighted),
        "welfare": welfare_chart(comparison, visit.view.benchmark, pinned, highlighted),
    }
    for name, chart in charts.items():
        # The stamp rides in a field that Plotly ignores. `meta` would make "%{x}" in a name vanish.
        stamped = chart.with_layout(editrevision=stamp)
        display.show_chart(stamped, name, caption, footnotes, plain_csv_button=True)
