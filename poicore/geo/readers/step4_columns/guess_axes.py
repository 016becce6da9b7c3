"""Guess a table's latitude and longitude: by name, in a column of pairs, or by their values."""

from itertools import product
from statistics import median
from typing import NamedTuple

import numpy as np

from poicore.errors import ColumnsError, quoted
from poicore.files.notes import Caution
from poicore.geo.readers.cells.numeric import parse_count
from poicore.geo.readers.common import header_synonyms
from poicore.geo.readers.common.header_synonyms import Axis, AxisMatch, Strength
from poicore.geo.readers.step4_columns.layout import Layout

PRECISE_DECIMALS = 3  # about 100 m: ratings and prices seldom have so many
MAX_CITY_SPREAD = 3  # degrees within which the middle half of one city's places lie
SAME_PLACE = 1e-3  # degrees within which two columns' medians show them to be the same positions
_COLUMNS_NAMED = 6  # in a message


class AxesGuess(NamedTuple):
    """The indices of the two columns, and notes for the user on what had to be assumed."""

    latitude: int
    longitude: int
    notes: tuple[str, ...] = ()


def guess_axes(layout: Layout, weight: int | None) -> AxesGuess:
    """Return the columns of latitude and longitude, given that of the count, if any.

    Raises ColumnsError if they are in doubt.
    """
    guess = _guess_by_name(layout)
    if not layout.pair_columns:
        return guess or _guess_by_values(layout, weight)
    # Columns named X and Y may be in metres, beside a column of pairs in degrees.
    if guess and _could_be_degrees(layout, [guess.latitude, guess.longitude]):
        return guess
    return _guess_in_pairs(layout) or _guess_by_values(layout, weight=None)


def _could_be_degrees(layout: Layout, columns: list[int]) -> bool:
    """Return whether each of these columns has numbers, whose median size is at most 180."""
    for index in columns:
        sizes = [abs(value) for value in layout.values(index)]
        if not sizes or median(sizes) > 180:
            return False
    return True


def _must_be_longitude(layout: Layout, index: int) -> bool:
    """Return whether most of a column's numbers are too large for a latitude, but no larger."""
    values = layout.values(index)
    beyond_the_poles = [value for value in values if 90 < abs(value) <= 180]
    return 2 * len(beyond_the_poles) > len(values)


def _too_many_candidates(layout: Layout, columns: list[int]) -> ColumnsError:
    names = ", ".join(quoted(layout.names[index]) for index in columns[:_COLUMNS_NAMED])
    return ColumnsError(f"more than one column could be the latitude or longitude: {names}")


def _guess_by_name(layout: Layout) -> AxesGuess | None:
    """Return the two columns whose names best give the axes, or None if no two do."""
    latitudes = _columns_named_as(layout, "latitude")
    longitudes = _columns_named_as(layout, "longitude")
    scores = {}
    for latitude, longitude in product(latitudes, longitudes):
        if latitude == longitude:
            continue
        stem = latitudes[latitude].stem
        same_stem = stem == longitudes[longitude].stem  # as start_lat and start_lon have
        strength = min(latitudes[latitude].strength, longitudes[longitude].strength)
        columns = [latitude, longitude]
        if same_stem or strength >= Strength.WORD or _are_precise(layout, columns):
            is_plain_name = stem == "" or stem in header_synonyms.DEGREE_STEMS
            # Compared in this order, so each part only breaks a tie in those before it.
            score = (_could_be_degrees(layout, columns), same_stem, strength, is_plain_name)
            scores[latitude, longitude] = score

    if not scores:
        if not layout.pair_columns:
            _refuse_lone_axis(latitudes, longitudes)
        return None
    best_score = max(scores.values())
    best_pairs = [pair for pair, score in scores.items() if score == best_score]
    if len(best_pairs) > 1:
        raise _too_many_candidates(layout, sorted({index for pair in best_pairs for index in pair}))
    return AxesGuess(*best_pairs[0])


def _columns_named_as(layout: Layout, axis: Axis) -> dict[int, AxisMatch]:
    """Return the columns whose names give an axis. Any but a whole name must be over numbers."""
    matches = {}
    for index, name in enumerate(layout.header or []):
        match = header_synonyms.match_axis(name, axis)
        if match is None or index in layout.pair_columns:
            continue
        if match.strength == Strength.WHOLE_NAME or layout.is_numeric(index):
            matches[index] = match
    return matches


def _are_precise(layout: Layout, columns: list[int]) -> bool:
    """Return whether these columns have as many decimals as coordinates usually do."""
    return all(layout.has_decimals(index, PRECISE_DECIMALS) for index in columns)


def _refuse_lone_axis(latitudes: dict[int, AxisMatch], longitudes: dict[int, AxisMatch]) -> None:
    """Raise ColumnsError if just one of the axes has a column that is plainly named for it."""
    has_latitude = any(match.strength == Strength.WHOLE_NAME for match in latitudes.values())
    has_longitude = any(match.strength == Strength.WHOLE_NAME for match in longitudes.values())
    if has_latitude != has_longitude:
        missing_axis = "longitude" if has_latitude else "latitude"
        raise ColumnsError(f"no column is named as the {missing_axis}")


def _guess_in_pairs(layout: Layout) -> AxesGuess | None:
    """Return the two columns derived from a column of pairs, or None if no pairs are positions.

    Several such columns must agree, as a WKT column and a copy of it as plain pairs do.
    """
    guesses = []
    unordered_columns = []
    for index in layout.pair_columns:
        if not _pairs_are_positions(layout, index):
            continue
        if guess := _order_of_pairs(layout, index):
            guesses.append(guess)
        else:
            unordered_columns.append(index)

    # A column of geometries may have only lines, and so no values.
    with_values = [guess for guess in guesses if layout.values(guess.latitude)]
    if with_values:
        centres = [_centre_of(layout, guess) for guess in with_values]
        if np.ptp(centres, axis=0).max() > SAME_PLACE:
            columns = [layout.source_column(guess.latitude) for guess in with_values]
            raise _too_many_candidates(layout, columns)
        return with_values[0]
    if guesses:
        return guesses[0]
    if unordered_columns:
        name = layout.names[unordered_columns[0]]
        raise ColumnsError(f"nothing says which number in {quoted(name)} is the latitude")
    return None


def _pairs_are_positions(layout: Layout, index: int) -> bool:
    """Return whether a column's pairs are positions, and not something such as two prices."""
    is_ordered = layout.pair_columns[index]
    first, _ = layout.derived_columns(index)
    return (
        is_ordered
        or layout.has_decimals(first, PRECISE_DECIMALS)
        or header_synonyms.names_position(layout.names[index])
        or not layout.header
    )


def _order_of_pairs(layout: Layout, index: int) -> AxesGuess | None:
    """Return which number of a column's pairs is the latitude, or None if that cannot be told."""
    is_ordered = layout.pair_columns[index]
    first, second = layout.derived_columns(index)
    latitude_first = AxesGuess(latitude=first, longitude=second)
    longitude_first = AxesGuess(latitude=second, longitude=first)
    if is_ordered:
        return latitude_first

    name = layout.names[index]
    named_longitude_first = header_synonyms.puts_longitude_first(name)
    if named_longitude_first is not None:
        return longitude_first if named_longitude_first else latitude_first
    if _must_be_longitude(layout, first):
        return longitude_first
    if _must_be_longitude(layout, second):
        return latitude_first
    if any(cell.startswith(("[", "c(")) for cell in layout.column(index)):
        return None  # programs write these in either order
    note = Caution(f"The pairs of numbers in {quoted(name)} were read latitude first, as is usual.")
    return AxesGuess(latitude=first, longitude=second, notes=(note,))


def _centre_of(layout: Layout, guess: AxesGuess) -> tuple[float, float]:
    """Return the median latitude and longitude that a guess gives for the sample."""
    return median(layout.values(guess.latitude)), median(layout.values(guess.longitude))


def _guess_by_values(layout: Layout, weight: int | None) -> AxesGuess:
    """Return the only two columns whose numbers look like coordinates, or raise ColumnsError."""
    numeric_columns = [
        index
        for index in range(layout.width)
        if index != weight and len(layout.values(index)) > len(layout.rows) / 2
    ]
    candidates = numeric_columns
    if len(candidates) != 2:
        candidates = [index for index in candidates if layout.has_decimals(index)]
    if len(candidates) > 2 and layout.header:
        candidates = [index for index in candidates if layout.has_decimals(index, PRECISE_DECIMALS)]

    if layout.header:
        _refuse_unless_header_allows(layout, candidates)
    elif len(candidates) != 2:
        raise _numbers_do_not_tell()
    else:
        _refuse_possible_count(layout, numeric_columns, candidates)

    first, second = candidates
    note = Caution("No header names the latitude and longitude, so they were guessed. Check them.")
    if _must_be_longitude(layout, first):
        return AxesGuess(latitude=second, longitude=first, notes=(note,))
    return AxesGuess(latitude=first, longitude=second, notes=(note,))


def _refuse_unless_header_allows(layout: Layout, candidates: list[int]) -> None:
    """Raise ColumnsError unless there are two candidates, whose names do not speak against them.

    Names that say something else, such as Beds and Rating, have to be outweighed by the values.
    """
    names = [layout.header_or_blanks[index] for index in candidates]
    names_allow = all(
        header_synonyms.is_placeholder(name) or header_synonyms.names_position(name)
        for name in names
    )
    if len(candidates) < 2 or not (names_allow or _look_like_one_city(layout, candidates)):
        raise ColumnsError("no column holds latitude and longitude")
    if len(candidates) > 2 or not all(layout.has_decimals(index) for index in candidates):
        raise _numbers_do_not_tell()
    if not names_allow and not any(_must_be_longitude(layout, index) for index in candidates):
        listing = " and ".join(map(quoted, names))
        raise ColumnsError(f"nothing says which of {listing} is the latitude, if either is")


def _look_like_one_city(layout: Layout, columns: list[int]) -> bool:
    """Return whether each column has precise degrees, most of which are close together."""
    if not _could_be_degrees(layout, columns) or not _are_precise(layout, columns):
        return False
    quartiles = [np.percentile(layout.values(index), [25, 75]) for index in columns]
    return all(upper - lower < MAX_CITY_SPREAD for lower, upper in quartiles)


def _refuse_possible_count(layout: Layout, numeric_columns: list[int], axes: list[int]) -> None:
    """Raise ColumnsError if a table with no header has other numbers that could be counts."""
    for index in numeric_columns:
        if index in axes:
            continue
        cells = layout.column(index)
        is_id = index < axes[0] and len(set(cells)) == len(cells)
        has_negative = any((parse_count(cell) or 0) < 0 for cell in cells)
        if not is_id and not has_negative:
            raise ColumnsError(
                f"there is no header to say whether column {index + 1} is a count of PoIs"
            )


def _numbers_do_not_tell() -> ColumnsError:
    return ColumnsError(
        "no header names the latitude and longitude, and the numbers do not tell which they are"
    )
