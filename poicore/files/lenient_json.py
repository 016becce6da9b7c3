"""What poicore forgives in JSON, defined once for small files and for streams.

Comments and trailing commas, which people leave when they edit by hand, are forgiven everywhere.
`parse_json` reads a small text whole. A large file is read in pieces: `split_at_last_token` cuts
a piece where it is safe to, and `make_strict` rewrites it for a parser that forgives nothing.
"""

import json
import re
from typing import Any

import numpy as np

from poicore.errors import InputError, quoted
from poicore.files.limits import MAX_DEPTH, too_deep


def _any_number_of(pattern: str) -> str:
    """Return a pattern that matches as many repeats of `pattern` as there are, and gives none back.

    Python before 3.11.5 mismatches a possessive group, so this is atomic. An atomic group
    remembers each repeat until it ends, so the repeats are taken a thousand at a time.
    """
    return f"(?>(?>(?:{pattern}){{1,1000}})*)"


# Strings, comments and trailing commas. Every pattern below is built from these, and matches
# strings first so as to leave alone what only looks like a comment or a comma inside one.
_STRING_WITHOUT_END = '"' + _any_number_of(r'[^"\\]++|\\.')
_STRING = f'{_STRING_WITHOUT_END}"'
_COMMENT = r"//[^\n]*+\n|/\*.*?\*/"
_BLANK = _any_number_of(rf"\s++|{_COMMENT}")
_TRAILING_COMMA = rf",(?={_BLANK}[\]}}])"

# In a whole text, a string or a comment that is never closed runs to the end.
_ANY_STRING = f'{_STRING_WITHOUT_END}"?'
_ANY_COMMENT = rf"{_COMMENT}|/[/*].*"
_STRING_OR_COMMENT = re.compile(rf"(?P<string>{_ANY_STRING})|{_ANY_COMMENT}", re.DOTALL)
_STRING_OR_COMMA = re.compile(rf"(?P<string>{_ANY_STRING})|{_TRAILING_COMMA}", re.DOTALL)

# In a piece of a stream it may be closed in the next piece, so it has to wait for that.
_BETWEEN_TOKENS = _any_number_of(rf'[^"/\[\]{{}}]++|{_COMMENT}')
_COMPLETE_TOKENS = re.compile(
    _any_number_of(rf"{_BETWEEN_TOKENS}(?:{_STRING}|[\[\]{{}}])"), re.DOTALL
)
_RECORD_SEPARATOR = r"\x1e"  # begins each record of a JSON text sequence (RFC 7464)
_NOT_FINITE = r"(?P<not_finite>NaN|-?Infinity)"
# More digits than a float holds, with the .0 that pandas may add.
_LONG_INTEGER = r"(?<![\d.eE+-])(?P<long_integer>-?\d{16,}+)(?:\.0)?(?![\d.eE])"
_STRING_OR_LENIENCY = re.compile(
    "|".join([_STRING, _COMMENT, _TRAILING_COMMA, _RECORD_SEPARATOR, _NOT_FINITE, _LONG_INTEGER]),
    re.DOTALL,
)
# A much quicker search for the same things. It also matches inside strings, which does no harm.
_MAY_NEED_REWRITING = re.compile(r"/[/*]|,\s*+[\]}]|\x1e|NaN|Infinity|(?<![\d.])\d{16}")


def parse_json(text: str) -> Any:
    """Return the value of a JSON text, which may have comments and trailing commas.

    Raises InputError if it is not valid (naming the line), is nested too deep, or gives a field
    two different values.
    """
    if _nesting_depth(text) > MAX_DEPTH:
        raise too_deep()
    try:
        return _parse_strictly_then_leniently(text)
    except json.JSONDecodeError as error:
        message = f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}"
        # In Shift JIS the second byte of a character can be a backslash.
        if "escape" in error.msg and not text.isascii():
            message += "; save the file as UTF-8"
        raise InputError(message) from None
    except InputError:
        raise  # it is a ValueError, which the next clause would reword
    except (ValueError, RecursionError):
        raise InputError("the JSON holds a number too long, or a list too deep, to read") from None


def _nesting_depth(text: str) -> int:
    """Return how deep the brackets outside strings go. Uses arrays, as there may be a million."""
    outside_strings = re.sub(_ANY_STRING, "", text).encode(errors="replace")
    # Setting this bit turns [ into { and ] into }.
    codes = np.frombuffer(outside_strings, dtype=np.uint8) | 0x20
    brackets = codes[(codes == ord("{")) | (codes == ord("}"))]
    depth_changes = np.where(brackets == ord("{"), np.int32(1), np.int32(-1))
    return int(depth_changes.cumsum().max(initial=0))


def _parse_strictly_then_leniently(text: str) -> Any:
    """Parse the text as it is or, failing that, without its comments and trailing commas."""
    try:
        return json.loads(text, object_pairs_hook=_object_without_conflicts)
    except json.JSONDecodeError:
        strict = _STRING_OR_COMMENT.sub(_string_or_line_breaks, text)
        strict = _STRING_OR_COMMA.sub(r"\g<string>", strict)
        return json.loads(strict, object_pairs_hook=_object_without_conflicts)


def _string_or_line_breaks(match: re.Match[str]) -> str:
    """Keep a string. Of a comment keep the line breaks, so that errors name the right line."""
    if match["string"]:
        return match["string"]
    return "\n" * match[0].count("\n")


def _object_without_conflicts(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return an object's fields. A key may be repeated only with the same value."""
    fields: dict[str, Any] = {}
    for key, value in pairs:
        first_value = fields.setdefault(key, value)
        if first_value is not value and first_value != value:  # NaN differs from itself
            raise InputError(f"the field {quoted(key)} is given twice, with different values")
    return fields


def split_at_last_token(text: str) -> tuple[str, str]:
    """Split a piece of JSON after its last complete string or bracket, so that nothing is cut."""
    match = _COMPLETE_TOKENS.match(text)
    end = match.end() if match else 0
    return text[:end], text[end:]


def make_strict(text: str) -> str:
    """Rewrite a piece of JSON, as `split_at_last_token` gives it, for a strict parser.

    Comments, trailing commas and record separators become spaces. NaN and Infinity, which pandas
    writes, become null. A long integer becomes a string, since it is an id that needs every digit.
    """
    if not _MAY_NEED_REWRITING.search(text):
        return text
    return _STRING_OR_LENIENCY.sub(_strict_token, text)


def _strict_token(match: re.Match[str]) -> str:
    """Return what `make_strict` puts in the place of one match."""
    token = match[0]
    if token[0] == '"':
        return token
    if match["long_integer"]:
        return f'"{match["long_integer"]}"'
    return "null" if match["not_finite"] else " "


def is_blank(text: str) -> bool:
    """Return whether the end of a stream has nothing but white space and closed comments."""
    return not re.sub(rf"{_COMMENT}|\s", "", text + "\n", flags=re.DOTALL)
