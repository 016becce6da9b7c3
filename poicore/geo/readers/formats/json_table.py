"""A JSON table that lists its columns apart from its rows, as Socrata, CKAN and pandas write it."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from poicore.formatting import unique_labels
from poicore.geo.readers.common.rows import MAX_COLUMNS
from poicore.geo.readers.parsers.json_values import fields_of, items_of

COLUMN_LIST_KEYS = {"columns", "cols", "column_names", "columnnames", "fields", "header", "headers"}
_NAME_KEYS = ("name", "fieldname", "label", "title", "id")  # of a column, in order of preference
_MAX_NAME_LENGTH = 200  # characters
_MAX_PARTS = 10


class Column(NamedTuple):
    """What a table's list of columns says of one of them."""

    name: str
    parts: tuple[str, ...]  # the names of a cell's items, if it is a list, as Socrata's location is
    is_data: bool  # false for the columns in which Socrata keeps its own books


def read_columns(descriptions: Iterable[Any]) -> list[Column]:
    """Return the columns that a list gives, each as a name or as an object that has one."""
    columns = []
    for description in descriptions:
        fields = fields_of(description)
        names = [description, *(fields.get(key) for key in _NAME_KEYS)]
        name = next((name for name in names if isinstance(name, str)), "")
        parts = items_of(fields.get("subcolumntypes"))[:_MAX_PARTS]
        part_names = tuple(str(part)[:_MAX_NAME_LENGTH] for part in parts)
        is_data = fields.get("datatypename") != "meta_data"
        columns.append(Column(name[:_MAX_NAME_LENGTH], part_names, is_data))
        if len(columns) > MAX_COLUMNS:
            return []
    labels = unique_labels([column.name for column in columns])
    return [column._replace(name=label) for column, label in zip(columns, labels, strict=True)]


def as_object(row: Any, columns: list[Column]) -> dict[str, Any]:
    """Return a row, which is a list of values, as an object with the columns' names as its keys."""
    record = {}
    for column, value in zip(columns, items_of(row), strict=False):
        if column.parts and isinstance(value, list):
            value = dict(zip(column.parts, value, strict=False))
        if column.is_data:
            record[column.name] = value
    return record


class TableRecords:
    """A table's rows as objects, which can be iterated as often as the rows can."""

    def __init__(self, rows: Iterable[Any], columns: list[Column]) -> None:
        self._rows = rows
        self._columns = columns

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (as_object(row, self._columns) for row in self._rows)
