"""What every page has: navigation, messages, the address, and the sidebar if it asks for one."""

import re
from copy import copy
from functools import cache
from typing import Any, NoReturn

import streamlit as st

from poicore.files.folders import SITE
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
from poicore.ui.view import View

# Each page's title by its name, which is both its address and its file's name.
PAGES = {
    "home": "Sandbox",
    "lesson": "Lesson",
    "classroom": "Classroom",
    "map": "Map",
    "mechanisms": "Mechanisms",
    "paper": "The paper",
    "city": "Your city",
}
_UNLISTED_PAGES = ("city",)  # reached from the map, and not by a tab
_PAGE_FILES = {name: SITE / "pages" / f"{name}.py" for name in PAGES}
_EXERCISES_STEP = "10"  # of the lesson


def _minified(css: str) -> str:
    """A style sheet without its comments and line breaks."""
    without_comments = re.sub(r"/\*.*?\*/", "", css, flags=re.DOTALL)
    return " ".join(without_comments.split())


# Streamlit combs through this on every run, so it is kept short.
_STYLE = f"<style>{_minified(asset('page.css'))}</style>"
_SCRIPT = f"<script>{asset('page.js')}{asset('road_picture.js')}</script>"
_NO_SCRIPT = "<i></i>"  # Streamlit would move a style sheet that came alone to another container


@cache
def _pages() -> list[Any]:
    """Streamlit's object for each page. They are made once, since each looks for its file."""
    pages = []
    for name, title in PAGES.items():
        page = st.Page(
            _PAGE_FILES[name],
            title=title,
            default=name == "home",
            visibility="hidden" if name in _UNLISTED_PAGES else "visible",
        )
        pages.append(page)
    return pages


def run() -> None:
    """Draw the navigation, and run the page asked for."""
    pages = [copy(page) for page in _pages()]  # Streamlit marks the one that may run
    page = st.navigation(pages, position="top")
    st.set_page_config(f"{page.title} · poicore", layout="wide")
    query_params.begin_visit()
    visit = state.visit()
    name = page.url_path or "home"
    if visit.page != name:
        visit.page = name
        visit.just_arrived = True
    with server_load.track_run(visit.token):
        page.run()


def begin_page(
    heading: str,
    *,
    with_sidebar: bool = True,
    page_parameters: query_params.PageParameters | None = None,
) -> tuple[Draft, View]:
    """Apply the visitor's edits, draw what every page begins with, and return their draft and view.

    `page_parameters` names the parts of the address that only this page uses.
    """
    visit = state.visit()
    sidebar.apply_edits(visit)

    page_parameters = page_parameters or {}
    if visit.just_arrived:
        visit.just_arrived = False
        query_params.read_page_parameters(page_parameters)
    fits_in_link = query_params.update_address(page_parameters, shows_scenario=with_sidebar)

    if with_sidebar:
        sidebar.draw(visit)
    # One container whatever it holds, so that a message does not move and rebuild the page below.
    with st.container(key="top"):
        # A browser that has sent an edit has run the script, and keeps it until it is reloaded.
        script = _NO_SCRIPT if visit.last_applied_edit else _SCRIPT
        st.html(_STYLE + script, unsafe_allow_javascript=True)
        st.title(heading, anchor=False)
        _draw_messages(visit)
        if with_sidebar:
            _draw_scenario_panels(visit, fits_in_link)
    return visit.draft, visit.view


def link_to(name: str, label: str, **parameters: str) -> None:
    """Draw a link to the named page, with these URL parameters. The visitor's scenario is kept."""
    st.page_link(_PAGE_FILES[name], label=label, query_params=parameters or None)


def open_in(name: str, draft: Draft, message: str = "", **view: str) -> NoReturn:
    """Go to the named page, with this draft in the sidebar and these fields of the view changed.

    If the visitor's scenario was their own and no preset, that page offers to bring it back.
    """
    visit = state.visit()
    if not preset_of(visit.draft.scenario):
        visit.replaced_draft = visit.draft
    visit.draft = draft
    state.set_view(**view)
    if message:
        state.show_message(message, problem=False)
    st.switch_page(_PAGE_FILES[name])


def _draw_messages(visit: state.Visit) -> None:
    """Draw the waiting messages and any offer to bring a scenario back, and then forget them."""
    for message in visit.messages:
        draw_box = st.warning if message.is_problem else st.info
        draw_box(escape.markdown(message.text))
    if any(message.is_problem for message in visit.messages):
        scroll_to_top()  # the sidebar can be used while the page is scrolled down
    if visit.replaced_draft:
        st.button(
            "Go back to my previous scenario",
            on_click=state.set_draft,
            args=(visit.replaced_draft,),
            key="restore",
        )
    visit.messages = []
    visit.replaced_draft = None


def _draw_scenario_panels(visit: state.Visit, fits_in_link: bool) -> None:
    """Draw what only pages with the sidebar have under their heading, each part if it is due."""
    _draw_exercise(visit)
    if not fits_in_link:
        st.warning("This scenario is too large for a link. Press Share, and save it as a file.")
    if visit.table_open:
        preference_table.draw(visit.draft)
        scroll_to_top()
    if visit.share_dialog_open:
        share_dialog.draw()


def _draw_exercise(visit: state.Visit) -> None:
    """Draw the open exercise's question, for as long as its own game is shown, edited or not."""

    def close_exercise() -> None:
        visit.exercise = None

    if visit.exercise and visit.exercise.preset != visit.draft.base_preset:
        close_exercise()
    if visit.exercise:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(f"**Exercise:** {visit.exercise.question}", width="stretch")
            link_to("lesson", "To the answers", step=_EXERCISES_STEP)
            st.button("Close", on_click=close_exercise, key="close_task")
