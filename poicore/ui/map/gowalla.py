"""Los Angeles for the map: the real check-ins if they are installed, else illustrative points."""

import math
from functools import lru_cache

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
from poicore.ui.map.layers import MAP_REACH


@lru_cache(maxsize=1)
def _installed(*version: object) -> City | None:
    places = gowalla.installed()
    return City.assign(boulevards(), places, MAP_REACH, PAPER_BOX) if places else None


def _real_city() -> City | None:
    file = gowalla.cache_file()
    city = _installed(file, file.stat().st_mtime_ns) if file.exists() else None
    return city.within(st.session_state.get("gowalla_reach", DEFAULT_REACH)) if city else None


def los_angeles() -> tuple[City, str]:
    """The city to draw, and a line that says what its points are."""
    try:
        if city := _real_city():
            return city, f"**Real PoIs.** {gowalla.CREDIT}."
    except InputError as error:
        st.warning(f"{str(error).capitalize()}.")
    return (
        illustrative_city(),
        f"**Illustrative positions.** The paper's {sum(PAPER_POIS):,} PoIs are scattered at "
        "random along the paths.",
    )


def draw(city: City, draft: Draft) -> None:
    st.header("Real check-ins", anchor=False)
    if city is illustrative_city():
        _offer_download()
    else:
        _counts(city, draft)


def _offer_download() -> None:
    st.markdown(
        "The paper's PoIs are Gowalla check-ins, which we know of no licence to ship. The "
        "server can fetch them from Stanford's SNAP collection (6.4 million rows) and keep only "
        "the positions and counts for Los Angeles."
    )
    status = gowalla_job.job.status
    if status.running:
        _progress()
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
        disabled=status.wait > 0,
    )
    if status.wait:
        st.caption(
            f"It can be tried again in {count_with_noun(math.ceil(status.wait / 60), 'minute')}."
        )


@st.fragment(run_every=2)
def _progress() -> None:
    status = gowalla_job.job.status
    if not status.running:
        st.rerun()
    st.progress(
        min(status.done / status.total, 1.0) if status.total else 0,
        f"{status.done / MEGABYTE:.0f} MB read. It goes on if you leave this page.",
    )


def _counts(city: City, draft: Draft) -> None:
    sources = {
        "The paper's counts": {path.name: path.pois for path in paper_paths()},
        "These check-ins": city.per_route(),
    }
    in_play = [path for path in draft.scenario.paths if path.name in city.per_route()]
    driving = next(
        (
            label
            for label, counts in sources.items()
            if in_play and all(p.pois == max(counts[p.name], MIN_POIS) for p in in_play)
        ),
        None,
    )

    def set_reach(reach: int) -> None:
        st.session_state.gowalla_reach = reach
        if driving == "These check-ins" and (moved := _real_city()):
            state.edit(Draft.with_pois)(moved.per_route())

    left, right = st.columns(2)
    with left:
        widgets.controlled_widget(
            st.slider,
            "Count check-ins within this many metres of a path",
            "reach",
            int(city.reach),
            set_reach,
            min_value=20,
            max_value=MAP_REACH,
            step=10,
        )
        widgets.controlled_widget(
            st.radio,
            "Drive the game with",
            "counts",
            driving,
            lambda label: state.edit(Draft.with_pois)(sources[label]),
            options=list(sources),
            disabled=not in_play,
        )
        st.markdown(
            f"The paper's box holds {gowalla.in_paper_box(city.places):,.0f} check-ins. Each "
            "goes to its nearest path; grey dots go to none."
        )
    with right:
        rows = [
            *zip(city.per_route(), PAPER_POIS, city.counts, strict=True),
            ("Total", sum(PAPER_POIS), city.counts.sum()),
        ]
        widgets.show_table(
            ["Path", "The paper", "Check-ins"],
            [[name, f"{paper:,}", f"{real:,.0f}"] for name, paper, real in rows],
        )
