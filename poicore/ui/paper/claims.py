"""A card for each of the paper's claims, and a search for bad games."""

from dataclasses import replace

import streamlit as st

from poicore.studies.paper import claims, experiments
from poicore.studies.paper.claim_checks import ClaimVerdict
from poicore.studies.paper.claims import Claim
from poicore.ui import result_cache, shell, state, worst_game

BADGES = {"Holds": "green", "Roughly reproduced": "green", "Holds in part": "blue"}


def draw(view: state.View) -> None:
    st.markdown(
        "The game is a clear model of information as a public good. In our rerun of its heatmaps "
        "both mechanisms raise average welfare above No-Mech, though AIR delivers little of it. "
        "Some worst-case claims need narrower conditions than stated. The *price of anarchy* is "
        "the least share of the optimum that any equilibrium of any game keeps."
    )
    st.caption(
        f"We test {claims.PAPER}; other versions differ. Each verdict but one is computed "
        "now, on a small witness game. One witness can refute a claim, but can only illustrate one "
        "that holds. U(x) is the PoIs that a share x of drivers finds, k is the number of paths, "
        "and UB is the paper's upper bound on the optimum."
    )
    with st.container(gap=None):
        judged = claims.judge_all(_sample)
    for at, (claim, verdict) in enumerate(judged):
        if at % 2 == 0:
            columns = st.columns(2, border=True)
        with columns[at % 2]:
            _card(claim, verdict, at)

    st.header("Find a worse case", anchor=False)
    st.markdown(
        "Search small games for the one in which a mechanism delivers least. A search can only "
        "bound the price of anarchy from above."
    )
    worst_game.form(replace(view, show="all").names, as_in_paper=True)


def _sample(experiment: experiments.Experiment, name: str) -> experiments.Sample:
    """The very sample that the other tabs open on."""
    return result_cache.run_experiment(
        experiment, name, experiments.PAGE_DRAWS, experiments.DEFAULT_SEED, "typical"
    )


def _card(claim: Claim, verdict: ClaimVerdict, at: int) -> None:
    colour = BADGES.get(verdict.status, "orange")
    st.markdown(f":{colour}-badge[{verdict.status}]  \n**{claim.statement}**")
    st.markdown(verdict.reason)
    if claim.repair:
        agrees = BADGES.get(verdict.status) == "green" or not claim.witnesses
        st.markdown(f"*{'Note' if agrees else 'Repair'}:* {claim.repair}")
    st.caption(f"{claim.source}.")
    with st.container(horizontal=True):
        for witness in claim.witnesses:
            if st.button(f"Open the witness: {witness.label}", key=f"witness:{at}:{witness.game}"):
                exhibit = state.OpenClaim(claim.statement, verdict.status, verdict.reason, witness)
                state.visit().open_claim = exhibit
                view = {"which": witness.which, "benchmark": witness.benchmark}
                shell.open_in("home", witness.draft, **view)
