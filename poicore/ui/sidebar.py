"""The scenario's controls. They are declared here and drawn by browser/controls.js.

The browser numbers its edits and sends each until it is acknowledged. So none is lost, repeated or
reordered, and a control that is a run behind cannot undo another.
"""

from dataclasses import replace
from functools import cache
from typing import Any

import streamlit as st

from poicore.curves import Coverage
from poicore.errors import InputError, quoted
from poicore.formatting import number
from poicore.mechanisms.slider_rule import RULE_SLIDERS
from poicore.sandbox.draft import DEFAULT_SEED, MAX_SEED, Draft
from poicore.sandbox.presets import DEFAULT_PRESET, PRESETS, preset, preset_of, title_of
from poicore.sandbox.sliders import Slider, all_sliders, move_slider
from poicore.ui import browser
from poicore.ui.palette import path_colours, type_colour
from poicore.ui.state import View, Visit

KEY = "controls"
Control = dict[str, Any]

_HELP = {
    "paths": "Paths beyond those on the map are hypothetical.",
    "max_cost": "How much more the costliest path costs than the cheapest, in the same units as "
    "PoIs. The paper's costs go up to 100.",
    "top_weight": "The share of all drivers' interest that goes to the best-loved path. The "
    "paper tries 0.3 to 0.75.",
    "drivers": "Each driver finds one PoI on their path. The paper has 2,000.",
    "exponent": "At 1, no two drivers find the same PoI. Lower values mean more overlap.",
}
_MORE_MECHANISMS = (
    "Adds ASP tuned for its worst equilibrium, and two mechanisms from beyond the paper, to every "
    "chart and the map."
)
_YOUR_RULE = (
    "Adds a rule that you design with four sliders to the charts, the map and Day by day. Only "
    "you see it, and whoever opens your link."
)
_CURVES = [
    ["coverage", "Each driver finds one at random (the paper's)"],
    ["power", "As a power of the path's share of drivers"],
]


def _waiting_edits(visit: Visit) -> list[tuple[int, str, Any]]:
    """Each with its number, its control and its value."""
    sent = (st.session_state.get(KEY) or {}).get("edits")
    if not isinstance(sent, dict) or sent.get("visit") != visit.token:
        return []
    return [edit for edit in sent["list"] if edit[0] > visit.last_applied_edit]


def apply_edits(visit: Visit) -> None:
    edits = _waiting_edits(visit)
    with visit.editing:
        for serial, key, value in edits:
            if serial > visit.last_applied_edit:  # an overlapping run may have got there first
                try:
                    apply(visit, key, value)
                except InputError as error:
                    visit.messages.append((f"That change was not made: {error}.", True))
                visit.last_applied_edit = serial


def apply(visit: Visit, key: str, value: Any) -> None:
    draft = visit.draft
    match key:
        case "preset" if value in PRESETS:
            visit.draft = preset(value)
        case "reset":
            visit.draft, visit.view = preset(DEFAULT_PRESET), View()
        case "redraw":
            visit.draft = draft.with_seed((draft.seed + 1) % (MAX_SEED + 1))
        case "seed":
            if type(value) is not int or not 0 <= value <= MAX_SEED:
                raise InputError(f"a seed is a whole number up to {MAX_SEED}, not {quoted(value)}")
            visit.draft = draft.with_seed(value)
        case "curve":
            if value != _curve_kind(draft):
                visit.draft = draft.with_curve(draft.other_curve)
        case "show_all":
            visit.view = replace(visit.view, show="all" if value else "main")
        case "rule" if value:
            visit.show_rule(visit.rule_settings)
        case "rule":
            visit.view = replace(visit.view, rule="")
        case _ if key in RULE_SLIDERS:
            visit.show_rule(visit.rule_settings.with_value(key, value))
            visit.last_moved = key
        case "share":
            visit.sharing = True
        case "table":
            visit.table_open = bool(value)
        case _:
            visit.draft = move_slider(draft, key, value)
            visit.last_moved = key


def _curve_kind(draft: Draft) -> str:
    return "coverage" if isinstance(draft.curve, Coverage) else "power"


def _control(kind: str, key: str, label: str = "", **more: Any) -> Control:
    return {"kind": kind, "key": key, "label": label, **more}


def _slider(slider: Slider, **more: Any) -> Control:
    return _control(
        "slider",
        slider.key,
        slider.label,
        value=slider.value,
        stops=slider.stops,
        help=_HELP.get(slider.key),
        **more,
    )


@cache
def _defaults() -> dict[str, float]:
    return {key: slider.value for key, slider in all_sliders(preset(DEFAULT_PRESET)).items()}


def _scenario(draft: Draft) -> list[Control]:
    name = preset_of(draft.scenario)
    options = [
        [key, entry.label, "Witnesses to the paper's claims" if entry.is_witness else ""]
        for key, entry in PRESETS.items()
    ]
    own = [] if name else [["", title_of(draft), ""]]
    return [
        _control("select", "preset", "Scenario", value=name or "", options=own + options),
        _control("note", "notice", PRESETS[name].notice if name else "", lines=2),
    ]


def _types(draft: Draft, sliders: dict[str, Slider]) -> list[Control]:
    chosen = draft.seed == DEFAULT_SEED and draft.types == preset(DEFAULT_PRESET).types
    rows = [
        _slider(sliders[f"share{i}"], colour=type_colour(i), unit="%", off=draft.type_count == 1)
        for i in range(draft.type_count)
    ]
    buttons = [
        _control("button", "redraw", "Draw again"),
        _control("button", "reset", "Reset", values=_defaults()),
        _control("button", "share", "Share"),
    ]
    return [
        _control(
            "mix",
            "mix",
            "Types of driver",
            controls=rows,
            help="Each type's share of the drivers. Shares that you have set stay, and the others "
            "make up 100%. If they cannot all stay, the one that you set last does.",
        ),
        _control("row", "buttons", controls=buttons),
        _control(
            "note",
            "draw",
            "These tastes are a draw chosen to make the point. Draw again for a random one."
            if chosen
            else "Draw again for new shares and tastes. The default draw was chosen, not random.",
        ),
    ]


def _your_rule(visit: Visit) -> list[Control]:
    shown = bool(visit.view.rule)
    switch = _control("toggle", "rule", "Design your own rule", value=shown, help=_YOUR_RULE)
    if not shown:
        return [switch]
    settings = visit.rule_settings
    sliders = [
        _control("slider", key, value=getattr(settings, key), **vars(settings.slider(key)))
        for key in RULE_SLIDERS
    ]
    lines = settings.formula.splitlines()
    notes = [_control("note", f"formula{at}", line) for at, line in enumerate(lines)]
    return [switch, *sliders, _control("fold", "formula", "Its formula", controls=notes)]


def _folds(visit: Visit, sliders: dict[str, Slider]) -> list[Control]:
    draft = visit.draft
    costs = [
        _slider(sliders[f"cost{j}"], colour=colour)
        for j, colour in enumerate(path_colours(draft.scenario))
    ]
    if least := min(draft.costs):
        text = f"Only differences matter, so the game takes {number(least)} off every cost."
        costs.append(_control("note", "least", text))
    more = [
        _slider(sliders["types"]),
        _control(
            "select",
            "curve",
            "How PoIs grow with traffic",
            value=_curve_kind(draft),
            options=_CURVES,
        ),
        _control("number", "seed", "Seed of the draw", value=draft.seed),
        _control("toggle", "table", "Edit the preference table", value=visit.table_open),
    ]
    return [
        _control("fold", "costs", "Each path's cost", controls=costs),
        _control("fold", "more", "More settings", controls=more),
    ]


def declared(visit: Visit) -> list[Control]:
    """The controls that matter most come first."""
    sliders, showing_all = all_sliders(visit.draft), visit.view.show == "all"
    return [
        *_scenario(visit.draft),
        *(_slider(slider) for key, slider in sliders.items() if key in _HELP),
        *_your_rule(visit),
        *_types(visit.draft, sliders),
        _control(
            "toggle", "show_all", "Three more mechanisms", value=showing_all, help=_MORE_MECHANISMS
        ),
        *_folds(visit, sliders),
    ]


def draw(visit: Visit) -> None:
    with visit.editing:
        data = {
            "visit": visit.token,
            "applied": visit.last_applied_edit,
            "controls": declared(visit),
        }
    with st.sidebar:
        browser.mount("controls", data, KEY, "edits")
