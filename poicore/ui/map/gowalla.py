"""Los Angeles for the map: the real check-ins if they are installed, else illustrative points."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

import streamlit as st

from poicore.errors import InputError
from poicore.formatting import as_sentence
from poicore.geo.city import DEFAULT_REACH, MIN_POIS, City
from poicore.geo.downloads import gowalla
from poicore.geo.los_angeles import (
    PAPER_BOX,
    PAPER_POIS,
    boulevards,
    illustrative_city,
    paper_paths,
)
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario
from poicore.ui import state, widgets
from poicore.ui.map.layers import MAX_MAP_REACH, MIN_MAP_REACH, REACH_STEP
from poicore.ui.tables import show_table

_REACH_KEY = "gowalla_reach"  # in the session state
# The two sources of the paths' PoI counts, by their labels on the page.
PAPER_SOURCE = "The paper's counts"
_CHECK_IN_SOURCE = "These check-ins"


def load_los_angeles() -> City:
    """Return the city to draw. Check-ins that cannot be read get a warning, and are left out."""
    try:
        if city := _real_city():
            return city
    except InputError as error:
        st.warning(as_sentence(error))
    return illustrative_city()


def is_real(city: City) -> bool:
    """Whether this city is Los Angeles with the real check-ins."""
    return city.routes is boulevards() and city is not illustrative_city()


def count_source(city: City, scenario: Scenario) -> str | None:
    """Return the source whose counts the game's boulevards have, or None if there is none."""
    paths = [path for path in scenario.paths if path.name in city.counts_by_name()]
    for source, counts in _counts_by_source(city).items():
        if paths and all(path.pois == max(counts[path.name], MIN_POIS) for path in paths):
            return source
    return None


def key_notes(city: City, scenario: Scenario) -> list[str]:
    """Return each boulevard's check-ins for the key, if the game uses other counts."""
    if not is_real(city) or count_source(city, scenario) == _CHECK_IN_SOURCE:
        return []
    return [f"{count:,.0f} on this map" for count in city.counts]


def draw_counts(city: City, draft: Draft) -> None:
    """Draw the section that counts the real check-ins, and lets the game use those counts."""
    st.header("Real check-ins", anchor=False)
    st.markdown("A check-in is one visit that somebody recorded on Gowalla, a social network.")
    left, right = st.columns(2)
    with left:
        _draw_count_controls(city, draft)
    with right:
        _draw_count_table(city)
    st.caption(f"{gowalla.CREDIT}.")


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


def _counts_by_source(city: City) -> dict[str, dict[str, float]]:
    """Return each source's number of PoIs on each boulevard."""
    paper_counts = {path.name: path.pois for path in paper_paths()}
    return {PAPER_SOURCE: paper_counts, _CHECK_IN_SOURCE: city.counts_by_name()}


def _draw_count_controls(city: City, draft: Draft) -> None:
    """Draw the slider of the reach, and the choice of which PoI counts the game uses."""
    counts_by_source = _counts_by_source(city)
    source_in_use = count_source(city, draft.scenario)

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
        "Which counts of PoIs should the game use?",
        "counts",
        source_in_use,
        use_source,
        options=list(counts_by_source),
    )
    st.markdown(
        f"The area that the paper studies has {gowalla.count_in_paper_box(city.places):,.0f} "
        "check-ins. Each one counts as a PoI of the nearest path. Grey dots belong to no path, "
        "because they are too far from every path or outside that area."
    )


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
    show_table(["Path", "PoIs in the paper", "Check-ins"], rows)
