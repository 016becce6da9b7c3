"""The scripts and style sheets that run in the visitor's browser."""

from functools import cache
from importlib.resources import files
from typing import Any

import streamlit as st


@cache
def asset(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")


def mount(name: str, data: dict[str, Any], key: str, *values: str) -> Any:
    """Draw the component made of NAME.js and NAME.css, which may send back the named values."""
    # Registering belongs to a server and not to this module, so it is done on every run.
    component = st.components.v2.component(
        f"poicore_{name}", js=asset(f"{name}.js"), css=asset(f"{name}.css"), isolate_styles=False
    )
    listeners: dict[str, Any] = {f"on_{value}_change": _ignore for value in values}
    return component(data=data, key=key, **listeners)


def _ignore() -> None:
    """Streamlit only passes on values that have a listener."""
