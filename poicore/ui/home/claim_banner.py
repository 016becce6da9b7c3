"""The banner on the home page while it shows a witness: a game that tests a claim of the paper."""

import streamlit as st

from poicore.mechanisms import mechanism
from poicore.studies.comparison import Comparison, with_given_flow
from poicore.ui import state
from poicore.ui.home.details import PROMISE_HEADINGS, answer_promise
from poicore.ui.state import OpenClaim, Visit


def close_if_outdated(visit: Visit) -> None:
    """Close the open claim if the scenario, equilibrium or benchmark is no longer its witness's."""
    if not visit.open_claim:
        return
    witness = visit.open_claim.witness
    shows_witness = (
        witness.draft.scenario == visit.draft.scenario
        and witness.which == visit.view.which
        and witness.benchmark == visit.view.benchmark
    )
    if not shows_witness:
        visit.open_claim = None


def with_witness_flow(claim: OpenClaim, comparison: Comparison) -> Comparison:
    """Return the comparison at the witness's own equilibrium, or as it is if that names none."""
    witness = claim.witness
    if witness.flow:
        return with_given_flow(comparison, witness.highlighted, witness.flow)
    return comparison


def draw(claim: OpenClaim, comparison: Comparison) -> None:
    """Draw the banner, which states the claim and its status, and says where to look."""
    hint = _where_to_look(claim, comparison)
    with st.container(border=True, horizontal=True, wrap=False):
        st.markdown(
            f"**Claim: {claim.statement}.** {claim.status}. {claim.reason}  \n"
            f"**Look here:** {hint}",
            width="stretch",
        )
        st.button("Close", on_click=_close, key="close")


def _where_to_look(claim: OpenClaim, comparison: Comparison) -> str:
    """Return the witness's hint in Markdown, with the number of any promise that it is about."""
    witness = claim.witness
    hint = witness.hint
    if witness.flow:
        label = mechanism(witness.highlighted).label
        hint += f" {label} is shown at this equilibrium, not its typical one."
    if witness.promise:
        answer = answer_promise(comparison, witness.highlighted, witness.promise)
        hint += f" :orange-background[{PROMISE_HEADINGS[witness.promise]} **{answer}**]"
    return hint


def _close() -> None:
    state.visit().open_claim = None
