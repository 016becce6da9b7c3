"""One colour for each mechanism and each path, everywhere.

Adapted from two palettes for colour-blind readers: Okabe and Ito's, and for paths Paul Tol's.
"""

from functools import lru_cache
from itertools import chain, cycle

from poicore.geo.los_angeles import boulevards
from poicore.mechanisms import MECHANISMS, VARIANTS, mechanism
from poicore.mechanisms.slider_rule import is_slider_rule
from poicore.scenario import Scenario

NEUTRAL = "#808080"  # for what is no mechanism, path or type
_YOUR_RULE_COLOUR = "#8E44AD"
_MECHANISM_COLOURS = (
    "#D55E00",  # No-Mech
    "#0072B2",  # AIR
    "#009E73",  # ASP
    "#56B4E9",  # ASP tuned
    "#CC79A7",  # marginal access
    "#E69F00",  # marginal pay
    "#7F6FD8",  # AIR's own-round reading
    "#3D4FC4",  # lifted AIR
    "#A89F00",  # spare, for a new mechanism
)
_PATH_COLOURS = (
    "#CC6677", "#44AA99", "#DDCC77", "#117733", "#88CCEE", "#5544AA",
    "#AA4499", "#999933", "#882255", "#EE8866", "#77AADD", "#BBBBBB",
)  # fmt: skip
# Greys and browns, so that a type is not taken for a path or a mechanism.
_TYPE_COLOURS = ("#4B6584", "#C49A6C", "#8FA9C4", "#8C5E3C", "#6B9080", "#B08EA2")


def mechanism_colour(name: str) -> str:
    """The colour of the named mechanism. The visitor's own rule has one at all its settings."""
    if is_slider_rule(name):
        return _YOUR_RULE_COLOUR
    position = [*MECHANISMS, *VARIANTS].index(name)
    return _MECHANISM_COLOURS[position % len(_MECHANISM_COLOURS)]


def mechanism_label(name: str) -> str:
    """The named mechanism's label, with any origin, such as "beyond the paper", in brackets."""
    rule = mechanism(name)
    return f"{rule.label} ({rule.origin})" if rule.origin else rule.label


def series_colour(position: int) -> str:
    """The path palette's colour for this position in a list, whatever the path is called."""
    return _PATH_COLOURS[position % len(_PATH_COLOURS)]


def type_colour(position: int) -> str:
    """The colour of the driver type at this position in a scenario."""
    return _TYPE_COLOURS[position % len(_TYPE_COLOURS)]


def path_colours(scenario: Scenario) -> list[str]:
    """A colour for each of the scenario's paths."""
    return list(colours_of_paths(scenario.path_names))


@lru_cache(maxsize=32)  # every frame of a drag asks again
def colours_of_paths(names: tuple[str, ...]) -> tuple[str, ...]:
    """A colour for each of the paths with these names.

    A Los Angeles boulevard keeps its colour wherever it stands in the list. Other paths take the
    unused colours, and after those the palette repeats.
    """
    boulevard_colours = {}  # by the path's index
    for position, boulevard in enumerate(boulevards()):
        if boulevard.name in names:
            boulevard_colours[names.index(boulevard.name)] = _PATH_COLOURS[position]
    unused = [colour for colour in _PATH_COLOURS if colour not in boulevard_colours.values()]
    other_colours = chain(unused, cycle(_PATH_COLOURS))
    return tuple(
        boulevard_colours[j] if j in boulevard_colours else next(other_colours)
        for j in range(len(names))
    )


def faded(colour: str, opacity: float) -> str:
    """A "#RRGGBB" colour as CSS's rgba(), with an opacity from 0 to 1."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def tint(colour: str, strength: float) -> str:
    """A "#RRGGBB" colour mixed with white: all white at strength 0, and unchanged at 1.

    It is opaque, so that dark text reads on it in either theme.
    """
    channels = bytes.fromhex(colour[1:])
    mixed = bytes(round(255 - strength * (255 - channel)) for channel in channels)
    return f"#{mixed.hex()}"
