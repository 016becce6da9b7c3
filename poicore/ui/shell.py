"""What every page has: navigation, the sidebar, messages and an address that carries the scenario."""

from contextvars import ContextVar
from typing import Any, NoReturn

import streamlit as st

from poicore.draft import Draft
from poicore.locations import SITE
from poicore.ui import escape, sidebar, state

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
_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 3.9rem clamp(1rem, 2.5vw, 3rem) 3rem; }
[data-testid="stMainBlockContainer"] h1 { font-size: 1.75rem; padding: 0 0 0.6rem; }
[data-testid="stMainBlockContainer"] h2 { font-size: 1.35rem; }
[data-testid="stMainBlockContainer"] h3 { font-size: 1.1rem; padding: 0.2rem 0 0.6rem; }
[data-testid="stSidebarHeader"] { height: 2rem; margin: 0.4rem 0 0; }
[data-testid="stCaptionContainer"] { opacity: 0.8; }
.katex-display { overflow: auto hidden; padding: 0.2rem 0; }
</style>"""

_navigated = ContextVar("navigated", default=False)


def _navigate() -> Any:
    pages = [
        st.Page(SITE / "pages" / f"{name}.py", title=title, default=name == "home")
        for name, title in PAGES.items()
    ]
    return st.navigation(pages, position="top")


def run() -> None:
    page = _navigate()
    token = _navigated.set(True)
    try:
        page.run()
    finally:
        _navigated.reset(token)


def enter(name: str, heading: str) -> tuple[Draft, state.View]:
    """Begin a page. A deep link to a cold server runs the page without app.py, so do its work too."""
    st.set_page_config(f"{PAGES[name]} · poicore", page_icon="🚗", layout="wide")
    if not _navigated.get():
        _navigate()
    st.html(_STYLE)
    state.start()
    with st.sidebar, st.container(gap="xsmall"):
        sidebar.draw(state.draft())
    query = state.query() or {}
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)
    # One container whatever it holds, so that a message does not move and rebuild the page below.
    with st.container():
        st.title(heading, anchor=False)
        for message, problem in st.session_state.pop("messages", []):
            (st.warning if problem else st.info)(escape.markdown(message))
        if not query:
            st.warning(
                "This scenario is too large for a link. Save it as a file on the Share page."
            )
    return state.draft(), state.view()


def open_in(name: str, draft: Draft, message: str = "", **view: str) -> NoReturn:
    """Make this the sidebar's scenario, and go to a page."""
    state.set_draft(draft)
    state.set_view(**view)
    if message:
        state.tell(message, problem=False)
    st.switch_page(SITE / "pages" / f"{name}.py")
