"""The button that searches for a mechanism's worst game, and the panel that shows that game."""

import threading
from collections.abc import Iterator, Sequence
from html import escape

import streamlit as st
from cachetools import LRUCache
from streamlit.delta_generator import DeltaGenerator

from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import RuleSettings, is_slider_rule
from poicore.sandbox.draft import MAX_SEED, Draft
from poicore.studies.worst_game.findings import headline, paragraphs, why_chosen
from poicore.studies.worst_game.search import (
    DEFAULT_PATH_COUNTS,
    SearchProgress,
    WorstGame,
    search_in_rounds,
)
from poicore.studies.worst_game.small_games import MAX_SEARCH_PATHS
from poicore.ui import result_cache, shell, state, widgets
from poicore.ui.browser import asset, scroll_to_top
from poicore.ui.pictures.outcomes import outcomes_html
from poicore.ui.state import WorstGameSearch
from poicore.ui.verdict_sentences import air_hides_much

MAX_SEARCHES_PER_VISITOR = 12  # beyond this many, the oldest result is forgotten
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


def found_by(search: WorstGameSearch) -> WorstGame | None:
    """The game that a search found; None if this visitor has not run it, or it found none."""
    result = state.visit().searches.get(search)
    return result.worst if result else None


def draw_search_form(names: Sequence[str], as_in_paper: bool) -> None:
    """Draw the search button under a choice of these mechanisms, and of the games to search.

    `as_in_paper` is whether the box that keeps to the paper's assumptions is ticked at first.
    """
    name = widgets.mechanism_choice(f"{state.visit().page}.searched", names)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        single_counts = [str(count) for count in range(2, MAX_SEARCH_PATHS + 1)]
        paths_label = st.selectbox(
            "Paths", [_DEFAULT_PATHS_LABEL, *single_counts], width=110, key="search_paths"
        )
        seed = st.number_input(
            "Search seed",
            min_value=0,
            max_value=MAX_SEED,
            value=0,
            width=130,
            key="search_seed",
            help="Change this number to try other random games.",
        )
    as_in_paper = st.checkbox(
        "Keep to the paper's assumptions: small costs, and the same number of PoIs on every path",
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
    st.progress(progress.fraction_done, f"The search has tried {progress.games_tried} games…")
    if progress.worst:
        _draw_game(search, progress.worst, title="This is the worst game so far.")


def _draw_result(search: WorstGameSearch, result: SearchProgress) -> None:
    """Draw a finished search's worst game, and the button that opens it in the sandbox."""
    worst = result.worst
    if worst is None:
        st.warning(f"No equilibrium was found in any of {result.games_tried} games.")
        return
    path_counts = _DEFAULT_PATHS_LABEL if len(search.paths) > 1 else search.paths[0]
    title = f"We tried {result.games_tried} games with {path_counts} paths. {why_chosen(worst)}"
    _draw_game(search, worst, title, paragraphs(search.name, worst))
    with st.container(horizontal=True):
        if st.button("Open this game in the Sandbox", key="open_worst"):
            _open_in_sandbox(search, worst)
        if _lifting_helps(search, worst) and st.button(
            "Open it with lifted AIR (beyond the paper)", key="open_lifted"
        ):
            state.set_view(lifted=True)
            _open_in_sandbox(search, worst)


def _lifting_helps(search: WorstGameSearch, worst: WorstGame) -> bool:
    """Whether this is AIR's worst game, and lifted AIR would hide clearly less in it."""
    if search.name != "air":
        return False
    return air_hides_much(result_cache.solve_scenario(worst.scenario, ("air",), "worst"))


def _draw_game(
    search: WorstGameSearch, worst: WorstGame, title: str, findings: Sequence[str] = ()
) -> None:
    """Draw a game's roads at its worst equilibrium, between its score and these paragraphs."""
    parts = [
        f"<p>{title} <b>{escape(headline(search.name, worst))}</b></p>",
        outcomes_html(worst.scenario, {search.name: worst.outcome}, worst.optimum),
        *(f"<p>{escape(text)}</p>" for text in findings),
    ]
    st.html(f'<style>{asset("witness.css")}</style><div class="witness">{"".join(parts)}</div>')


def _open_in_sandbox(search: WorstGameSearch, worst: WorstGame) -> None:
    """Go to the home page with this game, and show the mechanism there at its worst equilibrium."""
    searched = mechanism(search.name)
    if is_slider_rule(search.name):
        state.visit().show_rule(RuleSettings.parse(search.name))
    elif search.name == "air-lifted":
        state.set_view(lifted=True)
    elif searched.origin:  # such a mechanism is outside the default view
        state.set_view(show="all")
    message = (
        f"This is the worst game that the search found with seed {search.seed}, shown at its worst "
        f"equilibrium. {headline(search.name, worst)}"
    )
    # Streamlit scrolls up only when the page changes.
    st.session_state.back_to_top = state.visit().page == "home"
    shell.open_in("home", Draft.of(worst.scenario), message, which="worst", benchmark="optimum")
