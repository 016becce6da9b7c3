"""One colour for each mechanism and each path, everywhere.

Adapted from two palettes for colour-blind readers: Okabe and Ito's, and for paths Paul Tol's.
"""

from poicore.geo.los_angeles import boulevards
from poicore.mechanisms import MECHANISMS, VARIANTS, mechanism
from poicore.mechanisms.slider_rule import is_slider_rule
from poicore.scenario import Scenario

NEUTRAL = "#808080"
_YOUR_RULE = "#8E44AD"
_MECHANISMS = (
    "#D55E00",
    "#0072B2",
    "#009E73",
    "#56B4E9",
    "#CC79A7",
    "#E69F00",
    "#7F6FD8",
    "#A89F00",
)
_PATHS = (
    "#CC6677", "#44AA99", "#DDCC77", "#117733", "#88CCEE", "#5544AA",
    "#AA4499", "#999933", "#882255", "#EE8866", "#77AADD", "#BBBBBB",
)  # fmt: skip


_TYPES = ("#4B6584", "#C49A6C", "#8FA9C4", "#8C5E3C", "#6B9080", "#B08EA2")


def mechanism_colour(name: str) -> str:
    if is_slider_rule(name):
        return _YOUR_RULE
    return _MECHANISMS[[*MECHANISMS, *VARIANTS].index(name) % len(_MECHANISMS)]


def mechanism_label(name: str) -> str:
    """With a mark for those that are not in the default view."""
    rule = mechanism(name)
    return f"{rule.label} ({rule.origin})" if rule.origin else rule.label


def series_colour(position: int) -> str:
    return _PATHS[position % len(_PATHS)]


def type_colour(position: int) -> str:
    """Greys and browns, so that a type is not taken for a path or a mechanism."""
    return _TYPES[position % len(_TYPES)]


def path_colours(scenario: Scenario) -> list[str]:
    """A boulevard keeps its colour wherever it stands in the list; other paths take the rest."""
    names = scenario.path_names
    kept = {names.index(r.name): _PATHS[j] for j, r in enumerate(boulevards()) if r.name in names}
    spare = iter([colour for colour in _PATHS if colour not in kept.values()] + list(_PATHS) * 5)
    return [kept.get(j) or next(spare) for j in range(len(names))]


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def tint(colour: str, strength: float) -> str:
    """Mixed with white, so that dark text reads on it in either theme."""
    return "#" + bytes(round(255 - strength * (255 - c)) for c in bytes.fromhex(colour[1:])).hex()
