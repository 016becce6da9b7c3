"""From a user's bytes to text or JSON, within limits."""

import codecs
import gzip
import io
import json
import re
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from poicore.errors import InputError, quoted

MEGABYTE = 1_000_000
MAX_UPLOAD = 50 * MEGABYTE
MAX_ROWS = 1_000_000
MAX_DEPTH = 32
GZIP_MAGIC = b"\x1f\x8b"
GZIP_ERRORS = (EOFError, gzip.BadGzipFile, zlib.error)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRING = r'"(?:[^"\\]++|\\.)*+"?'
# Comments and trailing commas, as people leave them in JSON that they edit by hand.
_COMMENT = re.compile(rf"({_STRING})|//[^\n]*+|/\*.*?(?:\*/|\Z)", re.DOTALL)
_LAST_COMMA = re.compile(rf"({_STRING})|,(?=\s*+[\]}}])", re.DOTALL)


def too_large(limit: int) -> InputError:
    return InputError(f"the file is larger than the limit of {limit // MEGABYTE} MB (unpacked)")


def too_many_rows() -> InputError:
    return InputError(f"the file has more than the limit of {MAX_ROWS:,} rows")


def read_file(path: str | Path, limit: int = MAX_UPLOAD) -> bytes:
    """At most one byte more than the limit, so that a reader can refuse without loading it all."""
    try:
        with Path(path).open("rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None


def unpacked(data: bytes, limit: int = MAX_UPLOAD) -> bytes:
    if data.startswith(GZIP_MAGIC) and len(data) <= limit:
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
        except GZIP_ERRORS:
            raise InputError("the gzip file is damaged or cut short") from None
    if len(data) > limit:
        raise too_large(limit)
    return data


def decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, with a note if its encoding had to be guessed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    head = data[:400]
    if encoding == "utf-8" and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    notes: tuple[str, ...] = ()
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(
                f"the file looks like {encoding.upper()} text but is damaged"
            ) from None
        text = data.decode(errors="replace")
        broken = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", "ignore")) > 2 * broken:
            notes = (f"Characters that are not valid UTF-8 were replaced: {broken:,}.",)
        else:
            text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
            notes = ("Not UTF-8, so read as Windows-1252. If names look wrong, save it as UTF-8.",)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if text.startswith("```"):  # pasted with its Markdown fence; the line numbers stay
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    if "\x00" in text:
        raise InputError("the file is not text")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text, notes


def parse_json(text: str) -> Any:
    bare = np.frombuffer(re.sub(_STRING, "", text).encode(errors="replace"), dtype=np.uint8) | 0x20
    opens = bare[(bare == ord("{")) | (bare == ord("}"))] == ord("{")  # the mask folds [ onto {
    if len(opens) > 8 * MAX_ROWS + 100:
        raise too_many_rows()
    if np.where(opens, np.int32(1), np.int32(-1)).cumsum().max(initial=0) > MAX_DEPTH:
        raise InputError(f"the JSON is nested deeper than the limit of {MAX_DEPTH} levels")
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
