"""The line above the map that says whether its PoIs are real, and the download of the real ones."""

import math

import streamlit as st

from poicore.files.limits import MEGABYTE
from poicore.formatting import count_with_noun
from poicore.geo.city import City
from poicore.geo.downloads import gowalla_job
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.ui import escape
from poicore.ui.map import gowalla

_DOWNLOAD_HELP = (
    "The paper's PoIs are check-ins: visits that people reported on Gowalla, a social network. We "
    "have no licence to include them. This button makes the server download them from Stanford's "
    "SNAP collection. The server keeps only the positions and counts in Los Angeles, and then "
    "shows them to every visitor."
)


def draw_for_schematic(draft: Draft) -> None:
    """Say that the map is a diagram, and how to bring back a map that a reload has lost."""
    text = "**A schematic.** These paths are not real streets, and a dot may stand for many PoIs."
    if not draft.base_preset:
        text += (
            " A link or a reload keeps a game, but not its map. If these paths are yours, open "
            "their files again under Your city."
        )
    st.markdown(text)


def draw_for_own_city(city: City) -> None:
    """Say that the map is the visitor's own."""
    st.markdown(f"**Your own PoIs and paths.** {escape.markdown(city.credit)}")


def draw_for_los_angeles(city: City, scenario: Scenario) -> None:
    """Say whether the positions are real. If they are not, offer to download the real ones."""
    if not gowalla.is_real(city):
        st.markdown(
            "**Illustrative positions.** Each dot is a café, shop or sight. We placed the dots "
            "at random."
        )
        _offer_download()
        return
    text = "**Real PoIs.** Each dot is a real place, and each recorded visit to it counts as a PoI."
    if gowalla.count_source(city, scenario) == gowalla.PAPER_SOURCE:
        text += " The game keeps the paper's totals."
    st.markdown(text)


def _offer_download() -> None:
    """Draw the download button and any last error, or the progress of a download under way."""
    status = gowalla_job.job.status
    if status.running:
        _draw_progress()
        return
    st.button(
        "Download real PoIs to this map",
        icon=":material/download:",
        key="download_gowalla",
        on_click=gowalla_job.job.start,
        disabled=status.seconds_to_wait > 0,
        help=_DOWNLOAD_HELP,
    )
    if status.error:
        text = f"Nothing was installed: {escape.markdown(status.error)}."
        if status.seconds_to_wait:
            minutes = math.ceil(status.seconds_to_wait / 60)
            text += f" You can try again in {count_with_noun(minutes, 'minute')}."
        st.error(f"{text} If you have a copy of the file, run `poicore gowalla FILE`.")


@st.fragment(run_every=2)
def _draw_progress() -> None:
    """Redraw the download's progress bar every two seconds, and the whole page when it ends."""
    status = gowalla_job.job.status
    if not status.running:
        st.rerun()
    fraction = min(status.bytes_read / status.total_bytes, 1.0) if status.total_bytes else 0
    megabytes = status.bytes_read / MEGABYTE
    st.progress(fraction, f"{megabytes:.0f} MB downloaded. This goes on if you leave the page.")
