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

DEFAULT = "los-angeles"


@dataclass(frozen=True)
class Preset:
    label: str
    build: Callable[[], Draft]


@cache
def case(name: str) -> Scenario:
    """One of the small games in data/cases that witness a claim."""
    return load_scenario(DATA / "cases" / f"{name}.json")


def _city() -> Draft:
    return Draft.drawn(paper_paths())


PRESETS = {
    DEFAULT: Preset("Los Angeles", _city),
    "famous-street": Preset("One famous street", lambda: _city().with_top_weight(0.6)),
    "dear-fuel": Preset("Dear fuel", lambda: _city().with_max_cost(400)),
    "rush-hour": Preset("Rush hour", lambda: _city().with_curve(Coverage(20_000))),
    "twelve-paths": Preset("Twelve paths", lambda: _city().with_path_count(12)),
    "two-paths": Preset("Two paths", lambda: Draft.of(case("two-paths"))),
    "two-basins": Preset("Two basins", lambda: Draft.of(case("two-basins"))),
    "six-linear": Preset("Six paths, no overlap", lambda: Draft.of(case("six-linear"))),
    "saturating": Preset("Few PoIs, many drivers", lambda: Draft.of(case("saturating"))),
}


@cache
def preset(name: str) -> Draft:
    return replace(PRESETS[name].build(), preset=name)


def los_angeles() -> Scenario:
    """The default scenario: the paper's PoI counts and users on our six routes."""
    return preset(DEFAULT).scenario
