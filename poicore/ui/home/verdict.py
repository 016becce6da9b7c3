"""The verdict under the home page's charts: who wins, what drivers get, and what has changed.

The main sentences are in `ui/verdict_sentences.py`, since the Map page shares them.
"""

import html

from poicore.formatting import join_with_and, number, percent
from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import without_settings
from poicore.studies.comparison import Benchmark, Comparison, broken_assumptions
from poicore.ui.home.chart_columns import footnotes_of
from poicore.ui.state import Pin
from poicore.ui.verdict_sentences import (
    air_hides_much,
    describe_slider_rule,
    describe_welfare,
    describe_what_drivers_get,
)
from poicore.ui.widgets import not_solved_sentence

_VISIBLE_GAP = 0.005  # as a share of the best possible welfare; any less rounds to nothing
# browser/controls.js treats a press of this button as the sidebar's switch of that key.
_LIFTED_AIR_OFFER = (
    'AIR can be repaired: <button data-edit="lifted">Try lifted AIR (beyond the paper)</button>'
)


def verdict_html(comparison: Comparison, benchmark: Benchmark, pin: Pin | None) -> str:
    """Return a paragraph on welfare and what drivers get, and more on any rule, failure or pin."""
    payoffs = describe_what_drivers_get(comparison, benchmark)
    if "air-lifted" not in comparison.names and air_hides_much(comparison):
        payoffs += f" {_LIFTED_AIR_OFFER}"
    verdict = f"<p>{describe_welfare(comparison, benchmark)} {payoffs}</p>"
    if shortfall := describe_missed_promises(comparison):
        verdict += f"<p>{shortfall}</p>"
    if rule_sentence := describe_slider_rule(comparison):
        verdict += f"<p>{rule_sentence}</p>"
    for name, reason in comparison.failures.items():
        verdict += f'<p class="failure">{html.escape(not_solved_sentence(name, reason))}</p>'
    if pin:
        verdict += f"<p>{_describe_change_since_pin(comparison, pin, benchmark)}</p>"
    if small_print := f"{footnotes_of(comparison)} {_describe_unproven(comparison)}".strip():
        verdict += f"<small>{small_print}</small>"
    return verdict


def describe_missed_promises(comparison: Comparison) -> str:
    """Say whose welfare is below what the paper promises, and if the promise applies. Or empty."""
    labels = []
    for name, outcome in comparison.outcomes.items():
        rule = mechanism(name)
        if rule.guarantee and comparison.ratio_of(outcome.welfare) < rule.guarantee - _VISIBLE_GAP:
            labels.append(rule.label)
    if not labels:
        return ""
    verb = "gives" if len(labels) == 1 else "give"
    sentence = f"{join_with_and(labels)} {verb} less welfare than the paper promises"
    if broken := broken_assumptions(comparison.game):
        return f"{sentence}. Its promise does not cover this game, because {join_with_and(broken)}."
    return f"{sentence}, although this game meets the paper's assumptions."


def _describe_unproven(comparison: Comparison) -> str:
    """Say whose worst or best equilibria are only the extremes found. Empty if all are proven."""
    if not comparison.unproven:
        return ""
    labels = join_with_and([mechanism(name).label for name in comparison.unproven])
    return (
        f"For {labels}, this is the {comparison.which} equilibrium that our search found. We "
        "cannot prove that it missed none."
    )


def _describe_change_since_pin(comparison: Comparison, pin: Pin, benchmark: Benchmark) -> str:
    """Say what welfare each mechanism gave in the pinned result, and what it gives now."""
    pinned = pin.comparison
    # Both sides are percentages, or else both are plain numbers.
    as_shares = min(pinned.benchmark_value(benchmark), comparison.benchmark_value(benchmark)) > 0

    def written_welfare(result: Comparison, name: str) -> str:
        welfare = result.outcomes[name].welfare
        return percent(result.ratio_of(welfare, benchmark)) if as_shares else number(welfare)

    # The visitor's rule is compared with itself as it was set then.
    pinned_names = {without_settings(name): name for name in pinned.outcomes}
    changes = []
    for name in comparison.outcomes:
        if pinned_name := pinned_names.get(without_settings(name)):
            before = written_welfare(pinned, pinned_name)
            after = written_welfare(comparison, name)
            changes.append(f"{mechanism(name).label} {before} → {after}")
    return (
        f"<b>The thin bars are the welfare that you pinned</b> ({html.escape(pin.title)}; "
        f"{pinned.which} equilibrium). This is the welfare then and now: {'; '.join(changes)}. The "
        f"best possible welfare per driver was {number(pinned.optimum.welfare)}, and is now "
        f"{number(comparison.optimum.welfare)}."
    )
