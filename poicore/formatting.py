"""Numbers, names and lists as they appear in sentences and tables."""

import math
from collections.abc import Sequence

# What a sentence calls each denominator that a ratio may have.
BENCHMARK_NAMES = {"optimum": "the best possible", "ub": "the upper bound (UB)"}

_ROUNDING_NOISE = 1e-9  # a number smaller than this is written as 0
# The frames of one drag write thousands of these.
_WHOLE_PERCENTAGES = [f"{percentage}%" for percentage in range(101)]


def percent(share: float, decimals: int = 0) -> str:
    """A share written as a percentage, so that 0.25 is "25%". NaN is "undefined"."""
    if decimals == 0 and 0 <= share <= 1:
        return _WHOLE_PERCENTAGES[round(100 * share)]
    if math.isnan(share):
        return "undefined"
    percentage = round(100 * share, decimals) + 0.0  # the sum turns -0.0 into 0.0
    return _with_true_minus(f"{percentage:,.{decimals}f}%")


def number(value: float) -> str:
    """A number written to three significant digits, or in whole units from 100 up."""
    if abs(value) < _ROUNDING_NOISE:
        return "0"
    if abs(value) >= 100:
        return _with_true_minus(f"{value:,.0f}")
    return _with_true_minus(f"{value:.3g}")


def as_printed(value: float) -> float:
    """The value as `number` rounds it, for a sentence that compares two printed numbers."""
    return float(number(value).replace(",", "").replace("−", "-"))


def _with_true_minus(text: str) -> str:
    """The text with a minus sign in place of each hyphen."""
    return text.replace("-", "−")


def int_if_whole(value: float) -> float:
    """The value as an int if it is a whole number, so that it is written without ".0"."""
    return int(value) if float(value).is_integer() else float(value)


def printable(text: str) -> str:
    """The text with a space for each unprintable character, which could move a cursor or a line."""
    return "".join(character if character.isprintable() else " " for character in text)


def join_with_and(items: Sequence[str]) -> str:
    """The items as a sentence lists them: "a, b and c"."""
    if len(items) == 0:
        return ""
    all_but_last = ", ".join(items[:-1])
    return " and ".join(part for part in (all_but_last, items[-1]) if part)


def unique_labels(names: Sequence[str]) -> list[str]:
    """A distinct label for each name. An empty or repeated one gets its position, as in "A (2)"."""
    labels: list[str] = []
    for position, name in enumerate(names, start=1):
        label = " ".join(name.split())
        if not label:
            label = f"({position})"
        while label in labels:
            label += f" ({position})"
        labels.append(label)
    return labels


def count_with_noun(count: int, noun: str) -> str:
    """A count and its noun, which takes an "s" unless there is one: "1 path", "2,000 paths"."""
    plural_ending = "" if count == 1 else "s"
    return f"{count:,} {noun}{plural_ending}"


def as_sentence(message: object) -> str:
    """An error's message with a capital and a full stop. Messages are written to follow a colon."""
    text = str(message)
    return f"{text[:1].upper()}{text[1:]}."
