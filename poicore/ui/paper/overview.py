"""The top of the page's first tab: the paper in three sentences, and its results beside ours."""

from html import escape

import streamlit as st

from poicore.studies.paper.claim_checks.verdict import GetSample
from poicore.studies.paper.claims import PAPER_TITLE, PAPER_URL
from poicore.studies.paper.results_table import ResultRow, results_table
from poicore.ui.browser import asset
from poicore.ui.paper import heatmaps, tabs

_THE_PAPER_IN_BRIEF = (
    f"In [*{PAPER_TITLE}*]({PAPER_URL}), Li and Duan study a map app that shows everyone the "
    "points of interest (PoIs) that any driver finds. They show that with no mechanism "
    "(**No-Mech**), every driver takes the cheapest path, and all the value of the PoIs can be "
    "lost. They propose two remedies: **AIR** shows fewer PoIs to drivers on crowded paths, and "
    "**ASP** charges some drivers and rewards others."
)


def draw(get_sample: GetSample) -> None:
    """Draw the three sentences and the table."""
    st.markdown(_THE_PAPER_IN_BRIEF)
    with st.container(gap=None):  # for the experiments' progress bars
        rows_by_question = results_table(get_sample)
    groups = "".join(_group_html(question, rows) for question, rows in rows_by_question.items())
    st.html(
        f"<style>{asset('paper.css')}</style>"
        '<table class="paper-results"><thead><tr><td></td><th scope="col">The paper says</th>'
        f'<th scope="col">We find</th></tr></thead>{groups}</table>'
    )
    st.caption(
        "Welfare is the value of the PoIs found, minus the cost of the trips. A game is one set of "
        "paths, costs and drivers. The paper uses UB in place of the best possible welfare, and UB "
        "is usually higher."
    )
    st.button("See lifted AIR, which hides far less (beyond the paper)", on_click=_show_lifted_air)


def _show_lifted_air() -> None:
    heatmaps.compare_air_with("air-lifted")
    tabs.switch_to("heatmaps")


def _group_html(question: str, rows: list[ResultRow]) -> str:
    """The part of the table that answers one question."""
    lines = [f'<tr><th colspan="3" scope="rowgroup">{escape(question)}</th></tr>']
    for row in rows:
        lines.append(
            f'<tr><th scope="row">{escape(row.label)}</th>'
            f"<td>{escape(row.paper)}</td>"
            f"<td><b>{escape(row.verdict)}.</b> {escape(row.ours)}</td></tr>"
        )
    return f"<tbody>{''.join(lines)}</tbody>"
