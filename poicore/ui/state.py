"""One visitor's scenario and view. Widgets only show them and propose edits to them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, get_args
from urllib.parse import urlencode

import streamlit as st

from poicore.errors import InputError, quoted
from poicore.geo.city import City
from poicore.mechanisms import DEFAULT_VIEW, MECHANISMS
from poicore.sandbox import link
from poicore.sandbox.draft import Draft
from poicore.solver import Which
from poicore.studies.comparison import Benchmark

# Servers refuse very long addresses, which would break a reload.
MAX_QUERY = 30_000
_VIEW_CHOICES = {
    "benchmark": get_args(Benchmark),
    "which": get_args(Which),
    "show": ("main", "all"),
}


@dataclass(frozen=True)
class View:
    """How results are shown. The fields are also parameters of the link."""

    benchmark: Benchmark = "optimum"
    which: Which = "typical"
    show: str = "main"

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(MECHANISMS) if self.show == "all" else DEFAULT_VIEW


def start() -> bool:
    """Open the link that the visitor came by. True on the first run of a visit."""
    if "draft" in st.session_state:
        return False
    parameters = st.query_params.to_dict()
    st.session_state.draft, ignored = link.from_link(parameters)
    st.session_state.view = View()
    for key, value in parameters.items():
        if value in _VIEW_CHOICES.get(key, ()):
            set_view(**{key: value})
        elif key not in link.PARAMETERS:
            ignored.append(f"{quoted(key)}: {quoted(value)} is not a known setting")
    if ignored:
        tell(
            "Part of this link was ignored, and defaults stand in for it. "
            f"{'; '.join(ignored[:8])}."
        )
    return True


def draft() -> Draft:
    current: Draft = st.session_state.draft
    return current


def view() -> View:
    current: View = st.session_state.view
    return current


def set_draft(new: Draft) -> None:
    st.session_state.draft = new


def set_view(**changes: Any) -> None:
    st.session_state.view = replace(view(), **changes)


def set_own_city(city: City) -> None:
    st.session_state.own_city = city


def own_city() -> City | None:
    """The visitor's uploaded city, as long as the scenario is played on its routes."""
    city: City | None = st.session_state.get("own_city")
    played = city and city.routes[0].name == draft().scenario.paths[0].name and not draft().preset
    return city if played else None


def edit(change: Callable[..., Draft], *arguments: object) -> Callable[..., None]:
    """A widget callback that applies a Draft method. A refused edit leaves the scenario alone."""

    def apply(*values: object) -> None:
        try:
            set_draft(change(draft(), *arguments, *values))
        except InputError as error:
            tell(f"That change was not made: {error}.")

    return apply


def tell(message: str, problem: bool = True) -> None:
    """Show plain text at the top of the page, until the next interaction."""
    st.session_state.setdefault("messages", []).append((message, problem))


def query() -> dict[str, str] | None:
    """The link's parameters; None if the scenario is too large for an address."""
    changed = {k: v for k, v in vars(view()).items() if v != getattr(View(), k)}
    parameters = changed | link.to_link(draft())
    return parameters if len(urlencode(parameters)) <= MAX_QUERY else None


@dataclass
class _Shown:
    value: Any  # what the browser's widget holds
    edition: int = 0


def _same(one: object, other: object) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-5)
    return one == other


def show_value(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: Any,
    change: Callable[[Any], object],
    **options: Any,
) -> None:
    """Draw a widget that displays `value` and hands the user's new one to `change`.

    When another control changes the value, the widget is replaced and not updated. A browser that
    is a run behind still sends the old value, which would otherwise look like the user's edit.
    """
    shown = st.session_state.setdefault("shown", {}).setdefault(key, _Shown(value))
    if not _same(shown.value, value):
        shown.value, shown.edition = value, shown.edition + 1
    edition = shown.edition
    name = f"{key}#{edition}" if edition else key

    def changed() -> None:
        if shown.edition == edition:
            shown.value = st.session_state[name]
        change(st.session_state[name])

    if widget in (st.selectbox, st.radio):
        options["index"] = None if value is None else options["options"].index(value)
    else:
        options["default" if widget == st.segmented_control else "value"] = shown.value
    widget(label, key=name, on_change=changed, **options)
