"""Numbers as people and spreadsheets write them. Each reader returns None for anything else."""

import math
import re
import unicodedata

_DECIMAL = r"\d+(?:\.\d*)?"
# O is west in French, Spanish, Italian and Portuguese, but east in German and Dutch.
SIDES = {
    "N": ("n", "north", "nord", "norte", "noord"),
    "S": ("s", "south", "sud", "sur", "sul", "süd", "z", "zuid"),
    "E": ("e", "east", "est", "este", "leste", "l", "ost", "oost"),
    "W": ("w", "west", "ouest", "oeste", "ovest"),
    "O": ("o",),
}
_SIDE_OF = {word: side for side, words in SIDES.items() for word in words}
_ANGLE = re.compile(
    rf"(?P<before>[^\W\d]+)?\s*(?P<sign>[-+])?(?P<degrees>{_DECIMAL})"
    # A small o straight after the number is a degree sign.
    rf"(?:(?:o(?![a-z]{{2}})|\s*°)\s*"
    rf"(?:(?P<minutes>{_DECIMAL})\s*['′’]\s*(?:(?P<seconds>{_DECIMAL})\s*(?:\"|′′|''|”)\s*)?)?)?"
    r"\s*(?P<after>[^\W\d]+)?"
)


def _plain(text: str) -> float | None:
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) and "_" not in text else None


def tidy(text: str) -> str:
    """Without a spreadsheet's marks for "keep as text", and with plain digits, spaces and minus."""
    text = unicodedata.normalize("NFKC", text[:80]).strip(" \t\u200b\u200e\u200f\ufeff")
    text = re.sub(r"^=\"(.*)\"$|^'(.*?)'?$", r"\1\2", text)
    return re.sub(r"^\((.*)\)$", r"-\1", re.sub("[−–]", "-", text))


def side(text: str) -> str:
    """N, S, E, W or O for a hemisphere's name or letter; empty for anything else."""
    return _SIDE_OF.get(text.strip(" .").lower(), "")


def angle(text: str) -> tuple[float, str] | None:
    """Degrees and any hemisphere, from 34.05, 34,05, 34.05° N or 34°3'0"N.

    No coordinate needs a thousands mark.
    """
    if len(text) > 80:
        return None
    if (value := _plain(text.replace(",", "."))) is None:
        text = tidy(text).replace(",", ".")
        value = _plain(text)
    if value is not None:
        return value, ""
    parts = _ANGLE.fullmatch(text)
    word = parts and (parts["before"] or parts["after"] or "")
    if not parts or (word and not side(word)) or (parts["before"] and parts["after"]):
        return None
    sizes = (float(parts[name] or 0) for name in ("degrees", "minutes", "seconds"))
    size = sum(part / 60**place for place, part in enumerate(sizes))
    return -size if parts["sign"] == "-" else size, side(word or "")


def signed(value: float, hemisphere: str, o_is_west: bool = True) -> float:
    return -abs(value) if hemisphere in ("S", "W") or (hemisphere == "O" and o_is_west) else value


def coordinate(text: str) -> float | None:
    return signed(*read) if (read := angle(text)) else None


def decimals(text: str) -> int:
    """How many digits of a degree a coordinate gives. Minutes and a hemisphere count as several."""
    if angle(text) is None:
        return 0
    if re.search(r"['′’]|[°º]\s*\w|\d\s*[A-Z]\s*$", text):
        return 4
    return len(match[1]) if (match := re.search(r"[.,](\d+)", text)) else int("°" in text)


def amount(text: str, thousands: str = ",") -> float | None:
    """A count. A space, an apostrophe or a mark in `thousands` may divide its thousands."""
    if (text.isascii() and text.isdigit()) or len(text) > 80:
        return _plain(text)
    text = tidy(text)
    grouped = re.fullmatch(rf"([1-9]\d{{0,2}}(?:[{thousands} '’]\d{{3}})+)([.,]\d+)?", text)
    if grouped:
        text = re.sub(r"\D", "", grouped[1]) + (grouped[2] or "")
    return _plain(text.replace(",", "."))
