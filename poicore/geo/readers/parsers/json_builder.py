"""Build Python values from the events of a JSON stream, within limits of size and depth."""

from collections.abc import Iterator
from typing import Any

from poicore.files.limits import MAX_DEPTH, MAX_VALUE_LENGTH, too_deep
from poicore.geo.readers.common.features import MAX_TEXT_LENGTH, Shape

MAX_VALUE_COUNT = 150_000  # kept by one builder, positions aside
MAX_CHARACTERS = 2 * MAX_VALUE_LENGTH  # in those values; a position counts as one
_VALUES_PER_SHAPE = 3  # the shape and its two arrays
_RECORD_DEPTH = 2  # as in a list at the top of the file
_DEPTH_CHANGES = {"start_map": 1, "start_array": 1, "end_map": -1, "end_array": -1}

# As ijson gives them: ("start_map", None), ("map_key", "lat"), ("number", 34.05) and so on.
JsonEvent = tuple[str, Any]


class ValueBuilder:
    """Takes events from a stream and builds values until it is full; then it passes over the rest.

    A method that takes `event` and `value` is given the first event of the value to build, and
    takes the others from the stream. A list called "coordinates" is built as a packed Shape.
    """

    def __init__(self, events: Iterator[JsonEvent]) -> None:
        self.events = events
        self.value_count = 0
        self.character_count = 0

    @property
    def is_full(self) -> bool:
        """Whether a limit has been passed, so that what was built may be incomplete."""
        return self.value_count > MAX_VALUE_COUNT or self.character_count > MAX_CHARACTERS

    def members(self) -> Iterator[tuple[str, str, Any]]:
        """Yield each key of the object that has just begun, with the first event of its value."""
        for event, key in self.events:
            if event == "end_map":
                return
            first_event, value = next(self.events)
            yield key[:MAX_TEXT_LENGTH], first_event, value

    def build_record(self, event: str, value: Any) -> Any:
        """Return the item of a list of records that begins with this event."""
        return self._build(event, value, _RECORD_DEPTH)

    def add_member(
        self, fields: dict[str, Any], key: str, event: str, value: Any, depth: int
    ) -> None:
        """Build a member's value and, if there is room, put it in `fields`, which is at `depth`."""
        if event == "start_array" and key.lower() == "coordinates":
            value = self._build_shape(depth)
        else:
            value = self._build(event, value, depth + 1)
        self.character_count += len(key)
        if not self.is_full:
            fields[key] = value

    def skip_rest(self, depth: int) -> None:
        """Pass over the events up to the end of the open list or object, which is at `depth`."""
        current_depth = depth
        for event, _ in self.events:
            current_depth += _DEPTH_CHANGES.get(event, 0)
            if current_depth < depth:
                return
            if current_depth > MAX_DEPTH:
                raise too_deep()

    def _build(self, event: str, value: Any, depth: int) -> Any:
        """Return the value, of any type, that begins with this event."""
        self.value_count += 1
        if event == "string":
            self.character_count += len(value)
        elif event == "start_map":
            return self._fill({}, depth)
        elif event == "start_array":
            return self._fill([], depth)
        return value

    def _fill(self, container: Any, depth: int) -> Any:
        """Fill an empty dict or list from the object or list that has just begun, and return it."""
        if depth > MAX_DEPTH:
            raise too_deep()
        for event, value in self.events:
            if event == "map_key":
                key = value
                event, value = next(self.events)
                self.add_member(container, key, event, value, depth)
            elif event == "end_map" or event == "end_array":
                break
            else:
                item = self._build(event, value, depth + 1)
                if not self.is_full:
                    container.append(item)
            if self.is_full:
                self.skip_rest(depth)
                break
        return container

    def _build_shape(self, depth: int) -> Shape:
        """Return the positions in the list that has just begun, however deep they are nested.

        A list of numbers is one position, and a list of positions is one line.
        """
        shape = Shape()
        position: list[Any] = []
        open_lists = 1
        self.value_count += _VALUES_PER_SHAPE
        for event, value in self.events:
            if event == "start_array" or event == "start_map":
                open_lists += 1
                if depth + open_lists > MAX_DEPTH:
                    raise too_deep()
            elif event == "end_array" or event == "end_map":
                if position:
                    shape.add_position(position)
                    position.clear()
                else:
                    shape.end_line()
                open_lists -= 1
                if not open_lists:
                    break
            elif len(position) < 2:  # a third number is the altitude
                position.append(value)
        self.character_count += len(shape)
        return shape
