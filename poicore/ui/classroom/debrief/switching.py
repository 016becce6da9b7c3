"""The slide on what one driver would have gained by switching path: the free rider's reason."""

import math

import numpy as np

from poicore.arrays import Floats
from poicore.classroom.payoffs import fitted_mechanism
from poicore.classroom.results import MechanismAverage, featured_path
from poicore.classroom.switching import Switch, average_switch
from poicore.formatting import as_printed, number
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
        f"Under {label_of(average)}, a driver who switched would have earned "
        f"{_more_or_less(_rounded(switch.gain, costs))}."
        for average, switch in switches.items()
    ]
    paragraphs = [
        f"Think of one driver on {origin_name} under {label_of(shown)}. Suppose that this driver "
        f"alone had switched to {record.path_names[destination]}.",
        f"On average, that driver would have earned <b>{_more_or_less(own_gain)}</b>. "
        f"Each of the others would have earned {_more_or_less(gain_of_others)}.",
        _TERMS,
        " ".join(under_other_rules),
    ]
    title = "Why switching paid" if own_gain > 0 else "Why switching did not pay"
    return Slide(title, paragraphs, _picture_html(shown, shown_switch, costs))


def _rounded(amount: float, costs: Floats) -> float:
    """An amount to as many decimals as the highest cost is printed with, so that sums add up."""
    decimals = max(2 - math.floor(math.log10(costs.max())), 0)
    return round(amount, decimals)


def _more_or_less(gain: float) -> str:
    """Words to follow "earned", such as "340 more"."""
    if number(gain) == "0":
        return "the same"
    return f"{number(gain)} more" if gain > 0 else f"{number(-gain)} less"


def _picture_html(average: MechanismAverage, switch: Switch, costs: Floats) -> str:
    """The parts of the gain as steps, each beginning where the last one ended, and their sum."""
    gain = _rounded(switch.gain, costs)
    cost_saved = _rounded(switch.cost_saved, costs)
    money_gained = _rounded(switch.money_gained, costs)
    value_gained = gain - cost_saved - money_gained  # so that the rounded parts add up
    parts = {
        "The trip costs less" if cost_saved > 0 else "The trip costs more": cost_saved,
        f"The PoIs seen have {_compared(value_gained)} value": value_gained,
    }
    if money_gained != 0:
        parts["The charges and rewards change"] = money_gained

    bars = []
    total = 0.0
    for words, amount in parts.items():
        bars.append(Bar(f"{words}: {_signed(amount)}", NEUTRAL, [Segment(total, total + amount)]))
        total += amount
    caption = f"<b>In all: {_signed(gain)}</b>"
    bars.append(Bar(caption, mechanism_colour(average.mechanism), [Segment(0, gain)]))
    return f"<h3>How the switch changes this driver's earnings</h3>{bars_html(bars)}"


def _compared(change: float) -> str:
    if number(change) == "0":
        return "the same"
    return "more" if change > 0 else "less"


def _signed(amount: float) -> str:
    return f"+{number(amount)}" if as_printed(amount) > 0 else number(amount)
