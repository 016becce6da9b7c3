"""A whole position in one cell: a pair of numbers, perhaps after an address, or a geometry."""

import re
from typing import NamedTuple

from poicore.geo.readers.cells import geometries
from poicore.geo.readers.cells.numeric import DECIMAL_PATTERN, count_numbers, parse_angle

_DECIMAL = f"({DECIMAL_PATTERN})"
# 34.05, -118.4 with any brackets, or as geo:34.05,-118.4 or R's c(34.05, -118.4)
_PAIR = re.compile(
    rf"(?:geo:|c(?=\())?[(\[{{]?\s*{_DECIMAL}°?\s*[,;/|\s]\s*{_DECIMAL}°?\s*[)\]}}]?"
)
# 34,05; -118,4
_PAIR_WITH_DECIMAL_COMMAS = re.compile(
    r"\(?\s*([-+]?\d{1,3},\d+)\s*(?:[;/|]|,?\s)\s*([-+]?\d{1,3},\d+)\s*\)?"
)
# 1 Mill Way (34.05, -118.4), or with three decimals and no brackets: 1 Mill Way 34.051, -118.402
_PAIR_AFTER_ADDRESS = re.compile(
    rf"(?s).*(?:[(\n]\s*{_DECIMAL}\s*,\s*{_DECIMAL}\s*\)?"
    r"|[^\W\d].*?[\s,;:@]([-+]?\d{1,3}\.\d{3,}),\s*([-+]?\d{1,3}\.\d{3,}))"
)
# 34°3'N 118°24'W, or N34.05 W118.4
_PAIR_WITH_HEMISPHERES = re.compile(
    r"\(?(.*?\d.*?[NS])[\s,;/]+(.*\d.*?[EWO])\)?|\(?([NS].*?\d.*?)[\s,;/]+([EWO].*?)\)?"
)
# {'latitude': '34.05', 'longitude': '-118.4'}
_NAMED_LATITUDE = re.compile(rf"(?i)\blat[a-z]*\W{{1,5}}?{_DECIMAL}")
_NAMED_LONGITUDE = re.compile(rf"(?i)\bl(?:on[a-z]*|ng)\W{{1,5}}?{_DECIMAL}")

# These keep the patterns quick on a very long cell.
_PAIR_SEARCH_LENGTH = 200  # characters at the end of the cell
_NAME_SEARCH_LENGTH = 1000  # characters at its start
_MAX_LENGTH_WITH_HEMISPHERES = 59


class Positions(NamedTuple):
    """The positions in one cell, each as the texts of its two coordinates."""

    pairs: list[tuple[str, str]]  # empty for a line, or an empty geometry
    ordered: bool  # whether the notation says which is which; then the latitude is first


def parse_positions(cell: str) -> Positions | None:
    """Return the positions that a cell holds, or None if it is neither a pair nor a geometry."""
    if geometries.is_geometry(cell):
        return Positions(geometries.points_in(cell), ordered=True)

    end = cell[-_PAIR_SEARCH_LENGTH:].strip()
    for pattern in (_PAIR, _PAIR_WITH_DECIMAL_COMMAS, _PAIR_AFTER_ADDRESS):
        if match := pattern.fullmatch(end):
            return Positions([_matched_pair(match)], ordered=False)

    latitude = _NAMED_LATITUDE.search(cell[:_NAME_SEARCH_LENGTH])
    longitude = _NAMED_LONGITUDE.search(cell[:_NAME_SEARCH_LENGTH])
    if latitude and longitude:
        return Positions([(latitude[1], longitude[1])], ordered=True)

    if len(end) > _MAX_LENGTH_WITH_HEMISPHERES:
        return None
    if match := _PAIR_WITH_HEMISPHERES.fullmatch(end):
        pair = _matched_pair(match)
        if all(map(parse_angle, pair)):
            return Positions([pair], ordered=True)
    return None


def _matched_pair(match: re.Match[str]) -> tuple[str, str]:
    """Return the two groups of whichever of a pattern's alternatives matched."""
    first, second = filter(None, match.groups())
    return first, second


def holds_position(cells: list[str]) -> bool:
    """Return whether a row could give a position: as two numbers, or whole in one cell."""
    return count_numbers(cells) >= 2 or any(map(parse_positions, cells))
