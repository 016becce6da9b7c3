"""Which of a line's properties names its route."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from poicore.errors import InputError, quoted
from poicore.geo.readers.step3_records.features import MAX_PROPERTIES, Feature
from poicore.geo.readers.step4_columns.header_synonyms import words_of
from poicore.scenario import MAX_NAME_LENGTH

SAMPLE = 2000  # lines
EXAMPLES = 3
_NOT_A_NAME = re.compile(r"(?i)#[\da-f]+|true|false|yes|no|[-+\d.,:/\s]+|\d{4}-\d\d-\d\dT.*")
_NAMES = ("name", "nom", "nombre", "nome", "naam", "navn", "nazwa", "bezeichnung", "title", "label")
_ROUTES = ("route", "rte", "line", "linie", "ligne", "linea", "ruta", "street", "road", "trail")


@lru_cache(maxsize=2048)
def _name_rank(key: str) -> int | None:
    """The lower, the better a property names a route; None if it does not."""
    words = words_of(key)
    whole = "".join(words)
    naming, routing = "name" in whole or any(w in _NAMES for w in words), whole.startswith(_ROUTES)
    tests = (
        whole == "name",
        whole == "title",
        whole == "route",
        naming and routing and "short" not in whole,
        naming and routing,
        naming and not whole.startswith(("agency", "city", "county", "file", "operator", "user")),
        whole in (*_ROUTES, "ref"),
        (routing or whole.startswith("shape"))
        and whole.endswith(("id", "no", "nr", "num", "number")),
    )
    return next((rank for rank, passed in enumerate(tests) if passed), None)


def usual_name(feature: Feature) -> str | None:
    """The property whose key says best that it is the name, such as "name" or "route_id"."""
    filled = (key for key, value in feature.properties.items() if value.strip())
    ranks = {key: rank for key in filled if (rank := _name_rank(key)) is not None}
    return min(ranks, key=ranks.__getitem__, default=None)


@dataclass(frozen=True)
class LineProperties:
    """What a file's first lines say of themselves."""

    examples: dict[str, list[str]]  # each property's first few different values
    lines: int

    @classmethod
    def of(cls, lines: Iterable[Feature]) -> "LineProperties":
        """Those of the first of these lines."""
        examples: dict[str, list[str]] = {}
        count = 0
        for line in islice(lines, SAMPLE):
            count += 1
            for key, value in line.properties.items():
                text = value.strip()[: MAX_NAME_LENGTH + 1]
                if text and (key in examples or len(examples) < MAX_PROPERTIES):
                    values = examples.setdefault(key, [])
                    if text not in values and len(values) < EXAMPLES:
                        values.append(text)
        return cls(examples, count)

    @property
    def has_name(self) -> bool:
        """Whether some key says that it is a name."""
        return any(_name_rank(key) is not None for key in self.examples)

    def only_text(self) -> str | None:
        """The one property of text that tells the lines apart, if no key says that it is a name."""
        if self.has_name:
            return None
        texts = [
            key
            for key, values in self.examples.items()
            if len(values) >= min(self.lines, 2)
            and max(map(len, values)) <= MAX_NAME_LENGTH
            and not all(map(_NOT_A_NAME.fullmatch, values))
        ]
        return texts[0] if len(texts) == 1 else None

    def find(self, choice: str) -> str:
        """The property that a user means, who may have typed it in other capitals."""
        alike = [key for key in self.examples if key.strip().lower() == choice.strip().lower()]
        if not alike:
            raise InputError(f"the lines have no property {quoted(choice)}; they have {self.keys}")
        return choice if choice in alike else alike[0]

    @property
    def keys(self) -> str:
        """The first few, for a message."""
        return ", ".join(map(quoted, islice(self.examples, 8))) or "none"
