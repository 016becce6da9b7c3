"""GTFS stops, in which a station has a further row for each platform and entrance."""

from array import array
from collections.abc import Iterator
from itertools import compress

import numpy as np

from poicore.files.decoding import TextFile
from poicore.geo.readers.formats.csv_table import delimited_rows
from poicore.geo.readers.step3_records.rows import Row, filled, take_sample
from poicore.geo.readers.step4_columns.header_synonyms import count_rank, words_of
from poicore.geo.readers.step4_columns.layout import find_layout

NOTE = "A station counts once, with its platforms and entrances."


def _header(text: TextFile) -> list[str]:
    layout = find_layout(take_sample(filled(delimited_rows(text))))
    return ["_".join(words_of(name)) for name in layout.header or ()]


def has_stations(text: TextFile) -> bool:
    """Whether a table is stops that belong to stations, with no counts of their own to lose."""
    if "parent" not in text.head.lower():
        return False
    header = _header(text)
    counted = any(count_rank(name) is not None for name in header)
    return "stop_id" in header and "parent_station" in header and not counted


def station_rows(text: TextFile) -> Iterator[Row]:
    """The rows without a station's parts. If a station has no row, its first part stands for it."""
    header = _header(text)
    # Hashes, since a million ids would take much room as text.
    stops = array("q")
    parents = array("q")
    for row in filled(delimited_rows(text)):
        cells = dict(zip(header, map(str.strip, row.cells), strict=False))
        stops.append(hash(cells.get("stop_id", "")))
        parents.append(hash(cells.get("parent_station", "")))
    parent = np.array(parents)
    first_part = np.zeros(len(parent), bool)
    first_part[np.unique(parent, return_index=True)[1]] = True
    alone = (parent == hash("")) | (parent == stops)
    kept = alone | (first_part & ~np.isin(parent, stops))
    yield from compress(filled(delimited_rows(text)), kept)
