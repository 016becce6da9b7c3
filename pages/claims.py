"""The paper's claims, each tested live, and a search for bad games."""

import streamlit as st

from poicore.mechanisms import MECHANISMS
from poicore.sandbox.draft import MAX_SEED, Draft
from poicore.sandbox.pool import POOL
from poicore.studies import claims, sweep
from poicore.studies.worst_case import find_worse_case
from poicore.ui import cache, shell, state
from poicore.ui.palette import mechanism_label
from poicore.wording import percent

BADGES = {"Holds": "green", "Roughly reproduced": "green", "Holds in part": "blue"}

shell.enter("The paper's claims, tested", controls=False)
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
    "Search games that meet the paper's assumptions (one PoI curve, small and unequal costs) "
    "for the one where a mechanism keeps least welfare. The worst one found opens in the "
    "sandbox, and is a measured upper bound on the price of anarchy."
)
with (
    st.form("search_form", border=False),
    st.container(horizontal=True, vertical_alignment="bottom"),
):
    name = st.selectbox(
        "Mechanism", list(MECHANISMS), 2, mechanism_label, width=280, key="search_mechanism"
    )
    paths = st.number_input("Paths", 2, POOL, 4, width=130, key="search_paths")
    seed = st.number_input("Search seed", 0, MAX_SEED, 0, width=130)
    seconds = st.number_input("Seconds", 1, 10, 3, width=130, key="search_seconds")
    asked = st.form_submit_button("Find a worse case", type="primary", key="search")
if asked:
    worst = find_worse_case(
        name, paths, seed, seconds, progress=st.progress(0, "Searching…").progress
    )
    if worst is None:
        st.error("No game was solved in that time. Allow more seconds, or try another seed.")
    else:
        kept = percent(worst.welfare_share, 1)
        message = (
            f"The worst game found for {mechanism_label(name)} on {paths} paths (seed {seed}, "
            f"{worst.rounds} rounds). Its worst equilibrium keeps {kept} "
            "of the optimum's welfare, so the price of anarchy is at most that."
            + (" Below 0, travel costs exceed what is found." if worst.welfare_share < 0 else "")
        )
        show = "all" if MECHANISMS[name].origin else "main"
        shell.open_in(
            "home", Draft.of(worst.scenario), message, which="worst", benchmark="optimum", show=show
        )
