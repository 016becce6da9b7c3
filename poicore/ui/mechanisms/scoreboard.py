"""The scoreboard as this page writes it: welfare first, and then where that welfare goes."""

from collections.abc import Mapping

from poicore.formatting import number, percent
from poicore.results import Outcome
from poicore.studies.mechanisms.day_by_day import Totals
from poicore.ui.tables import table_html

_HEADER = ("Mechanism", "Welfare", "Hidden", "Kept by the app", "What drivers get")


def amount(value: float, best_possible: float) -> str:
    """A value as a percentage of the best possible welfare, or as it is if that is not above 0."""
    return percent(value / best_possible) if best_possible > 0 else number(value)


def amount_in_words(value: float, best_possible: float) -> str:
    """The same as `amount`, with the words that say what the percentage is of."""
    text = amount(value, best_possible)
    return f"{text} of the best possible" if best_possible > 0 else text


def table(results_by_label: Mapping[str, Outcome | Totals], best_possible: float) -> str:
    """The HTML of a table with a row for each result, and of a note on how to read it."""
    rows = []
    for label, result in results_by_label.items():
        kept = amount(abs(result.balance), best_possible)
        if result.balance < 0 and kept != amount(0, best_possible):
            kept = f"pays in {kept}"
        welfare = amount(result.welfare, best_possible)
        hidden = amount(result.withheld, best_possible)
        rows.append([label, welfare, hidden, kept, amount(result.mean_payoff, best_possible)])
    note = "Drivers get the welfare, minus the value of the hidden PoIs and the money that is kept."
    if best_possible > 0:
        note = f"Each number is a share of the best possible welfare, and is rounded. {note}"
    return f"{table_html(_HEADER, rows)}<small>{note}</small>"
