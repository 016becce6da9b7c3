"""A first look at a JSON file: a few records from each of its lists, wherever they are."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from poicore.files.decoding import TextFile
from poicore.files.limits import MAX_DEPTH, too_deep
from poicore.geo.readers.parsers.json_builder import ValueBuilder
from poicore.geo.readers.parsers.json_stream import KeyPath, json_events

ITEMS_SAMPLED = 5  # of each list

SampledRecord = tuple[KeyPath, Any]  # the path to a list, and an object or a list in it


class JsonSampler:
    """Iterate for the first records of each list in a file's first object, and in its objects.

    There are none if the file begins with a list. Iterating also fills in `top_object`, which is
    that first object without the records, and at the end sets `has_more_values`, which says
    whether anything follows it, as in a file of one object a line.
    """

    def __init__(self, text: TextFile) -> None:
        self._text = text
        self.top_object: dict[str, Any] = {}
        self.has_more_values = False

    def __iter__(self) -> Iterator[SampledRecord]:
        with json_events(self._text) as events:
            first_event, _ = next(events)
            if first_event == "start_map":
                yield from _sample_object(ValueBuilder(events), self.top_object, path=())
                self.has_more_values = next(events, None) is not None


def _sample_object(
    builder: ValueBuilder, fields: dict[str, Any], path: KeyPath
) -> Iterator[SampledRecord]:
    """Yield the samples below the object that has just begun, and put its members in `fields`."""
    if len(path) == MAX_DEPTH:
        raise too_deep()
    for key, event, value in builder.members():
        builder.value_count += 1
        builder.character_count += len(key) + len(str(value))
        if event == "start_map":
            value = {}
        elif event == "start_array":
            value = []
        if not builder.is_full:
            fields[key] = value
        if event == "start_map":
            yield from _sample_object(builder, value, (*path, key))
        elif event == "start_array":
            yield from _sample_list(builder, value, (*path, key))


def _sample_list(
    builder: ValueBuilder, plain_items: list[Any], path: KeyPath
) -> Iterator[SampledRecord]:
    """Yield the records among the first items of the list that has just begun, and skip the rest.

    Numbers and strings are no records. They go to `plain_items`, since they may be a position.
    """
    for event, value in islice(builder.events, ITEMS_SAMPLED):
        if event == "end_array":
            return
        if event == "start_map" or event == "start_array":
            record_builder = ValueBuilder(builder.events)  # each record has the limits to itself
            yield path, record_builder.build_record(event, value)
        else:
            builder.value_count += 1
            builder.character_count += len(str(value))
            plain_items.append(value)
    builder.skip_rest(depth=len(path) + 1)
