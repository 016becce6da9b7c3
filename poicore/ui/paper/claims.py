"""The page's first tab: an overview, a row for each of the paper's claims, and a search."""

from dataclasses import replace

import streamlit as st

from poicore.studies.comparison import with_given_flow
from poicore.studies.paper import claims
from poicore.studies.paper.claim_checks.verdict import ClaimStatus, ClaimVerdict
from poicore.studies.paper.claims import Claim, Witness
from poicore.studies.paper.experiments import DEFAULT_SEED, PAGE_DRAWS, Experiment, Sample
from poicore.ui import result_cache, shell, state, worst_game
from poicore.ui.paper import overview, tabs
from poicore.ui.pictures.outcomes import outcomes_html, scoreboard_html
from poicore.ui.view import View

_BADGES: dict[ClaimStatus, tuple[str, str]] = {  # each one's colour and mark
    "Holds": ("green", "✓"),
    "Exceeded": ("green", "✓"),
    "Roughly reproduced": ("green", "✓"),
    "Holds in part": ("blue", "≈"),
    "Depends on preferences": ("blue", "≈"),
    "Does not hold": ("orange", "✗"),
    "Not reproduced": ("orange", "✗"),
}
_ROW_WIDTH = 992  # pixels, as wide as the overview's table


def draw(view: View) -> None:
    """Draw the tab."""
    overview.draw(_default_sample)

    st.header("Each claim, checked", anchor=False)
    st.markdown(
        "A claim *holds* if it is true. Open a row to see our reasons. Drivers settle at an "
        "*equilibrium*, where nobody gains by switching path. A game can have several, and a "
        "guarantee must hold in the worst of them. So one example can disprove a claim, but it "
        "cannot prove one.",
        width=_ROW_WIDTH,
    )
    for topic, claims_on_topic in claims.CLAIMS_BY_TOPIC.items():
        with st.container(gap="xsmall", width=_ROW_WIDTH, key=f"claims-{topic}"):
            st.markdown(f"**{topic}**")
            for claim in claims_on_topic:
                _draw_row(claim, claim.check(_default_sample))
    st.caption(f"The paper has several versions, which differ. We test {claims.PAPER_VERSION}.")

    st.header("Look for a worse game", anchor=False)
    st.markdown("Choose a mechanism, and search small games for the one in which it does worst.")
    all_mechanisms = replace(view, show="all").names
    worst_game.draw_search_form(all_mechanisms, as_in_paper=True)


def _default_sample(experiment: Experiment, name: str) -> Sample:
    """Run an experiment with the settings that the other tabs open on, so that all tabs agree."""
    return result_cache.run_experiment(experiment, name, PAGE_DRAWS, DEFAULT_SEED, "typical")


def _draw_row(claim: Claim, verdict: ClaimVerdict) -> None:
    """Draw a claim and its verdict as a row that opens on the reason and the examples."""
    colour, mark = _BADGES[verdict.status]
    with st.expander(f":{colour}-badge[{mark} {verdict.status}] Claim: {claim.statement}"):
        st.markdown(verdict.reason)
        if claim.repair:
            st.markdown(f"**A repair.** {claim.repair}")
        if claim.note:
            st.markdown(claim.note)
        if claim.experiment_tab:
            st.button(
                "Run the experiment",
                key=f"experiment:{claims.CLAIMS.index(claim)}",
                on_click=tabs.switch_to,
                args=(claim.experiment_tab,),
            )
        for witness in claim.witnesses:
            _draw_example(claim, verdict, witness)
        st.caption(f"In the paper, this is {claim.source}.")


def _draw_example(claim: Claim, verdict: ClaimVerdict, witness: Witness) -> None:
    """Draw an example's roads and scoreboard, and the button that opens it in the sandbox."""
    names = [] if witness.highlighted == "optimum" else [witness.highlighted]
    if witness.lifted:
        names.append("air-lifted")
    comparison = result_cache.solve_scenario(witness.draft.scenario, tuple(names), witness.which)
    if witness.flow:
        comparison = with_given_flow(comparison, witness.highlighted, witness.flow)

    at_worst = ", at its worst equilibrium" if witness.which == "worst" else ""
    st.markdown(f"**Example: {witness.label}**{at_worst}")
    roads = outcomes_html(comparison.scenario, comparison.outcomes, comparison.optimum)
    st.html(roads + scoreboard_html(comparison, witness.benchmark))

    key = f"example:{claims.CLAIMS.index(claim)}:{witness.preset_name}"
    if st.button(f"Open “{witness.label}” in the Sandbox", key=key):
        _open_in_sandbox(claim, verdict, witness)


def _open_in_sandbox(claim: Claim, verdict: ClaimVerdict, witness: Witness) -> None:
    """Go to the sandbox, with the example as its scenario and the claim shown above it."""
    open_claim = state.OpenClaim(claim.statement, verdict.status, verdict.reason, witness)
    state.visit().open_claim = open_claim
    if witness.lifted:
        state.set_view(lifted=True)
    shell.open_in("home", witness.draft, which=witness.which, benchmark=witness.benchmark)
