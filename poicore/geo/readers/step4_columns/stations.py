"""In a table of GTFS stops, count a station once, and not once for each of its platforms."""

from array import array
from collections.abc import Iterator
from itertools import compress

import numpy as np

from poicore.files.decoding import TextFile
from poicore.geo.readers.common.header_synonyms import count_name_rank, words_of
from poicore.geo.readers.common.rows import Row, take_sample, without_empty_rows
from poicore.geo.readers.formats import csv_table
from poicore.geo.readers.step4_columns.find_header import find_layout

STATIONS_NOTE = "A station counts once, with its platforms and entrances."


def has_stations(text: TextFile) -> bool:
    """Return whether a table is stops that belong to stations, with no counts to lose."""
    if "parent" not in text.head.lower():
        return False
    names = _column_names(text)
    has_counts = any(count_name_rank(name) is not None for name in names)
    return "stop_id" in names and "parent_station" in names and not has_counts


def one_row_per_station(text: TextFile) -> Iterator[Row]:
    """Yield a table of stops without the rows of a station's platforms and entrances.

    If a station has no row of its own, the first of those stands for it.
    """
    names = _column_names(text)
    # Hashes, since a million ids would take much room as text.
    stop_ids = array("q")
    parent_ids = array("q")
    for row in without_empty_rows(csv_table.read_rows(text)):
        cells = dict(zip(names, map(str.strip, row.cells), strict=False))
        stop_ids.append(hash(cells.get("stop_id", "")))
        parent_ids.append(hash(cells.get("parent_station", "")))

    parents = np.array(parent_ids)
    is_first_child = np.zeros(len(parents), dtype=bool)
    is_first_child[np.unique(parents, return_index=True)[1]] = True
    has_no_parent = (parents == hash("")) | (parents == stop_ids)
    parent_has_row = np.isin(parents, stop_ids)
    is_wanted = has_no_parent | (is_first_child & ~parent_has_row)
    yield from compress(without_empty_rows(csv_table.read_rows(text)), is_wanted)


def _column_names(text: TextFile) -> list[str]:
    """Return a table's header in GTFS's spelling, with "Stop Id" as "stop_id"."""
    sample = take_sample(without_empty_rows(csv_table.read_rows(text)))
    header = find_layout(sample).header or []
    return ["_".join(words_of(name)) for name in header]
