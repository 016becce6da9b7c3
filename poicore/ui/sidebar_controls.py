"""The sidebar's controls, declared as data for browser/controls.js to draw."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from poicore.curves import Coverage
from poicore.formatting import BENCHMARK_NAMES, number
from poicore.mechanisms.slider_rule import RULE_SLIDERS
from poicore.sandbox.draft import DEFAULT_TYPES_SEED, Draft
from poicore.sandbox.presets import DEFAULT_PRESET, PRESETS, Preset, preset, preset_of, title_of
from poicore.sandbox.sliders import Slider, all_sliders
from poicore.ui.palette import path_colours, type_colour
from poicore.ui.state import Visit
from poicore.ui.view import View

Control = dict[str, Any]

# The main sliders are those at the top of the sidebar, and only they have help.
_MAIN_SLIDER_HELP = {
    "cheapest_weight": "A path's weight says how much drivers care about its PoIs. The weights of "
    "all paths add up to 100%. This slider sets the weight of the path that costs least, as the "
    "paper does in its third experiment.",
    "paths": "Drivers choose one of this many paths. Those that are not on the map are made up.",
    "max_cost": "This is how much more the costliest path costs than the cheapest. Costs and the "
    "value of PoIs are in the same units. The paper's costs go up to 100.",
    "top_weight": "This is the weight of the path whose PoIs drivers care about most. The weights "
    "of all paths add up to 100%. The paper tries 30% to 75%.",
    "drivers": "Each driver finds one PoI on their path, and several may find the same one. The "
    "paper has 2,000 drivers.",
    "exponent": "At 1, no two drivers find the same PoI. At lower values, more of them do.",
}
_SHARES_HELP = (
    "Each type of driver prefers the PoIs of different paths. These sliders set how many of the "
    "drivers are of each type. The types that you have not set make up the rest of the 100%. If "
    "that is impossible, only the share that you set last is kept."
)
_MORE_MECHANISMS_HELP = (
    "This adds four mechanisms to the charts and the map. One is ASP with the charges that make "
    "its worst equilibrium best. The other three, including lifted AIR, are not in the paper."
)
_LIFTED_AIR_HELP = (
    "Lifted AIR is not in the paper. It raises the share of PoIs that every driver sees by the "
    "same amount. Drivers then choose the same paths as under AIR, but less is hidden from them."
)
_YOUR_RULE_HELP = (
    "Design a mechanism of your own with four sliders. It appears in the charts, on the map and in "
    "Day by day. Other people see it only if you give them your link."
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
    return [
        *_preset_controls(draft, visit.view),
        *map(_slider_control, main_sliders),
        *_rule_controls(visit),
        _share_controls(draft, sliders),
        _button_row(),
        _note_on_the_drivers(draft),
        *_mechanism_switches(visit.view),
        _cost_fold(draft, sliders),
        _more_settings_fold(visit, sliders),
    ]


def curve_kind(draft: Draft) -> str:
    """The option of the "curve" control that stands for the draft's PoI curve."""
    return "coverage" if isinstance(draft.curve, Coverage) else "power"


def control(kind: str, key: str, label: str = "", **fields: Any) -> Control:
    """One control. `kind` is one of KINDS in browser/controls.js, and its edits carry `key`."""
    return {"kind": kind, "key": key, "label": label, **fields}


def _slider_control(slider: Slider, **fields: Any) -> Control:
    return control(
        "slider",
        slider.key,
        slider.label,
        value=slider.value,
        stops=slider.stops,
        unit=slider.unit,
        scale=slider.scale,
        help=_MAIN_SLIDER_HELP.get(slider.key),
        **fields,
    )


def _preset_controls(draft: Draft, view: View) -> list[Control]:
    """The list of scenarios, and what to notice in the chosen one."""
    current = preset_of(draft.scenario)
    options = []  # each is a value, a label and a group's heading
    if not current:
        options.append(["", title_of(draft), ""])
    for name, entry in PRESETS.items():
        group = "Examples that test the paper's claims" if entry.is_example else ""
        options.append([name, entry.label, group])
    notice = _notice(PRESETS[current], view) if current else ""
    return [
        control("select", "preset", "Scenario", value=current or "", options=options),
        control("note", "notice", notice, lines=2),
    ]


def _notice(entry: Preset, view: View) -> str:
    """What to notice in a preset. If a link or a switch has chosen another view, say which fits."""
    if view.which != entry.which:
        return f"{entry.notice} To see it, choose the {entry.which} equilibrium in the Sandbox."
    if view.benchmark != entry.benchmark and entry.is_example:
        return f"{entry.notice} To see it, compare with {BENCHMARK_NAMES[entry.benchmark]}."
    return entry.notice


def _mechanism_switches(view: View) -> list[Control]:
    """The switches that add mechanisms to the paper's own."""
    shows_all = view.show == "all"
    lifted_air = control(
        "toggle",
        "lifted",
        "Show lifted AIR",
        value=view.lifted or shows_all,
        off=shows_all,
        help=_LIFTED_AIR_HELP,
    )
    every_mechanism = control(
        "toggle", "show_all", "Show every mechanism", value=shows_all, help=_MORE_MECHANISMS_HELP
    )
    return [lifted_air, every_mechanism]


def _rule_controls(visit: Visit) -> list[Control]:
    """The switch for the visitor's own rule and, while that is on, its sliders and formula."""
    is_on = bool(visit.view.rule)
    switch = control("toggle", "rule", "Design your own rule", value=is_on, help=_YOUR_RULE_HELP)
    if not is_on:
        return [switch]
    settings = visit.rule_settings
    sliders = []
    for key in RULE_SLIDERS:
        spec = settings.slider(key)
        value = getattr(settings, key)
        sliders.append(
            control("slider", key, spec.label, value=value, stops=spec.stops, help=spec.help)
        )
    lines = settings.formula.splitlines()
    notes = [control("note", f"formula{index}", line) for index, line in enumerate(lines)]
    return [switch, *sliders, control("fold", "formula", "Its formula", controls=notes)]


def _share_controls(draft: Draft, sliders: Mapping[str, Slider]) -> Control:
    """A group with a slider for each type's share."""
    is_only_type = draft.type_count == 1
    share_sliders = [
        _slider_control(sliders[f"share{i}"], colour=type_colour(i), off=is_only_type)
        for i in range(draft.type_count)
    ]
    return control("mix", "mix", "Types of driver", controls=share_sliders, help=_SHARES_HELP)


def _button_row() -> Control:
    buttons = [
        control("button", "redraw", "Shuffle"),
        control("button", "reset", "Reset", values=_default_slider_values()),
        control("button", "share", "Share"),
    ]
    return control("row", "buttons", controls=buttons)


@cache
def _default_slider_values() -> dict[str, float]:
    """Where Reset puts each slider, so that the browser can show it before the server answers."""
    return {key: slider.value for key, slider in all_sliders(preset(DEFAULT_PRESET)).items()}


def _note_on_the_drivers(draft: Draft) -> Control:
    """A note that says so if the types are the default ones, which were picked and not random."""
    if draft.seed == DEFAULT_TYPES_SEED and draft.types == preset(DEFAULT_PRESET).types:
        text = "These drivers' preferences are an example. Press Shuffle for random ones."
    else:
        text = "Press Shuffle for drivers with random shares and preferences."
    return control("note", "draw", text)


def _cost_fold(draft: Draft, sliders: Mapping[str, Slider]) -> Control:
    """A folding section with a slider for each path's cost."""
    controls = [
        _slider_control(sliders[f"cost{j}"], colour=colour)
        for j, colour in enumerate(path_colours(draft.scenario))
    ]
    if lowest_cost := min(draft.costs):
        text = f"Only differences in cost matter, so {number(lowest_cost)} is taken off each one."
        controls.append(control("note", "least", text))
    return control("fold", "costs", "Each path's cost", controls=controls)


def _more_settings_fold(visit: Visit, sliders: Mapping[str, Slider]) -> Control:
    """A folding section with the controls that are needed least."""
    draft = visit.draft
    controls = [
        _slider_control(sliders["types"]),
        control(
            "select",
            "curve",
            "How PoIs grow with traffic",
            value=curve_kind(draft),
            options=_CURVE_OPTIONS,
        ),
        control("number", "seed", "Seed for the random drivers", value=draft.seed),
        control("toggle", "table", "Edit the preference table", value=visit.table_open),
    ]
    return control("fold", "more", "More settings", controls=controls)
