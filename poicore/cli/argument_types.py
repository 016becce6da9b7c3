"""Converters for the `type` of an argparse argument."""

import argparse
from collections.abc import Callable

from poicore.errors import quoted


def whole_number(minimum: int, maximum: int) -> Callable[[str], int]:
    """Return a converter that accepts plain digits for a number in this range, ends included."""

    # argparse puts this function's name in its message if int() refuses a very long number.
    def read(text: str) -> int:
        is_digits = text.isascii() and text.isdigit()
        if not (is_digits and minimum <= int(text) <= maximum):
            raise argparse.ArgumentTypeError(
                f"{quoted(text)} is not a whole number from {minimum} to {maximum}"
            )
        return int(text)

    return read
