"""The home page's road picture: a row for each path, and a column for each mechanism."""

import math

from poicore.mechanisms import mechanism
from poicore.studies.comparison import Comparison
from poicore.ui.palette import NEUTRAL, mechanism_colour
from poicore.ui.pictures.roads import Picture, RoadColumn, road_picture

_SUBTITLES = {"none": "no rule", "air": "restricted information", "asp": "side payments"}
_CAPTION = (
    "Weight is how much drivers care about a path’s PoIs. Share seen is the part of all the PoIs "
    "found that a driver on that path is shown. Costs are money per trip."
)
# With more of either, the picture would push the charts off a projector's first screen.
_MAX_MECHANISMS_ABOVE_CHARTS = 4
_MAX_PATHS_ABOVE_CHARTS = 12


def roads_picture(comparison: Comparison) -> Picture:
    """Return the picture of each mechanism's equilibrium, and then of the optimum."""
    columns = [_mechanism_column(comparison, name) for name in comparison.names]
    optimum = RoadColumn(
        comparison.optimum.flow, title="Optimum", subtitle="best possible", colour=NEUTRAL
    )
    picture = road_picture(comparison.scenario, [*columns, optimum], comparison.game)
    return picture | {"saveable": True, "caption": _CAPTION}


def fits_above_charts(comparison: Comparison) -> bool:
    """Whether the picture is small enough to share the first screen with the charts."""
    return (
        len(comparison.names) <= _MAX_MECHANISMS_ABOVE_CHARTS
        and len(comparison.scenario.paths) <= _MAX_PATHS_ABOVE_CHARTS
    )


def _mechanism_column(comparison: Comparison, name: str) -> RoadColumn:
    rule = mechanism(name)
    outcome = comparison.outcomes.get(name)
    return RoadColumn(
        flow=outcome.flow if outcome else [math.nan] * len(comparison.scenario.paths),
        access=outcome.access if outcome else None,
        charge=outcome.charge if outcome else None,
        title=rule.label,
        subtitle=_SUBTITLES.get(name, rule.origin),
        colour=mechanism_colour(name),
    )
