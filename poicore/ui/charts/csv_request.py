"""A CSV button in plain HTML, for charts that are drawn again at every move of a slider.

Streamlit's own button costs the server time on every run. This one costs a run only when it is
pressed: the press travels as one of the sidebar's edits, and that run sends the file.
"""

import base64

import streamlit as st

from poicore.files.csv_export import to_csv_file
from poicore.ui import state
from poicore.ui.charts.base import Chart


def button_html(name: str) -> str:
    """Return a button that asks for the data of the chart with this name."""
    icon = '<span aria-hidden="true">download</span>'
    return f'<button class="csv" data-edit="csv" data-value="{name}">{icon}CSV</button>'


def send_if_requested(chart: Chart, name: str) -> None:
    """Have the browser save the chart's data as NAME.csv, if its button has been pressed."""
    visit = state.visit()
    if name not in visit.requested_csvs:
        return
    content = base64.b64encode(to_csv_file(chart.rows())).decode()
    # The edit's number makes the script differ, since an unchanged one would not run again.
    script = f'poicoreSaveCsv("{name}.csv", "{content}"); /* {visit.last_applied_edit} */'
    st.sidebar.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
    visit.requested_csvs.discard(name)
