"""Choose which of a line's properties names its route."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from poicore.errors import InputError, quoted
from poicore.geo.readers.common.features import MAX_PROPERTIES, Feature
from poicore.geo.readers.common.header_synonyms import words_of
from poicore.scenario import MAX_NAME_LENGTH

SAMPLE_LINES = 2000
MAX_EXAMPLES = 3  # different values kept of each property
_KEYS_NAMED = 8  # in a message

_NAME_WORDS = (
    "name", "nom", "nombre", "nome", "naam", "navn", "nazwa", "bezeichnung", "title", "label",
)  # fmt: skip
_ROUTE_WORDS = (
    "route", "rte", "line", "linie", "ligne", "linea", "ruta", "street", "road", "trail",
)  # fmt: skip
_OTHER_NAMED_THINGS = ("agency", "city", "county", "file", "operator", "user")
_ID_WORDS = ("id", "no", "nr", "num", "number")
_FILE_ENDINGS = re.compile(r"(?i)(\.[a-z]{3,8})?(\.gz|\.zip)?$")
# Values that are colours, truth values, numbers or times.
_NOT_A_NAME = re.compile(r"(?i)#[\da-f]+|true|false|yes|no|[-+\d.,:/\s]+|\d{4}-\d\d-\d\dT.*")


@lru_cache(maxsize=2048)
def _name_rank(key: str) -> int | None:
    """Return how well a property with this key names a route, with 0 the best; None if not."""
    words = words_of(key)
    letters = "".join(words)
    says_name = "name" in letters or any(word in _NAME_WORDS for word in words)
    says_route = letters.startswith(_ROUTE_WORDS)
    tests_from_best = (
        letters == "name",
        letters == "title",
        letters == "route",
        says_name and says_route and "short" not in letters,  # route_long_name
        says_name and says_route,  # route_short_name
        says_name and not letters.startswith(_OTHER_NAMED_THINGS),  # FULLNAME
        letters in _ROUTE_WORDS or letters == "ref",
        (says_route or letters.startswith("shape")) and letters.endswith(_ID_WORDS),  # route_id
    )
    return tests_from_best.index(True) if any(tests_from_best) else None


def best_name_key(feature: Feature) -> str | None:
    """Return the key of the filled property that best names a feature, such as "name", or None."""
    ranks = {}
    for key, value in feature.properties.items():
        rank = _name_rank(key) if value.strip() else None
        if rank is not None:
            ranks[key] = rank
    return min(ranks, key=lambda key: ranks[key], default=None)


def name_from_file(path: str) -> str:
    """Return the name that a file gives to a line that has none: "north" for "a/north.gpx.gz"."""
    file_name = re.split(r"[/\\]", path)[-1]
    return _FILE_ENDINGS.sub("", file_name)


@dataclass(frozen=True)
class LineProperties:
    """The properties that a file's first lines have, among which one may name the routes."""

    examples: dict[str, list[str]]  # each property's first few different values, by its key
    line_count: int  # how many lines were looked at

    @classmethod
    def from_lines(cls, lines: Iterable[Feature]) -> "LineProperties":
        """Return the properties of the first SAMPLE_LINES of these features."""
        examples: dict[str, list[str]] = {}
        line_count = 0
        for line in islice(lines, SAMPLE_LINES):
            line_count += 1
            for key, value in line.properties.items():
                text = value.strip()[: MAX_NAME_LENGTH + 1]  # enough to show that it is too long
                if text:
                    _add_example(examples, key, text)
        return cls(examples, line_count)

    @classmethod
    def merged(cls, files: Iterable["LineProperties"]) -> "LineProperties":
        """Return the properties of several files' lines together."""
        examples: dict[str, list[str]] = {}
        line_count = 0
        for file in files:
            line_count += file.line_count
            for key, values in file.examples.items():
                for value in values:
                    _add_example(examples, key, value)
        return cls(examples, line_count)

    def name_key(self, choice: str | None, all_files: "LineProperties") -> str | None:
        """Return the key that names this file's lines, or None if each line's best key is to.

        `choice` is the key that the user picked, which some of the files may lack.
        """
        if choice is not None:
            all_files.find_key(choice)  # raises if no file has it
            if self._keys_like(choice):
                return self.find_key(choice)
        key = self.only_text_key()
        # A text that is the same in every file, such as "Ride", tells no route from another.
        if key is not None and all_files._could_be_names(all_files.examples.get(key, [])):
            return key
        return None

    @property
    def has_name_key(self) -> bool:
        """Whether some property's key says that it is a name."""
        return any(_name_rank(key) is not None for key in self.examples)

    def only_text_key(self) -> str | None:
        """Return the key of the only property whose values could be the routes' names.

        Returns None if there are none or several, or if some key says that it is a name.
        """
        if self.has_name_key:
            return None
        keys = [key for key, values in self.examples.items() if self._could_be_names(values)]
        return keys[0] if len(keys) == 1 else None

    def _could_be_names(self, values: list[str]) -> bool:
        """Return whether a property's examples are short texts that tell the lines apart."""
        differ = len(values) >= min(self.line_count, 2)
        are_short = all(len(value) <= MAX_NAME_LENGTH for value in values)
        return differ and are_short and not all(map(_NOT_A_NAME.fullmatch, values))

    def find_key(self, choice: str) -> str:
        """Return the key that a user means by `choice`, which may be in other capitals."""
        matches = self._keys_like(choice)
        if not matches:
            raise InputError(
                f"the lines have no property {quoted(choice)}; they have {self.key_listing}"
            )
        return choice if choice in matches else matches[0]

    def _keys_like(self, choice: str) -> list[str]:
        return [key for key in self.examples if key.strip().lower() == choice.strip().lower()]

    @property
    def key_listing(self) -> str:
        """The first few keys, quoted and joined for a message."""
        return ", ".join(map(quoted, islice(self.examples, _KEYS_NAMED))) or "none"


def _add_example(examples: dict[str, list[str]], key: str, value: str) -> None:
    """Keep a property's value, if it is new and there is room."""
    if key in examples or len(examples) < MAX_PROPERTIES:
        values = examples.setdefault(key, [])
        if value not in values and len(values) < MAX_EXAMPLES:
            values.append(value)
