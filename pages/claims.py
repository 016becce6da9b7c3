"""The paper's claims, each tested live, and a search for bad games."""

from dataclasses import replace

import streamlit as st

from poicore.studies import claims, sweep
from poicore.ui import cache, shell, state, worst_game

BADGES = {"Holds": "green", "Roughly reproduced": "green", "Holds in part": "blue"}

_, view = shell.enter("The paper's claims, tested", controls=False)
st.markdown(
    "Li and Duan's game is a clear model of information as a public good, and in our rerun of "
    "its heatmaps both mechanisms raise average welfare above selfish routing. Some worst-case "
    "claims need narrower conditions than stated. The *price of anarchy* is the least share of "
    "the optimum that any equilibrium of any game keeps."
)
st.caption(
    f"We test {claims.PAPER}; other versions differ. Each verdict but one is computed "
    "now, on a small witness game. One witness can refute a claim, but can only illustrate one "
    "that holds. U(x) is the PoIs that a share x of drivers finds, k is the number of paths, "
    "and UB is the paper's upper bound on the optimum."
)

with st.container(gap=None):
    judged = claims.judge_all(
        lambda name, which: cache.sample(
            sweep.heatmap, name, sweep.DEFAULT_DRAWS, sweep.DEFAULT_SEED, which
        )
    )
for at, (claim, verdict) in enumerate(judged):
    if at % 2 == 0:
        columns = st.columns(2, border=True)
    with columns[at % 2]:
        st.markdown(
            f":{BADGES.get(verdict.status, 'orange')}-badge[{verdict.status}]  "
            f"\n**{claim.statement}**"
        )
        st.markdown(verdict.reason)
        if claim.repair:
            st.markdown(f"*{'Note' if verdict.status == 'Holds' else 'Repair'}:* {claim.repair}")
        st.caption(f"{claim.source}.")
        with st.container(horizontal=True):
            for witness in claim.witnesses:
                if st.button(
                    f"Open the witness: {witness.label}", key=f"witness:{at}:{witness.game}"
                ):
                    state.visit().exhibit = state.Exhibit(
                        claim.statement, verdict.status, verdict.reason, witness
                    )
                    shell.open_in(
                        "home", witness.draft, which=witness.which, benchmark=witness.benchmark
                    )

st.header("Find a worse case", anchor=False)
st.markdown(
    "Search small games for the one in which a mechanism delivers least. A search can only bound "
    "the price of anarchy from above."
)
worst_game.form(replace(view, show="all").names, as_in_paper=True)
