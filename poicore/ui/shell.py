"""What every page has: navigation, messages, the address, and the sidebar if it asks for one."""

import re
from copy import copy
from functools import cache
from typing import Any, NoReturn

import streamlit as st

from poicore.files.locations import SITE
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import preset_of
from poicore.ui import (
    escape,
    preference_table,
    query_params,
    server_load,
    share_dialog,
    sidebar,
    state,
)
from poicore.ui.browser import asset, scroll_to_top

# A page's address is its file name.
PAGES = {
    "home": "Sandbox",
    "lesson": "Lesson",
    "classroom": "Classroom",
    "map": "Map",
    "mechanisms": "Mechanisms",
    "paper": "The paper",
    "city": "Your city",
}
UNLISTED = ("city",)  # reached from the map, and not by a tab
_FILES = {name: SITE / "pages" / f"{name}.py" for name in PAGES}
# Streamlit combs through this on every run, so the sheet loses its comments and line breaks.
_SHEET = " ".join(re.sub(r"/\*.*?\*/", "", asset("page.css"), flags=re.DOTALL).split())
_ASSETS = f"<style>{_SHEET}</style><script>{asset('page.js')}</script>"


@cache
def _pages() -> list[Any]:
    """Made once, since each looks its file up on disk."""
    return [
        st.Page(
            _FILES[name],
            title=title,
            default=name == "home",
            visibility="hidden" if name in UNLISTED else "visible",
        )
        for name, title in PAGES.items()
    ]


def run() -> None:
    """Draw the navigation, and run the page asked for."""
    page = st.navigation([copy(page) for page in _pages()], position="top")
    st.set_page_config(f"{page.title} · poicore", layout="wide")
    query_params.begin_visit()
    visit = state.visit()
    name = page.url_path or "home"
    if visit.page != name:
        visit.page = name
        visit.arriving = True
    with server_load.running(visit.token):
        page.run()


def begin_page(
    heading: str, *, controls: bool = True, own: query_params.PageParameters | None = None
) -> tuple[Draft, state.View]:
    """Begin a page.

    `controls` asks for the scenario's sidebar. `own` names the page's own parts of the address.
    """
    visit = state.visit()
    sidebar.apply_edits(visit)
    if visit.arriving:
        visit.arriving = False
        query_params.arrive(own or {})
    fits = query_params.write(own or {}, shows_scenario=controls)
    if controls:
        sidebar.draw(visit)
    # One container whatever it holds, so that a message does not move and rebuild the page below.
    with st.container(key="top"):
        st.html(_ASSETS, unsafe_allow_javascript=True)
        st.title(heading, anchor=False)
        _messages(visit)
        if controls:
            _exercise(visit)
        if controls and not fits:
            st.warning("This scenario is too large for a link. Press Share, and save it as a file.")
        if controls and visit.table_open:
            preference_table.table(visit.draft)
            scroll_to_top()
        if controls and visit.sharing:
            share_dialog.dialog()
    return visit.draft, visit.view


def link_to(name: str, label: str, **parameters: str) -> None:
    """A link to another page, which keeps the visitor's scenario."""
    st.page_link(_FILES[name], label=label, query_params=parameters or None)


def _exercise(visit: state.Visit) -> None:
    """The question in hand, for as long as its own game is shown, edited or not."""
    if visit.exercise and visit.exercise.preset != visit.draft.base_preset:
        visit.exercise = None
    if visit.exercise:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(f"**Exercise:** {visit.exercise.question}", width="stretch")
            link_to("lesson", "To the answers", step="10")
            st.button("Close", on_click=setattr, args=(visit, "exercise", None), key="close_task")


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
        state.show_message(message, problem=False)
    st.switch_page(_FILES[name])
