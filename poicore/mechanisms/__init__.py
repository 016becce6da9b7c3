"""Finds mechanisms by name. A new one is a module in this package and a line in `MECHANISMS`."""

from collections.abc import Iterable, Sequence

from poicore.errors import InputError, quoted
from poicore.games import Games
from poicore.mechanisms import (
    air,
    air_lifted,
    asp,
    asp_tuned,
    marginal_access,
    marginal_pay,
    no_mechanism,
)
from poicore.mechanisms.base import Mechanism
from poicore.mechanisms.slider_rule import (
    RuleSettings,
    SliderRule,
    is_slider_rule,
    slider_rule_named,
)
from poicore.mechanisms.user_rule import FittedRule, Rule

Requested = str | Rule | Iterable[str | Rule]  # one mechanism or several, as a caller gives them

MECHANISMS: dict[str, type[Mechanism]] = {
    "none": no_mechanism.NoMechanism,
    "air": air.Air,
    "asp": asp.Asp,
    "asp-tuned": asp_tuned.TunedAsp,
    "marginal-access": marginal_access.MarginalAccess,
    "marginal-pay": marginal_pay.MarginalPay,
}

# Variations on AIR, solved only when asked for by name.
VARIANTS: dict[str, type[Mechanism]] = {
    "air-own-round": air.OwnRoundAir,
    "air-lifted": air_lifted.LiftedAir,
}

# All that a page may offer, in the order in which it does. Lifted AIR stands next to AIR.
CHOICES: dict[str, type[Mechanism]] = {
    "none": no_mechanism.NoMechanism,
    "air": air.Air,
    "air-lifted": air_lifted.LiftedAir,
    **MECHANISMS,
}

# The paper's own mechanisms, and having none.
DEFAULT_MECHANISMS = tuple(name for name, rule in MECHANISMS.items() if not rule.origin)


def mechanism(name: str) -> type[Mechanism]:
    """The mechanism class with this name. The sliders' rule has its settings in its name."""
    if not isinstance(name, str):
        raise InputError(f"a mechanism must be a name or a Rule, not {quoted(name)}")
    if is_slider_rule(name):
        return slider_rule_named(name)
    known = MECHANISMS | VARIANTS
    if name not in known:
        raise InputError(f"unknown mechanism {quoted(name)}: choose from {', '.join(known)}")
    return known[name]


def by_name(mechanisms: Requested) -> dict[str, str | Rule]:
    """The requested mechanisms, each under the name that its results get.

    Raises InputError if one is unknown, or if two different ones share a name.
    """
    if isinstance(mechanisms, str) or not isinstance(mechanisms, Iterable):
        mechanisms = [mechanisms]
    named: dict[str, str | Rule] = {}
    for name_or_rule in mechanisms:
        if isinstance(name_or_rule, Rule):
            name = name_or_rule.name
        else:
            name = name_or_rule
            mechanism(name)  # refuses an unknown name before any slow work
        if name in named and named[name] != name_or_rule:
            raise InputError(f"two different mechanisms are both named {quoted(name)}")
        named[name] = name_or_rule
    return named


def fit(name_or_rule: str | Rule, games: Games) -> Mechanism:
    """Fit a named mechanism, or a user's own rule, to these games."""
    if isinstance(name_or_rule, Rule):
        return FittedRule(games, name_or_rule)
    mechanism_class = mechanism(name_or_rule)
    return mechanism_class(games)


def fit_each(names: Sequence[str], games: Games) -> Mechanism:
    """Fit one mechanism to these games, given a name for each game.

    The names must all be the same, except for the settings of the sliders' rule.
    """
    if is_slider_rule(names[0]):
        return SliderRule.with_settings(games, [RuleSettings.parse(name) for name in names])
    return fit(names[0], games)
