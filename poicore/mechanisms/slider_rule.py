"""A rule made of four settings: hide from the crowd, refund the cost, toll the crowd, and pay.

    γ_j = 1 − hide · x_j
    t_j = refund · (c̄ − c_j) + toll · (x_j − x̄) − pay · (v_j − v̄)

A bar is an average over drivers, so the budget always balances.
"""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from functools import lru_cache
from typing import ClassVar, Self

import numpy as np

from poicore.arrays import Floats, Ints, log
from poicore.errors import InputError, quoted
from poicore.formatting import int_if_whole, join_with_and, number
from poicore.games import Games
from poicore.mechanisms.base import Mechanism

_NAME_PREFIX = "sliders:"  # in a mechanism's name, the settings follow this
YOUR_RULE = "rule"  # stands for this rule at any settings, in a menu or a link
_FRACTION_STOPS = tuple(step / 20 for step in range(21))
_TOLL_STOPS = (*range(0, 200, 25), *range(200, 600, 50), *range(600, 1001, 100))


@dataclass(frozen=True)
class SliderSpec:
    """How one setting's slider looks: its label, the values that it stops at, and its tooltip.

    The setting itself may have any value from 0 up to the last stop.
    """

    label: str
    stops: tuple[float, ...]
    help: str


RULE_SLIDERS = {
    "hide": SliderSpec(
        label="Hide from the crowd",
        stops=_FRACTION_STOPS,
        help="The more drivers take your path, the fewer PoIs you see. With the slider at 1, if "
        "80% of drivers take your path, you see 20% of the PoIs found.",
    ),
    "refund": SliderSpec(
        label="Refund the cost",
        stops=_FRACTION_STOPS,
        help="The app pays back this share of each trip’s cost. To raise the money, it charges "
        "every driver the same fee.",
    ),
    "toll": SliderSpec(
        label="Toll the crowd",
        stops=_TOLL_STOPS,
        help="The more drivers take your path, the more you pay. With the slider at 100, if 80% of "
        "drivers take your path, you pay 80. The app shares the money equally among all drivers.",
    ),
    "pay": SliderSpec(
        label="Pay for what a trip adds",
        stops=_FRACTION_STOPS,
        help="A trip finds PoIs that have value for everyone. The app pays the driver this share "
        "of that value, and charges every driver the same fee to raise the money. It has to know "
        "the drivers' preferences.",
    ),
}


@dataclass(frozen=True)
class RuleSettings:
    """The values of the four sliders. One that is out of range raises InputError.

    >>> RuleSettings(refund=1, toll=100).name
    'sliders:0,1,100,0'
    """

    hide: float = 0
    refund: float = 0
    toll: float = 0
    pay: float = 0

    def __post_init__(self) -> None:
        for key, slider in RULE_SLIDERS.items():
            value = getattr(self, key)
            maximum = slider.stops[-1]
            is_number = isinstance(value, int | float) and not isinstance(value, bool)
            if not is_number or not 0 <= value <= maximum:
                raise InputError(
                    f"{key} must be a number from 0 to {maximum:g}, not {quoted(value)}"
                )

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read settings from four numbers, as in "0,1,100,0" or "sliders:0,1,100,0"."""
        numbers = text.removeprefix(_NAME_PREFIX).split(",")
        try:
            hide, refund, toll, pay = map(float, numbers)
        except ValueError:
            raise InputError(
                f"{quoted(text)} is not four numbers with commas between: hide, refund, toll, pay"
            ) from None
        return cls(hide, refund, toll, pay)

    @property
    def text(self) -> str:
        """The four numbers, as a link holds them. Equal settings have the same text."""
        return ",".join(str(int_if_whole(value)) for value in astuple(self))

    @property
    def name(self) -> str:
        """The name by which `mechanism` finds the rule with these settings."""
        return _NAME_PREFIX + self.text

    def slider(self, key: str) -> SliderSpec:
        """This setting's slider, with a stop added at its value, which a link may have set."""
        slider = RULE_SLIDERS[key]
        stops = {*slider.stops, getattr(self, key)}
        return replace(slider, stops=tuple(sorted(stops)))

    def with_value(self, key: str, value: float) -> Self:
        """A copy of these settings in which the one named `key` has this value."""
        return replace(self, **{key: value})

    @property
    def summary(self) -> str:
        """What the rule does, in words that follow its label."""
        actions = []
        if self.hide:
            most = _exact_percent(self.hide)
            actions.append(f"hides more PoIs from you as your path gets busier (at most {most})")
        if self.refund:
            actions.append(f"refunds {_exact_percent(self.refund)} of each trip’s cost")
        if self.toll:
            most = number(self.toll)
            actions.append(f"charges a toll that grows as your path gets busier (at most {most})")
        if self.pay:
            share = _exact_percent(self.pay)
            actions.append(f"pays you {share} of the value that your trip adds for everyone")
        if not actions:
            return "leaves drivers alone, just as No-Mech does"

        sentences = [join_with_and(actions)]
        if self.refund or self.pay:
            sentences.append("Every driver pays the same fee to cover what is paid out")
        if self.toll:
            sentences.append("The tolls are handed back to all drivers in equal parts")
        return ". ".join(sentences)

    @property
    def sentence(self) -> str:
        """The rule in plain words."""
        return f"{SliderRule.label} {self.summary}."

    @property
    def formula(self) -> str:
        """The rule's terms with these numbers in them, and a key to the symbols; a line each."""
        terms = [
            (self.refund, "(c̄ − c)"),
            (self.toll, "(x − x̄)"),
            (self.pay, "(v̄ − v)"),
        ]
        active_terms = [f"{value:g} {term}" for value, term in terms if value]
        charge = " + ".join(active_terms) if active_terms else "0"
        access = f"1 − {self.hide:g} x" if self.hide else "1"
        return (
            f"Share of the PoIs seen: γ = {access}\n"
            f"Charge: t = {charge}\n"
            "Here x is a path's share of the drivers, c is its cost, and v is the value that one "
            "more trip on it adds for everyone. A bar over a letter means the average driver's."
        )


def _exact_percent(fraction: float) -> str:
    """A fraction as a percentage with the decimals that it needs, such as "35%" or "12.5%"."""
    return f"{100 * fraction:.6g}%"


class SliderRule(Mechanism):
    """The sliders' rule on a batch of games, each of which may have settings of its own."""

    label = "Your rule"
    settings: ClassVar[RuleSettings] = RuleSettings()

    def __init__(self, games: Games, table: Floats | None = None) -> None:
        """Fit the rule to the games. `table` (B, 4) has each game's hide, refund, toll and pay.

        Without it, every game has the class's `settings`.
        """
        super().__init__(games)
        if table is None:
            table = np.full((len(games), len(RULE_SLIDERS)), astuple(self.settings), dtype=float)
        self.table = table

    @classmethod
    def with_settings(cls, games: Games, settings: Sequence[RuleSettings]) -> Self:
        """Fit the rule to the games, with different settings for each."""
        rows = [astuple(game_settings) for game_settings in settings]
        return cls(games, np.array(rows, dtype=float))

    def take(self, rows: Ints) -> Self:
        """The rule on the games in these rows, each with its own settings."""
        return type(self)(self.games.take(rows), self.table[rows])

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        """The access and the charge, by the formulas at the top of this module."""
        hide, refund, toll, pay = self.table.T[:, :, None]  # each (B, 1)
        charge = toll * flow - refund * self.games.costs
        if pay.any():
            marginal = np.exp(self.games.log_marginal(log(flow)))
            charge = charge - pay * np.where(pay > 0, marginal, 0)
        # An empty path may offer an infinite reward, which nobody collects.
        charge_paid = np.where(flow > 0, charge, 0)
        mean_charge = (flow * charge_paid).sum(axis=1, keepdims=True)
        access = np.maximum(1 - hide * flow, 0)
        return access, charge - mean_charge

    def parameters(self, row: int) -> dict[str, object]:
        """The four settings of the game in this row, by name."""
        return dict(zip(RULE_SLIDERS, self.table[row].tolist(), strict=True))


@lru_cache(maxsize=256)
def slider_rule_named(name: str) -> type[SliderRule]:
    """A subclass of `SliderRule` that has the settings in this name, for `mechanism` to return."""
    settings = RuleSettings.parse(name)
    return type("SliderRule", (SliderRule,), {"settings": settings, "summary": settings.summary})


def is_slider_rule(name: str) -> bool:
    """Whether a mechanism's name is that of the sliders' rule, at any settings."""
    return name.startswith(_NAME_PREFIX)


def without_settings(name: str) -> str:
    """A mechanism's name, or `YOUR_RULE` for the sliders' rule, whatever its settings."""
    return YOUR_RULE if is_slider_rule(name) else name
