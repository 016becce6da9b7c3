"""Pieces that several pages share."""

import html
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, get_args

import streamlit as st

from poicore.files.csv_export import Rows, to_csv
from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import without_settings
from poicore.solver import Which
from poicore.studies.comparison import Comparison
from poicore.ui import query_params, state
from poicore.ui.palette import mechanism_label

EQUILIBRIA = {which: which.capitalize() for which in get_args(Which)}


@dataclass
class _Shown:
    value: Any  # what the browser's widget holds
    edition: int = 0


def _same(one: object, other: object) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-5)
    return one == other


def controlled_widget(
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


def csv_button(rows: Callable[[], Rows], name: str) -> None:
    st.download_button(
        "CSV",
        lambda: to_csv(rows()).encode("utf-8-sig"),
        f"{name}.csv",
        "text/csv",
        key=f"csv:{name}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def table_html(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A small table of plain text under an HTML header. Markdown's takes far longer to draw."""
    lines = [
        "".join(f"<th>{cell}</th>" for cell in header),
        *("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in rows),
    ]
    return f'<table class="numbers" tabindex="0"><tr>{"</tr><tr>".join(lines)}</tr></table>'


def show_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    st.html(table_html(header, rows))


def chosen(key: str, options: dict[str, str]) -> str:
    """The value of a `choice`, which may be read before it is drawn."""
    if st.session_state.get(key) not in options:
        st.session_state[key] = next(iter(options))
    return str(st.session_state[key])


def _buttons(
    label: str,
    key: str,
    options: dict[str, str],
    value: str,
    change: Callable[[str], object],
    **more: Any,
) -> None:
    controlled_widget(
        st.segmented_control,
        label,
        f"{key}:buttons",
        value,
        change,
        options=list(options),
        format_func=options.__getitem__,
        required=True,
        **more,
    )


def choice(label: str, key: str, options: dict[str, str], **more: Any) -> Any:
    """A row of buttons, one of which is always on. It starts on the first and outlives the page."""
    value = chosen(key, options)
    _buttons(label, key, options, value, lambda new: st.session_state.update({key: new}), **more)
    return value


def mechanism_choice(key: str, names: Sequence[str]) -> str:
    """The name of one of these. The visitor's own rule stays chosen while its sliders move."""
    by_option = {without_settings(name): name for name in names}
    labels = {option: mechanism_label(name) for option, name in by_option.items()}
    return by_option[choice("Mechanism", key, labels, wrap=True)]


def _view_choice(label: str, field: str, options: dict[str, str], explanation: str) -> None:
    value = getattr(state.visit().view, field)
    _buttons(
        label, field, options, value, lambda new: state.set_view(**{field: new}), help=explanation
    )


def benchmark_choice() -> None:
    _view_choice(
        "Compare with",
        "benchmark",
        {"optimum": "The optimum", "ub": "Upper bound (UB)"},
        "The optimum is the most welfare that any flow can give. UB is the paper's simple "
        "estimate of it from above.",
    )


def equilibrium_choice() -> None:
    _view_choice(
        "Equilibrium",
        "which",
        EQUILIBRIA,
        "At an equilibrium no driver gains by switching path. There can be many: these are a "
        "middling one, and those that deliver least and most.",
    )


def not_solved(name: str, reason: str) -> str:
    return f"{mechanism(name).label} was not solved, so no flow is shown: {reason}."


def show_failures(comparison: Comparison) -> None:
    for failure in comparison.failures.items():
        st.error(not_solved(*failure))


@contextmanager
def open_tab(labels: dict[str, str]) -> Iterator[str]:
    """Draw tabs, and enter the open one. Yields its name, which the address keeps as `tab`."""
    slot = query_params.session_key("tab")
    key, current = f"{slot}:tabs", chosen(slot, labels)

    def remember() -> None:
        names = {label: name for name, label in labels.items()}
        st.session_state[slot] = names[st.session_state[key]]

    tabs = st.tabs(list(labels.values()), key=key, default=labels[current], on_change=remember)
    with tabs[list(labels).index(current)]:
        yield current
