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
from poicore.solver import Benchmark, Which

DEFAULT_PRESET = "los-angeles"


@dataclass(frozen=True)
class Preset:
    """A named scenario, as the sidebar offers it."""

    label: str
    notice: str  # what to look for in the results; a test checks that each is true
    build: Callable[[], Draft] | None = None  # if None, it is read from data/cases/NAME.json
    is_example: bool = False  # whether it is evidence for or against one of the paper's claims
    # The view in which the notice can be seen. Choosing the preset in the sidebar sets it.
    which: Which = "typical"
    benchmark: Benchmark = "optimum"


@cache
def load_case(name: str) -> Scenario:
    """Read one of the small games, from data/cases/NAME.json."""
    return load_scenario(SHIPPED_DATA / "cases" / f"{name}.json")


def _los_angeles_draft() -> Draft:
    """The Los Angeles boulevards, with the example drivers."""
    return Draft.drawn(paper_paths())


PRESETS = {
    DEFAULT_PRESET: Preset(
        "Los Angeles",
        "With no rule, everyone takes West 3rd. It would be best if nobody did.",
        _los_angeles_draft,
    ),
    "class-game": Preset(
        "The class game", "On these two paths, AIR beats No-Mech, and ASP beats AIR."
    ),
    "famous-street": Preset(
        "One famous path",
        "The optimum sends everyone down one path. With no mechanism, nobody takes it.",
        lambda: _los_angeles_draft().with_top_weight(0.6),
    ),
    "dear-fuel": Preset(
        "Costly detours",
        "ASP keeps most of the welfare as charges, and some drivers make a loss.",
        lambda: _los_angeles_draft().with_max_cost(400),
    ),
    "rush-hour": Preset(
        "Rush hour",
        "A crowd soon finds every PoI on one path, so the optimum uses all the paths.",
        lambda: _los_angeles_draft().with_curve(Coverage(20_000)),
    ),
    "twelve-paths": Preset(
        "Twelve paths",
        "AIR hides even more on twelve paths than on six, so drivers get less.",
        lambda: _los_angeles_draft().with_path_count(12),
    ),
    "two-paths": Preset(
        "Two paths",
        "With one well-chosen charge, ASP gives the best possible welfare.",
        is_example=True,
    ),
    "two-basins": Preset(
        "Two basins",
        "At AIR's worst equilibrium, nobody takes the costly path.",
        is_example=True,
        which="worst",
    ),
    "six-linear": Preset(
        "Six paths, no overlap",
        "At its worst equilibrium, ASP gives less welfare than the 50% promised.",
        is_example=True,
        which="worst",
    ),
    "saturating": Preset(
        "Few PoIs, many drivers",
        "A few drivers find all of a path's PoIs, so the optimum spreads them out.",
        is_example=True,
    ),
    "one-sided": Preset(
        "One-sided", "With no mechanism, drivers get nothing at all.", is_example=True
    ),
    "twelve-saturating": Preset(
        "Twelve paths, few PoIs",
        "AIR gives less welfare than the 25% promised.",
        is_example=True,
    ),
    "unwilling": Preset(
        "Unwilling drivers",
        "At ASP's worst equilibrium, drivers make a loss.",
        is_example=True,
        which="worst",
    ),
    "surplus": Preset(
        "A surplus", "Under ASP the app collects more money than it pays out.", is_example=True
    ),
    "bound-too-low": Preset(
        "A bound too low",
        "The optimum has more welfare than the paper's upper bound (UB) allows.",
        is_example=True,
        benchmark="ub",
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
    """Return the dashboard's default `Scenario`: six boulevards in Los Angeles. No parameters.

    The PoI counts and the 2,000 drivers are the paper's. The costs and preferences are ours.

    >>> los_angeles().paths[0].name
    'Sunset Blvd'
    """
    return preset(DEFAULT_PRESET).scenario
