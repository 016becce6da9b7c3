"""The Claims tab: a card for each of the paper's claims, and a search for bad games."""

from dataclasses import replace

import streamlit as st

from poicore.studies.paper import claims
from poicore.studies.paper.claim_checks.verdict import ClaimStatus, ClaimVerdict
from poicore.studies.paper.claims import Claim, Witness
from poicore.studies.paper.experiments import DEFAULT_SEED, PAGE_DRAWS, Experiment, Sample
from poicore.ui import result_cache, shell, state, worst_game
from poicore.ui.view import View

_CARDS_PER_ROW = 2
_BADGE_COLOURS: dict[ClaimStatus, str] = {
    "Holds": "green",
    "Roughly reproduced": "green",
    "Holds in part": "blue",
    "Does not hold": "orange",
    "Not reproduced": "orange",
}


def draw(view: View) -> None:
    """Draw the tab: check every claim and show its card, then offer the search."""
    st.markdown(
        "The game is a clear model of information as a public good. In our rerun of its heatmaps "
        "both mechanisms raise average welfare above No-Mech, though AIR delivers little of it. "
        "Some worst-case claims need narrower conditions than stated. The *price of anarchy* is "
        "the least share of the optimum that any equilibrium of any game keeps."
    )
    st.caption(
        f"We test {claims.PAPER_VERSION}; other versions differ. Each verdict but one is computed "
        "now, on a small witness game. One witness can refute a claim, but can only illustrate one "
        "that holds. U(x) is the PoIs that a share x of drivers finds, k is the number of paths, "
        "and UB is the paper's upper bound on the optimum."
    )
    with st.container(gap=None):  # for the experiments' progress bars
        judged = claims.check_all(_default_sample)
    for card_index, (claim, verdict) in enumerate(judged):
        column_index = card_index % _CARDS_PER_ROW
        if column_index == 0:
            columns = st.columns(_CARDS_PER_ROW, border=True)
        with columns[column_index]:
            _draw_card(claim, verdict, card_index)

    st.header("Find a worse case", anchor=False)
    st.markdown(
        "Search small games for the one in which a mechanism delivers least. A search can only "
        "bound the price of anarchy from above."
    )
    all_mechanisms = replace(view, show="all").names
    worst_game.draw_search_form(all_mechanisms, as_in_paper=True)


def _default_sample(experiment: Experiment, name: str) -> Sample:
    """Run an experiment with the settings that the other tabs open on, so that all tabs agree."""
    return result_cache.run_experiment(experiment, name, PAGE_DRAWS, DEFAULT_SEED, "typical")


def _draw_card(claim: Claim, verdict: ClaimVerdict, card_index: int) -> None:
    """Draw a claim with its verdict, and a button for each of its witnesses."""
    colour = _BADGE_COLOURS[verdict.status]
    st.markdown(f":{colour}-badge[{verdict.status}]  \n**{claim.statement}**")
    st.markdown(verdict.reason)
    if claim.repair:
        upheld = verdict.status in ("Holds", "Roughly reproduced")
        heading = "Repair" if claim.witnesses and not upheld else "Note"
        st.markdown(f"*{heading}:* {claim.repair}")
    st.caption(f"{claim.source}.")
    with st.container(horizontal=True):
        for witness in claim.witnesses:
            key = f"witness:{card_index}:{witness.preset_name}"
            if st.button(f"Open the witness: {witness.label}", key=key):
                _open_witness(claim, verdict, witness)


def _open_witness(claim: Claim, verdict: ClaimVerdict, witness: Witness) -> None:
    """Go to the home page, with the witness as its scenario and the claim shown above it."""
    open_claim = state.OpenClaim(claim.statement, verdict.status, verdict.reason, witness)
    state.visit().open_claim = open_claim
    shell.open_in("home", witness.draft, which=witness.which, benchmark=witness.benchmark)
