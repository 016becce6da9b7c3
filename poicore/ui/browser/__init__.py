"""The scripts and style sheets that run in the visitor's browser."""

from collections.abc import Callable, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import streamlit as st


@cache
def asset(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")


@cache
def _style(name: str) -> str | None:
    sheet = f"{name}.css"
    return asset(sheet) if files(__name__).joinpath(sheet).is_file() else None


def mount(
    name: str,
    data: dict[str, Any],
    key: str,
    *values: str,
    uses: Sequence[str] = (),
    on_change: Callable[[], None] | None = None,
) -> Any:
    """Draw the component made of NAME.js and any NAME.css. It may send back the named values.

    A component is one module, so the scripts that it `uses` are put before its own.
    `on_change` is called when a value comes back, before the page runs.
    """
    script = "\n".join(asset(f"{part}.js") for part in (*uses, name))
    # Registering belongs to a server and not to this module, so it is done on every run.
    component = st.components.v2.component(
        f"poicore_{name}", js=script, css=_style(name), isolate_styles=False
    )
    listeners: dict[str, Any] = {f"on_{value}_change": on_change or _ignore for value in values}
    return component(data=data, key=key, **listeners)


def _ignore() -> None:
    """Streamlit only passes on values that have a listener."""


def scroll_to_top() -> None:
    """Once, when this first appears on the page."""
    script = "<script>document.querySelector('[data-testid=stMain]').scrollTo(0, 0)</script>"
    st.html(script, unsafe_allow_javascript=True)
