"""From a user's bytes to text or JSON, within limits."""

import codecs
import gzip
import io
import json
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from poicore.errors import InputError, quoted

MEGABYTE = 1_000_000
MAX_UPLOAD = 50 * MEGABYTE
MAX_ROWS = 1_000_000
MAX_DEPTH = 32
MAX_VALUE = 2_000_000  # characters in one line, cell or value
GZIP_MAGIC = b"\x1f\x8b"
GZIP_ERRORS = (EOFError, gzip.BadGzipFile, zlib.error)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Nothing in a file names its code page, but the usual words of a header give it away.
_JAPANESE = ("緯度", "経度", "北緯", "東経", "座標", "位置", "名称", "名前", "住所", "路線")
_TELLTALES = {
    "cp932": _JAPANESE,
    "euc-jp": _JAPANESE,
    "cp949": ("위도", "경도", "좌표", "위치", "명칭", "이름", "주소", "노선"),
    "gb18030": ("纬度", "经度", "坐标", "位置", "名称", "地址"),
    "cp950": ("緯度", "經度", "座標", "坐標", "位置", "名稱", "地址"),
    "cp1251": ("широта", "долгота", "координаты", "название"),
}
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["']([\w-]+)""")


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


class TooLarge(InputError):
    """More bytes than a limit allows."""


def too_large(limit: int) -> InputError:
    return TooLarge(f"the file is larger than the limit of {limit // MEGABYTE} MB (unpacked)")


def too_many_rows() -> InputError:
    return InputError(f"the file has more than the limit of {MAX_ROWS:,} rows")


def too_long(what: str, limit: int = MAX_VALUE) -> InputError:
    return InputError(f"{what} is longer than the limit of {limit:,} characters")


def too_deep() -> InputError:
    return InputError(f"the file is nested deeper than the limit of {MAX_DEPTH} levels")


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


def _chunks(data: bytes, encoding: str, errors: str = "replace") -> Iterator[str]:
    stream = io.TextIOWrapper(io.BytesIO(data), encoding, errors, newline="")
    return iter(lambda: stream.read(MEGABYTE), "")


def _code_page(head: bytes) -> str | None:
    """The one in which the start of a file has the most of a header's usual words, if any."""
    found = {}
    for encoding, words in _TELLTALES.items():
        text = head.decode(encoding, "replace").lower()
        found[encoding] = sum(word in text for word in words)
    best = max(found, key=found.__getitem__)
    return best if found[best] else None


def _encoding(data: bytes) -> tuple[str, tuple[str, ...]]:
    """With a note if it had to be guessed. Works in pieces, since text can take 4× the room."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    head = data[:400]
    if encoding == "utf-8-sig" and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        for _ in _chunks(data, encoding, "strict"):
            pass
        return encoding, ()
    except UnicodeError:
        if encoding != "utf-8-sig":
            raise InputError(
                f"the file looks like {encoding.upper()} text but is damaged"
            ) from None
    if declared := _DECLARED.match(head):
        with suppress(LookupError, UnicodeError):
            if "<".encode(name := declared[1].decode()) == b"<" and "utf" not in name.lower():
                return name, ()
    if page := _code_page(data[:10_000]):
        return page, (f"Not UTF-8, so read as {page}. If names look wrong, save it as UTF-8.",)
    broken = foreign = 0
    for chunk in _chunks(data, encoding):
        broken += chunk.count("\ufffd")
        foreign += len(chunk) - len(chunk.encode("ascii", "ignore"))
    if foreign > 2 * broken:
        return encoding, (f"Characters that are not valid UTF-8 were replaced: {broken:,}.",)
    return "cp1252", ("Not UTF-8, so read as Windows-1252. If names look wrong, save it as UTF-8.",)


def decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text of a small file, with a note if its encoding had to be guessed."""
    encoding, notes = _encoding(data)
    text = data.removeprefix(codecs.BOM_UTF8).decode(encoding, "replace")
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if text.startswith("```"):  # pasted with its Markdown fence; the line numbers stay
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    if "\x00" in text:
        raise InputError("the file is not text")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text, notes


class Text:
    """A file of any allowed size as text that can be read many times, but is never held whole."""

    def __init__(self, data: bytes) -> None:
        if len(data) <= MEGABYTE:
            text, self.notes = decode(data)
            data, encoding = text.encode(errors="replace"), "utf-8"
        else:
            encoding, self.notes = _encoding(data)
        self.data, self._encoding = data, encoding
        self.head = self.open().read(100_000).lstrip()
        if "\x00" in self.head:
            raise InputError("the file is not text")

    def open(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(self.data), self._encoding, "replace", newline="")

    def chunks(self) -> Iterator[str]:
        stream = self.open()
        return iter(lambda: stream.read(MEGABYTE // 16), "")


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
