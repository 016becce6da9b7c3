"""The records of a JSON file, one at a time, however large the file or any one of them."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

import ijson

from poicore.errors import InputError
from poicore.files.decoding import TextFile
from poicore.files.lenient_json import is_blank, make_strict, parse_json, split_at_last_token
from poicore.files.limits import MAX_VALUE_LENGTH, MEGABYTE, too_long
from poicore.geo.readers.parsers.json_builder import MAX_VALUE_COUNT, JsonEvent, ValueBuilder

KeyPath = tuple[str, ...]  # the keys that lead from a file's top object to a list

_MAX_REASON_LENGTH = 80  # characters of the parser's own message


class _StrictStream:
    """A file for ijson to read, which gives lenient JSON rewritten as strict JSON."""

    def __init__(self, text: TextFile) -> None:
        self._chunks = text.chunks()
        self._unfinished = ""  # the end of the last chunk, which the next one continues

    def read(self, size: int) -> bytes:
        """Return the next piece, of whatever size, or b"" at the end."""
        if not size:  # ijson reads nothing at first, to learn whether it will get bytes
            return b""
        for chunk in self._chunks:
            complete, self._unfinished = split_at_last_token(self._unfinished + chunk)
            if len(self._unfinished) > MAX_VALUE_LENGTH:
                raise too_long("a value in the JSON")
            if complete:
                return make_strict(complete).encode()
        if not is_blank(self._unfinished):
            raise ijson.JSONError("it is cut short, or has something after its end")
        return b""


@contextmanager
def json_events(text: TextFile) -> Iterator[Iterator[JsonEvent]]:
    """Give the events of a JSON file to a `with` block, in which bad JSON raises InputError."""
    events = ijson.basic_parse(_StrictStream(text), use_float=True, multiple_values=True)
    try:
        yield events
    except (ijson.JSONError, UnicodeError) as error:
        if len(text.data) <= MEGABYTE:
            parse_json(text.open().read())  # raises a better message, with the line
        reason = str(error).splitlines()[0][:_MAX_REASON_LENGTH]
        raise InputError(f"not valid JSON: {reason}") from None


class JsonDocument:
    """A JSON file whose records can be iterated, as often as needed.

    The file may have several values at its top, as with one object a line. The records are the
    items of a list at the top, or of the lists at `list_paths` in an object at the top. An object
    that has none of those lists is a record itself.

    `metadata` has the other members of the latest top object, as far as it has been read.
    """

    def __init__(self, text: TextFile, list_paths: Collection[KeyPath]) -> None:
        self.metadata: dict[str, Any] = {}
        self._text = text
        self._list_paths = set(list_paths)
        self._parent_paths = {path[:end] for path in list_paths for end in range(1, len(path))}
        self._found_list = False  # in the latest top object

    def __iter__(self) -> Iterator[Any]:
        with json_events(self._text) as events:
            for event, _ in events:
                if event == "start_array":
                    yield from self._records_in_list(events)
                elif event == "start_map":
                    yield from self._records_in_top_object(events)
                else:
                    raise ijson.JSONError("it has something after its end")

    def _records_in_list(self, events: Iterator[JsonEvent]) -> Iterator[Any]:
        """Yield the items of the list that has just begun."""
        for event, value in events:
            if event == "end_array":
                return
            builder = ValueBuilder(events)  # each record has the limits to itself
            record = builder.build_record(event, value)
            if builder.is_full:
                raise InputError(
                    f"one record has more than the limit of {MAX_VALUE_COUNT:,} values"
                )
            yield record

    def _records_in_top_object(self, events: Iterator[JsonEvent]) -> Iterator[Any]:
        """Yield the records in the lists of the object that has just begun, or else the object."""
        self.metadata = {}
        self._found_list = False
        builder = ValueBuilder(events)
        yield from self._records_in_object(builder, self.metadata, path=())
        if self._found_list:
            return
        if builder.is_full:
            raise InputError(
                f"the JSON has no list of features, and more than {MAX_VALUE_COUNT:,} values"
            )
        yield self.metadata

    def _records_in_object(
        self, builder: ValueBuilder, other_members: dict[str, Any], path: KeyPath
    ) -> Iterator[Any]:
        """Yield the records below the object that has just begun at `path`.

        The members that lead to no list of records are put in `other_members`.
        """
        for key, event, value in builder.members():
            member_path = (*path, key)
            if event == "start_array" and member_path in self._list_paths:
                self._found_list = True
                yield from self._records_in_list(builder.events)
            elif event == "start_map" and member_path in self._parent_paths:
                yield from self._records_in_object(builder, {}, member_path)
            else:
                builder.add_member(other_members, key, event, value, depth=len(member_path))
