"""Converters from the text of a command's arguments to their values."""

import argparse
import re
from collections.abc import Callable

from poicore.errors import quoted
from poicore.mechanisms import by_name

# A comma before a letter. The other commas are inside a name, as in "sliders:0.5,1,100,0".
_BETWEEN_NAMES = re.compile(r",(?=\s*[a-zA-Z])")


def mechanism_names(text: str) -> list[str]:
    """Return the names in a list such as "air,asp". Raises InputError for an unknown one."""
    names = [name.strip() for name in _BETWEEN_NAMES.split(text)]
    return list(by_name(names))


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
