"""Widgets and messages that several pages share."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import streamlit as st

from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import without_settings
from poicore.studies.comparison import Comparison
from poicore.ui import query_params, state
from poicore.ui.palette import mechanism_label
from poicore.ui.view_switches import EQUILIBRIUM_HELP, EQUILIBRIUM_LABELS


@dataclass
class _WidgetState:
    """What we know of a controlled widget in the browser."""

    value: Any  # what it holds
    version: int = 0  # how many times it has been replaced


def _nearly_equal(one: object, other: object) -> bool:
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

    `widget` is one of Streamlit's, such as `st.slider`, and `options` are passed on to it.

    When another control changes the value, the widget is replaced and not updated. A browser that
    is a run behind still sends the old value, which would otherwise look like the user's edit.
    """
    widget_states = st.session_state.setdefault("controlled_widgets", {})
    widget_state = widget_states.setdefault(key, _WidgetState(value))
    if not _nearly_equal(widget_state.value, value):
        widget_state.value = value
        widget_state.version += 1
    version = widget_state.version
    versioned_key = f"{key}#{version}" if version else key

    def on_change() -> None:
        new_value = st.session_state[versioned_key]
        if widget_state.version == version:  # it has not been replaced since
            widget_state.value = new_value
        change(new_value)

    # Streamlit's widgets take their first value in three ways.
    if widget in (st.selectbox, st.radio):
        options["index"] = None if value is None else options["options"].index(value)
    elif widget == st.segmented_control:
        options["default"] = widget_state.value
    else:
        options["value"] = widget_state.value
    widget(label, key=versioned_key, on_change=on_change, **options)


def _current_option(key: str, options: dict[str, str]) -> str:
    """The option kept under this session key. If that is none of these, it becomes the first."""
    if st.session_state.get(key) not in options:
        st.session_state[key] = next(iter(options))
    return str(st.session_state[key])


def _draw_button_row(
    label: str,
    key: str,
    options: dict[str, str],
    value: str,
    change: Callable[[str], object],
    **more: Any,
) -> None:
    """Draw a row of buttons with `value` chosen, and hand a newly chosen option to `change`."""
    controlled_widget(
        st.segmented_control,
        label,
        key=f"{key}:buttons",
        required=True,
        value=value,
        change=change,
        options=list(options),
        format_func=lambda option: options[option],
        **more,
    )


def choice(label: str, key: str, options: dict[str, str], **more: Any) -> Any:
    """Draw a row of buttons, one of which is always on, and return that one's option.

    `options` maps each to its label, and `more` goes to Streamlit's widget. The choice starts on
    the first, and is kept under the session key `key`, so it outlives the page.
    """

    def remember(option: str) -> None:
        st.session_state[key] = option

    value = _current_option(key, options)
    _draw_button_row(label, key, options, value, change=remember, **more)
    return value


def mechanism_choice(key: str, names: Sequence[str]) -> str:
    """Draw a choice among the named mechanisms, and return the chosen one's name.

    The visitor's own rule stays chosen while its sliders move, although that changes its name.
    """
    names_by_option = {without_settings(name): name for name in names}
    labels = {option: mechanism_label(name) for option, name in names_by_option.items()}
    chosen_option = choice("Mechanism", key, labels, wrap=True)
    return names_by_option[chosen_option]


def equilibrium_choice() -> None:
    """Draw the view's choice of equilibrium: the typical one, the worst or the best."""
    _draw_button_row(
        "Equilibrium",
        key="which",
        options=EQUILIBRIUM_LABELS,
        value=state.visit().view.which,
        change=lambda which: state.set_view(which=which),
        help=EQUILIBRIUM_HELP,
    )


def not_solved_sentence(name: str, reason: str) -> str:
    """The sentence that says that the named mechanism was not solved, and why."""
    return f"{mechanism(name).label} was not solved, so no flow is shown: {reason}."


def show_failures(comparison: Comparison) -> None:
    """Draw an error for each mechanism of the comparison that was not solved."""
    for name, reason in comparison.failures.items():
        st.error(not_solved_sentence(name, reason))


@contextmanager
def open_tab(labels: dict[str, str]) -> Iterator[str]:
    """Draw tabs, given their labels by name, and enter the open one.

    Yields its name, which the address keeps as `tab`.
    """
    name_key = query_params.session_key("tab")  # holds the open tab's name
    widget_key = f"{name_key}:tabs"  # holds its label
    open_name = _current_option(name_key, labels)

    def remember() -> None:
        names_by_label = {label: name for name, label in labels.items()}
        st.session_state[name_key] = names_by_label[st.session_state[widget_key]]

    tabs = st.tabs(
        list(labels.values()), key=widget_key, default=labels[open_name], on_change=remember
    )
    with tabs[list(labels).index(open_name)]:
        yield open_name
