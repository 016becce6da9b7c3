"""The slide on what one driver would have gained by switching path: the free rider's reason."""

import math

import numpy as np

from poicore.arrays import Floats
from poicore.classroom.payoffs import fitted_mechanism
from poicore.classroom.results import MechanismAverage, featured_path
from poicore.classroom.switching import Switch, average_switch
from poicore.formatting import as_printed, join_with_and, number
from poicore.ui.classroom.bars import Bar, Segment, bars_html
from poicore.ui.classroom.debrief.slide import Slide, label_of
from poicore.ui.classroom.record import ClassRecord
from poicore.ui.palette import NEUTRAL, mechanism_colour

_TERMS = (
    "The PoIs are a <b>public good</b>: what one driver finds can help everyone. "
    "A <b>free rider</b> takes the cheapest path, and leaves the costly search to others."
)


def switching_slide(record: ClassRecord) -> Slide | None:
    """What a driver on a costly path would have gained on the cheapest, with no mechanism.

    If nobody was on a costly path, it shows the opposite switch. If the class did not play with no
    mechanism, its first rule stands in. None if all paths cost the same.
    """
    costs = record.room.rule(1).games.costs[0]
    if not costs.any():
        return None
    shown = record.average_under("none") or record.averages[0]
    # The solver shifts costs, so the cheapest paths cost exactly 0.
    is_leaving_detour = bool(shown.flow[costs > 0].any())
    origins = costs > 0 if is_leaving_detour else costs == 0
    destination = int(costs.argmin()) if is_leaving_detour else featured_path(record.room.scenario)

    switches = {}
    for average in record.averages:
        rule = fitted_mechanism(record.room.scenario, average.mechanism)
        if switch := average_switch(rule, average.rounds, origins, destination):
            switches[average] = switch
    shown_switch = switches.pop(shown)

    origin_name = "a costly path" if is_leaving_detour else "a cheapest path"
    if origins.sum() == 1:
        origin_name = record.path_names[int(np.argmax(origins))]
    own_gain = _rounded(shown_switch.gain, costs)
    gain_of_others = _rounded(shown_switch.gain_of_others, costs)
    under_other_rules = [
        f"{_more_or_less(_rounded(switch.gain, costs))} under {label_of(average)}"
        for average, switch in switches.items()
    ]
    paragraphs = [
        f"Think of one driver on {origin_name} under {label_of(shown)}. Suppose that this driver "
        f"had switched to {record.path_names[destination]}, and nobody else had moved.",
        f"In an average round, the driver would have earned <b>{_more_or_less(own_gain)}</b>. "
        f"Each of the other drivers would have earned {_more_or_less(gain_of_others)}.",
        _TERMS,
    ]
    if under_other_rules:
        paragraphs.append(
            "In an average round of the other rules, the driver who switched would have earned "
            f"{join_with_and(under_other_rules)}."
        )
    title = "Why switching was worth it" if own_gain > 0 else "Why switching was not worth it"
    return Slide(title, paragraphs, _picture_html(shown, shown_switch, costs))


def _rounded(amount: float, costs: Floats) -> float:
    """An amount to as many decimals as the highest cost is printed with, so that sums add up."""
    decimals = max(2 - math.floor(math.log10(costs.max())), 0)
    return round(amount, decimals)


def _more_or_less(gain: float) -> str:
    """Words to follow "earned", such as "340 more"."""
    if number(gain) == "0":
        return "the same"
    return f"{number(abs(gain))} {_compared(gain)}"


def _picture_html(average: MechanismAverage, switch: Switch, costs: Floats) -> str:
    """A bar for each part of the driver's gain, one for their sum, and one for the others' gain."""
    gain = _rounded(switch.gain, costs)
    cost_saved = _rounded(switch.cost_saved, costs)
    money_gained = _rounded(switch.money_gained, costs)
    value_gained = gain - cost_saved - money_gained  # so that the rounded parts add up

    def bar(words: str, amount: float, colour: str = NEUTRAL) -> Bar:
        return Bar(f"{words}: {_signed(amount)}", colour, [Segment(0, amount)])

    on_cost = "saves on the trip" if cost_saved > 0 else "pays more for the trip"
    bars = [
        bar(f"The driver {on_cost}", cost_saved),
        bar(f"The driver earns {_compared(value_gained)} from the PoIs", value_gained),
    ]
    if money_gained != 0:
        bars.append(bar("The driver's charge or reward changes", money_gained))
    colour = mechanism_colour(average.mechanism)
    bars.append(bar("<b>The driver, in all</b>", gain, colour))
    gain_of_others = _rounded(switch.gain_of_others, costs)
    bars.append(bar("<b>Each of the other drivers</b>", gain_of_others, colour))
    return f"<h3>How one driver's switch changes the earnings</h3>{bars_html(bars)}"


def _compared(change: float) -> str:
    if number(change) == "0":
        return "the same"
    return "more" if change > 0 else "less"


def _signed(amount: float) -> str:
    return f"+{number(amount)}" if as_printed(amount) > 0 else number(amount)
