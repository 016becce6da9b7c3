"""Share the scenario by link or by file."""

from urllib.parse import urlencode

import streamlit as st

from poicore.errors import InputError
from poicore.files.scenario_file import read_scenario, scenario_to_json
from poicore.sandbox.draft import Draft
from poicore.ui import address, origin, own_address, shell, state, storage

LONG_LINK = 8000  # characters; many proxies refuse more


def open_file() -> None:
    file = st.session_state.scenario_file
    if file is None:
        return
    try:
        scenario, notes = read_scenario(file.getvalue())
    except InputError as error:
        state.tell(f"{file.name} was not opened, and your scenario is unchanged: {error}.")
    else:
        state.set_draft(Draft.of(scenario, state.visit().draft.seed))
        state.tell(
            " ".join([f"Opened {file.name}. Every page now shows it.", *notes]), problem=False
        )


draft, _ = shell.enter("Share this scenario")

st.header("As a link", anchor=False)
st.markdown(
    "The address bar always holds the whole scenario, so you can copy it from any page. This "
    "one opens the sandbox:"
)
storage.exchange()
if query := address.scenario_query():
    link = f"{origin.root('share')}?{urlencode(query)}"
    st.code(link, language=None, wrap_lines=True, height=200 if len(link) > 1200 else "content")
    own_address.advise("share")
    if len(link) > LONG_LINK:
        st.warning("This link is long enough for some servers to refuse it. The file is safer.")
st.caption(
    "A link carries the game's numbers. It does not carry the places and routes of your own "
    "city's map."
)

st.header("As a file", anchor=False)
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
        "Open a scenario file", key="scenario_file", on_change=open_file, max_upload_size=1
    )
    st.caption("Version 1, with 2 to 60 paths and 1 to 60 types.")

st.header("A chart", anchor=False)
st.markdown("Above every chart, **CSV** saves its data and the camera saves its picture.")
