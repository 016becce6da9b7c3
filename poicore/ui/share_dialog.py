"""The Share button's dialog: the scenario as a link, or as a file."""

from urllib.parse import urlencode

import streamlit as st

from poicore.errors import InputError
from poicore.files.scenario_file import read_scenario, scenario_to_json
from poicore.sandbox.draft import Draft
from poicore.ui import browser, browser_storage, public_url, public_url_form, query_params, state

MAX_SAFE_LINK_LENGTH = 8000  # characters; many proxies refuse more
_HOSTS_HEADING = "If you run this app yourself"
_COPY_WORDS = {
    "copy": "Copy the link",
    "copied": "The link is copied. Paste it into a message or a slide.",
    "refused": "Your browser did not allow that. The link is now selected, so copy it by hand.",
}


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
    _draw_section_for_hosts(visit.page)


def _draw_link_section(visit: state.Visit) -> None:
    query = query_params.scenario_query()
    if query is None:
        st.markdown("This scenario is too large for a link. Share it as a file instead.")
        return
    root = public_url.app_root(visit.page)
    page_path = "" if visit.page == "home" else visit.page
    parameters = st.query_params.to_dict() | query  # the address also has the page's own
    link = f"{root}{page_path}?{urlencode(parameters)}"
    browser.mount("copy_link", {"link": link, "words": _COPY_WORDS}, "copy-link")

    sentences = ["The link opens this page with the scenario that you see now."]
    if state.own_city():
        sentences.append("It holds the numbers of your city's paths, but not its map.")
    if public_url.warning_about(root):
        sentences.append(f"Other people may be unable to open it: see “{_HOSTS_HEADING}”.")
    st.markdown(" ".join(sentences))
    if len(link) > MAX_SAFE_LINK_LENGTH:
        st.warning("This link is so long that some servers will refuse it. A file is safer.")


def _draw_file_section(draft: Draft) -> None:
    st.subheader("Or share it as a file", anchor=False)
    left, right = st.columns(2)
    with left:
        st.markdown(
            "You can keep the file, or send it to someone to open with their own Share button."
        )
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
    st.caption(
        "To share a chart, press the camera beside it to save its picture, or **CSV** to save "
        "its numbers."
    )


def _draw_section_for_hosts(page: str) -> None:
    """Draw what only someone who runs the app or uses its command line needs."""
    st.subheader(_HOSTS_HEADING, anchor=False)
    public_url_form.draw(page)
    st.caption(
        "A scenario file is JSON that you can edit. It may have 2 to 60 paths, and 1 to 60 types "
        "of driver. To solve it on the command line, run `poicore solve scenario.json`."
    )


def _open_file() -> None:
    """Make the uploaded file the visitor's scenario, or say why not, and close the dialog."""
    file = st.session_state.scenario_file
    if file is None:
        return
    _close()
    try:
        scenario, notes = read_scenario(file.getvalue())
    except InputError as error:
        state.show_message(f"{file.name} was not opened: {error}. Your scenario is unchanged.")
    else:
        state.set_draft(Draft.of(scenario, state.visit().draft.seed))
        opened = f"Opened {file.name}. It is now the scenario in the sidebar."
        state.show_message(" ".join([opened, *notes]), problem=False)
