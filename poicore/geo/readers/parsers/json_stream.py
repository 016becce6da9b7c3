"""The records of a JSON file, one at a time, however large the file or any one of them."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

import ijson

from poicore.errors import InputError
from poicore.files.decoding import TextFile
from poicore.files.lenient_json import is_blank, make_strict, parse_json, split_at_last_token
from poicore.files.limits import MAX_DEPTH, MAX_VALUE, MEGABYTE, too_deep, too_long
from poicore.geo.readers.step3_records.features import MAX_TEXT, Shape

MAX_NODES = 150_000  # values kept of one record, positions aside
MAX_CHARACTERS = 2 * MAX_VALUE  # and their text
SAMPLED = 5  # records of each list, by which it is judged
_STEPS = {"start_map": 1, "start_array": 1, "end_map": -1, "end_array": -1}  # in depth

Keys = tuple[str, ...]  # those that lead from the top of a document to a list


class _Strict:
    """A stream without the comments, trailing commas and NaNs that people and pandas leave."""

    def __init__(self, text: TextFile) -> None:
        self._chunks, self._tail = text.chunks(), ""

    def read(self, size: int) -> bytes:
        for chunk in self._chunks if size else ():
            text, self._tail = split_at_last_token(self._tail + chunk)
            if len(self._tail) > MAX_VALUE:
                raise too_long("a value in the JSON")
            if text:
                return make_strict(text).encode()
        if size and not is_blank(self._tail):
            raise ijson.JSONError("it is cut short, or has something after its end")
        return b""


class Document:
    """Iterate for the records in `lists`, or in a list at the top. `head` has what is around them.

    An object that has none of those lists is a record itself.
    """

    def __init__(self, text: TextFile, lists: Collection[Keys] = ()) -> None:
        self._text = text
        self._lists = set(lists)
        self._on_the_way = {keys[:end] for keys in lists for end in range(1, len(keys))}
        self._events: Iterator[tuple[str, Any]] = iter(())
        self._nodes = self._characters = 0
        self._listed = False
        self.head: dict[str, Any] = {}
        self.several = False  # whether `samples` met a second object after the first

    @contextmanager
    def _parsing(self) -> Iterator[None]:
        self._events = ijson.basic_parse(_Strict(self._text), use_float=True, multiple_values=True)
        try:
            yield
        except (ijson.JSONError, UnicodeError) as error:
            if len(self._text.data) <= MEGABYTE:
                parse_json(self._text.open().read())  # its message has the line
            raise InputError(f"not valid JSON: {str(error).splitlines()[0][:80]}") from None

    def __iter__(self) -> Iterator[Any]:
        with self._parsing():
            for event, _ in self._events:
                if event == "start_array":
                    yield from self._records()
                elif event == "start_map":
                    yield from self._document()
                else:
                    raise ijson.JSONError("it has something after its end")

    def samples(self) -> Iterator[tuple[Keys, Any]]:
        """The first records of each list in the first object, however deep among its objects."""
        with self._parsing():
            if next(self._events)[0] == "start_map":
                yield from self._sampled_members(self.head, ())
                self.several = next(self._events, None) is not None

    def _sampled_members(self, fields: dict[str, Any], keys: Keys) -> Iterator[tuple[Keys, Any]]:
        if len(keys) == MAX_DEPTH:
            raise too_deep()
        for key, event, value in self._members():
            inner = (*keys, key)
            self._nodes += 1
            self._characters += len(key) + len(str(value))
            if event == "start_map" or event == "start_array":
                value = {} if event == "start_map" else []
            if not self._full:
                fields[key] = value
            if event == "start_map":
                yield from self._sampled_members(value, inner)
            elif event == "start_array":
                yield from self._sampled_items(value, inner)

    def _sampled_items(self, plain: list[Any], keys: Keys) -> Iterator[tuple[Keys, Any]]:
        """Values that are no records go to `plain`, since they may be a position."""
        for event, value in islice(self._events, SAMPLED):
            if event == "end_array":
                return
            if event == "start_map" or event == "start_array":
                yield keys, self._record(event, value)[0]
            else:
                self._nodes += 1
                self._characters += len(str(value))
                plain.append(value)
        self._skip_rest(len(keys) + 1)

    def _skip_rest(self, level: int) -> None:
        """Go to the end of the open list or object, which is at this depth."""
        depth = level
        for event, _ in self._events:
            depth += _STEPS.get(event, 0)
            if depth < level:
                return
            if depth > MAX_DEPTH:
                raise too_deep()

    def _members(self) -> Iterator[tuple[str, str, Any]]:
        """Each key of the object that has just begun, with the first event of its value."""
        for event, key in self._events:
            if event == "end_map":
                return
            yield key[:MAX_TEXT], *next(self._events)

    def _record(self, event: str, value: Any) -> tuple[Any, bool]:
        """A value that has the limits to itself, and whether it went beyond them."""
        spent = self._nodes, self._characters
        self._nodes = self._characters = 0
        record = self._value(event, value, 2)
        cut = self._full
        self._nodes, self._characters = spent
        return record, cut

    def _records(self) -> Iterator[Any]:
        for event, value in self._events:
            if event == "end_array":
                return
            record, cut = self._record(event, value)
            if cut:
                raise InputError(f"one record has more than the limit of {MAX_NODES:,} values")
            yield record

    def _document(self) -> Iterator[Any]:
        self.head = {}
        self._listed = False
        self._nodes = self._characters = 0
        yield from self._listed_records(self.head, ())
        if not self._listed and self._full:
            raise InputError(f"the JSON has no list of features, and over {MAX_NODES:,} values")
        if not self._listed:
            yield self.head

    def _listed_records(self, fields: dict[str, Any], keys: Keys) -> Iterator[Any]:
        for key, event, value in self._members():
            inner = (*keys, key)
            if event == "start_array" and inner in self._lists:
                self._listed = True
                yield from self._records()
            elif event == "start_map" and inner in self._on_the_way:
                yield from self._listed_records({}, inner)
            else:
                self._keep(fields, key, event, value, len(inner))

    @property
    def _full(self) -> bool:
        return self._nodes > MAX_NODES or self._characters > MAX_CHARACTERS

    def _keep(self, fields: dict[str, Any], key: str, event: str, value: Any, depth: int) -> None:
        if key.lower() == "coordinates" and event == "start_array":
            value = self._positions(depth)
        else:
            value = self._value(event, value, depth + 1)
        self._characters += len(key)
        if not self._full:
            fields[key] = value

    def _value(self, event: str, value: Any, depth: int) -> Any:
        self._nodes += 1
        if event == "string":
            self._characters += len(value)
        elif event == "start_map" or event == "start_array":
            if depth > MAX_DEPTH:
                raise too_deep()
            value = {} if event == "start_map" else []
            for event, inner in self._events:
                if event == "map_key":
                    self._keep(value, inner, *next(self._events), depth)
                elif event == "end_map" or event == "end_array":
                    break
                else:
                    item = self._value(event, inner, depth + 1)
                    value += [] if self._full else [item]
                if self._full:
                    self._skip_rest(depth)
                    break
        return value

    def _positions(self, depth: int) -> Shape:
        """Lists of positions at any depth. Each innermost list of them is one line."""
        shape, position, level = Shape(), list[Any](), 1
        self._nodes += 3
        for event, value in self._events:
            if event == "start_array" or event == "start_map":
                if depth + (level := level + 1) > MAX_DEPTH:
                    raise too_deep()
            elif event == "end_array" or event == "end_map":
                if position:
                    shape.add(*[*position, None][:2])
                    position.clear()
                else:
                    shape.end_line()
                if not (level := level - 1):
                    break
            elif len(position) < 2:
                position.append(value)
        self._characters += len(shape)
        return shape
