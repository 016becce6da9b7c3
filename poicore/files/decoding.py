"""From a user's bytes to text, in whichever encoding they were saved."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import suppress

from poicore.errors import InputError
from poicore.files.limits import MEGABYTE

_UTF8 = "utf-8-sig"  # with or without a byte order mark
# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Nothing in a file names its code page, but the usual words of a header give it away.
_JAPANESE = ("緯度", "経度", "北緯", "東経", "座標", "位置", "名称", "名前", "住所", "路線")
_HEADER_WORDS_BY_CODE_PAGE = {
    "cp932": _JAPANESE,
    "euc-jp": _JAPANESE,
    "cp949": ("위도", "경도", "좌표", "위치", "명칭", "이름", "주소", "노선"),
    "gb18030": ("纬度", "经度", "坐标", "位置", "名称", "地址"),
    "cp950": ("緯度", "經度", "座標", "坐標", "位置", "名稱", "地址"),
    "cp1251": ("широта", "долгота", "координаты", "название"),
}
_XML_DECLARATION = re.compile(rb"""<\?xml[^>]*encoding=["']([\w-]+)""")
_OPENING_BYTES = 400  # searched for signs of UTF-16, and for an XML declaration
_HEADER_BYTES = 10_000  # searched for the words of a header
_HEAD_CHARACTERS = 100_000
_CHUNK_CHARACTERS = MEGABYTE // 16


def decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    """Return the text of a small file, with a note if its encoding had to be guessed.

    Raises InputError if the file is empty or is not text.
    """
    encoding, notes = _detect_encoding(data)
    text = data.removeprefix(codecs.BOM_UTF8).decode(encoding, "replace")
    text = text.lstrip("\ufeff")  # a second byte order mark
    text = text.rstrip("\x1a\x00")  # DOS's end of file, and padding
    if text.startswith("```"):  # pasted with its Markdown fence; the line numbers stay
        _, _, after_fence = text.partition("\n")
        text = "\n" + after_fence.rstrip().removesuffix("```")
    if "\x00" in text:
        raise InputError("the file is not text, since it has NUL characters in it")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text, notes


class TextFile:
    """A file of any allowed size as text that can be read many times, but is never held whole.

    `data` is its bytes, `head` is the start of its text without leading white space, and `notes`
    tell the user if its encoding had to be guessed.
    """

    def __init__(self, data: bytes) -> None:
        if len(data) <= MEGABYTE:
            text, self.notes = decode(data)
            self.data = text.encode(errors="replace")
            self._encoding = "utf-8"
        else:
            self._encoding, self.notes = _detect_encoding(data)
            self.data = data
        self.head = self.open().read(_HEAD_CHARACTERS).lstrip()
        if "\x00" in self.head:
            raise InputError("the file is not text, since it has NUL characters in it")

    def open(self) -> io.TextIOWrapper:
        """Return a new stream of the text from its start, with line endings left as they are."""
        return io.TextIOWrapper(io.BytesIO(self.data), self._encoding, "replace", newline="")

    def chunks(self) -> Iterator[str]:
        """Return the text from its start, in pieces of a fixed length."""
        stream = self.open()
        return iter(lambda: stream.read(_CHUNK_CHARACTERS), "")


def _detect_encoding(data: bytes) -> tuple[str, tuple[str, ...]]:
    """Return a file's encoding, with a note if it had to be guessed."""
    encoding = _unicode_encoding(data)
    if _is_valid(data, encoding):
        return encoding, ()
    if encoding != _UTF8:
        raise InputError(f"the file looks like {encoding.upper()} text but is damaged")
    if declared := _xml_declared_encoding(data):
        return declared, ()
    if code_page := _code_page_of_header(data):
        return code_page, (_guess_note(code_page),)

    invalid = 0
    not_ascii = 0  # counts the invalid characters too
    for chunk in _decode_in_chunks(data, _UTF8, errors="replace"):
        invalid += chunk.count("\ufffd")
        not_ascii += len(chunk) - len(chunk.encode("ascii", "ignore"))
    if not_ascii > 2 * invalid:  # most are valid, so this is UTF-8 with some damage
        return _UTF8, (f"Characters that are not valid UTF-8 were replaced: {invalid:,}.",)
    return "cp1252", (_guess_note("Windows-1252"),)


def _guess_note(encoding_name: str) -> str:
    return f"The file was read as {encoding_name} text. If names look wrong, save it as UTF-8."


def _unicode_encoding(data: bytes) -> str:
    """Return the form of Unicode that a file's first bytes suggest; UTF-8 if they suggest none."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16, one of the two bytes of every Latin character is zero.
    opening = data[:_OPENING_BYTES]
    if opening.count(0) > len(opening) / 4:
        zeros_come_second = opening[1::2].count(0) > opening[::2].count(0)
        return "utf-16-le" if zeros_come_second else "utf-16-be"
    return _UTF8


def _is_valid(data: bytes, encoding: str) -> bool:
    """Return whether all of the data can be decoded with this encoding."""
    try:
        for _ in _decode_in_chunks(data, encoding, errors="strict"):
            pass
    except UnicodeError:
        return False
    return True


def _xml_declared_encoding(data: bytes) -> str | None:
    """Return the encoding that an XML file declares, if it is a known code page based on ASCII."""
    if declaration := _XML_DECLARATION.match(data[:_OPENING_BYTES]):
        encoding = declaration[1].decode()
        with suppress(LookupError, UnicodeError):
            if "<".encode(encoding) == b"<" and "utf" not in encoding.lower():
                return encoding
    return None


def _code_page_of_header(data: bytes) -> str | None:
    """Return the code page in which a file's start has the most of a header's usual words.

    Returns None if it has none of them in any code page.
    """
    word_counts = {}
    for code_page, words in _HEADER_WORDS_BY_CODE_PAGE.items():
        text = data[:_HEADER_BYTES].decode(code_page, "replace").lower()
        word_counts[code_page] = sum(word in text for word in words)
    best = max(word_counts, key=lambda code_page: word_counts[code_page])
    return best if word_counts[best] else None


def _decode_in_chunks(data: bytes, encoding: str, errors: str) -> Iterator[str]:
    """Return the text a piece at a time, since all of it can take four times the bytes' room."""
    stream = io.TextIOWrapper(io.BytesIO(data), encoding, errors, newline="")
    return iter(lambda: stream.read(MEGABYTE), "")
