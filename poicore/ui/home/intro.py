"""The top of the home page: what the game is, one thing to try, and where to go next."""

import streamlit as st

from poicore.studies.paper.claims import PAPER_TITLE, PAPER_URL
from poicore.ui import shell

_SUMMARY = (
    "Drivers share the points of interest (PoIs) that they find, so each leaves the costly paths "
    "to others. <b>Try it: drag Maximum cost.</b> Who changes path?"
)
_CITATION = (
    f'From Li and Duan, <a href="{PAPER_URL}" target="_blank" rel="noopener">{PAPER_TITLE}</a>'
)
# A plain form, which leads to the student's page without running Streamlit.
_JOIN_FORM = (
    '<form class="room-code" action="play">'
    '<label>Room code <input name="room" required autocomplete="off"></label>'
    "<button>Join</button></form>"
)


def draw() -> None:
    """Draw the summary, the citation, the form to join a class, and the link to the lesson."""
    with st.container(horizontal=True, vertical_alignment="center", key="intro"):
        st.html(f'<div class="intro"><p>{_SUMMARY}</p><small>{_CITATION}</small>{_JOIN_FORM}</div>')
        shell.link_to("lesson", "**New here? Start the lesson →**")
