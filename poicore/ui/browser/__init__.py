"""The scripts and style sheets that run in the visitor's browser."""

from collections.abc import Callable, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import orjson
import streamlit as st


@cache
def asset(name: str) -> str:
    """The text of the file with this name in this folder."""
    return files(__name__).joinpath(name).read_text(encoding="utf-8")


@cache
def _style_sheet(*names: str) -> str | None:
    """The style sheets with these names as one; None if there are no such files."""
    sheets = [f"{name}.css" for name in names]
    texts = [asset(sheet) for sheet in sheets if files(__name__).joinpath(sheet).is_file()]
    return "\n".join(texts) or None


@cache
def _script(*names: str) -> str:
    """The scripts with these names as one. It is sent on every run, so its comment lines go."""
    lines = "\n".join(asset(f"{name}.js") for name in names).splitlines()
    return "\n".join(line.strip() for line in lines if not line.lstrip().startswith("//"))


def to_json(data: dict[str, Any]) -> bytes:
    """The data as JSON for a script. Python's own encoder would take a tenth of a drag's time."""
    options = orjson.OPT_NON_STR_KEYS | orjson.OPT_SERIALIZE_NUMPY
    return orjson.dumps(data, default=list, option=options)  # `list` is for named tuples


def mount(
    name: str,
    data: dict[str, Any] | bytes,
    key: str,
    *values: str,
    uses: Sequence[str] = (),
    on_change: Callable[[], None] | None = None,
) -> Any:
    """Draw the component made of NAME.js and any NAME.css. Its script is given `data`.

    It may send back the named `values`, which are returned, and kept in the session state under
    `key`. `on_change` is called when one comes back, before the page runs. A component is one
    module, so the scripts that it `uses` are put before its own, and so are their style sheets.
    """
    script = _script(*uses, name)
    style_sheet = _style_sheet(*uses, name)
    # Registering belongs to a server and not to this module, so it is done on every run.
    component = st.components.v2.component(
        f"poicore_{name}", js=script, css=style_sheet, isolate_styles=False
    )
    # Streamlit passes on only the values that have a listener.
    listener = on_change or _do_nothing
    listeners: dict[str, Any] = {f"on_{value}_change": listener for value in values}
    return component(data=data, key=key, **listeners)


def _do_nothing() -> None:
    pass


def scroll_to_top() -> None:
    """Scroll the page to its top: once, and not again on later runs that also call this."""
    script = "<script>document.querySelector('[data-testid=stMain]').scrollTo(0, 0)</script>"
    st.html(script, unsafe_allow_javascript=True)
