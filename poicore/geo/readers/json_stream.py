"""The records of a JSON file, one at a time, however large the file or any one of them."""

import re
from collections.abc import Iterator
from typing import Any

import ijson

from poicore.errors import InputError
from poicore.files.text import (
    MAX_DEPTH,
    MAX_VALUE,
    MEGABYTE,
    OPEN_STRING,
    Text,
    any_number_of,
    parse_json,
    too_deep,
    too_long,
)
from poicore.geo.readers.features import Shape

MAX_NODES = 150_000  # values kept of one record, positions aside
MAX_CHARACTERS = 2 * MAX_VALUE  # and their text
# The keys under which a document lists its records.
_LISTS = {"features", "elements", "results", "records", "data", "items", "places", "points"}

_STRING = f'{OPEN_STRING}"'
_COMMENT = r"//[^\n]*+\n|/\*.*?\*/"
_BETWEEN = any_number_of(rf'[^"/\[\]{{}}]++|{_COMMENT}')
_BLANK = any_number_of(rf"\s++|{_COMMENT}")
# Up to the last string or bracket that is complete, so that no token is cut in two.
_WHOLE = re.compile(any_number_of(rf"{_BETWEEN}(?:{_STRING}|[\[\]{{}}])"), re.DOTALL)
_LAST_COMMA = rf",(?={_BLANK}[\]}}])"
_LONG_INTEGER = r"(?<![\d.eE+-])-?\d{19,}+(?![.eE])"  # may be more than the parser can hold
_LOOSE = rf"{_COMMENT}|{_LAST_COMMA}|\x1e|NaN|-?Infinity|(?P<long>{_LONG_INTEGER})"
_TO_TIDY = re.compile(rf"{_STRING}|{_LOOSE}", re.DOTALL)
# A quick sign that there may be something to tidy. It also looks inside strings.
_SUSPECT = re.compile(r"/[/*]|,\s*+[\]}]|\x1e|NaN|Infinity|\d{19}")


def _tidied(match: re.Match[str]) -> str:
    token = match[0]
    if match["long"]:
        return f'"{token}"'  # an id, which needs every digit
    return token if token[0] == '"' else "null" if token[0] in "NI-" else " "


class _Strict:
    """A stream without the comments, trailing commas and NaNs that people and pandas leave."""

    def __init__(self, text: Text) -> None:
        self._chunks, self._tail = text.chunks(), ""

    def read(self, size: int) -> bytes:
        for chunk in self._chunks if size else ():
            text = self._tail + chunk
            end = match.end() if (match := _WHOLE.match(text)) else 0
            text, self._tail = text[:end], text[end:]
            if len(self._tail) > MAX_VALUE:
                raise too_long("a value in the JSON")
            if text:
                return (_TO_TIDY.sub(_tidied, text) if _SUSPECT.search(text) else text).encode()
        if size and re.sub(rf"{_COMMENT}|\s", "", self._tail + "\n", flags=re.DOTALL):
            raise ijson.JSONError("it is cut short, or has something after its end")
        return b""


class Document:
    """Iterate for the records. `head` has what has been met around them."""

    def __init__(self, text: Text) -> None:
        self._text, self.head = text, dict[str, Any]()
        self._events: Iterator[tuple[str, Any]] = iter(())
        self._nodes = self._characters = 0

    def __iter__(self) -> Iterator[Any]:
        self._events = ijson.basic_parse(_Strict(self._text), use_float=True, multiple_values=True)
        try:
            for event, _ in self._events:
                yield from self._records() if event == "start_array" else self._document(event)
        except (ijson.JSONError, UnicodeError) as error:
            if len(self._text.data) <= MEGABYTE:
                parse_json(self._text.open().read())  # its message has the line
            raise InputError(f"not valid JSON: {str(error).splitlines()[0][:80]}") from None

    def _records(self) -> Iterator[Any]:
        for event, value in self._events:
            if event == "end_array":
                return
            self._nodes = self._characters = 0
            record = self._value(event, value, 2)
            if self._full:
                raise InputError(f"one record has more than the limit of {MAX_NODES:,} values")
            yield record

    def _document(self, event: str) -> Iterator[Any]:
        """An object that lists no records is one itself."""
        self.head, listed = {}, False
        self._nodes = self._characters = 0
        for event, key in self._events:
            if event == "end_map":
                break
            event, value = next(self._events)
            if key in _LISTS and event == "start_array":
                self.head[key], listed, spent = [], True, (self._nodes, self._characters)
                yield from self._records()
                self._nodes, self._characters = spent
            else:
                self._keep(self.head, key, event, value, 1)
        if not listed and self._full and self.head.get("type") != "Topology":
            raise InputError(f"the JSON has no list of features, and over {MAX_NODES:,} values")
        if not listed:
            yield self.head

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
