"""Any source of PoIs as a table with a known layout."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from poicore.errors import InputError
from poicore.files.decoding import TextFile
from poicore.files.limits import MAX_ROWS
from poicore.geo.readers.step3_records.by_format import Source, table_source
from poicore.geo.readers.step3_records.features import Feature, middle
from poicore.geo.readers.step3_records.rows import MAX_COLUMNS, SAMPLE, Row, filled, take_sample
from poicore.geo.readers.step4_columns import header_synonyms
from poicore.geo.readers.step4_columns.layout import Layout, find_layout
from poicore.geo.readers.step5_places.row_reader import NOT_A_POINT

GEOMETRY = ["geometry y", "geometry x"]  # the first two columns of a table of features
NO_POSITION = "no position"


@dataclass(frozen=True)
class Table:
    layout: Layout
    rest: Iterator[Row]  # after the layout's sample
    unit: str
    notes: tuple[str, ...]


def holds_lines(format: str) -> InputError:
    return InputError(
        f"the file holds lines ({format} routes), not points. It has no points, so give it as the "
        "routes file"
    )


def open_table(source: Source, lines_expected: bool = False) -> Table:
    if source.features is not None:
        header, rows = _feature_rows(source.features, lines_expected)
        return Table(
            Layout(header, len(header), take_sample(rows), geometric=True),
            rows,
            source.unit,
            source.notes,
        )
    notes = source.notes
    if source.feed:
        if not (stops := source.feed.find("stops.txt")):
            raise holds_lines("GTFS")
        notes += ("Read the stops of a GTFS feed.",)
        source = table_source(TextFile(source.feed.read(stops)))
        notes += source.notes
    rows = filled(source.rows or ())
    layout = find_layout(take_sample(rows))
    if "shape_pt_sequence" in (layout.header or ()):
        raise holds_lines("GTFS")
    return Table(layout, rows, source.unit, notes)


def _feature_rows(
    features: Iterator[Feature], lines_expected: bool
) -> tuple[list[str], Iterator[Row]]:
    """A row for each point. An area is one point, and is passed over if its feature has points."""
    sample, keys, size = [], dict[str, None](), 0
    for feature in features:
        sample.append(feature)
        keys |= dict.fromkeys(feature.properties)
        size += sum(map(len, feature.shapes)) + 100 * (
            len(feature.shapes) + len(feature.properties)
        )
        if len(sample) == 10 * SAMPLE or size > MAX_ROWS:
            break
    # Counts first, so that they are not lost among very many keys.
    names = sorted(keys, key=lambda key: header_synonyms.count_rank(key) is None)[
        : MAX_COLUMNS // 10
    ]

    def rows() -> Iterator[Row]:
        for feature in chain(sample, features):
            cells = [feature.properties.get(key, "") for key in names]
            points, areas = (
                [s for s in feature.of_kind(kind) if len(s)] for kind in ("point", "area")
            )
            count = sum(map(len, points))
            for values in (shape.values for shape in points):
                for at in range(0, len(values), 2):
                    yield Row(
                        feature.number, [repr(values[at + 1]), repr(values[at]), *cells], count
                    )
            if areas and not points:
                yield Row(feature.number, [*map(repr, middle(areas)[::-1]), *cells])
            elif not points and not (lines_expected and feature.of_kind("line")):
                yield Row(
                    feature.number,
                    [],
                    problem=NOT_A_POINT if feature.of_kind("line") else NO_POSITION,
                )

    return [*GEOMETRY, *names], rows()
