"""Warn of an address that others may be unable to open, and let the visitor correct it."""

import streamlit as st

from poicore.errors import InputError
from poicore.formatting import as_sentence
from poicore.ui import browser_storage, escape, public_url, state


def draw(page: str) -> None:
    """Draw any warning about the address that this page gives out, and a way to change it."""
    root = public_url.app_root(page)
    if warning := public_url.warning_about(root):
        st.caption(warning)
    with st.popover("Change the address", type="tertiary"), st.form("address", border=False):
        st.text_input(
            "Address of this app",
            value=state.visit().typed_url,
            placeholder=root,
            key="typed_address",
            autocomplete="off",
        )
        st.caption(
            "Type the address that phones should open, or leave it empty to let the app guess."
        )
        st.form_submit_button("Use it", on_click=_save_typed_address, args=(root,))
        if refusal := st.session_state.pop("address_refusal", None):
            st.warning(escape.markdown(refusal))


def _save_typed_address(guess: str) -> None:
    """Have the browser keep the typed address, or keep the reason why it was refused."""
    typed = st.session_state.typed_address.strip()
    try:
        root = public_url.parse_typed_root(typed, guess) if typed else ""
        browser_storage.save(address=root)
    except InputError as error:
        st.session_state.address_refusal = as_sentence(error)
