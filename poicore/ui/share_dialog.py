"""The Share button's dialog: the scenario as a link, or as a file."""

from urllib.parse import urlencode

import streamlit as st

from poicore.errors import InputError
from poicore.files.scenario_file import read_scenario, scenario_to_json
from poicore.sandbox.draft import Draft
from poicore.ui import browser_storage, public_url, public_url_form, query_params, state

MAX_SAFE_LINK_LENGTH = 8000  # characters; many proxies refuse more


def _close() -> None:
    state.visit().share_dialog_open = False


@st.dialog("Share this scenario", width="medium", on_dismiss=_close)
def draw() -> None:
    """Draw the dialog over the page."""
    visit = state.visit()
    if not visit.share_dialog_open:
        st.rerun()  # a file was opened, and the page behind must show it
    browser_storage.sync()
    _draw_link_section(visit)
    _draw_file_section(visit.draft)
    st.caption("Above every chart, **CSV** saves its data and the camera saves its picture.")


def _draw_link_section(visit: state.Visit) -> None:
    st.subheader("As a link", anchor=False)
    query = query_params.scenario_query()
    if query is None:
        st.markdown("This scenario is too large for a link.")
        return
    root = public_url.app_root(visit.page)
    page_path = "" if visit.page == "home" else visit.page
    parameters = st.query_params.to_dict() | query  # the address also has the page's own
    link = f"{root}{page_path}?{urlencode(parameters)}"
    st.code(link, language=None, wrap_lines=True, height=130)
    if len(link) > MAX_SAFE_LINK_LENGTH:
        st.warning("This link is long enough for some servers to refuse it. The file is safer.")
    st.caption("It opens this page with the game's numbers, but not your own city's map.")
    public_url_form.draw(visit.page)


def _draw_file_section(draft: Draft) -> None:
    st.subheader("As a file", anchor=False)
    left, right = st.columns(2)
    with left:
        st.markdown("A JSON file that you can keep, edit, or pass to `poicore solve`.")
        st.download_button(
            "Download this scenario",
            scenario_to_json(draft.scenario),
            "scenario.json",
            "application/json",
            on_click="ignore",
            icon=":material/download:",
        )
    with right:
        st.file_uploader(
            "Open a scenario file", key="scenario_file", on_change=_open_file, max_upload_size=1
        )
        st.caption("Version 1, with 2 to 60 paths and 1 to 60 types.")


def _open_file() -> None:
    """Make the uploaded file the visitor's scenario, or say why not, and close the dialog."""
    file = st.session_state.scenario_file
    if file is None:
        return
    _close()
    try:
        scenario, notes = read_scenario(file.getvalue())
    except InputError as error:
        state.show_message(f"{file.name} was not opened, and your scenario is unchanged: {error}.")
    else:
        state.set_draft(Draft.of(scenario, state.visit().draft.seed))
        opened = f"Opened {file.name}. Every page now shows it."
        state.show_message(" ".join([opened, *notes]), problem=False)
