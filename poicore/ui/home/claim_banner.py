"""The sandbox as a witness to one of the paper's claims."""

import streamlit as st

from poicore.formatting import number
from poicore.mechanisms import mechanism
from poicore.studies.comparison import Comparison, at_flow
from poicore.ui import state
from poicore.ui.home.content import PROMISES
from poicore.ui.state import OpenClaim, Visit


def still_open(visit: Visit) -> OpenClaim | None:
    """The exhibit ends as soon as the page shows anything else than its card describes."""
    witness = visit.open_claim and visit.open_claim.witness
    if witness and (witness.draft.scenario, witness.which, witness.benchmark) != (
        visit.draft.scenario,
        visit.view.which,
        visit.view.benchmark,
    ):
        visit.open_claim = None
    return visit.open_claim


def introduce(exhibit: OpenClaim, comparison: Comparison) -> Comparison:
    """Name the claim and say where to look. Returns the comparison at the card's own flow."""
    witness, look = exhibit.witness, exhibit.witness.look
    if witness.flow:
        comparison = at_flow(comparison, witness.bar, witness.flow)
        look += (
            f" {mechanism(witness.bar).label} is shown at this equilibrium, not its typical one."
        )
    if witness.promise:
        kept, value = comparison.properties(witness.bar)[witness.promise]
        look += f" :orange-background[{PROMISES[witness.promise]} **{'✓' if kept else '✗'} "
        look += f"{number(value)}**]"
    with st.container(border=True, horizontal=True, wrap=False):
        st.markdown(
            f"**Claim: {exhibit.statement}.** {exhibit.status}. {exhibit.reason}  \n"
            f"**Look here:** {look}",
            width="stretch",
        )
        st.button("Close", on_click=setattr, args=(state.visit(), "open_claim", None), key="close")
    return comparison
