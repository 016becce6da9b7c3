"""The sidebar: send its controls to browser/controls.js, and apply the edits that come back.

The browser numbers its edits, and each of its messages has all that are not yet acknowledged. So
none is lost, repeated or reordered, and a control that is a run behind cannot undo another.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, get_args

import streamlit as st

from poicore.errors import InputError, quoted
from poicore.mechanisms.slider_rule import RULE_SLIDERS
from poicore.sandbox.draft import MAX_SEED
from poicore.sandbox.presets import DEFAULT_PRESET, PRESETS, preset
from poicore.sandbox.sliders import Slider, find_slider, move_slider, rule_slider
from poicore.sandbox.typed_values import read_typed_value
from poicore.solver import Benchmark, Which
from poicore.ui import browser, view_switches
from poicore.ui.sidebar_controls import Control, curve_kind, declare_controls
from poicore.ui.state import Visit
from poicore.ui.view import View

_COMPONENT_KEY = "controls"


def draw(visit: Visit) -> None:
    """Draw the visitor's controls, and tell the browser which of its edits they include."""
    with visit.edit_lock:
        applied = visit.last_applied_edit
        controls = declare_controls(visit)
        switches = view_switches.declare(visit)
    with st.sidebar:
        draw_controls(visit, applied, controls, switches)


def draw_controls(
    visit: Visit, applied: int, controls: Sequence[Control], switches: Sequence[Control] = ()
) -> None:
    """Draw these controls here, and the switches beside the charts if the page has room for them.

    `applied` is the number of the last edit that they show.
    """
    data = {"visit": visit.token, "applied": applied, "controls": controls, "switches": switches}
    # Streamlit passes bytes on as they are, but would search a dictionary and encode it twice.
    encoded = browser.to_json(data)
    browser.mount("controls", encoded, _COMPONENT_KEY, "edits", uses=["api", "sketch", "live"])


def apply_edits(visit: Visit) -> None:
    """Apply each new edit from the browser once, in order. One that is refused leaves a warning."""
    edits = _received_edits(visit)
    with visit.edit_lock:
        for serial_number, key, value in edits:
            if serial_number <= visit.last_applied_edit:
                continue  # an earlier or overlapping run has applied it
            try:
                apply_edit(visit, key, value)
            except InputError as error:
                visit.report_refused_edit(error)
            visit.last_applied_edit = serial_number


def _received_edits(visit: Visit) -> list[tuple[int, str, Any]]:
    """The edits that the browser last sent for this visit: serial number, control's key, value."""
    component_state = st.session_state.get(_COMPONENT_KEY) or {}
    received = component_state.get("edits")
    if not isinstance(received, dict) or received.get("visit") != visit.token:
        return []
    return list(received["list"])


def _slider_named(visit: Visit, key: str) -> Slider | None:
    """The slider with this key, if any. The lesson offers a rule's even while it is not shown."""
    if key in RULE_SLIDERS:
        return rule_slider(visit.draft, visit.rule_settings, key)
    return find_slider(visit.draft, key)


def apply_edit(visit: Visit, key: str, value: Any) -> None:
    """Change the visit as the control with this key asks. Raises InputError if that is refused."""
    draft = visit.draft
    if isinstance(value, str) and (slider := _slider_named(visit, key)):
        value = read_typed_value(slider, value)
    match key:
        case "preset" if value in PRESETS:
            chosen = PRESETS[value]
            visit.draft = preset(value)
            visit.view = replace(visit.view, which=chosen.which, benchmark=chosen.benchmark)
        case "reset":
            visit.draft = preset(DEFAULT_PRESET)
            visit.view = View()
        case "redraw":
            next_seed = (draft.seed + 1) % (MAX_SEED + 1)
            visit.draft = draft.with_seed(next_seed)
        case "seed":
            if type(value) is not int or not 0 <= value <= MAX_SEED:
                raise InputError(f"a seed is a whole number up to {MAX_SEED}, not {quoted(value)}")
            visit.draft = draft.with_seed(value)
        case "curve":
            if value != curve_kind(draft):
                visit.draft = draft.with_curve(draft.other_curve)
        case "which" if value in get_args(Which):
            visit.view = replace(visit.view, which=value)
        case "benchmark" if value in get_args(Benchmark):
            visit.view = replace(visit.view, benchmark=value)
        case "pin":
            visit.pin = None if visit.pin else view_switches.pin_of(visit)
        case "csv" if isinstance(value, str):
            visit.requested_csvs.add(value)
        case "show_all":
            visit.view = replace(visit.view, show="all" if value else "main")
        case "lifted":
            visit.view = replace(visit.view, lifted=bool(value))
        case "rule" if value:
            visit.show_rule(visit.rule_settings)
        case "rule":
            visit.view = replace(visit.view, rule="")
        case "share":
            visit.share_dialog_open = True
        case "table":
            visit.table_open = bool(value)
        case _ if key in RULE_SLIDERS:
            visit.show_rule(visit.rule_settings.with_value(key, value))
            visit.last_moved_slider = key
        case _:  # one of the scenario's sliders
            visit.draft = move_slider(draft, key, value)
            visit.last_moved_slider = key
