"""What a comparison means, in Markdown."""

import math

from poicore.mechanisms import mechanism
from poicore.studies.comparison import Benchmark, Comparison, outside_the_theory
from poicore.ui import escape
from poicore.ui.palette import mechanism_label
from poicore.wording import BENCHMARKS, distinct, listed, number, percent

PROMISES = (
    "Mechanism",
    "Nobody loses (IR): least payoff",
    "Nobody would switch (IC): regret",
    "Budget balances (BB): operator keeps",
)


def _amount(comparison: Comparison, value: float, benchmark: Benchmark) -> str:
    share = comparison.share(value, benchmark)
    return number(value) if math.isnan(share) else percent(share)


def who_wins(comparison: Comparison, benchmark: Benchmark) -> str:
    leaders = comparison.leaders()
    if not leaders:
        return "No mechanism was solved."
    best, rule = comparison.outcomes[leaders[0]], mechanism(leaders[0])
    defined = comparison.benchmark(benchmark) > 0
    amount = _amount(comparison, best.delivered, benchmark) + (
        f" of {BENCHMARKS[benchmark]}" if defined else ""
    )
    if len(leaders) > 1:
        parts = [
            f"**{listed([mechanism(name).label for name in leaders])} tie**, delivering {amount}."
        ]
    elif leaders == ["none"]:
        parts = [
            f"**No-Mech delivers most**, {amount}: here the cheapest path is hard to improve on."
        ]
    else:
        parts = [f"**{rule.label} delivers most**, {amount}: it {rule.summary}."]

    if "none" in comparison.outcomes and "none" not in leaders:
        alone = comparison.outcomes["none"]
        path = escape.markdown(distinct(comparison.scenario.path_names)[alone.flow.argmax()])
        where = (
            f"all take {path}, the cheapest,"
            if alone.flow.max() > 0.999
            else "keep to the cheapest paths"
        )
        parts.append(
            f"Left alone, drivers {where} and get "
            f"{_amount(comparison, alone.delivered, benchmark)}."
        )
    air = comparison.outcomes.get("air")
    if air and air.withheld > comparison.tolerance:
        parts.append(
            f"AIR reaches {_amount(comparison, air.welfare, benchmark)} but delivers "
            f"{_amount(comparison, air.delivered, benchmark)}. That is its real price: it steers "
            f"by hiding {percent(1 - comparison.mean_access('air'))} of the information."
        )
    if not defined:
        parts.append(f"Ratios are undefined, because {BENCHMARKS[benchmark]} is not above 0.")
    return " ".join(parts)


def small_print(comparison: Comparison) -> str:
    """The reach of the guarantees that the chart marks, and of the search for extremes."""
    departures = outside_the_theory(comparison.scenario)
    text = (
        "The paper claims at least ¼ of the optimum for AIR and ½ for ASP, with identical PoI "
        "curves and small costs"
    )
    text += f"; here {listed(departures)}." if departures else ", as here."
    searched = [mechanism(name).label for name, exact in comparison.exact.items() if not exact]
    if searched and comparison.which != "typical":
        text += (
            f" For {listed(searched)} this is the {comparison.which} equilibrium found, not a "
            "proven one."
        )
    return text


def promises(comparison: Comparison, name: str) -> list[str]:
    """One row under PROMISES."""
    checks = comparison.properties(name).values()
    return [mechanism_label(name), *(f"{'✓' if ok else '✗'} {number(n)}" for ok, n in checks)]
