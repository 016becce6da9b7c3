"""Which columns hold latitude, longitude and weight. If nothing settles it, the user is asked."""

from dataclasses import dataclass
from itertools import product
from statistics import median

import numpy as np

from poicore.errors import ColumnsError, InputError, quoted
from poicore.geo.readers.cells.numeric import amount
from poicore.geo.readers.step4_columns import header_synonyms
from poicore.geo.readers.step4_columns.layout import Layout, is_snap

PRECISE = 3  # decimals, about 100 m: ratings and prices seldom have so many
CITY = 3  # degrees within which most of one city's places lie
_DEGREES = ("d", "deg", "degrees")

Guess = tuple[int, int, str]  # latitude, longitude, and what was assumed


@dataclass(frozen=True)
class Columns:
    """Positions, counted from 0."""

    latitude: int
    longitude: int
    weight: int | None = None


def guess_columns(layout: Layout) -> tuple[Columns, tuple[str, ...]]:
    """The columns, with a note on anything assumed. Raises ColumnsError if they are in doubt."""
    if not layout.rows:
        raise InputError("found no rows with a latitude and a longitude")
    if layout.unaligned:
        raise ColumnsError("the rows are wider than the header, so its names cannot be placed")
    if not layout.header and 2 * sum(is_snap(row.cells) for row in layout.rows) > len(layout.rows):
        return Columns(2, 3), ()
    weight, notes = count_column(layout)
    named = _by_name(layout)
    if not named or (layout.pairs and not _on_the_globe(layout, *named[:2])):
        named = _in_one_cell(layout) if layout.pairs else _by_content(layout, weight)
    north, east, assumed = named
    return Columns(north, east, weight), (*filter(None, [assumed]), *notes)


def count_column(layout: Layout) -> tuple[int | None, tuple[str, ...]]:
    header = layout.header or []
    ranked = sorted(
        (r, at)
        for at, name in enumerate(header)
        if (r := header_synonyms.count_rank(name)) is not None
    )
    # A column of words is no count, whatever its name.
    counts = [at for _, at in ranked if any(amount(cell) is not None for cell in layout.column(at))]
    if counts:
        return counts[0], ()
    others = [
        quoted(name)
        for at, name in enumerate(header)
        if header_synonyms.might_count(name) and layout.is_numeric(at)
    ]
    return None, (f"Not used as a count: {', '.join(others[:3])}. Pick it if it is one.",) * bool(
        others
    )


def _on_the_globe(layout: Layout, *columns: int) -> bool:
    return all((v := layout.values(at)) and median(map(abs, v)) <= 180 for at in columns)


def _by_name(layout: Layout) -> Guess | None:
    """A name counts only over numbers, and best beside its twin: start_lat with start_lon."""
    north, east = (
        {
            at: axis
            for at, name in enumerate(layout.header or [])
            if (axis := header_synonyms.axis_of(name, direction)) and at not in layout.pairs
            and (layout.is_numeric(at) or axis.rank == header_synonyms.WHOLE)
        }
        for direction in ("north", "east")
    )  # fmt: skip

    def fit(pair: tuple[int, int]) -> tuple[bool, bool, int, bool]:
        one, other = north[pair[0]], east[pair[1]]
        twins, rank = one.stem == other.stem, min(one.rank, other.rank)
        return _on_the_globe(layout, *pair), twins, rank, one.stem in ("", *_DEGREES)

    pairs = [
        (one, other)
        for one, other in product(north, east)
        if one != other
        and (
            north[one].stem == east[other].stem
            or min(north[one].rank, east[other].rank) >= header_synonyms.WORD
            or (layout.is_fine(one, PRECISE) and layout.is_fine(other, PRECISE))
        )
    ]
    if not pairs:
        lone = [
            way
            for way, axes in (("longitude", north), ("latitude", east))
            if any(a.rank == header_synonyms.WHOLE for a in axes.values())
        ]
        if len(lone) == 1 and not layout.pairs:
            raise ColumnsError(f"no column is named as the {lone[0]}")
        return None
    fits = {pair: fit(pair) for pair in pairs}
    best = [pair for pair in pairs if fits[pair] == max(fits.values())]
    if len(best) > 1:
        raise _rivals(layout, sorted({at for pair in best for at in pair}))
    return *best[0], ""


def _rivals(layout: Layout, columns: list[int]) -> ColumnsError:
    names = ", ".join(quoted(layout.names[at]) for at in columns[:6])
    return ColumnsError(f"more than one column could be the latitude or longitude: {names}")


def _beyond_the_poles(layout: Layout, at: int) -> bool:
    return 2 * sum(90 < abs(value) <= 180 for value in layout.values(at)) > len(layout.values(at))


def _in_one_cell(layout: Layout) -> Guess:
    guesses, doubts = [], []
    for nth, (at, ordered) in enumerate(layout.pairs.items()):
        first, second, name = layout.width + 2 * nth, layout.width + 2 * nth + 1, layout.names[at]
        flipped = header_synonyms.longitude_first(name)
        if ordered:
            guesses.append((first, second, ""))
        elif not (
            layout.is_fine(first, PRECISE)
            or header_synonyms.names_a_place(name)
            or not layout.header
        ):
            continue
        elif flipped is not None:
            guesses.append((second, first, "") if flipped else (first, second, ""))
        elif _beyond_the_poles(layout, first) or _beyond_the_poles(layout, second):
            guesses.append(
                (second, first, "") if _beyond_the_poles(layout, first) else (first, second, "")
            )
        elif any(cell.startswith(("[", "c(")) for cell in layout.column(at)):
            doubts.append(name)  # programs write these in either order
        else:
            guesses.append(
                (first, second, f"Pairs in {quoted(name)} were read latitude first, as is usual.")
            )
    located = [guess for guess in guesses if layout.values(guess[0])]
    centres = [[median(layout.values(at)) for at in guess[:2]] for guess in located]
    if located and np.ptp(centres, axis=0).max() > 1e-3:
        raise _rivals(layout, [layout.source(guess[0]) for guess in located])
    if not guesses and doubts:
        raise ColumnsError(f"nothing says which number in {quoted(doubts[0])} is the latitude")
    return (located or guesses)[0] if guesses else _by_content(layout, None)


def _by_content(layout: Layout, weight: int | None) -> Guess:
    half, header = len(layout.rows) / 2, layout.header or [""] * layout.width
    numeric = [at for at in range(layout.width) if len(layout.values(at)) > half and at != weight]
    pair = numeric if len(numeric) == 2 else [at for at in numeric if layout.is_fine(at)]
    if len(pair) > 2 and layout.header:
        pair = [at for at in pair if layout.is_fine(at, PRECISE)]
    # Names that say something else, such as Beds and Rating, have to be outweighed by the values.
    nameless = all(
        header_synonyms.says_nothing(header[at]) or header_synonyms.names_a_place(header[at])
        for at in pair
    )
    if layout.header and (len(pair) < 2 or not (nameless or _like_a_city(layout, pair))):
        raise ColumnsError("no column holds latitude and longitude, by its name or by its values")
    if len(pair) != 2 or (layout.header and not all(map(layout.is_fine, pair))):
        raise ColumnsError(
            "no header names the latitude and longitude, and the numbers do not tell"
        )
    for at in numeric:
        identifier = at < pair[0] and len(set(layout.column(at))) == len(layout.column(at))
        counts = all((amount(cell) or 0) >= 0 for cell in layout.column(at))
        if at not in pair and counts and not identifier and not layout.header:
            raise ColumnsError(
                f"there is no header to say whether column {at + 1} is a count of PoIs"
            )
    if not nameless and not any(_beyond_the_poles(layout, at) for at in pair):
        names = " and ".join(quoted(header[at]) for at in pair)
        raise ColumnsError(f"nothing says which of {names} is the latitude, if either is")
    north, east = pair[::-1] if _beyond_the_poles(layout, pair[0]) else pair
    return north, east, "No header names the latitude and longitude, so check that they are right."


def _like_a_city(layout: Layout, pair: list[int]) -> bool:
    return _on_the_globe(layout, *pair) and all(
        layout.is_fine(at, PRECISE) and np.ptp(np.percentile(layout.values(at), [25, 75])) < CITY
        for at in pair
    )
