"""The banner on the home page while it shows a witness: a game that tests a claim of the paper."""

import streamlit as st

from poicore.mechanisms import mechanism
from poicore.studies.comparison import Comparison
from poicore.ui import state
from poicore.ui.home.details import PROMISE_HEADINGS, answer_promise
from poicore.ui.state import OpenClaim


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
