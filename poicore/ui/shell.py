"""What every page has: navigation, the sidebar, messages and the scenario's link."""

from contextvars import ContextVar
from typing import Any, NoReturn

import streamlit as st

from poicore.files.locations import SITE
from poicore.sandbox.draft import Draft
from poicore.ui import escape, sidebar, state
from poicore.ui.browser import asset

# A page's address is its file name, which is what a cold server falls back on.
PAGES = {
    "home": "Sandbox",
    "lesson": "Lesson",
    "map": "Map",
    "mechanisms": "Mechanisms",
    "experiments": "Experiments",
    "claims": "Claims",
    "city": "Your city",
    "share": "Share",
}
_STYLE = f"<style>{asset('page.css')}</style>"
_SCRIPT = f"<script>{asset('page.js')}</script>"

_framed = ContextVar("framed", default=False)


def _frame() -> Any:
    """Draw what surrounds every page, and return the page asked for."""
    pages = [
        st.Page(SITE / "pages" / f"{name}.py", title=title, default=name == "home")
        for name, title in PAGES.items()
    ]
    page = st.navigation(pages, position="top")
    if state.start():
        # A cold server routes by the pages folder until it has met st.navigation. Widgets drawn
        # then get other identities on the next run, which would lose the visitor's first click.
        st.rerun()
    st.set_page_config(f"{page.title} · poicore", layout="wide")
    st.html(_STYLE)
    with st.sidebar, st.container(gap="xsmall"):
        sidebar.draw(state.draft())
        st.html(_SCRIPT, unsafe_allow_javascript=True)
    return page


def run() -> None:
    page = _frame()
    token = _framed.set(True)
    try:
        page.run()
    finally:
        _framed.reset(token)


def enter(heading: str) -> tuple[Draft, state.View]:
    """Begin a page. A deep link to a cold server gets here without passing through app.py."""
    if not _framed.get():
        _frame()
    query = state.query() or {}
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)
    # One container whatever it holds, so that a message does not move and rebuild the page below.
    with st.container():
        st.title(heading, anchor=False)
        for message, problem in st.session_state.pop("messages", []):
            (st.warning if problem else st.info)(escape.markdown(message))
        if replaced := st.session_state.pop("replaced", None):
            st.button(
                "Go back to my previous scenario",
                on_click=state.set_draft,
                args=(replaced,),
                key="restore",
            )
        if not query:
            st.warning(
                "This scenario is too large for a link. Save it as a file on the Share page."
            )
        sidebar.preference_table(state.draft())
    return state.draft(), state.view()


def open_in(name: str, draft: Draft, message: str = "", **view: str) -> NoReturn:
    """Make this the sidebar's scenario, and go to a page. The visitor's own can be had back."""
    if not state.draft().preset:
        st.session_state.replaced = state.draft()
    state.set_draft(draft)
    state.set_view(**view)
    if message:
        state.tell(message, problem=False)
    st.switch_page(SITE / "pages" / f"{name}.py")
