"""Read points of interest from a file of any supported format."""

from poicore.errors import InputError
from poicore.geo.readers.city_file import is_city_file
from poicore.geo.readers.step1_open.unpack import OpenedFile, open_file
from poicore.geo.readers.step2_recognise.by_content import recognise
from poicore.geo.readers.step3_records.by_format import read_records, records_of
from poicore.geo.readers.step4_columns.choose import Columns, choose_columns
from poicore.geo.readers.step4_columns.layout import Layout
from poicore.geo.readers.step4_columns.table import lines_not_points, make_table
from poicore.geo.readers.step5_places.counts import CountReader
from poicore.geo.readers.step5_places.poi_places import PoiFile, read_places


def read_pois(data: bytes, columns: Columns | None = None) -> PoiFile:
    """Return the places in a file, from these columns or else from those that it suggests.

    Raises InputError if it cannot be read, and ColumnsError if picking the columns may help.
    """
    count_reader = CountReader()
    poi_file = _read_once(data, columns, count_reader)
    if count_reader.needs_rereading:  # a late count showed what the earlier ones' marks mean
        del poi_file  # to make room
        return _read_once(data, columns, count_reader)
    return poi_file


def _read_once(data: bytes, columns: Columns | None, count_reader: CountReader) -> PoiFile:
    """Take a file through the five steps."""
    # 1. Open
    opened = open_file(data, check_member=_check_holds_pois)
    # 2. Recognise
    recognised = recognise(opened)
    # 3. Records
    records = read_records(recognised)
    # 4. Columns
    table = make_table(records, lines_expected=is_city_file(records))
    del opened, recognised, records  # so that what was unpacked is freed once it has been read
    column_notes: tuple[str, ...] = ()
    if columns is None:
        columns, column_notes = choose_columns(table.layout)
    # 5. Places
    return read_places(table, columns, column_notes, count_reader)


def preview_table(data: bytes) -> Layout:
    """Return a file's column names and first rows, for the user to choose among the columns."""
    records = records_of(open_file(data, check_member=_check_holds_pois))
    return make_table(records, lines_expected=is_city_file(records)).layout


def parse_column_choice(data: bytes, choice: str) -> Columns:
    """Return the columns of a file that "LATITUDE,LONGITUDE[,WEIGHT]" gives by name or number."""
    names = choice.split(",")
    if len(names) not in (2, 3):
        raise InputError("--columns takes LATITUDE,LONGITUDE or LATITUDE,LONGITUDE,WEIGHT")
    layout = preview_table(data)
    indices = [layout.find_column(name) for name in names]
    return Columns(*indices)


def _check_holds_pois(member: OpenedFile) -> None:
    """Raise InputError unless a file in an archive could be the one with the PoIs."""
    table = make_table(records_of(member))
    if not table.layout.is_from_features:
        choose_columns(table.layout)
    elif all(row.problem for row in table.layout.rows):
        raise lines_not_points(table.format)
