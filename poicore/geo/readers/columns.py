"""Which columns of a table hold latitude, longitude and weight."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass

from poicore.errors import ColumnsError, InputError, quoted
from poicore.geo.readers.numbers import amount, coordinate
from poicore.geo.readers.tables import MAX_COLUMNS, Row, count_numbers

_LATITUDE = ("latitude", "lat", "latitud", "latitudine", "breite", "breitengrad")
_LONGITUDE = ("longitude", "lon", "lng", "long", "longitud", "longitudine", "lange", "langengrad")
_WEIGHT = ("checkins", "count", "weight", "checkin", "counts", "weights", "checkincount")


@dataclass(frozen=True)
class Columns:
    """Positions, counted from 0."""

    latitude: int
    longitude: int
    weight: int | None = None


@dataclass(frozen=True)
class Layout:
    names: list[str]  # from the header, else "column 1" and so on
    header: list[str] | None
    rows: list[Row]  # of the sample, from the first that holds data

    def position(self, choice: str) -> int:
        """A column by name or by number, counted from 1."""
        for position, name in enumerate(self.names):
            if choice.strip().lower() in (name.lower(), str(position + 1)):
                return position
        raise InputError(f"there is no column {quoted(choice)}")


def _words(name: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", name[:100]).encode("ascii", "ignore").decode()
    return re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", plain).lower())


def _named(header: list[str], names: tuple[str, ...], axis: str) -> list[int]:
    """The columns that fit best: a GeoJSON point, a whole name, a word, an ending, x or y."""

    def fit(name: str) -> int:
        words = _words(name)
        whole = "".join(words)
        tests = (
            name == f"point {names[0]}",
            whole in names,
            any(word in names for word in words),
            whole.endswith(names[:3]),
            axis in words,
        )
        return next((len(tests) - rank for rank, passed in enumerate(tests) if passed), 0)

    fits = [fit(name) for name in header]
    best = max(fits)
    return [position for position, score in enumerate(fits) if score == best > 0]


def find_layout(sample: list[Row]) -> Layout:
    """Pass over any title, and find the header if there is one."""
    first = next(
        (at for at, (_, cells) in enumerate(sample) if count_numbers(cells) >= 2), len(sample)
    )
    widths = Counter(len(cells) for _, cells in sample[first:] or sample)
    width = min(max(widths, key=lambda size: widths[size], default=0), MAX_COLUMNS)

    def names_both(cells: list[str]) -> bool:
        north, east = _named(cells, _LATITUDE, "y"), _named(cells, _LONGITUDE, "x")
        return bool(north and east and north != east)

    above = [(at, cells[:MAX_COLUMNS]) for at, (_, cells) in enumerate(sample[: first + 1])]
    headers = [
        at for at, cells in above if names_both(cells) and (at < first or not _fractions(cells))
    ]
    headers = headers or [
        at
        for at, cells in above[:first]
        if not count_numbers(cells)
        and sum(bool(cell.strip()) for cell in cells) >= max(width - 1, 2)
    ]
    if headers:
        header = [cell.strip() for cell in above[headers[-1]][1]]
        names = [name or f"column {at + 1}" for at, name in enumerate(header)]
        return Layout(names, header, sample[headers[-1] + 1 :])
    # With no header, a row as wide as the data and with a number in it is a bad row, not a title.
    start = next((at for at, cells in above if len(cells) == width and count_numbers(cells)), first)
    return Layout([f"column {at + 1}" for at in range(width)], None, sample[start:])


def _fractions(cells: list[str]) -> int:
    return sum(coordinate(cell) is not None and bool(re.search(r"[.,°]", cell)) for cell in cells)


def is_snap(cells: list[str]) -> bool:
    """User, time, latitude, longitude, place."""
    five = len(cells) >= 5 and not any(map(str.strip, cells[5:]))
    return five and bool(re.match(r"\s*\d{4}-\d\d-\d\d|\s*\d+[./]\d+[./]\d+", cells[1]))


def guess_columns(layout: Layout) -> tuple[Columns, tuple[str, ...]]:
    """The columns, with a note on anything assumed. Raises ColumnsError if they are in doubt."""
    if not layout.rows:
        raise InputError("found no rows with a latitude and a longitude")
    header = layout.header or [""]
    weights = [
        at for word in _WEIGHT for at, name in enumerate(header) if "".join(_words(name)) == word
    ]
    weight = weights[0] if weights else None
    notes = (f"Counted by the column {quoted(header[weights[0]])}.",) if len(weights) > 1 else ()
    north, east = _named(header, _LATITUDE, "y"), _named(header, _LONGITUDE, "x")
    if len(north) > 1 or len(east) > 1:
        rivals = ", ".join(quoted(header[at]) for at in (north + east)[:6])
        raise ColumnsError(f"more than one column could be the latitude or longitude: {rivals}")
    if north and east and north != east:
        return Columns(north[0], east[0], weight), notes
    if sum(is_snap(cells) for _, cells in layout.rows) > len(layout.rows) / 2 and not layout.header:
        return Columns(2, 3), ()
    if north or east:
        raise ColumnsError(f"no column is named as the {'longitude' if north else 'latitude'}")
    return _by_content(layout, weight)


def _by_content(layout: Layout, weight: int | None) -> tuple[Columns, tuple[str, ...]]:
    table = [
        [cells[at] for _, cells in layout.rows if at < len(cells)]
        for at in range(len(layout.names))
    ]
    half = len(layout.rows) / 2
    numeric = [at for at, cells in enumerate(table) if count_numbers(cells) > half and at != weight]
    pair = numeric if len(numeric) == 2 else [at for at in numeric if _fractions(table[at]) > half]
    if len(pair) != 2:
        raise ColumnsError(
            "no header names the latitude and longitude, and the numbers do not tell"
        )
    for at in numeric:
        identifier = at < pair[0] and len(set(table[at])) == len(table[at])
        counts = all((amount(cell, False) or 0) >= 0 for cell in table[at])
        if at not in pair and counts and not identifier and not layout.header:
            raise ColumnsError(
                f"there is no header to say whether column {at + 1} is a count of PoIs"
            )
    beyond_the_poles = sum(90 < abs(coordinate(cell) or 0) <= 180 for cell in table[pair[0]]) > half
    north, east = pair[::-1] if beyond_the_poles else pair
    note = (
        f"No header names them, so column {north + 1} was read as latitude and {east + 1} as "
        "longitude."
    )
    return Columns(north, east, weight), (note,)
