"""What every page has: navigation, messages, the address, and the sidebar if it asks for one."""

import re
from contextvars import ContextVar
from copy import copy
from functools import cache
from typing import Any, NoReturn

import streamlit as st

from poicore.files.locations import SITE
from poicore.geo.readers import background
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import preset_of
from poicore.ui import address, escape, preferences, sidebar, state
from poicore.ui.browser import asset
from poicore.ui.cache import note_visitor

# A page's address is its file name, which is what a cold server falls back on.
PAGES = {
    "home": "Sandbox",
    "lesson": "Lesson",
    "classroom": "Classroom",
    "map": "Map",
    "mechanisms": "Mechanisms",
    "experiments": "Experiments",
    "claims": "Claims",
    "city": "Your city",
    "share": "Share",
    "play": "Play",
}
STUDENTS_PAGE = "play"  # not in the navigation, and without it
_FILES = {name: SITE / "pages" / f"{name}.py" for name in PAGES}
# Streamlit combs through this on every run, so the sheet loses its comments and line breaks.
_SHEET = " ".join(re.sub(r"/\*.*?\*/", "", asset("page.css"), flags=re.DOTALL).split())
_ASSETS = f"<style>{_SHEET}</style><script>{asset('page.js')}</script>"

_framed = ContextVar("framed", default="")


@cache
def _pages() -> list[Any]:
    """Made once, since each looks its file up on disk."""
    return [
        st.Page(
            _FILES[name],
            title=title,
            default=name == "home",
            visibility="hidden" if name == STUDENTS_PAGE else "visible",
        )
        for name, title in PAGES.items()
    ]


def _frame() -> Any:
    """Draw the navigation, and return the page asked for."""
    student = (st.context.url or "").rstrip("/").endswith(f"/{STUDENTS_PAGE}")
    page = st.navigation(list(map(copy, _pages())), position="hidden" if student else "top")
    if address.begin_visit():
        # A cold server routes by the pages folder until it has met st.navigation. Widgets drawn
        # then get other identities on the next run, which would lose the visitor's first click.
        st.rerun()
    st.set_page_config(f"{page.title} · poicore", layout="wide")
    return page


def run() -> None:
    page = _frame()
    token = _framed.set(page.url_path or "home")
    try:
        page.run()
    finally:
        _framed.reset(token)


def enter(
    heading: str, *, controls: bool = True, own: address.Own | None = None
) -> tuple[Draft, state.View]:
    """Begin a page. A deep link to a cold server gets here without passing through app.py.

    `controls` asks for the scenario's sidebar. `own` names the page's own parts of the address.
    """
    page = _framed.get() or _frame().url_path or "home"
    visit = state.visit()
    note_visitor(visit.token)
    background.start_if_asked()  # Streamlit runs none of our code before its first visitor
    sidebar.apply_edits(visit)
    if visit.page != page:
        visit.page = page
        address.arrive(own or {})
    fits = address.write(own or {}, shows_scenario=controls)
    if controls:
        sidebar.draw(visit)
    # One container whatever it holds, so that a message does not move and rebuild the page below.
    with st.container(key="top"):
        st.html(_ASSETS, unsafe_allow_javascript=True)
        st.title(heading, anchor=False)
        _messages(visit)
        if controls and visit.task:
            with st.container(border=True, horizontal=True, vertical_alignment="center"):
                st.markdown(f"**Exercise:** {visit.task}", width="stretch")
                st.page_link(_FILES["lesson"], label="To the answers")
                st.button("Close", on_click=setattr, args=(visit, "task", ""), key="close_task")
        if controls and not fits:
            st.warning(
                "This scenario is too large for a link. Save it as a file on the Share page."
            )
        if controls and visit.table_open:
            preferences.table(visit.draft)
    return visit.draft, visit.view


def _messages(visit: state.Visit) -> None:
    for message, problem in visit.messages:
        (st.warning if problem else st.info)(escape.markdown(message))
    if visit.replaced:
        st.button(
            "Go back to my previous scenario",
            on_click=state.set_draft,
            args=(visit.replaced,),
            key="restore",
        )
    visit.messages, visit.replaced = [], None


def open_in(name: str, draft: Draft, message: str = "", **view: str) -> NoReturn:
    """Make this the sidebar's scenario, and go to a page. The visitor's own can be had back."""
    visit = state.visit()
    if not preset_of(visit.draft.scenario):
        visit.replaced = visit.draft
    visit.draft = draft
    state.set_view(**view)
    if message:
        state.tell(message, problem=False)
    st.switch_page(_FILES[name])
