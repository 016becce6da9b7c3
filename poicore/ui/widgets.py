"""Pieces that several pages share."""

from collections.abc import Callable, Sequence
from typing import Any, get_args

import streamlit as st

from poicore.files.export import Rows, to_csv
from poicore.mechanisms import mechanism
from poicore.solver import Which
from poicore.studies.comparison import Comparison
from poicore.ui import escape, state
from poicore.ui.palette import mechanism_label

EQUILIBRIA = {which: which.capitalize() for which in get_args(Which)}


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


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """A small table of plain text under an HTML header. Markdown's takes far longer to draw."""
    lines = [
        "".join(f"<th>{cell}</th>" for cell in header),
        *("".join(f"<td>{escape.markup(cell)}</td>" for cell in row) for row in rows),
    ]
    st.html(f'<table class="numbers"><tr>{"</tr><tr>".join(lines)}</tr></table>')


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
    state.show_value(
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
    return str(choice("Mechanism", key, {name: mechanism_label(name) for name in names}, wrap=True))


def _view_choice(label: str, field: str, options: dict[str, str], explanation: str) -> None:
    value = getattr(state.view(), field)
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


def failures(comparison: Comparison) -> None:
    for name, reason in comparison.failures.items():
        st.error(f"{mechanism(name).label} was not solved, so no flow is shown: {reason}.")


def open_tab(panels: dict[str, Callable[[], None]], key: str) -> None:
    """Tabs, of which only the open one is computed."""
    for tab, panel in zip(
        st.tabs(list(panels), key=key, on_change="rerun"), panels.values(), strict=True
    ):
        if tab.open:
            with tab:
                panel()
