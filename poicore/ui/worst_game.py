"""The button that searches for a mechanism's worst game, and the panel that shows that game."""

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
from poicore.studies.worst_game.explanation import explain_loss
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

MAX_SEARCHES_PER_VISITOR = 12  # beyond this many, the oldest result is forgotten
_FRACTION_SYMBOLS = {Fraction(1, 4): "¼", Fraction(1, 2): "½"}
_DEFAULT_PATHS_LABEL = f"{DEFAULT_PATH_COUNTS[0]} to {DEFAULT_PATH_COUNTS[-1]}"
# On a phone the panel can be far above its button.
_SCROLL_TO_PANEL = """<script>{
  const witness = document.querySelector('.st-key-witness');
  if (witness.getBoundingClientRect().top < 0) witness.scrollIntoView();
}</script>"""

# Finished searches are shared by all visitors.
_finished_searches: LRUCache[WorstGameSearch, SearchProgress] = LRUCache(maxsize=256)
_finished_searches_lock = threading.Lock()
# However many search at once, they take one visitor's share of the solver between them.
_search_round_lock = threading.Lock()


def guarantee_text(name: str) -> str:
    """The paper's price of anarchy for the mechanism with this name; empty if it gives none."""
    guarantee = mechanism(name).guarantee
    if guarantee is None:
        return ""
    return _FRACTION_SYMBOLS.get(Fraction(guarantee), f"{guarantee:g}")


def found_by(search: WorstGameSearch) -> WorstGame | None:
    """The game that a search found; None if this visitor has not run it, or it found none."""
    result = state.visit().searches.get(search)
    return result.worst if result else None


def draw_search_form(names: Sequence[str], as_in_paper: bool) -> None:
    """Draw the search button under a choice of these mechanisms, and of the games to search.

    `as_in_paper` is whether the box that keeps to the paper's assumptions is ticked at first.
    """
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = widgets.mechanism_choice(f"{state.visit().page}.searched", names)
        single_counts = [str(count) for count in range(2, MAX_SEARCH_PATHS + 1)]
        paths_label = st.selectbox(
            "Paths", [_DEFAULT_PATHS_LABEL, *single_counts], width=110, key="search_paths"
        )
        seed = st.number_input(
            "Search seed", min_value=0, max_value=MAX_SEED, value=0, width=130, key="search_seed"
        )
    as_in_paper = st.checkbox(
        "Only games that the paper assumes: equally rich paths, and small costs",
        value=as_in_paper,
        key="search_as_in_paper",
    )
    paths = DEFAULT_PATH_COUNTS if paths_label == _DEFAULT_PATHS_LABEL else (int(paths_label),)
    draw_search(WorstGameSearch(name, seed, paths, as_in_paper), width=760)
    if st.session_state.pop("back_to_top", False):
        scroll_to_top()


def draw_search(
    search: WorstGameSearch, panel_area: DeltaGenerator | None = None, width: int | None = None
) -> WorstGame | None:
    """Draw the button that runs a search, and return the worst game once it has been found.

    The panel that shows that game goes in `panel_area`, or else below the button. `width` is the
    panel's, in pixels.
    """
    searches = state.visit().searches
    clicked = st.button("Find its worst game", type="primary", key="search")
    parent = st if panel_area is None else panel_area
    with parent.container(key="witness", width=width or "stretch"):
        panel = st.empty()
        if clicked:
            st.html(_SCROLL_TO_PANEL, unsafe_allow_javascript=True)
            for progress in _run_search(search):
                with panel.container():
                    _draw_progress(search, progress)
            searches[search] = progress
            if len(searches) > MAX_SEARCHES_PER_VISITOR:
                oldest = next(iter(searches))
                del searches[oldest]
        if search in searches:
            with panel.container():
                _draw_result(search, searches[search])
    return found_by(search)


def _run_search(search: WorstGameSearch) -> Iterator[SearchProgress]:
    """Yield a search's progress after each round, or just its result if anyone has run it before.

    The solver is free for other visitors between any two rounds.
    """
    with _finished_searches_lock:
        progress = _finished_searches.get(search)
    if progress:
        yield progress
        return
    rounds = search_in_rounds(search.name, search.seed, search.paths, search.as_in_paper)
    while progress is None or progress.fraction_done < 1:
        with _search_round_lock, result_cache.solver_lock():
            progress = next(rounds)
        yield progress
    with _finished_searches_lock:
        _finished_searches[search] = progress


def _draw_progress(search: WorstGameSearch, progress: SearchProgress) -> None:
    """Draw a running search's progress bar, and its worst game so far."""
    st.progress(progress.fraction_done, f"Searching: {progress.games_tried} games so far…")
    if progress.worst:
        _draw_game(search, progress.worst, title="The worst game so far")


def _draw_result(search: WorstGameSearch, result: SearchProgress) -> None:
    """Draw a finished search's worst game, and the button that opens it in the sandbox."""
    worst = result.worst
    if worst is None:
        st.warning(f"No equilibrium was found in any of {result.games_tried} games.")
        return
    title = f"The worst of {result.games_tried} games"
    _draw_game(search, worst, title, conclusion_html=_conclusion_html(search, worst))
    if st.button("Open this game in the sandbox", key="open_worst"):
        _open_in_sandbox(search, worst)


def _draw_game(
    search: WorstGameSearch, worst: WorstGame, title: str, conclusion_html: str = ""
) -> None:
    """Draw a game's roads at its worst equilibrium, and say why the mechanism does badly there."""
    label = mechanism(search.name).label
    roads = equilibrium_roads.roads_html(worst.scenario, worst.outcome, worst.optimum)
    st.html(
        f"<style>{asset('roads.css')}{asset('witness.css')}</style>"
        f'<div class="witness"><p>{title}: <b>{label} delivers {percent(worst.ratio)} of the '
        "optimum</b> at its worst equilibrium.</p>"
        f"{roads}<p>{escape(explain_loss(worst))}</p>{conclusion_html}</div>"
    )


def _open_in_sandbox(search: WorstGameSearch, worst: WorstGame) -> None:
    """Go to the home page with this game, and show the mechanism there at its worst equilibrium."""
    searched = mechanism(search.name)
    view = {"which": "worst", "benchmark": "optimum"}
    if is_slider_rule(search.name):
        state.visit().show_rule(RuleSettings.parse(search.name))
    elif searched.origin:  # such a mechanism is outside the default view
        view["show"] = "all"
    message = (
        f"The worst game found for {searched.label}, with seed {search.seed}. Its worst "
        f"equilibrium delivers {percent(worst.ratio)} of the optimum."
    )
    # Streamlit scrolls up only when the page changes.
    st.session_state.back_to_top = state.visit().page == "home"
    shell.open_in("home", Draft.of(worst.scenario), message, **view)


def _conclusion_html(search: WorstGameSearch, worst: WorstGame) -> str:
    """A paragraph on what the worst game shows about the mechanism's price of anarchy."""
    text = (
        f"So its price of anarchy is <b>at most {percent(worst.ratio)}</b>: another game may be "
        "worse still."
    )
    if worst.ratio < 0:
        text += " Below 0, the trips cost more than drivers get from the PoIs."
    if search.name == "air" and has_fixed_fractions(worst.scenario):
        text += " Here one type is so large that AIR fixes what each path shows, crowded or not."
    guarantee = mechanism(search.name).guarantee
    if guarantee is not None:
        text += f" {_compare_with_guarantee(search.name, guarantee, worst)}"
    return f"<p>{text}</p>"


def _compare_with_guarantee(name: str, guarantee: float, worst: WorstGame) -> str:
    """Say what the paper guarantees for a mechanism, and whether that covers this game."""
    promise = f"The paper gives {guarantee_text(name)} for equally rich paths and small costs"
    if broken := broken_assumptions(worst.scenario):
        return f"{promise}, but here {join_with_and(broken)}."
    text = f"{promise}, and this game is of that kind."
    # The paper's measure is welfare, which counts what is withheld too.
    if worst.outcome.welfare < guarantee * worst.optimum.welfare:
        text += " So the promise needs narrower conditions: see its card under The paper."
    return text
