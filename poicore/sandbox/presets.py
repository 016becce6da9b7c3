"""Named scenarios. A name is part of the link format: add to them, but never remove one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

from poicore.curves import Coverage
from poicore.files.folders import SHIPPED_DATA
from poicore.files.scenario_file import load_scenario
from poicore.geo.los_angeles import paper_paths
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario

DEFAULT_PRESET = "los-angeles"


@dataclass(frozen=True)
class Preset:
    """A named scenario, as the sidebar offers it."""

    label: str
    notice: str  # what to look for in the results; a test checks that each is true
    build: Callable[[], Draft] | None = None  # if None, it is read from data/cases/NAME.json
    is_witness: bool = False  # whether it is evidence for or against one of the paper's claims


@cache
def load_case(name: str) -> Scenario:
    """Read one of the small games, from data/cases/NAME.json."""
    return load_scenario(SHIPPED_DATA / "cases" / f"{name}.json")


def _los_angeles_draft() -> Draft:
    """The Los Angeles boulevards, with the default draw of types."""
    return Draft.drawn(paper_paths())


PRESETS = {
    DEFAULT_PRESET: Preset(
        "Los Angeles",
        "Left alone, everyone takes the one path that the optimum avoids.",
        _los_angeles_draft,
    ),
    "class-game": Preset("The class game", "Two paths, and each mechanism beats the one before."),
    "famous-street": Preset(
        "One famous path",
        "The optimum sends everyone down one path. Left alone, nobody goes there.",
        lambda: _los_angeles_draft().with_top_weight(0.6),
    ),
    "dear-fuel": Preset(
        "Dear fuel",
        "When detours cost this much, some drivers lose by taking part in ASP.",
        lambda: _los_angeles_draft().with_max_cost(400),
    ),
    "rush-hour": Preset(
        "Rush hour",
        "A crowd soon finds all there is on one path, so the optimum uses every path.",
        lambda: _los_angeles_draft().with_curve(Coverage(20_000)),
    ),
    "twelve-paths": Preset(
        "Twelve paths",
        "AIR divides what it shows among more paths, so it delivers even less than on six.",
        lambda: _los_angeles_draft().with_path_count(12),
    ),
    "two-paths": Preset(
        "Two paths", "One well-chosen charge lets ASP reach the optimum.", is_witness=True
    ),
    "two-basins": Preset(
        "Two basins", "At AIR's worst equilibrium, the costly path empties.", is_witness=True
    ),
    "six-linear": Preset(
        "Six paths, no overlap",
        "At its worst equilibrium, ASP falls below its promised half.",
        is_witness=True,
    ),
    "saturating": Preset(
        "Few PoIs, many drivers",
        "A few drivers find all of a path's PoIs, so spreading out wins.",
        is_witness=True,
    ),
    "one-sided": Preset("One-sided", "Left alone, drivers get nothing at all.", is_witness=True),
    "twelve-saturating": Preset(
        "Twelve paths, few PoIs", "Even AIR's whole bar is under a quarter.", is_witness=True
    ),
    "unwilling": Preset(
        "Unwilling drivers", "At ASP's worst equilibrium, drivers lose.", is_witness=True
    ),
    "surplus": Preset("A surplus", "Under ASP the operator is left with money.", is_witness=True),
    "bound-too-low": Preset(
        "A bound too low", "Compare with UB: the optimum is above it.", is_witness=True
    ),
}


@cache
def preset(name: str) -> Draft:
    """The draft of the preset with this name."""
    build = PRESETS[name].build
    draft = build() if build else Draft.of(load_case(name))
    return replace(draft, base_preset=name)


@cache
def _names_by_scenario() -> dict[Scenario, str]:
    return {preset(name).scenario: name for name in PRESETS}


def preset_of(scenario: Scenario) -> str | None:
    """The name of the preset that is exactly this game, however it was reached; or None."""
    return _names_by_scenario().get(scenario)


def title_of(draft: Draft) -> str:
    """What every page calls the draft's scenario: its preset's label, if it has or had one."""
    if name := preset_of(draft.scenario):
        return PRESETS[name].label
    if draft.base_preset:
        return f"{PRESETS[draft.base_preset].label}, edited"
    return "Your own scenario"


def los_angeles() -> Scenario:
    """The default scenario: the paper's PoI counts and users on our six routes."""
    return preset(DEFAULT_PRESET).scenario
