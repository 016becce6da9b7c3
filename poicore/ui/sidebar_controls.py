"""The sidebar's controls, declared as data for browser/controls.js to draw."""

from functools import cache
from typing import Any

from poicore.curves import Coverage
from poicore.formatting import number
from poicore.mechanisms.slider_rule import RULE_SLIDERS
from poicore.sandbox.draft import DEFAULT_TYPES_SEED, Draft
from poicore.sandbox.presets import DEFAULT_PRESET, PRESETS, preset, preset_of, title_of
from poicore.sandbox.sliders import Slider, all_sliders
from poicore.ui.palette import path_colours, type_colour
from poicore.ui.state import Visit

Control = dict[str, Any]

# The main sliders are those at the top of the sidebar, and only they have help.
_MAIN_SLIDER_HELP = {
    "paths": "Paths beyond those on the map are hypothetical.",
    "max_cost": "How much more the costliest path costs than the cheapest, in the same units as "
    "PoIs. The paper's costs go up to 100.",
    "top_weight": "The share of all drivers' interest that goes to the best-loved path. The "
    "paper tries 0.3 to 0.75.",
    "drivers": "Each driver finds one PoI on their path. The paper has 2,000.",
    "exponent": "At 1, no two drivers find the same PoI. Lower values mean more overlap.",
}
_SHARES_HELP = (
    "Each type's share of the drivers. Shares that you have set stay, and the others "
    "make up 100%. If they cannot all stay, the one that you set last does."
)
_MORE_MECHANISMS_HELP = (
    "Adds ASP tuned for its worst equilibrium, and two mechanisms from beyond the paper, to every "
    "chart and the map."
)
_YOUR_RULE_HELP = (
    "Adds a rule that you design with four sliders to the charts, the map and Day by day. Only "
    "you see it, and whoever opens your link."
)
_CURVE_OPTIONS = [
    ["coverage", "Each driver finds one at random (the paper's)"],
    ["power", "As a power of the path's share of drivers"],
]


def declare_controls(visit: Visit) -> list[Control]:
    """The visitor's controls from top to bottom, with those that matter most first."""
    draft = visit.draft
    sliders = all_sliders(draft)
    main_sliders = [slider for key, slider in sliders.items() if key in _MAIN_SLIDER_HELP]
    more_mechanisms = _control(
        "toggle",
        "show_all",
        "Three more mechanisms",
        value=visit.view.show == "all",
        help=_MORE_MECHANISMS_HELP,
    )
    return [
        *_preset_controls(draft),
        *map(_slider_control, main_sliders),
        *_rule_controls(visit),
        _share_controls(draft, sliders),
        _button_row(),
        _note_on_the_draw(draft),
        more_mechanisms,
        _cost_fold(draft, sliders),
        _more_settings_fold(visit, sliders),
    ]


def curve_kind(draft: Draft) -> str:
    """The option of the "curve" control that stands for the draft's PoI curve."""
    return "coverage" if isinstance(draft.curve, Coverage) else "power"


def _control(kind: str, key: str, label: str = "", **fields: Any) -> Control:
    """One control. `kind` is one of KINDS in browser/controls.js, and its edits carry `key`."""
    return {"kind": kind, "key": key, "label": label, **fields}


def _slider_control(slider: Slider, **fields: Any) -> Control:
    return _control(
        "slider",
        slider.key,
        slider.label,
        value=slider.value,
        stops=slider.stops,
        help=_MAIN_SLIDER_HELP.get(slider.key),
        **fields,
    )


def _preset_controls(draft: Draft) -> list[Control]:
    """The list of scenarios, and what to notice in the chosen one."""
    current = preset_of(draft.scenario)
    options = []  # each is a value, a label and a group's heading
    if not current:
        options.append(["", title_of(draft), ""])
    for name, entry in PRESETS.items():
        group = "Witnesses to the paper's claims" if entry.is_witness else ""
        options.append([name, entry.label, group])
    notice = PRESETS[current].notice if current else ""
    return [
        _control("select", "preset", "Scenario", value=current or "", options=options),
        _control("note", "notice", notice, lines=2),
    ]


def _rule_controls(visit: Visit) -> list[Control]:
    """The switch for the visitor's own rule and, while that is on, its sliders and formula."""
    is_on = bool(visit.view.rule)
    switch = _control("toggle", "rule", "Design your own rule", value=is_on, help=_YOUR_RULE_HELP)
    if not is_on:
        return [switch]
    settings = visit.rule_settings
    sliders = []
    for key in RULE_SLIDERS:
        spec = settings.slider(key)
        value = getattr(settings, key)
        sliders.append(
            _control("slider", key, spec.label, value=value, stops=spec.stops, help=spec.help)
        )
    lines = settings.formula.splitlines()
    notes = [_control("note", f"formula{index}", line) for index, line in enumerate(lines)]
    return [switch, *sliders, _control("fold", "formula", "Its formula", controls=notes)]


def _share_controls(draft: Draft, sliders: dict[str, Slider]) -> Control:
    """A group with a slider for each type's share."""
    is_only_type = draft.type_count == 1
    share_sliders = [
        _slider_control(sliders[f"share{i}"], colour=type_colour(i), unit="%", off=is_only_type)
        for i in range(draft.type_count)
    ]
    return _control("mix", "mix", "Types of driver", controls=share_sliders, help=_SHARES_HELP)


def _button_row() -> Control:
    buttons = [
        _control("button", "redraw", "Draw again"),
        _control("button", "reset", "Reset", values=_default_slider_values()),
        _control("button", "share", "Share"),
    ]
    return _control("row", "buttons", controls=buttons)


@cache
def _default_slider_values() -> dict[str, float]:
    """Where Reset puts each slider, so that the browser can show it before the server answers."""
    return {key: slider.value for key, slider in all_sliders(preset(DEFAULT_PRESET)).items()}


def _note_on_the_draw(draft: Draft) -> Control:
    """A note that owns up to the default types' having been picked from many random draws."""
    if draft.seed == DEFAULT_TYPES_SEED and draft.types == preset(DEFAULT_PRESET).types:
        text = "These tastes are a draw chosen to make the point. Draw again for a random one."
    else:
        text = "Draw again for new shares and tastes. The default draw was chosen, not random."
    return _control("note", "draw", text)


def _cost_fold(draft: Draft, sliders: dict[str, Slider]) -> Control:
    """A folding section with a slider for each path's cost."""
    controls = [
        _slider_control(sliders[f"cost{j}"], colour=colour)
        for j, colour in enumerate(path_colours(draft.scenario))
    ]
    if lowest_cost := min(draft.costs):
        text = f"Only differences matter, so the game takes {number(lowest_cost)} off every cost."
        controls.append(_control("note", "least", text))
    return _control("fold", "costs", "Each path's cost", controls=controls)


def _more_settings_fold(visit: Visit, sliders: dict[str, Slider]) -> Control:
    """A folding section with the controls that are needed least."""
    draft = visit.draft
    controls = [
        _slider_control(sliders["types"]),
        _control(
            "select",
            "curve",
            "How PoIs grow with traffic",
            value=curve_kind(draft),
            options=_CURVE_OPTIONS,
        ),
        _control("number", "seed", "Seed of the draw", value=draft.seed),
        _control("toggle", "table", "Edit the preference table", value=visit.table_open),
    ]
    return _control("fold", "more", "More settings", controls=controls)
