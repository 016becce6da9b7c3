"""Numbers as people and spreadsheets write them. Each reader returns None for anything else."""

import math
import re
import unicodedata

_DECIMAL = r"\d+(?:\.\d*)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])?\s*(?P<sign>[-+])?(?P<degrees>{_DECIMAL})\s*(?:[°o]\s*"
    rf"(?:(?P<minutes>{_DECIMAL})\s*['′’]\s*(?:(?P<seconds>{_DECIMAL})\s*(?:\"|′′|''|”)\s*)?)?)?"
    r"(?P<after>[NSEW])?",
    re.IGNORECASE,
)


def _plain(text: str) -> float | None:
    try:
        value = float(text)
    except ValueError:
        return None
    return value if math.isfinite(value) and "_" not in text else None


def _tidy(text: str) -> str:
    """Without a spreadsheet's marks for "keep as text", and with plain digits, spaces and minus."""
    text = unicodedata.normalize("NFKC", text[:80]).strip(" \t\u200b\u200e\u200f\ufeff")
    text = re.sub(r"^=\"(.*)\"$|^'(.*?)'?$", r"\1\2", text)
    return re.sub(r"^\((.*)\)$", r"-\1", re.sub("[−–]", "-", text))


def coordinate(text: str) -> float | None:
    """Degrees, from 34.05, 34,05, 34.05° N or 34°3'0"N. No coordinate needs a thousands mark."""
    value = _plain(text.replace(",", "."))
    if value is not None or len(text) > 80:
        return value
    text = _tidy(text).replace(",", ".")
    angle = _ANGLE.fullmatch(text)
    if not angle:
        return _plain(text)
    parts = (float(angle[name] or 0) for name in ("degrees", "minutes", "seconds"))
    size = sum(part / 60**place for place, part in enumerate(parts))
    side = (angle["before"] or angle["after"] or "N").upper()
    return -size if angle["sign"] == "-" or side in "SW" else size


def amount(text: str, decimal_comma: bool) -> float | None:
    """A count. Whether 1.234 has a thousands mark is told by the row's coordinates."""
    if (text.isascii() and text.isdigit()) or len(text) > 80:
        return _plain(text)
    text, thousands = _tidy(text), "." if decimal_comma else ","
    grouped = re.fullmatch(rf"([1-9]\d{{0,2}}(?:[{thousands} '’]\d{{3}})+)([.,]\d+)?", text)
    if grouped:
        text = re.sub(r"\D", "", grouped[1]) + (grouped[2] or "")
    return _plain(text.replace(",", "."))
