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
.js-plotly-plot :is(.xtick, .ytick, .x2tick, .y2tick, .infolayer > [class*="title"], .annotation,
  .textpoint) text { fill: currentColor !important; fill-opacity: 1 !important; }
.katex-display { overflow: auto hidden; padding: 0.2rem 0; }
</style>"""

# Streamlit adds a history entry whenever the address changes, so each slider move would cost the
# visitor a press of Back. Only a change of page should.
_QUIET_HISTORY = """<script>
history.pushState = (state, title, url) => {
  const samePage = new URL(url, location).pathname === location.pathname;
  History.prototype[samePage ? "replaceState" : "pushState"].call(history, state, title, url);
};
</script>"""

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
        st.html(_QUIET_HISTORY, unsafe_allow_javascript=True)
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
