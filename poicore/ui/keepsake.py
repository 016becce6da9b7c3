"""A secret that lives in the visitor's browser, and so in no address and on no projector."""

import streamlit as st

from poicore.ui import browser


def recall(name: str, store: str | None = None, invent: bool = False) -> str | None:
    """What the browser keeps under this name; None until it has answered."""
    key = f"keepsake-{name}"
    kept = (st.session_state.get(key) or {}).get("kept") or {}
    data = {"name": name, "store": store, "invent": invent, "known": kept.get("text")}
    kept = browser.mount("keepsake", data, key, "kept").get("kept") or {}
    if kept.get("fleeting"):
        st.warning("This browser blocks storage, so a reload will lose your place.")
    text = kept.get("text")
    return text[:2000] if isinstance(text, str) else None
