"""Read and write the address bar: the scenario, the view, and the page's own parameters."""

from collections.abc import Collection, Mapping
from typing import get_args

import streamlit as st

from poicore.errors import InputError, quoted
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.sandbox import link
from poicore.sandbox.presets import DEFAULT_PRESET, preset
from poicore.solver import Which
from poicore.studies.comparison import Benchmark
from poicore.ui import state
from poicore.ui.view import View

MAX_QUERY_LENGTH = 30_000  # characters; servers refuse very long addresses, which breaks a reload
_MAX_REPORTED_PARTS = 8
# For each field of the view, its values by the text that stands for them in a link.
_VIEW_CHOICES: dict[str, dict[str, object]] = {
    "benchmark": {name: name for name in get_args(Benchmark)},
    "which": {name: name for name in get_args(Which)},
    "show": {"main": "main", "all": "all"},
    "lifted": {"0": False, "1": True},
}

# A page's own parameters. Each maps to its allowed values, the default first; or to None, if any
# text is allowed.
PageParameters = Mapping[str, Collection[str] | None]


def begin_visit() -> None:
    """On a session's first run, make its Visit from the link that the visitor came by."""
    if "visit" in st.session_state:
        return
    parameters = st.query_params.to_dict()
    draft, ignored = link.from_link(parameters)
    visit = state.Visit(draft)
    st.session_state.visit = visit
    for name in sorted(_VIEW_CHOICES.keys() & parameters.keys()):
        value = parameters[name]
        if value in _VIEW_CHOICES[name]:
            state.set_view(**{name: _VIEW_CHOICES[name][value]})
        else:
            ignored.append(_unknown_setting(name, value))
    if "rule" in parameters:
        try:
            visit.show_rule(RuleSettings.parse(parameters["rule"]))
        except InputError as error:
            ignored.append(f"rule: {error}")
    visit.share_dialog_open = "share" in parameters
    _report_ignored(ignored)


def session_key(name: str) -> str:
    """The key under which the session state keeps one of the present page's own parameters."""
    return f"{state.visit().page}.{name}"


def read_page_parameters(page_parameters: PageParameters) -> None:
    """Copy the page's own parameters from the address to the session state.

    Call it only on arrival at a page: after that, the address lags behind the session state.
    """
    for name, allowed in page_parameters.items():
        value = st.query_params.get(name)
        if value is None:
            continue
        if allowed is None or value in allowed:
            st.session_state[session_key(name)] = value
        else:
            _report_ignored([_unknown_setting(name, value)])


def update_address(page_parameters: PageParameters, shows_scenario: bool) -> bool:
    """Write the visit's state into the address. Returns False if the scenario did not fit."""
    visit = state.visit()
    query = _page_query(page_parameters)
    scenario_fits = True
    # A page that does not show the scenario still carries an edited one through a reload.
    if shows_scenario or visit.draft != preset(DEFAULT_PRESET) or visit.view != View():
        scenario_parameters = scenario_query()
        if scenario_parameters is None:
            scenario_fits = False
        else:
            query |= scenario_parameters
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)
    return scenario_fits


def scenario_query() -> dict[str, str] | None:
    """The parameters for the scenario and the view; None if they are too long for an address."""
    visit = state.visit()
    default_view = vars(View())
    changed_view = {}
    for name, value in vars(visit.view).items():
        if value != default_view[name]:
            changed_view[name] = "1" if value is True else value
    parameters = changed_view | link.to_link(visit.draft)
    length = sum(len(value) for value in parameters.values())
    return parameters if length <= MAX_QUERY_LENGTH else None


def _page_query(page_parameters: PageParameters) -> dict[str, str]:
    """Those of the page's own parameters that have an allowed value, other than the default."""
    query = {}
    for name, allowed in page_parameters.items():
        value = st.session_state.get(session_key(name))
        if not value:
            continue
        if allowed is None or (value in allowed and value != _default_of(allowed)):
            query[name] = str(value)
    return query


def _default_of(allowed: Collection[str]) -> str:
    return next(iter(allowed))


def _unknown_setting(name: str, value: str) -> str:
    return f"{quoted(name)}: {quoted(value)} is not a known setting"


def _report_ignored(ignored: list[str]) -> None:
    """Warn of the parts of a link that were ignored, if there are any."""
    if ignored:
        details = "; ".join(ignored[:_MAX_REPORTED_PARTS])
        state.show_message(
            f"Part of this link was ignored, and defaults stand in for it. {details}."
        )
