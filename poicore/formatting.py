"""Numbers, names and lists as they appear in sentences and tables."""

import math
from collections.abc import Sequence

BENCHMARK_NAMES = {"optimum": "the optimum", "ub": "UB"}


def percent(share: float, decimals: int = 0) -> str:
    if math.isnan(share):
        return "undefined"
    return f"{round(100 * share, decimals) + 0.0:,.{decimals}f}%".replace("-", "−")


def number(value: float) -> str:
    """About three significant digits, with rounding noise shown as 0."""
    if abs(value) < 1e-9:
        return "0"
    return (f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}").replace("-", "−")


def int_if_whole(value: float) -> float:
    """An int if it is one, so that it is written without ".0"."""
    return int(value) if float(value).is_integer() else float(value)


def printable(text: str) -> str:
    """A user's text cannot move the cursor or break the line."""
    return "".join(character if character.isprintable() else " " for character in text)


def join_with_and(words: Sequence[str]) -> str:
    """'a, b and c'."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def unique_labels(names: Sequence[str]) -> list[str]:
    """Labels that tell apart names that are empty or repeated."""
    labels: list[str] = []
    for position, name in enumerate(names, 1):
        label = " ".join(name.split()) or f"({position})"
        while label in labels:
            label += f" ({position})"
        labels.append(label)
    return labels


def count_with_noun(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def as_sentence(message: object) -> str:
    """An error's message, which is written to follow a colon, standing alone."""
    text = str(message)
    return f"{text[:1].upper()}{text[1:]}."
