"""JSON as people write it by hand, with comments and trailing commas."""

import json
import re
from typing import Any

import numpy as np

from poicore.errors import InputError, quoted
from poicore.files.limits import MAX_DEPTH, too_deep


def any_number_of(pattern: str) -> str:
    """A pattern for as many repeats of another as there are, none of which is given back.

    Python before 3.11.5 mismatches a possessive group, so this is atomic. An atomic group
    remembers each repeat until it ends, so the repeats are taken a thousand at a time.
    """
    return f"(?>(?>(?:{pattern}){{1,1000}})*)"


OPEN_STRING = '"' + any_number_of(r'[^"\\]++|\\.')  # a JSON string, up to its closing mark
_STRING = f'{OPEN_STRING}"?'
# Comments and trailing commas, as people leave them in JSON that they edit by hand.
_COMMENT = re.compile(rf"({_STRING})|//[^\n]*+|/\*.*?(?:\*/|\Z)", re.DOTALL)
_LAST_COMMA = re.compile(rf"({_STRING})|,(?=\s*+[\]}}])", re.DOTALL)


def parse_json(text: str) -> Any:
    bare = np.frombuffer(re.sub(_STRING, "", text).encode(errors="replace"), dtype=np.uint8) | 0x20
    opens = bare[(bare == ord("{")) | (bare == ord("}"))] == ord("{")  # the mask folds [ onto {
    if np.where(opens, np.int32(1), np.int32(-1)).cumsum().max(initial=0) > MAX_DEPTH:
        raise too_deep()
    try:
        try:
            return json.loads(text, object_pairs_hook=_without_repeats)
        except json.JSONDecodeError:
            plain = _COMMENT.sub(lambda match: match[1] or "\n" * match[0].count("\n"), text)
            return json.loads(_LAST_COMMA.sub(r"\1", plain), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        # In Shift JIS the second byte of a character can be a backslash.
        hint = "; save the file as UTF-8" if "escape" in error.msg and not text.isascii() else ""
        raise InputError(f"not valid JSON at {where}: {error.msg}{hint}") from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("the JSON holds a number too long, or a list too deep, to read") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if fields.setdefault(key, value) is not value and fields[key] != value:
            raise InputError(f"the field {quoted(key)} is given twice, with different values")
    return fields
