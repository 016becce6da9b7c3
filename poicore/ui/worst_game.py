"""The button that finds a mechanism's worst game, and the witness that it shows."""

import threading
from collections.abc import Iterator, Sequence
from fractions import Fraction
from html import escape

import streamlit as st
from cachetools import LRUCache
from streamlit.delta_generator import DeltaGenerator

from poicore.formatting import join_with_and, percent
from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import RuleSettings, is_slider_rule
from poicore.sandbox.draft import MAX_SEED, Draft
from poicore.studies.comparison import broken_assumptions
from poicore.studies.mechanisms.air_rounds import has_fixed_fractions
from poicore.studies.worst_game.explanation import why_it_fails
from poicore.studies.worst_game.search import (
    DEFAULT_PATH_COUNTS,
    SearchProgress,
    WorstGame,
    search_in_rounds,
)
from poicore.studies.worst_game.small_games import MAX_SEARCH_PATHS
from poicore.ui import result_cache, shell, state, widgets
from poicore.ui.browser import asset, scroll_to_top
from poicore.ui.pictures import equilibrium_roads
from poicore.ui.state import WorstGameSearch

KEPT_FOR_A_VISITOR = 12
_FRACTIONS = {Fraction(1, 4): "¼", Fraction(1, 2): "½"}
_ANY_SIZE = f"{DEFAULT_PATH_COUNTS[0]} to {DEFAULT_PATH_COUNTS[-1]}"
# On a phone the witness can be far above its button.
_INTO_VIEW = """<script>{
  const witness = document.querySelector('.st-key-witness');
  if (witness.getBoundingClientRect().top < 0) witness.scrollIntoView();
}</script>"""

_guard = threading.Lock()
_one_round = threading.Lock()  # however many search at once, they take one visitor's share
_finished: LRUCache[WorstGameSearch, SearchProgress] = LRUCache(256)


def promise_of(name: str) -> str:
    """The paper's price of anarchy for a mechanism; empty if it gives none."""
    guarantee = mechanism(name).guarantee
    if guarantee is None:
        return ""
    return _FRACTIONS.get(Fraction(guarantee), f"{guarantee:g}")


def found_by(search: WorstGameSearch) -> WorstGame | None:
    """The witness of a search that this visitor has made."""
    result = state.visit().searches.get(search)
    return result.worst if result else None


def form(names: Sequence[str], as_in_paper: bool) -> None:
    """The button, with a choice of mechanism and of the games to search."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = widgets.mechanism_choice(f"{state.visit().page}.searched", names)
        sizes = [_ANY_SIZE, *map(str, range(2, MAX_SEARCH_PATHS + 1))]
        size = st.selectbox("Paths", sizes, width=110, key="search_paths")
        seed = st.number_input("Search seed", 0, MAX_SEED, 0, width=130, key="search_seed")
    as_in_paper = st.checkbox(
        "Only games that the paper assumes: equally rich paths, and small costs",
        as_in_paper,
        key="search_as_in_paper",
    )
    paths = DEFAULT_PATH_COUNTS if size == _ANY_SIZE else (int(size),)
    offer(WorstGameSearch(name, seed, paths, as_in_paper), width=760)
    if st.session_state.pop("back_to_top", False):
        scroll_to_top()


def offer(
    search: WorstGameSearch, place: DeltaGenerator | None = None, width: int | None = None
) -> WorstGame | None:
    """Draw the button, and below it or in `place` the witness, once this search has been made."""
    searches = state.visit().searches
    asked = st.button("Find its worst game", type="primary", key="search")
    with (place or st).container(key="witness", width=width or "stretch"):
        slot = st.empty()
        if asked:
            st.html(_INTO_VIEW, unsafe_allow_javascript=True)
            for progress in _rounds(search):
                with slot.container():
                    st.progress(progress.done, f"Searching: {progress.games} games so far…")
                    if progress.worst:
                        _draw(progress.worst, search, "The worst game so far", "")
            searches[search] = progress
            if len(searches) > KEPT_FOR_A_VISITOR:
                del searches[next(iter(searches))]
        if search in searches:
            with slot.container():
                _conclude(search, searches[search])
    return found_by(search)


def _rounds(search: WorstGameSearch) -> Iterator[SearchProgress]:
    """Others may solve between any two rounds. A finished search is kept for everyone."""
    with _guard:
        progress = _finished.get(search)
    if progress:
        yield progress
        return
    rounds = search_in_rounds(search.name, search.seed, search.paths, search.as_in_paper)
    while progress is None or progress.done < 1:
        with _one_round, result_cache.solver_lock():
            progress = next(rounds)
        yield progress
    with _guard:
        _finished[search] = progress


def _conclude(search: WorstGameSearch, result: SearchProgress) -> None:
    witness = result.worst
    label = mechanism(search.name).label
    if witness is None:
        st.warning(f"No equilibrium was found in any of {result.games} games.")
        return
    _draw(witness, search, f"The worst of {result.games} games", _meaning(search, witness))
    if st.button("Open this game in the sandbox", key="open_worst"):
        view = {"which": "worst", "benchmark": "optimum"}
        if is_slider_rule(search.name):
            state.visit().show_rule(RuleSettings.parse(search.name))
        elif mechanism(search.name).origin:
            view["show"] = "all"
        message = (
            f"The worst game found for {label}, with seed {search.seed}. Its worst equilibrium "
            f"delivers {percent(witness.ratio)} of the optimum."
        )
        # Streamlit scrolls up only when the page changes.
        st.session_state.back_to_top = state.visit().page == "home"
        shell.open_in("home", Draft.of(witness.scenario), message, **view)


def _meaning(search: WorstGameSearch, witness: WorstGame) -> str:
    text = (
        f"So its price of anarchy is <b>at most {percent(witness.ratio)}</b>: another game may be "
        "worse still."
    )
    if witness.ratio < 0:
        text += " Below 0, the trips cost more than drivers get from the PoIs."
    if search.name == "air" and has_fixed_fractions(witness.scenario):
        text += " Here one type is so large that AIR fixes what each path shows, crowded or not."
    if promise := promise_of(search.name):
        departures = broken_assumptions(witness.scenario)
        scope = (
            f"but here {join_with_and(departures)}"
            if departures
            else "and this game is of that kind"
        )
        text += f" The paper gives {promise} for equally rich paths and small costs, {scope}."
        # The paper's measure is welfare, which counts what is withheld too.
        promised = (mechanism(search.name).guarantee or 0) * witness.optimum.welfare
        if not departures and witness.outcome.welfare < promised:
            text += " So the promise needs narrower conditions: see its card under The paper."
    return f"<p>{text}</p>"


def _draw(witness: WorstGame, search: WorstGameSearch, title: str, meaning: str) -> None:
    scenario = witness.scenario
    label = mechanism(search.name).label
    st.html(
        f"<style>{asset('roads.css')}{asset('witness.css')}</style>"
        f'<div class="witness"><p>{title}: <b>{label} delivers {percent(witness.ratio)} of the '
        "optimum</b> at its worst equilibrium.</p>"
        f"{equilibrium_roads.roads_html(scenario, witness.outcome, witness.optimum)}"
        f"<p>{escape(why_it_fails(witness))}</p>{meaning}</div>"
    )
