"""Read a value that a visitor has typed beside a slider."""

import re

from poicore.errors import InputError, quoted
from poicore.sandbox.sliders import Slider

_WITH_THOUSANDS = re.compile(r"[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?")  # 2,000 or 2 000
_PLAIN_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)")


def read_typed_value(slider: Slider, text: str) -> float:
    """The slider's value for this text, which is in the units that the slider shows.

    It need not be a stop. Raises InputError if it is no number, or lies beyond the slider's ends.
    """
    lowest = round(slider.scale * slider.stops[0], 9)
    highest = round(slider.scale * slider.stops[-1], 9)
    typed = _read_number(text.strip().removesuffix(slider.unit))

    is_in_range = typed is not None and lowest <= typed <= highest
    if typed is None or not is_in_range or (slider.is_count and not typed.is_integer()):
        kind = "a whole number" if slider.is_count else "a number"
        ends = f"from {lowest:,g}{slider.unit} to {highest:,g}{slider.unit}"
        raise InputError(f"{quoted(slider.label)} needs {kind} {ends}, not {quoted(text)}")
    return int(typed) if slider.is_count else round(typed / slider.scale, 12)


def _read_number(text: str) -> float | None:
    """The number in the text, or None. A comma parts the thousands, or else is a decimal point."""
    text = " ".join(text.split())
    if _WITH_THOUSANDS.fullmatch(text):
        text = text.replace(",", "").replace(" ", "")
    text = text.replace(",", ".")
    return float(text) if _PLAIN_NUMBER.fullmatch(text) else None
