"""Named scenarios. A name is part of the link format: add to them, but never remove one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

from poicore.curves import Coverage
from poicore.files.locations import DATA
from poicore.files.scenario_file import load_scenario
from poicore.geo.los_angeles import paper_paths
from poicore.sandbox.draft import Draft
from poicore.scenario import Scenario

DEFAULT_PRESET = "los-angeles"


@dataclass(frozen=True)
class Preset:
    label: str
    notice: str  # what to look for; a test holds each to its game
    build: Callable[[], Draft] | None = None  # None for the file of its name in data/cases
    witness: bool = False  # to one of the paper's claims


@cache
def load_case(name: str) -> Scenario:
    """One of the small games in data/cases ."""
    return load_scenario(DATA / "cases" / f"{name}.json")


def _city() -> Draft:
    return Draft.drawn(paper_paths())


PRESETS = {
    DEFAULT_PRESET: Preset(
        "Los Angeles", "Left alone, everyone takes the one path that the optimum avoids.", _city
    ),
    "class-game": Preset("The class game", "Two paths, and each mechanism beats the one before."),
    "famous-street": Preset(
        "One famous path",
        "The optimum sends everyone down one path. Left alone, nobody goes there.",
        lambda: _city().with_top_weight(0.6),
    ),
    "dear-fuel": Preset(
        "Dear fuel",
        "When detours cost this much, some drivers lose by taking part in ASP.",
        lambda: _city().with_max_cost(400),
    ),
    "rush-hour": Preset(
        "Rush hour",
        "A crowd soon finds all there is on one path, so the optimum uses every path.",
        lambda: _city().with_curve(Coverage(20_000)),
    ),
    "twelve-paths": Preset(
        "Twelve paths",
        "AIR divides what it shows among more paths, so it delivers even less than on six.",
        lambda: _city().with_path_count(12),
    ),
    "two-paths": Preset(
        "Two paths", "One well-chosen charge lets ASP reach the optimum.", witness=True
    ),
    "two-basins": Preset(
        "Two basins", "At AIR's worst equilibrium, the costly path empties.", witness=True
    ),
    "six-linear": Preset(
        "Six paths, no overlap",
        "At its worst equilibrium, ASP falls below its promised half.",
        witness=True,
    ),
    "saturating": Preset(
        "Few PoIs, many drivers",
        "A few drivers find all of a path's PoIs, so spreading out wins.",
        witness=True,
    ),
    "one-sided": Preset("One-sided", "Left alone, drivers get nothing at all.", witness=True),
    "twelve-saturating": Preset(
        "Twelve paths, few PoIs", "Even AIR's whole bar is under a quarter.", witness=True
    ),
    "unwilling": Preset(
        "Unwilling drivers", "At ASP's worst equilibrium, drivers lose.", witness=True
    ),
    "surplus": Preset("A surplus", "Under ASP the operator is left with money.", witness=True),
    "bound-too-low": Preset(
        "A bound too low", "Compare with UB: the optimum is above it.", witness=True
    ),
}


@cache
def preset(name: str) -> Draft:
    build = PRESETS[name].build
    return replace(build() if build else Draft.of(load_case(name)), base_preset=name)


@cache
def _names() -> dict[Scenario, str]:
    return {preset(name).scenario: name for name in PRESETS}


def preset_of(scenario: Scenario) -> str | None:
    """The preset that is exactly this game, however it was reached."""
    return _names().get(scenario)


def title_of(draft: Draft) -> str:
    """What the scenario is called, wherever it is named."""
    if name := preset_of(draft.scenario):
        return PRESETS[name].label
    return (
        f"{PRESETS[draft.base_preset].label}, edited" if draft.base_preset else "Your own scenario"
    )


def los_angeles() -> Scenario:
    """The default scenario: the paper's PoI counts and users on our six routes."""
    return preset(DEFAULT_PRESET).scenario
