"""The verdict under the home page's charts, which says who wins, and its small print.

The sentences themselves are in `ui/verdict_sentences.py`, since the Map page shares some.
"""

import html

from poicore.mechanisms import mechanism
from poicore.studies.comparison import Benchmark, Comparison
from poicore.ui.home.chart_columns import FOOTNOTES
from poicore.ui.state import Pin
from poicore.ui.verdict_sentences import (
    describe_all_mechanisms,
    describe_caveats,
    describe_change_since_pin,
    describe_slider_rule,
)
from poicore.ui.widgets import not_solved_sentence


def verdict_html(comparison: Comparison, benchmark: Benchmark, pin: Pin | None) -> str:
    """Return a paragraph on who wins, then one each on any own rule, failure and pinned result."""
    verdict = f"<p>{describe_all_mechanisms(comparison, benchmark)}</p>"
    if rule_sentence := describe_slider_rule(comparison):
        verdict += f"<p>{rule_sentence}</p>"
    for name, reason in comparison.failures.items():
        verdict += f'<p class="failure">{html.escape(not_solved_sentence(name, reason))}</p>'
    if pin:
        verdict += f"<p>{describe_change_since_pin(comparison, pin, benchmark)}</p>"
    return verdict


def small_print_html(comparison: Comparison) -> str:
    """Return the caveats, and the charts' footnotes if any mechanism is not the paper's own."""
    needs_footnotes = any(mechanism(name).origin for name in comparison.names)
    footnotes = FOOTNOTES if needs_footnotes else ""
    return f"<small>{describe_caveats(comparison)} {footnotes}</small>"
