"""Los Angeles for the map: the real check-ins if they are installed, else illustrative points."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path

import streamlit as st

from poicore.errors import InputError
from poicore.files.limits import MEGABYTE
from poicore.formatting import count_with_noun
from poicore.geo.city import DEFAULT_REACH, MIN_POIS, City
from poicore.geo.downloads import gowalla, gowalla_job
from poicore.geo.los_angeles import (
    PAPER_BOX,
    PAPER_POIS,
    boulevards,
    illustrative_city,
    paper_paths,
)
from poicore.sandbox.draft import Draft
from poicore.ui import escape, state, widgets
from poicore.ui.map.layers import MAX_MAP_REACH, MIN_MAP_REACH, REACH_STEP
from poicore.ui.tables import show_table

_REACH_KEY = "gowalla_reach"  # in the session state
# The two sources of the paths' PoI counts, by their labels on the page.
_PAPER_SOURCE = "The paper's counts"
_CHECK_IN_SOURCE = "These check-ins"


def load_los_angeles() -> tuple[City, str]:
    """Return the city to draw, and a line of Markdown that says what its points are.

    If the installed check-ins cannot be read, it draws a warning and does without them.
    """
    try:
        if city := _real_city():
            return city, f"**Real PoIs.** {gowalla.CREDIT}."
    except InputError as error:
        st.warning(f"{str(error).capitalize()}.")
    description = (
        f"**Illustrative positions.** The paper's {sum(PAPER_POIS):,} PoIs are scattered at "
        "random along the paths."
    )
    return illustrative_city(), description


def draw(city: City, draft: Draft) -> None:
    """Draw the section on real check-ins: an offer to download them, or else their counts."""
    st.header("Real check-ins", anchor=False)
    if city is illustrative_city():
        _offer_download()
        return
    left, right = st.columns(2)
    with left:
        _draw_count_controls(city, draft)
    with right:
        _draw_count_table(city)


def _real_city() -> City | None:
    """Return the check-ins on the boulevards at the visitor's reach, or None if not installed."""
    file = gowalla.cache_file()
    if not file.exists():
        return None
    city = _load_installed_city(file, file.stat().st_mtime_ns)
    if city is None:
        return None
    return city.with_reach(st.session_state.get(_REACH_KEY, DEFAULT_REACH))


@lru_cache(maxsize=1)
def _load_installed_city(file: Path, modified_ns: int) -> City | None:
    """Assign the check-ins to the boulevards. The arguments only tell the cache of a new file."""
    places = gowalla.load_installed()
    if not places:
        return None
    return City.assign(boulevards(), places, MAX_MAP_REACH, PAPER_BOX)


def _offer_download() -> None:
    """Draw the download button and any last error, or the progress of a download under way."""
    st.markdown(
        "The paper's PoIs are Gowalla check-ins, which we know of no licence to ship. The "
        "server can fetch them from Stanford's SNAP collection (6.4 million rows) and keep only "
        "the positions and counts for Los Angeles."
    )
    status = gowalla_job.job.status
    if status.running:
        _draw_progress()
        return
    if status.error:
        st.error(
            f"Nothing was installed: {escape.markdown(status.error)}. With a copy of the file, run "
            "`poicore gowalla FILE`."
        )
    st.button(
        "Download the Gowalla check-ins",
        icon=":material/download:",
        key="download_gowalla",
        on_click=gowalla_job.job.start,
        disabled=status.seconds_to_wait > 0,
    )
    if status.seconds_to_wait:
        minutes = math.ceil(status.seconds_to_wait / 60)
        st.caption(f"It can be tried again in {count_with_noun(minutes, 'minute')}.")


@st.fragment(run_every=2)
def _draw_progress() -> None:
    """Redraw the download's progress bar every two seconds, and the whole page when it ends."""
    status = gowalla_job.job.status
    if not status.running:
        st.rerun()
    fraction = min(status.bytes_read / status.total_bytes, 1.0) if status.total_bytes else 0
    st.progress(
        fraction, f"{status.bytes_read / MEGABYTE:.0f} MB read. It goes on if you leave this page."
    )


def _draw_count_controls(city: City, draft: Draft) -> None:
    """Draw the slider of the reach, and the choice of which PoI counts the game uses."""
    check_in_counts = city.counts_by_name()
    counts_by_source = {
        _PAPER_SOURCE: {path.name: path.pois for path in paper_paths()},
        _CHECK_IN_SOURCE: check_in_counts,
    }
    game_counts = [
        (path.name, path.pois) for path in draft.scenario.paths if path.name in check_in_counts
    ]
    source_in_use = _matching_source(game_counts, counts_by_source)

    def use_source(source: str) -> None:
        _set_game_counts(counts_by_source[source])

    widgets.controlled_widget(
        st.slider,
        "Count check-ins within this many metres of a path",
        "reach",
        int(city.reach),
        lambda reach: _set_reach(reach, source_in_use),
        min_value=MIN_MAP_REACH,
        max_value=MAX_MAP_REACH,
        step=REACH_STEP,
    )
    widgets.controlled_widget(
        st.radio,
        "Drive the game with",
        "counts",
        source_in_use,
        use_source,
        options=list(counts_by_source),
        disabled=not game_counts,
    )
    st.markdown(
        f"The paper's box holds {gowalla.count_in_paper_box(city.places):,.0f} check-ins. Each "
        "goes to its nearest path; grey dots go to none."
    )


def _matching_source(
    game_counts: Sequence[tuple[str, float]], counts_by_source: Mapping[str, Mapping[str, float]]
) -> str | None:
    """Return the first source whose counts the game's boulevards have, or None if there is none.

    `game_counts` has the name and the PoIs of each boulevard in the game.
    """
    if not game_counts:
        return None
    for source, counts in counts_by_source.items():
        if all(pois == max(counts[name], MIN_POIS) for name, pois in game_counts):
            return source
    return None


def _set_reach(reach: int, source_in_use: str | None) -> None:
    """Store the visitor's reach, and update the game's counts if they come from the check-ins."""
    st.session_state[_REACH_KEY] = reach
    if source_in_use == _CHECK_IN_SOURCE:
        city = _real_city()
        if city:
            _set_game_counts(city.counts_by_name())


def _set_game_counts(count_by_name: Mapping[str, float]) -> None:
    """Give the named paths of the visitor's scenario these numbers of PoIs."""
    apply_edit = state.draft_callback(Draft.with_pois)
    apply_edit(count_by_name)


def _draw_count_table(city: City) -> None:
    """Draw each boulevard's count in the paper beside its count of check-ins, and the totals."""
    counts = list(zip(city.counts_by_name(), PAPER_POIS, city.counts, strict=True))
    counts.append(("Total", sum(PAPER_POIS), city.counts.sum()))
    rows = [[name, f"{in_paper:,}", f"{check_ins:,.0f}"] for name, in_paper, check_ins in counts]
    show_table(["Path", "The paper", "Check-ins"], rows)
