"""The address bar. It holds the scenario, the view, and whatever the page calls its own."""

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

MAX_QUERY = 30_000  # servers refuse very long addresses, which would break a reload
_VIEW_CHOICES = {
    "benchmark": get_args(Benchmark),
    "which": get_args(Which),
    "show": ("main", "all"),
}

# A page's parameters, each with its values, the default first; or with None, for any text.
PageParameters = Mapping[str, Collection[str] | None]


def _report(ignored: list[str]) -> None:
    if ignored:
        details = "; ".join(ignored[:8])
        state.show_message(
            f"Part of this link was ignored, and defaults stand in for it. {details}."
        )


def _unknown(key: str, value: str) -> str:
    return f"{quoted(key)}: {quoted(value)} is not a known setting"


def begin_visit() -> None:
    """On the first run of a visit, open the link that the visitor came by."""
    if "visit" in st.session_state:
        return
    parameters = st.query_params.to_dict()
    draft, ignored = link.from_link(parameters)
    st.session_state.visit = state.Visit(draft)
    for key in _VIEW_CHOICES.keys() & parameters.keys():
        if parameters[key] in _VIEW_CHOICES[key]:
            state.set_view(**{key: parameters[key]})
        else:
            ignored.append(_unknown(key, parameters[key]))
    if "rule" in parameters:
        try:
            state.visit().show_rule(RuleSettings.parse(parameters["rule"]))
        except InputError as error:
            ignored.append(f"rule: {error}")
    st.session_state.visit.sharing = "share" in parameters
    _report(ignored)


def session_key(name: str) -> str:
    """Where the session keeps one of this page's own parameters."""
    return f"{state.visit().page}.{name}"


def arrive(own: PageParameters) -> None:
    """Take the page's own parameters from the address. Only on arrival: later it lags behind."""
    for name, values in own.items():
        if (value := st.query_params.get(name)) is None:
            continue
        if values is None or value in values:
            st.session_state[session_key(name)] = value
        else:
            _report([_unknown(name, value)])


def scenario_query() -> dict[str, str] | None:
    """The parameters for the scenario and the view; None if they are too long for an address."""
    visit = state.visit()
    changed = {k: v for k, v in vars(visit.view).items() if v != getattr(state.View, k)}
    parameters = changed | link.to_link(visit.draft)
    return parameters if sum(map(len, parameters.values())) <= MAX_QUERY else None


def write(own: PageParameters, shows_scenario: bool) -> bool:
    """Bring the address up to date. False if the scenario does not fit in it."""
    visit, query = state.visit(), {}
    for name, values in own.items():
        value = st.session_state.get(session_key(name))
        if value and (values is None or (value in values and value != next(iter(values)))):
            query[name] = str(value)
    # A page that does not show the scenario still carries an edited one through a reload.
    needed = shows_scenario or (visit.draft, visit.view) != (preset(DEFAULT_PRESET), state.View())
    scenario = scenario_query() if needed else {}
    query |= scenario or {}
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)
    return scenario is not None
