"""A rule made of four settings: hide from the crowd, refund the fuel, toll the crowd, and pay.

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

PREFIX = "sliders:"
YOUR_RULE = "rule"  # what stands for it at any settings, in a choice or a link
_TWENTIETHS = tuple(step / 20 for step in range(21))
_TOLLS = (*range(0, 200, 25), *range(200, 600, 50), *range(600, 1001, 100))


@dataclass(frozen=True)
class SliderSpec:
    """One setting's label, and where it stops. Any value up to the last stop is allowed."""

    label: str
    stops: tuple[float, ...]
    help: str


RULE_SLIDERS = {
    "hide": SliderSpec(
        "Hide from the crowd",
        _TWENTIETHS,
        "At 1, a driver on a path that 80% take sees only 20% of the PoIs found.",
    ),
    "refund": SliderSpec(
        "Refund the fuel",
        _TWENTIETHS,
        "At 1, each trip's whole cost is paid back, out of an equal fee from everyone.",
    ),
    "toll": SliderSpec(
        "Toll the crowd",
        _TOLLS,
        "At 100, a driver on a path that 80% take pays 80. The takings are shared equally.",
    ),
    "pay": SliderSpec(
        "Pay for what a trip adds",
        _TWENTIETHS,
        "At 1, a driver gets all that one more trip on their path is worth to everyone, out of "
        "an equal fee. This one needs to know the drivers' tastes.",
    ),
}


@dataclass(frozen=True)
class RuleSettings:
    """Where the four sliders stand. Settings that exist are valid.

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
            most = slider.stops[-1]
            is_number = isinstance(value, int | float) and not isinstance(value, bool)
            if not is_number or not 0 <= value <= most:
                raise InputError(f"{key} must be a number from 0 to {most:g}, not {quoted(value)}")

    @classmethod
    def parse(cls, text: str) -> Self:
        """The settings in a `name`, or in a `text`."""
        try:
            hide, refund, toll, pay = map(float, text.removeprefix(PREFIX).split(","))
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
        return PREFIX + self.text

    def slider(self, key: str) -> SliderSpec:
        """One slider. It also stops at its present value, which a link may have set freely."""
        slider = RULE_SLIDERS[key]
        return replace(slider, stops=tuple(sorted({*slider.stops, getattr(self, key)})))

    def with_value(self, key: str, value: float) -> Self:
        """With one slider moved."""
        return replace(self, **{key: value})

    @property
    def summary(self) -> str:
        """What the rule does, in words that follow its label."""
        deeds = []
        if self.hide:
            deeds.append(f"hides up to {_part(self.hide)} of the PoIs from drivers in a crowd")
        if self.refund:
            deeds.append(f"refunds {_part(self.refund)} of the fuel")
        if self.toll:
            deeds.append(f"charges drivers in a crowd up to {number(self.toll)}")
        if self.pay:
            deeds.append(f"pays {_part(self.pay)} of what each trip adds for everyone")
        if not deeds:
            return "leaves drivers alone, just as No-Mech does"
        spends = self.refund or self.pay
        if spends and self.toll:
            return f"{join_with_and(deeds)}; everyone shares the bill and the takings equally"
        if spends:
            return f"{join_with_and(deeds)}; everyone shares the bill equally"
        if self.toll:
            return f"{join_with_and(deeds)}; everyone shares the takings equally"
        return join_with_and(deeds)

    @property
    def sentence(self) -> str:
        """The rule in one plain sentence."""
        return f"{SliderRule.label} {self.summary}."

    @property
    def formula(self) -> str:
        """The rule's terms with these numbers in them, and a key to the symbols; a line each."""
        terms = [
            (self.refund, "(c̄ − c)"),
            (self.toll, "(x − x̄)"),
            (self.pay, "(v̄ − v)"),
        ]
        charge = " + ".join(f"{value:g} {term}" for value, term in terms if value)
        access = f"1 − {self.hide:g} x" if self.hide else "1"
        return (
            f"Part of the PoIs seen: γ = {access}\nCharge: t = {charge or 0}\n"
            "x is a path's share of drivers, c its fuel, and v what one more trip on it adds for "
            "everyone. A bar is the average over drivers."
        )


def _part(fraction: float) -> str:
    return f"{100 * fraction:.6g}%"


class SliderRule(Mechanism):
    """The sliders' rule on a batch of games, each of which may have settings of its own."""

    label = "Your rule"
    settings: ClassVar[RuleSettings] = RuleSettings()

    def __init__(self, games: Games, table: Floats | None = None) -> None:
        """`table` has a row of four settings for each game. Without it, all have the class's."""
        super().__init__(games)
        if table is None:
            table = np.full((len(games), len(RULE_SLIDERS)), astuple(self.settings), dtype=float)
        self.table = table

    @classmethod
    def each(cls, games: Games, settings: Sequence[RuleSettings]) -> Self:
        """With these settings, one for each game."""
        return cls(games, np.array([astuple(one) for one in settings], dtype=float))

    def take(self, rows: Ints) -> Self:
        return type(self)(self.games.take(rows), self.table[rows])

    def terms(self, flow: Floats, split: Floats | None) -> tuple[Floats, Floats]:
        hide, refund, toll, pay = self.table.T[:, :, None]
        charge = toll * flow - refund * self.games.costs
        if pay.any():
            marginal = np.exp(self.games.log_marginal(log(flow)))
            charge = charge - pay * np.where(pay > 0, marginal, 0)
        # An empty path may offer an infinite reward, which nobody collects.
        mean = (flow * np.where(flow > 0, charge, 0)).sum(axis=1, keepdims=True)
        return np.maximum(1 - hide * flow, 0), charge - mean

    def parameters(self, row: int) -> dict[str, object]:
        return dict(zip(RULE_SLIDERS, self.table[row].tolist(), strict=True))


@lru_cache(maxsize=256)
def slider_rule_named(name: str) -> type[SliderRule]:
    """The mechanism with the settings that this name holds."""
    settings = RuleSettings.parse(name)
    return type("SliderRule", (SliderRule,), {"settings": settings, "summary": settings.summary})


def is_slider_rule(name: str) -> bool:
    """Whether a mechanism's name is that of the sliders' rule, at any settings."""
    return name.startswith(PREFIX)


def without_settings(name: str) -> str:
    """A mechanism's name, which for the sliders' rule stays the same as they move."""
    return YOUR_RULE if is_slider_rule(name) else name
