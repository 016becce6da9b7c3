"""Coordinates and counts as people and spreadsheets write them.

Each `parse_` function for a number returns None if the text is no such number.
"""

import math
import re
import unicodedata

MAX_NUMBER_LENGTH = 80  # characters
DECIMAL_PATTERN = r"[-+−]?\d{1,9}\.\d+"  # a number with a decimal point, for use in other patterns

# O is west in French, Spanish, Italian and Portuguese, but east in German and Dutch.
_HEMISPHERE_WORDS = {
    "N": ("n", "north", "nord", "norte", "noord"),
    "S": ("s", "south", "sud", "sur", "sul", "süd", "z", "zuid"),
    "E": ("e", "east", "est", "este", "leste", "l", "ost", "oost"),
    "W": ("w", "west", "ouest", "oeste", "ovest"),
    "O": ("o",),
}
_HEMISPHERE_OF_WORD = {
    word: hemisphere for hemisphere, words in _HEMISPHERE_WORDS.items() for word in words
}

_UNSIGNED = r"\d+(?:\.\d*)?"
_WORD = r"[^\W\d]+"
_DEGREE_SIGN = r"(?:o(?![a-z]{2})|\s*°)\s*"  # a small o straight after the number is one too
_MINUTES = rf"(?P<minutes>{_UNSIGNED})\s*['′’]\s*"
_SECONDS = rf"(?P<seconds>{_UNSIGNED})\s*(?:\"|′′|''|”)\s*"
_ANGLE = re.compile(
    rf"(?P<word_before>{_WORD})?\s*(?P<sign>[-+])?(?P<degrees>{_UNSIGNED})"
    rf"(?:{_DEGREE_SIGN}(?:{_MINUTES}(?:{_SECONDS})?)?)?"
    rf"\s*(?P<word_after>{_WORD})?"
)
_DECIMALS_OF_MINUTES = 4  # what a coordinate with minutes or a hemisphere is taken to be worth


def _parse_float(text: str) -> float | None:
    """Like `float`, but None for NaN, infinity and Python's own 1_000."""
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) and "_" not in text else None


def tidy_number(text: str) -> str:
    """Return a number's text with plain digits, spaces and minus, and no spreadsheet's marks."""
    text = unicodedata.normalize("NFKC", text[:MAX_NUMBER_LENGTH])
    text = text.strip(" \t\u200b\u200e\u200f\ufeff")  # invisible characters too
    text = re.sub(r"^=\"(.*)\"$|^'(.*?)'?$", r"\1\2", text)  # ="12" and '12 mean "keep as text"
    text = re.sub("[−–]", "-", text)
    return re.sub(r"^\((.*)\)$", r"-\1", text)  # accountants write -12 as (12)


def parse_hemisphere(text: str) -> str:
    """Return N, S, E, W or O for a hemisphere's name or letter, and "" for anything else."""
    return _HEMISPHERE_OF_WORD.get(text.strip(" .").lower(), "")


def parse_angle(text: str) -> tuple[float, str] | None:
    """Return the degrees and the hemisphere (or "") in 34.05, 34,05, 34.05° N or 34°3'0"N.

    A comma is always a decimal mark, since no coordinate needs a thousands mark.
    """
    if len(text) > MAX_NUMBER_LENGTH:
        return None
    degrees = _parse_float(text.replace(",", "."))
    if degrees is None:
        text = tidy_number(text).replace(",", ".")
        degrees = _parse_float(text)
    if degrees is None:
        return _parse_angle_with_symbols(text)
    return degrees, ""


def _parse_angle_with_symbols(text: str) -> tuple[float, str] | None:
    """Do the work of `parse_angle` for a text with a degree sign, minutes or a hemisphere."""
    match = _ANGLE.fullmatch(text)
    if not match or (match["word_before"] and match["word_after"]):
        return None
    word = match["word_before"] or match["word_after"] or ""
    hemisphere = parse_hemisphere(word)
    if word and not hemisphere:
        return None
    minutes = float(match["minutes"] or 0)
    seconds = float(match["seconds"] or 0)
    degrees = sum((float(match["degrees"]), minutes / 60, seconds / 3600))
    if match["sign"] == "-":
        degrees = -degrees
    return degrees, hemisphere


def signed_degrees(degrees: float, hemisphere: str, o_is_west: bool = True) -> float:
    """Return the degrees, made negative if the hemisphere is the southern or the western."""
    if hemisphere in ("S", "W") or (hemisphere == "O" and o_is_west):
        return -abs(degrees)
    return degrees


def parse_coordinate(text: str) -> float | None:
    """Return the signed degrees in any text that `parse_angle` reads."""
    angle = parse_angle(text)
    return signed_degrees(*angle) if angle else None


def count_numbers(cells: list[str]) -> int:
    """Return how many of these cells hold a number, in any notation of a coordinate."""
    return sum(parse_coordinate(cell) is not None for cell in cells)


def count_decimals(text: str) -> int:
    """Return how many decimals of a degree a coordinate gives; 0 if the text is no coordinate.

    Minutes or a hemisphere count as several decimals, and a degree sign alone as one.
    """
    if parse_angle(text) is None:
        return 0
    if re.search(r"['′’]|[°º]\s*\w|\d\s*[A-Z]\s*$", text):
        return _DECIMALS_OF_MINUTES
    if fraction := re.search(r"[.,](\d+)", text):
        return len(fraction[1])
    return 1 if "°" in text else 0


def parse_count(text: str, thousands_marks: str = ",") -> float | None:
    """Return a count, whose thousands a space, an apostrophe or one of these marks may divide."""
    if (text.isascii() and text.isdigit()) or len(text) > MAX_NUMBER_LENGTH:
        return _parse_float(text)
    text = tidy_number(text)
    grouped_digits = rf"[1-9]\d{{0,2}}(?:[{thousands_marks} '’]\d{{3}})+"
    if match := re.fullmatch(rf"(?P<integer>{grouped_digits})(?P<fraction>[.,]\d+)?", text):
        text = re.sub(r"\D", "", match["integer"]) + (match["fraction"] or "")
    return _parse_float(text.replace(",", "."))
